//! glTF 2, GLB and VRM.
//!
//! gltf-json's types are read a section at a time, and every index is checked here. The `gltf` crate's loader refuses a
//! whole file for a fault in a part that we never use, and can panic on a damaged one.

mod accessors;
mod buffers;
mod clips;
mod container;
mod draco;
mod extensions;
mod materials;
mod meshes;
mod meshopt;
mod nodes;
mod sections;
mod skins;
mod textures;

use gltf_json::mesh::Mode;
use gltf_json::validation::Checked::Valid;

use crate::asset::{Asset, Unit};
use crate::formats::common::source::Source;
use crate::formats::common::text::excerpt;
use crate::formats::error::{Cause, invalid};
use crate::formats::unread::POINT_CLOUD;
use accessors::Accessors;
use buffers::Buffers;
use container::Container;
use sections::{entries, section};

pub use container::{recognises_binary, recognises_text};

pub fn read_binary(source: Source) -> Result<Asset, Cause> {
    read(Container::binary(source.bytes)?, source)
}

pub fn read_text(source: Source) -> Result<Asset, Cause> {
    read(Container::text(source)?, source)
}

pub fn find_side_files(source: Source) {
    if let Ok(container) = Container::binary(source.bytes).or_else(|_| Container::text(source)) {
        buffers::find_all(&container.document, source.side_files);
    }
}

fn read(Container { document, binary }: Container, source: Source) -> Result<Asset, Cause> {
    let document = &document;
    if let Some(version) = document["asset"]["version"].as_str().filter(|version| !version.starts_with('2')) {
        return Err(invalid(format!("it is glTF version {}, and only 2 is read", excerpt(version))));
    }
    extensions::check_required(document)?;
    buffers::find_all(document, source.side_files);
    let buffers = Buffers::new(document, binary, source.side_files)?;
    let mut accessors = Accessors::new(document, &buffers)?;
    let mut warnings = Vec::from_iter(extensions::warning(document));

    let mut listed: Vec<gltf_json::Mesh> = section(document, "meshes")?;
    draco::unpack(document, &mut listed, &buffers, &mut accessors, source.progress)?;
    let mut primitives = listed.iter().flat_map(|mesh| &mesh.primitives).peekable();
    if primitives.peek().is_some() && primitives.all(|primitive| primitive.mode == Valid(Mode::Points)) {
        return Err(Cause::Unread(&POINT_CLOUD));
    }
    let triangle_counts =
        listed.iter().map(|mesh| meshes::triangle_count(mesh, &accessors)).collect::<Result<Vec<_>, _>>()?;
    let nodes::Scene { mut rig, is_mesh_shown } = nodes::read(document, &triangle_counts, &accessors, &mut warnings)?;

    let shown = || listed.iter().zip(&is_mesh_shown).filter(|(_, is_shown)| **is_shown).map(|(mesh, _)| mesh);
    let used = shown().flat_map(|mesh| &mesh.primitives).filter_map(|primitive| Some(primitive.material?.value()));
    let surfaces = materials::read(document, &used.collect(), &buffers, source.progress, &mut warnings);

    let mut reader = meshes::MeshReader::new(&accessors, &surfaces, source.progress, &mut warnings);
    let mut meshes = Vec::new();
    for (((mesh, keys), is_shown), deformer) in
        listed.iter().zip(entries(document, "meshes")).zip(&is_mesh_shown).zip(&mut rig.deformers)
    {
        let (soup, own_deformer) = if *is_shown { reader.read(mesh, keys)? } else { Default::default() };
        meshes.push(soup);
        *deformer = own_deformer;
    }
    skins::attach(document, &accessors, &mut rig, &mut warnings);
    rig.clips = clips::read(document, &accessors, &mut warnings);

    let materials = surfaces.into_iter().map(|surface| surface.material).collect();
    // VRM 0.x does. Version 1 has an extension of another name.
    let faces_back = document["extensions"]["VRM"].is_object();
    Ok(Asset { meshes, materials, rig, unit: Some(Unit::Metre), is_z_up: false, faces_back, warnings })
}
