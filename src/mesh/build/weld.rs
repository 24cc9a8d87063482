//! Merges equal positions, so that seams and triangle soup do not open a closed surface.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::triangulate::Facet;
use crate::asset::{Corner, Soup};
use crate::geometry::{Point, Triangle};

pub struct Welded {
    /// The distinct positions that faces use.
    pub positions: Vec<Point>,
    /// For each of the soup's positions that a face uses, its index in `positions`.
    index_of: Vec<u32>,
}

impl Welded {
    pub fn index(&self, corner: &Corner) -> u32 {
        self.index_of[corner.position as usize]
    }

    pub fn triangle(&self, facet: &Facet) -> Triangle {
        facet.corners.each_ref().map(|corner| self.index(corner))
    }
}

pub fn weld(soup: &Soup) -> Welded {
    // A scan has no bonds, and its table is the smaller without them.
    if soup.bonds.is_empty() { weld_by(soup, |_| ()) } else { weld_by(soup, |position| soup.bonds[position]) }
}

fn weld_by<Bond: Eq + Hash>(soup: &Soup, bond_of: impl Fn(usize) -> Bond) -> Welded {
    const UNUSED: u32 = u32::MAX;
    let mut index_of = vec![UNUSED; soup.positions.len()];
    let mut positions = Vec::new();
    let mut known = FxHashMap::with_capacity_and_hasher(soup.positions.len(), Default::default());
    for corner in &soup.corners {
        let index = &mut index_of[corner.position as usize];
        if *index == UNUSED {
            let position = soup.positions[corner.position as usize];
            // Adding zero turns -0 into +0.
            let bits = [position.x, position.y, position.z].map(|value| (value + 0.0).to_bits());
            *index = *known.entry((bits, bond_of(corner.position as usize))).or_insert_with(|| {
                positions.push(position);
                positions.len() as u32 - 1
            });
        }
    }
    Welded { positions, index_of }
}

/// The positions that the triangles use. Their corners are renumbered to match.
pub fn keep_used(positions: &[Point], triangles: &mut [Triangle]) -> Vec<Point> {
    let (mut kept, mut index_of) = (Vec::new(), vec![None; positions.len()]);
    for corner in triangles.as_flattened_mut() {
        let old = *corner as usize;
        *corner = *index_of[old].get_or_insert_with(|| {
            kept.push(positions[old]);
            kept.len() as u32 - 1
        });
    }
    kept
}
