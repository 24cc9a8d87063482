//! Writes the current version.

use std::io::{self, Write};

use image::codecs::png::PngEncoder;

use super::container::ListWriter;
use super::lineage;
use super::materials::TextureList;
use super::records::{
    BoundsRecord, FactsRecord, HatchVertexRecord, Header, PartRecord, SidesRecord, SubmeshRecord, VertexRecord,
};
use super::rig::{self, Tracks};
use crate::geometry::Bounds;
use crate::mesh::analysis::hatching::{HatchVertex, Hatching};
use crate::mesh::{Facts, Model, Part, Sides, Submesh, Vertex};

pub fn write(model: &Model, hatching: &Hatching, out: &mut dyn Write) -> io::Result<()> {
    let mesh = &model.mesh;
    let mut textures = TextureList::default();
    let mut tracks = Tracks::default();
    let lineage = model.motion.lineage();
    let header = Header {
        facts: facts_record(&model.facts),
        is_z_up: model.is_z_up,
        faces_back: model.faces_back,
        centre: model.normalising.centre.into(),
        radius: model.normalising.radius,
        crease_angle: mesh.crease_angle,
        field_radius: hatching.radius,
        materials: mesh.materials.iter().map(|material| textures.record(material)).collect(),
        texture_count: textures.images.len(),
        submeshes: mesh.submeshes.iter().map(submesh_record).collect(),
        parts: model.parts.list.iter().map(part_record).collect(),
        rig: rig::record(&model.rig, &mut tracks),
        ancestors: lineage::records(&lineage),
    };

    let mut lists = ListWriter::default();
    lists.push(serde_json::to_vec(&header)?);
    lists.push(mesh.positions.iter().map(|&point| <[f32; 3]>::from(point)));
    lists.push(mesh.triangles.iter().copied());
    lists.push(mesh.polygons.iter().copied());
    lists.push(mesh.vertices.iter().map(|&Vertex { position, normal, uv, colour }| VertexRecord {
        position: position.into(),
        normal: normal.into(),
        uv,
        colour,
    }));
    lists.push(mesh.shaded_triangles.iter().copied());
    lists.push(hatching.directions.iter().map(|&direction| <[f32; 3]>::from(direction)));
    lists.push(hatching.vertices.iter().map(|&HatchVertex { uv, other_uv, other_share, source }| HatchVertexRecord {
        uv,
        other_uv,
        other_share,
        source,
    }));
    lists.push(hatching.triangles.iter().copied());
    for image in &textures.images {
        let mut png = Vec::new();
        image.pixels.write_with_encoder(PngEncoder::new(&mut png)).map_err(io::Error::other)?;
        lists.push(png);
    }
    lists.push(mesh.has_computed_normals.iter().map(|&is_computed| u8::from(is_computed)));
    lists.push(mesh.second_uvs.iter().copied());
    lists.push(mesh.back_triangles.iter().copied());
    lists.push(model.parts.of_triangle.iter().copied());
    lists.push(model.sources.iter().map(|source| [source.item, source.vertex]));
    rig::write_lists(&model.rig, &tracks, &mut lists);
    lists.push(model.facings.0.iter().map(|&facing| facing as i8));
    lineage::write_lists(&lineage, &mut lists);
    lists.finish(out)
}

fn bounds_record(Bounds { min, max }: Bounds) -> BoundsRecord {
    BoundsRecord { min, max }
}

fn facts_record(facts: &Facts) -> FactsRecord {
    FactsRecord {
        triangles: facts.triangles,
        vertices: facts.vertices,
        boundary_edges: facts.boundary_edges,
        area: facts.area,
        volume: facts.volume,
        unit: facts.unit.map(|unit| unit.symbol().into()),
        bounds: bounds_record(facts.bounds),
        materials: facts.materials.clone(),
        // They are about the original's files, and name its author's folders.
        warnings: Vec::new(),
    }
}

fn part_record(part: &Part) -> PartRecord {
    PartRecord {
        name: part.name.clone(),
        triangles: part.triangles,
        bounds: bounds_record(part.bounds),
        node: part.node,
    }
}

fn submesh_record(submesh: &Submesh) -> SubmeshRecord {
    let sides = match submesh.sides {
        Sides::Both => SidesRecord::Both,
        Sides::Outside => SidesRecord::Outside,
        Sides::Inside => SidesRecord::Inside,
        Sides::Doubled { material, .. } => SidesRecord::Doubled { material },
    };
    SubmeshRecord { triangle_count: submesh.triangles.len() as u32, material: submesh.material, sides }
}
