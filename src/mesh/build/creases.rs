//! A model again, with its computed normals split at another angle (Radman 2009).

use rustc_hash::FxHashMap;

use super::normals::{Joint, Normals};
use crate::geometry::Triangle;
use crate::mesh::{MeshData, Model, Vertex};

impl Model {
    /// Normals that the file gives stay as they are. The angle also decides where analysis stops.
    pub fn with_crease_angle(&self, degrees: f32) -> Self {
        let mesh = &self.mesh;
        let is_computed = &mesh.has_computed_normals;
        let joint = |a: usize, b: usize| match () {
            _ if !is_computed[a] || !is_computed[b] => Joint::Sharp,
            _ if mesh.polygons[a] == mesh.polygons[b] => Joint::Smooth,
            _ => Joint::ByAngle,
        };
        let normals = Normals::new(&mesh.positions, &mesh.triangles, &mesh.adjacency, degrees, true, joint);

        let mut vertices = Vec::new();
        // For each of those, the old vertex that it is a copy of.
        let mut originals = Vec::new();
        let mut known = FxHashMap::default();
        let mut shade = |(old, triangle): (&Triangle, usize)| -> Triangle {
            std::array::from_fn(|k| {
                let vertex = mesh.vertices[old[k] as usize];
                let normal = if is_computed[triangle] { normals.at(3 * triangle + k) } else { vertex.normal };
                *known.entry((old[k], normal.map(f32::to_bits))).or_insert_with(|| {
                    vertices.push(Vertex { normal, ..vertex });
                    originals.push(old[k] as usize);
                    vertices.len() as u32 - 1
                })
            })
        };
        let shaded_triangles = mesh.shaded_triangles.iter().zip(0..).map(&mut shade).collect();
        let back_triangles = mesh.back_triangles.iter().zip(mesh.doubled_triangles()).map(&mut shade).collect();

        let data = MeshData {
            positions: mesh.positions.clone(),
            triangles: mesh.triangles.clone(),
            polygons: mesh.polygons.clone(),
            crease_angle: degrees,
            has_computed_normals: is_computed.clone(),
            vertices,
            second_uvs: copied(&mesh.second_uvs, &originals),
            shaded_triangles,
            back_triangles,
            materials: mesh.materials.clone(),
            submeshes: mesh.submeshes.clone(),
        };
        Self {
            name: self.name.clone(),
            mesh: data.with_adjacency(mesh.adjacency.clone()).into(),
            motion: self.motion.for_the_same_positions(),
            parts: self.parts.clone(),
            facings: self.facings.clone(),
            rig: self.rig.clone(),
            sources: copied(&self.sources, &originals),
            facts: self.facts.clone(),
            files: self.files.clone(),
            scan: None,
            arranged: None,
            ..*self
        }
    }
}

/// A list with an item for each old vertex, or with none, as one for the new vertices.
fn copied<T: Copy>(list: &[T], originals: &[usize]) -> Vec<T> {
    originals.iter().map_while(|&original| list.get(original).copied()).collect()
}
