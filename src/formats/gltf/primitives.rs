//! A primitive's triangles and attributes.

use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index, Mesh};
use nalgebra::{Matrix4, Vector3};
use rustc_hash::FxHashMap;

use super::data::Data;
use super::invalid;
use super::materials::Surface;
use crate::formats::Cause;
use crate::mesh::{Corner, Soup, Triangle};
use crate::params::Colour;

/// Only the vertices that its triangles use, so that an instance costs no more than its triangles.
pub struct Shape {
    vertices: Vec<ShapeVertex>,
    triangles: Vec<Triangle>,
    material: u32,
}

struct ShapeVertex {
    position: Vector3<f64>,
    /// Zero if there is none.
    normal: Vector3<f64>,
    uv: [f32; 2],
    colour: Option<Colour>,
}

fn attribute(primitive: &Primitive, semantic: Semantic) -> Option<Index<Accessor>> {
    primitive.attributes.get(&Valid(semantic)).copied()
}

/// Points and lines give none.
fn triangles_in(primitive: &Primitive, data: &Data) -> Result<usize, Cause> {
    let Some(positions) = attribute(primitive, Semantic::Positions) else { return Ok(0) };
    let count = data.count(primitive.indices.unwrap_or(positions))?;
    Ok(match primitive.mode {
        Valid(Mode::Triangles) => count / 3,
        Valid(Mode::TriangleStrip | Mode::TriangleFan) => count.saturating_sub(2),
        _ => 0,
    })
}

pub fn triangle_count(mesh: &Mesh, data: &Data) -> Result<usize, Cause> {
    mesh.primitives.iter().try_fold(0usize, |sum, primitive| Ok(sum.saturating_add(triangles_in(primitive, data)?)))
}

/// A fault in anything but the positions costs only that attribute.
fn optional<const N: usize>(index: Option<Index<Accessor>>, data: &Data, warnings: &mut Vec<String>) -> Vec<[f64; N]> {
    index.and_then(|index| data.read(index).map_err(|cause| warnings.push(cause.to_string())).ok()).unwrap_or_default()
}

impl Shape {
    pub fn read(
        primitive: &Primitive,
        surface: Option<&Surface>,
        data: &Data,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Self>, Cause> {
        let count = triangles_in(primitive, data)?;
        let Some(positions) = attribute(primitive, Semantic::Positions).filter(|_| count > 0) else { return Ok(None) };
        let positions = data.read::<3>(positions)?;
        let indices = primitive.indices.map(|indices| data.read::<1>(indices)).transpose()?;
        let normals = optional::<3>(attribute(primitive, Semantic::Normals), data, warnings);
        let uvs = optional::<2>(
            attribute(primitive, Semantic::TexCoords(surface.map_or(0, |surface| surface.uv_set))),
            data,
            warnings,
        );
        let colours = optional::<3>(attribute(primitive, Semantic::Colors(0)), data, warnings);

        let mut shape = Self {
            vertices: Vec::new(),
            triangles: Vec::new(),
            material: primitive.material.map_or(u32::MAX, |index| index.value() as u32),
        };
        let mut known: FxHashMap<usize, u32> = FxHashMap::default();
        for n in 0..count {
            let slots = match primitive.mode {
                Valid(Mode::TriangleStrip) => [n, n + 1 + n % 2, n + 2 - n % 2],
                Valid(Mode::TriangleFan) => [0, n + 1, n + 2],
                _ => [3 * n, 3 * n + 1, 3 * n + 2],
            };
            let corners = slots.map(|slot| indices.as_ref().map_or(slot, |indices| indices[slot][0] as usize));
            if let Some(index) = corners.iter().find(|&&index| index >= positions.len()) {
                return Err(invalid(format!("a triangle uses vertex {index}, but its mesh has {}", positions.len())));
            }
            let vertex = |index: usize| ShapeVertex {
                position: positions[index].into(),
                normal: normals.get(index).copied().unwrap_or_default().into(),
                uv: surface
                    .zip(uvs.get(index))
                    .map(|(surface, uv)| surface.place(*uv))
                    .or(uvs.get(index).map(|&[u, v]| [u as f32, 1.0 - v as f32]))
                    .unwrap_or_default(),
                colour: colours.get(index).map(|rgb| Colour::from_linear(rgb.map(|channel| channel as f32))),
            };
            let triangle = corners.map(|index| {
                *known.entry(index).or_insert_with(|| {
                    shape.vertices.push(vertex(index));
                    shape.vertices.len() as u32 - 1
                })
            });
            shape.triangles.push(triangle);
        }
        Ok(Some(shape))
    }

    pub fn add_to(&self, soup: &mut Soup, positions: &mut Vec<Vector3<f64>>, transform: &Matrix4<f64>) {
        let (first, linear) = (positions.len() as u32, transform.fixed_view::<3, 3>(0, 0).into_owned());
        let for_normals = linear.try_inverse().unwrap_or_default().transpose();
        for vertex in &self.vertices {
            vertex.colour.iter().for_each(|&colour| soup.paint(positions.len(), colour));
            positions.push(linear * vertex.position + transform.column(3).xyz());
            soup.normals.push((for_normals * vertex.normal).normalize().cast());
            soup.uvs.push(vertex.uv);
        }
        let is_mirrored = linear.determinant() < 0.0;
        for &[a, b, c] in &self.triangles {
            let corners = if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|index| first + index);
            soup.push_face(corners.map(|index| Corner { position: index, uv: index, normal: index }), self.material);
        }
    }
}
