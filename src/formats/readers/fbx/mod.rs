//! FBX, binary or text, through ufbx. That resolves pivots and bakes clips; it is given no way to open a file.

mod clips;
mod materials;
mod meshes;
mod space;

use rustc_hash::FxHashMap;
use ufbx::{AllocatorOpts, ErrorType, LoadOpts, ProgressCb, ProgressResult, Scene, SceneRoot};

use crate::asset::{Asset, Node, Rig, Soup, Transform};
use crate::formats::common::census::Census;
use crate::formats::common::source::Source;
use crate::formats::common::text::excerpt_of;
use crate::formats::error::{Cause, invalid};
use crate::limits;
use materials::Materials;
use space::Space;

const BINARY_MAGIC: &[u8] = b"Kaydara FBX Binary";

pub fn recognises(source: Source) -> bool {
    let is_text = || {
        let opening = source.opening();
        opening.trim_start().starts_with("; FBX") || opening.contains("FBXHeaderExtension:")
    };
    source.bytes.starts_with(BINARY_MAGIC) || is_text()
}

pub fn find_side_files(source: Source) {
    if let Ok(scene) = load(source, Content::Skipped) {
        materials::find_files(&scene, source.side_files);
    }
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let scene = load(source, Content::Read)?;
    materials::find_files(&scene, source.side_files);
    let mut warnings = undrawn(&scene);
    let mut materials = Materials::new(&scene, source);
    let mut rig = Rig { nodes: scene.nodes.iter().map(|node| to_node(node)).collect(), ..Rig::default() };
    let mut meshes = Vec::new();

    // The instances of a mesh may each have other materials.
    let mut mesh_indices = FxHashMap::default();
    let mut triangle_count = 0;
    for (given, node) in scene.nodes.iter().zip(&mut rig.nodes) {
        let Some(mesh) = &given.mesh else { continue };
        source.progress.check()?;
        let used: Vec<u32> = given.materials.iter().map(|material| materials.index_of(material)).collect();
        let key = (mesh.element.typed_id, used);
        if !mesh_indices.contains_key(&key) {
            triangle_count += mesh.num_triangles;
            Soup::check_size(triangle_count)?;
            let read = meshes::read(mesh, &key.1, materials::uv_set_of(given), &mut warnings)?;
            let skin = read.skin.map(|skin| {
                rig.skins.push(skin);
                rig.skins.len() - 1
            });
            mesh_indices.insert(key.clone(), (meshes.len(), skin));
            meshes.push(read.soup);
            rig.deformers.push(read.deformer);
        }
        let (index, skin) = mesh_indices[&key];
        node.mesh = Some(index);
        node.skin = skin;
        node.morph_weights = meshes::channels(mesh).map(|channel| space::finite_or_zero(channel.weight)).collect();
    }

    let space = Space::of(&scene.settings);
    let children = vec![scene.root_node.element.typed_id as usize];
    rig.nodes.push(Node { children, transform: Transform::Matrix(space.placement), ..Node::default() });
    rig.roots = vec![rig.nodes.len() - 1];
    Census::check_rig(&rig, &meshes)?;
    rig.clips = clips::read(&scene, source.progress, &mut warnings);
    let materials = materials.finish(&mut warnings);
    Ok(Asset { meshes, materials, rig, unit: space.unit, is_z_up: space.is_z_up, faces_back: false, warnings })
}

/// Geometry, animation and embedded files.
#[derive(PartialEq)]
enum Content {
    Read,
    Skipped,
}

fn load(source: Source, content: Content) -> Result<SceneRoot, Cause> {
    /// A file's arrays are deflated, but no real one by this much.
    const MOST_GROWTH: usize = 100;
    const LEAST_ROOM: usize = 128 << 20;
    let text =
        (!source.bytes.starts_with(BINARY_MAGIC)).then(|| source.text().replace("\r\n", "\n").replace('\r', "\n"));
    let bytes = text.as_ref().map_or(source.bytes, String::as_bytes);
    let allocator =
        || AllocatorOpts { memory_limit: LEAST_ROOM + MOST_GROWTH * bytes.len(), ..AllocatorOpts::default() };
    let go_on = |_: &ufbx::Progress| {
        if source.progress.check().is_ok() { ProgressResult::Continue } else { ProgressResult::Cancel }
    };
    let options = LoadOpts {
        file_format: ufbx::FileFormat::Fbx,
        temp_allocator: allocator(),
        result_allocator: allocator(),
        progress_cb: ProgressCb::Ref(&go_on),
        node_depth_limit: limits::NESTING as u32,
        clean_skin_weights: true,
        use_blender_pbr_material: true,
        // So that every node's transform is the product of its ancestors'.
        inherit_mode_handling: ufbx::InheritModeHandling::HelperNodes,
        ignore_all_content: content == Content::Skipped,
        ..LoadOpts::default()
    };
    ufbx::load_memory(bytes, options).map_err(|error| invalid(describe(&error)))
}

fn describe(error: &ufbx::Error) -> String {
    match error.type_ {
        ErrorType::TruncatedFile => "the file is cut short".into(),
        ErrorType::MemoryLimit | ErrorType::OutOfMemory => {
            "it unpacks to far more than its size, or than memory holds".into()
        }
        ErrorType::NodeDepthLimit => format!("the nesting of its nodes is more than {} deep", limits::NESTING),
        ErrorType::Unknown => "its FBX data is cut short or damaged".into(),
        _ => format!("its FBX data is damaged: {}", excerpt_of(&error.description.to_lowercase(), 160)),
    }
}

fn to_node(node: &ufbx::Node) -> Node {
    let named = node.parent.as_deref().filter(|_| node.is_scale_helper).unwrap_or(node);
    let name = Some(named.element.name.to_string()).filter(|name| !name.is_empty());
    Node {
        name: name.unwrap_or(format!("node {}", node.element.typed_id)),
        children: node.children.iter().map(|child| child.element.typed_id as usize).collect(),
        transform: space::transform(&node.local_transform),
        // It moves the mesh, and not the children.
        instances: Vec::from_iter(node.has_geometry_transform.then(|| space::matrix(&node.geometry_to_node))),
        // A hidden bone does not hide what hangs on it.
        is_hidden: !node.visible && node.mesh.is_some() && node.children.is_empty(),
        ..Node::default()
    }
}

fn undrawn(scene: &Scene) -> Vec<String> {
    let has_damage = |kind: ufbx::WarningType| scene.metadata.has_warning[kind as usize];
    let findings = [
        (!scene.nurbs_surfaces.is_empty(), "its free-form surfaces are not drawn"),
        (!scene.nurbs_curves.is_empty() || !scene.line_curves.is_empty(), "its lines are not drawn"),
        (!scene.cache_deformers.is_empty(), "its vertex caches are not played"),
        (has_damage(ufbx::WarningType::IndexClamped), "some of its indices are out of range, and were mended"),
        (has_damage(ufbx::WarningType::TruncatedArray), "some of its arrays are too short"),
    ];
    findings.into_iter().filter(|(is_found, _)| *is_found).map(|(_, warning)| warning.into()).collect()
}
