//! The lists that every version starts with, and the checks that every version ends with.

use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::container::{ListReader, corrupt};
use super::records::{BoundsRecord, FactsRecord, HatchVertexRecord, VertexRecord};
use crate::asset::{Image, Unit};
use crate::formats::common::images;
use crate::formats::error::Cause;
use crate::geometry::Bounds;
use crate::mesh::USUAL_CREASE_ANGLE;
use crate::mesh::analysis::hatching::{HatchVertex, Hatching};
use crate::mesh::{Facts, Mesh, MeshData, Vertex};

pub struct SharedLists {
    /// With no materials or submeshes yet.
    pub mesh: MeshData,
    pub hatching: Hatching,
    pub images: Vec<Arc<Image>>,
}

pub fn read_header<T: DeserializeOwned>(lists: &mut ListReader) -> Result<T, Cause> {
    serde_json::from_slice(&lists.plain::<u8>("header bytes")?).map_err(|error| corrupt(&error.to_string()))
}

impl SharedLists {
    pub fn read(lists: &mut ListReader, field_radius: f32, texture_count: usize) -> Result<Self, Cause> {
        let vertex = |VertexRecord { position, normal, uv, colour }| Vertex {
            position: position.into(),
            normal: normal.into(),
            uv,
            colour,
        };
        let hatch_vertex =
            |HatchVertexRecord { uv, other_uv, other_share, source }| HatchVertex { uv, other_uv, other_share, source };
        let mesh = MeshData {
            positions: lists.list("positions", |point: [f32; 3]| point.into())?,
            triangles: lists.plain("triangles")?,
            polygons: lists.plain("polygons")?,
            vertices: lists.list("vertices", vertex)?,
            shaded_triangles: lists.plain("triangles")?,
            crease_angle: USUAL_CREASE_ANGLE,
            has_computed_normals: Vec::new(),
            second_uvs: Vec::new(),
            back_triangles: Vec::new(),
            materials: Vec::new(),
            submeshes: Vec::new(),
        };
        let hatching = Hatching {
            radius: field_radius,
            directions: lists.list("directions", |direction: [f32; 3]| direction.into())?,
            vertices: lists.list("vertices", hatch_vertex)?,
            triangles: lists.plain("triangles")?,
        };
        let images = (0..texture_count).map(|_| images::decode(&lists.plain::<u8>("texture bytes")?).map(Image::new));
        Ok(Self { mesh, hatching, images: images.collect::<Result<_, _>>()? })
    }

    /// The mesh, with its analysis in place.
    pub fn into_mesh(self) -> Result<Mesh, Cause> {
        let mesh = self.mesh.checked().filter(|mesh| self.hatching.fits(mesh)).ok_or_else(do_not_fit)?;
        mesh.adopt_hatching(self.hatching);
        Ok(mesh)
    }
}

pub fn do_not_fit() -> Cause {
    corrupt("its lists do not fit together")
}

pub fn to_bounds(BoundsRecord { min, max }: BoundsRecord) -> Bounds {
    Bounds { min, max }
}

pub fn to_facts(record: FactsRecord) -> Facts {
    Facts {
        triangles: record.triangles,
        vertices: record.vertices,
        boundary_edges: record.boundary_edges,
        area: record.area,
        volume: record.volume,
        unit: record.unit.as_deref().and_then(Unit::of_symbol),
        bounds: to_bounds(record.bounds),
        materials: record.materials,
        warnings: record.warnings,
    }
}
