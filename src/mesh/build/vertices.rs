//! The vertices the GPU draws: a position once for each normal, UV and colour it has.

use rustc_hash::FxHashMap;

use super::normals::{Normals, given_normal};
use super::triangulate::Facet;
use crate::asset::Soup;
use crate::geometry::{Point, Triangle, Vector, area_normal};
use crate::mesh::Vertex;

const NONE: u32 = u32::MAX;

/// Its lists run in parallel, or are empty.
#[derive(Default)]
pub struct Vertices {
    pub vertices: Vec<Vertex>,
    pub second_uvs: Vec<[f32; 2]>,
    /// The soup's position that each came from.
    pub soup_positions: Vec<u32>,
}

/// All that tells one vertex from another.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
struct Entry {
    vertex: Vertex,
    second_uv: [f32; 2],
    soup_position: u32,
}

pub struct VertexTable<'a> {
    soup: &'a Soup,
    positions: &'a [Point],
    computed: &'a Normals,
    /// Vertices that will move are kept apart, even where they meet at rest.
    keeps_sources: bool,
    found: Vertices,
    /// Most positions have one vertex; only the others pay for hashing.
    first_at: Vec<u32>,
    others: FxHashMap<[u32; 12], u32>,
}

impl<'a> VertexTable<'a> {
    pub fn new(soup: &'a Soup, positions: &'a [Point], computed: &'a Normals, keeps_sources: bool) -> Self {
        let found = Vertices { vertices: Vec::with_capacity(positions.len()), ..Vertices::default() };
        let first_at = vec![NONE; positions.len()];
        Self { soup, positions, computed, keeps_sources, found, first_at, others: FxHashMap::default() }
    }

    /// Of the corners of the triangle with this index.
    pub fn normals(&self, index: usize, facet: &Facet, triangle: Triangle) -> [Vector; 3] {
        let given = facet.corners.each_ref().map(|corner| given_normal(self.soup, corner));
        // A file's normals may point inward, or follow a winding that has been turned over.
        let sum: Vector = given.iter().flatten().sum();
        let is_inward = sum != Vector::zeros() && sum.dot(&area_normal(self.positions, triangle)) < 0.0;
        let sign = if is_inward { -1.0 } else { 1.0 };
        std::array::from_fn(|k| given[k].map_or_else(|| self.computed.at(3 * index + k), |normal| normal * sign))
    }

    /// Returns the indices of the facet's vertices.
    pub fn add(&mut self, facet: &Facet, triangle: Triangle, normals: [Vector; 3]) -> Triangle {
        std::array::from_fn(|k| {
            let corner = facet.corners[k];
            let uv_in = |uvs: &[[f32; 2]]| {
                uvs.get(corner.uv as usize)
                    .copied()
                    .filter(|uv| uv.iter().all(|value| value.is_finite()))
                    .unwrap_or_default()
            };
            let vertex = Vertex {
                position: self.positions[triangle[k] as usize],
                normal: normals[k],
                uv: uv_in(&self.soup.uvs),
                colour: self.soup.colours.get(corner.position as usize).copied().unwrap_or([255; 4]),
            };
            let soup_position = if self.keeps_sources { corner.position } else { 0 };
            self.index_of(triangle[k], Entry { vertex, second_uv: uv_in(&self.soup.second_uvs), soup_position })
        })
    }

    pub fn finish(self) -> Vertices {
        self.found
    }

    fn index_of(&mut self, position: u32, entry: Entry) -> u32 {
        let next = self.found.vertices.len() as u32;
        let index = match self.first_at[position as usize] {
            NONE => {
                self.first_at[position as usize] = next;
                next
            }
            first if self.entry(first as usize) == entry => first,
            _ => {
                // Two positions may be in one place, if they can part.
                let soup_position = if self.keeps_sources { entry.soup_position } else { position };
                *self.others.entry(bytemuck::cast(Entry { soup_position, ..entry })).or_insert(next)
            }
        };
        if index == next {
            self.found.vertices.push(entry.vertex);
            self.found.second_uvs.extend((!self.soup.second_uvs.is_empty()).then_some(entry.second_uv));
            self.found.soup_positions.extend(self.keeps_sources.then_some(entry.soup_position));
        }
        index
    }

    fn entry(&self, index: usize) -> Entry {
        Entry {
            vertex: self.found.vertices[index],
            second_uv: self.found.second_uvs.get(index).copied().unwrap_or_default(),
            soup_position: self.found.soup_positions.get(index).copied().unwrap_or_default(),
        }
    }
}
