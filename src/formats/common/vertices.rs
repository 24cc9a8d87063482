//! Makes vertices of corners, for formats that index positions, normals, UVs and colours each on its own.
//!
//! A mesh that nodes place or bend needs one index for them all.

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

use crate::asset::{Corner, Soup};
use crate::geometry::{Point, Vector};

const NONE: u32 = u32::MAX;

/// What a corner has besides its position.
#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub normal: Option<Vector>,
    pub uv: Option<[f32; 2]>,
    pub colour: Option<[u8; 4]>,
}

type Bits = [u32; 6];

pub struct Vertices {
    /// With all but its positions.
    pub soup: Soup,
    /// For each vertex, the file's index of its position.
    pub sources: Vec<u32>,
    /// For each of the file's positions. Most have only this one vertex.
    firsts: Vec<(u32, Bits)>,
    others: FxHashMap<(u32, Bits), u32>,
}

impl Attributes {
    fn bits(self) -> Bits {
        let [x, y, z] = self.normal.unwrap_or_default().into();
        let [u, v] = self.uv.unwrap_or_default();
        let [x, y, z, u, v] = [x, y, z, u, v].map(f32::to_bits);
        [x, y, z, u, v, u32::from_le_bytes(self.colour.unwrap_or([255; 4]))]
    }
}

impl Vertices {
    pub fn new(position_count: usize) -> Self {
        let firsts = vec![(NONE, Bits::default()); position_count];
        Self { soup: Soup::default(), sources: Vec::new(), firsts, others: FxHashMap::default() }
    }

    /// `None` if there is no such position.
    pub fn corner(&mut self, position: usize, attributes: Attributes) -> Option<Corner> {
        let (bits, next) = (attributes.bits(), self.sources.len() as u32);
        let first = self.firsts.get_mut(position)?;
        if first.0 == NONE {
            *first = (next, bits);
        }
        let vertex =
            if first.1 == bits { first.0 } else { *self.others.entry((position as u32, bits)).or_insert(next) };
        if vertex == next {
            fn put<T: Copy>(list: &mut Vec<T>, index: u32, filler: T, value: Option<T>) {
                if let Some(value) = value {
                    list.resize(index as usize, filler);
                    list.push(value);
                }
            }
            self.sources.push(position as u32);
            put(&mut self.soup.normals, next, Vector::zeros(), attributes.normal);
            put(&mut self.soup.uvs, next, [0.0; 2], attributes.uv);
            put(&mut self.soup.colours, next, [255; 4], attributes.colour);
        }
        Some(Corner::of_vertex(vertex))
    }

    /// Recentred, if it is far from its origin.
    pub fn into_soup(self, position: impl Fn(usize) -> Vector3<f64>) -> Soup {
        self.soup.placed_at(self.sources.iter().map(|&source| position(source as usize)).collect())
    }

    /// Where it is, for a mesh that joints will move.
    pub fn into_soup_in_place(mut self, position: impl Fn(usize) -> Vector3<f64>) -> Soup {
        self.soup.positions =
            self.sources.iter().map(|&source| Point::from(position(source as usize).cast())).collect();
        if !self.soup.colours.is_empty() {
            self.soup.colours.resize(self.sources.len(), [255; 4]);
        }
        self.soup
    }
}
