//! The vertices the GPU draws: a position once for each normal, UV and colour it has.

use rustc_hash::FxHashMap;

use super::normals::{Fans, unit};
use super::triangulate::Facet;
use super::{Point, Soup, Triangle, Vector, area_normal};

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: Point,
    pub normal: Vector,
    pub uv: [f32; 2],
    pub colour: [u8; 4],
}

pub struct Shaded {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<Triangle>,
}

/// `facets` and `triangles` run in parallel.
pub fn shade(soup: &Soup, facets: &[Facet], positions: &[Point], triangles: &[Triangle], fans: &Fans) -> Shaded {
    const NONE: u32 = u32::MAX;
    let mut vertices: Vec<Vertex> = Vec::with_capacity(positions.len());
    // Most positions have one vertex; only the others pay for hashing.
    let mut first_at = vec![NONE; positions.len()];
    let mut others: FxHashMap<[u32; 9], u32> = FxHashMap::default();
    let mut index_of = |position: u32, vertex: Vertex| {
        let first = &mut first_at[position as usize];
        let index = match vertices.get(*first as usize) {
            Some(known) if *known == vertex => *first,
            Some(_) => *others.entry(bytemuck::cast(vertex)).or_insert(vertices.len() as u32),
            None => {
                *first = vertices.len() as u32;
                *first
            }
        };
        if index as usize == vertices.len() {
            vertices.push(vertex);
        }
        index
    };

    let shade_triangle = |(number, (facet, &triangle)): (usize, (&Facet, &Triangle))| {
        let given = facet.corners.map(|corner| soup.normals.get(corner.normal as usize).copied().and_then(unit));
        // A file's normals may point inward, or follow a winding that has been turned over.
        let sum: Vector = given.iter().flatten().sum();
        let is_inward = sum != Vector::zeros() && sum.dot(&area_normal(positions, triangle)) < 0.0;
        let sign = if is_inward { -1.0 } else { 1.0 };
        std::array::from_fn(|k| {
            let corner = facet.corners[k];
            let uv = soup.uvs.get(corner.uv as usize).filter(|uv| uv.iter().all(|value| value.is_finite()));
            let vertex = Vertex {
                position: positions[triangle[k] as usize],
                normal: given[k].map_or(fans.normals[fans.of_corner[3 * number + k] as usize], |normal| normal * sign),
                uv: uv.copied().unwrap_or_default(),
                colour: soup.colours.get(corner.position as usize).copied().unwrap_or([255; 4]),
            };
            index_of(triangle[k], vertex)
        })
    };
    let triangles = facets.iter().zip(triangles).enumerate().map(shade_triangle).collect();
    Shaded { vertices, triangles }
}
