//! Reads the current version, and hands an older file to its migration.

use std::sync::Arc;

use super::container::ListReader;
use super::materials::to_material;
use super::records::{Header, PartRecord, SidesRecord, SubmeshRecord};
use super::shared::{SharedLists, do_not_fit, read_header, to_bounds, to_facts};
use super::{lineage, rig, version_1};
use crate::asset::SourceVertex;
use crate::formats::error::Cause;
use crate::mesh::motion::Motion;
use crate::mesh::{Facing, Facings, Model, Normalising, Part, Parts, Sides, Submesh};

pub fn read(name: &str, file: &[u8]) -> Result<Model, Cause> {
    let lists = &mut ListReader::open(file)?;
    if lists.version == 1 {
        return version_1::read(name, lists);
    }
    let header: Header = read_header(lists)?;
    let mut shared = SharedLists::read(lists, header.field_radius, header.texture_count)?;
    shared.mesh.materials = header.materials.into_iter().map(|record| to_material(record, &shared.images)).collect();
    shared.mesh.submeshes = to_submeshes(header.submeshes);
    shared.mesh.crease_angle = header.crease_angle;
    shared.mesh.has_computed_normals = lists.list("flags", |flag: u8| flag != 0)?;
    shared.mesh.second_uvs = lists.plain("second UVs")?;
    shared.mesh.back_triangles = lists.plain("triangles")?;
    let mesh = Arc::new(shared.into_mesh()?);

    let part = |PartRecord { name, triangles, bounds, node }| Part { name, triangles, bounds: to_bounds(bounds), node };
    let parts = Parts { list: header.parts.into_iter().map(part).collect(), of_triangle: lists.plain("part numbers")? };
    let sources = lists.list("source vertices", |[item, vertex]: [u32; 2]| SourceVertex { item, vertex })?;
    let rig = Arc::new(rig::read(header.rig, lists)?);
    let facing = |sign: i8| [Facing::Opposite, Facing::Both, Facing::Same][(sign.signum() + 1) as usize];
    let (facings, lineage) = match lists.version {
        2 => Default::default(),
        _ => (Facings(lists.list("facings", facing)?), lineage::read(header.ancestors, lists)?),
    };
    let is_sound = !parts.list.is_empty()
        && [0, mesh.triangles.len()].contains(&parts.of_triangle.len())
        && parts.of_triangle.iter().all(|&part| (part as usize) < parts.list.len())
        && parts.list.iter().filter_map(|part| part.node).all(|node| node < rig.nodes.len())
        && [0, mesh.triangles.len()].contains(&facings.0.len())
        && [0, mesh.vertices.len()].contains(&sources.len());
    if !is_sound {
        return Err(do_not_fit());
    }
    let normalising = Normalising { centre: header.centre.into(), radius: header.radius };
    let motion = match lineage.ancestors.is_empty() {
        true => Motion::rigged(&mesh, &rig, &sources, normalising),
        false => Motion::descended(lineage, &rig, &mesh, normalising),
    };
    let model = Model {
        name: name.into(),
        motion: motion.ok_or_else(do_not_fit)?,
        facings,
        mesh,
        parts,
        rig,
        sources,
        normalising,
        facts: to_facts(header.facts),
        is_z_up: header.is_z_up,
        faces_back: header.faces_back,
        files: Vec::new(),
        scan: None,
        arranged: None,
    };
    Ok(if lists.version == 2 { Model { facings: model.guess_facings(), ..model } } else { model })
}

fn to_submeshes(records: Vec<SubmeshRecord>) -> Vec<Submesh> {
    let mut submeshes: Vec<Submesh> = Vec::new();
    let mut back_count = 0;
    for SubmeshRecord { triangle_count, material, sides } in records {
        let start = submeshes.last().map_or(0, |last| last.triangles.end);
        let triangles = start..start + triangle_count as usize;
        let sides = match sides {
            SidesRecord::Both => Sides::Both,
            SidesRecord::Outside => Sides::Outside,
            SidesRecord::Inside => Sides::Inside,
            SidesRecord::Doubled { material } => {
                let first_back = back_count;
                back_count += triangles.len();
                Sides::Doubled { material, first_back }
            }
        };
        submeshes.push(Submesh { triangles, material, sides });
    }
    submeshes
}
