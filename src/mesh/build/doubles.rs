//! Faces that a file gives twice, as exporters do to make a surface two-sided. Each pair becomes one face.
//!
//! Polygons are compared before they are cut, since a reversed quad is cut along its other diagonal.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::triangulate::Facet;
use super::weld::Welded;
use crate::asset::{Corner, Material, Soup};

pub struct Doubles<'a> {
    welded: &'a Welded,
    /// For each face. Empty if none is given twice.
    roles: Vec<Role>,
    /// The corners of the faces that have another side, by face and welded position.
    corners: FxHashMap<[u32; 2], Corner>,
}

#[derive(Clone, Copy, Default)]
struct Role {
    /// Another face stands for it.
    is_spare: bool,
    /// It was given in both windings.
    is_doubled: bool,
    /// The face of the other winding, if that looks different.
    other_side: Option<u32>,
}

/// A polygon's welded corners, from the lowest and then towards the lower of its neighbours.
#[derive(Clone, Copy)]
struct Ring<'a> {
    corners: &'a [Corner],
    welded: &'a Welded,
    first: usize,
    is_reversed: bool,
}

impl<'a> Ring<'a> {
    fn new(corners: &'a [Corner], welded: &'a Welded) -> Self {
        let count = corners.len();
        let place = |index: usize| welded.index(&corners[index % count]);
        let first = (0..count).min_by_key(|&index| place(index)).unwrap_or(0);
        Self { corners, welded, first, is_reversed: place(first + count - 1) < place(first + 1) }
    }

    fn corners(self) -> impl Iterator<Item = &'a Corner> {
        let count = self.corners.len();
        let index = move |step: usize| if self.is_reversed { self.first + count - step } else { self.first + step };
        (0..count).map(move |step| &self.corners[index(step) % count])
    }

    fn places(self) -> impl Iterator<Item = u32> {
        self.corners().map(|corner| self.welded.index(corner))
    }

    fn hash(self) -> u32 {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        (self.places().fold(0, |hash: u64, place| (hash.rotate_left(26) ^ u64::from(place)).wrapping_mul(GOLDEN)) >> 32)
            as u32
    }
}

impl<'a> Doubles<'a> {
    /// If the parts `can_move`, faces of different parts only happen to meet.
    pub fn find(soup: &Soup, welded: &'a Welded, materials: &[Material], can_move: bool) -> Self {
        let mut doubles = Self { welded, roles: Vec::new(), corners: FxHashMap::default() };
        let mut start = 0;
        let starts: Vec<u32> = soup
            .faces
            .iter()
            .map(|face| {
                start += face.corner_count;
                start - face.corner_count
            })
            .collect();
        let ring = |face: u32| {
            let corners = &soup.corners[starts[face as usize] as usize..];
            Ring::new(&corners[..soup.faces[face as usize].corner_count as usize], welded)
        };
        let mut sets = coinciding_faces(soup.faces.len() as u32, &ring);
        if sets.is_empty() {
            return doubles;
        }

        // Solids that touch keep their own faces. A part that is doubled throughout is only another's second side.
        let part_of = |face: u32| soup.faces[face as usize].group;
        let mut single_faces: FxHashMap<u32, usize> = FxHashMap::default();
        soup.faces.iter().for_each(|face| *single_faces.entry(face.group).or_default() += 1);
        sets.iter().flatten().for_each(|&face| *single_faces.entry(part_of(face)).or_default() -= 1);
        doubles.roles = vec![Role::default(); soup.faces.len()];
        for set in &mut sets {
            if !can_move && set.iter().any(|&face| single_faces[&part_of(face)] == 0) {
                doubles.merge(set, soup, materials, &ring);
            } else {
                set.sort_by_key(|&face| part_of(face));
                set.chunk_by_mut(|&a, &b| part_of(a) == part_of(b))
                    .for_each(|set| doubles.merge(set, soup, materials, &ring));
            }
        }
        doubles
    }

    fn merge<'r>(&mut self, set: &mut [u32], soup: &Soup, materials: &[Material], ring: &impl Fn(u32) -> Ring<'r>) {
        let material_of = |face: u32| soup.faces[face as usize].material as usize;
        // Of each winding, the one that would be drawn last is the one that shows.
        set.sort_by_key(|&face| (ring(face).is_reversed, material_of(face), face));
        let windings = || set.chunk_by(|&a, &b| ring(a).is_reversed == ring(b).is_reversed);
        let is_a_decal = |pair: &[u32]| {
            material_of(pair[0]) != material_of(pair[1])
                && pair.iter().any(|&face| !materials[material_of(face)].is_opaque())
        };
        if windings().any(|faces| faces.windows(2).any(is_a_decal)) {
            return;
        }
        set.iter().for_each(|&face| self.roles[face as usize].is_spare = true);
        let shown: Vec<u32> = windings().filter_map(|faces| faces.last().copied()).collect();
        let kept = shown.iter().copied().min().unwrap_or(set[0]);
        self.roles[kept as usize].is_spare = false;

        let [a, b] = shown[..] else { return };
        let is_mapped = materials[material_of(a)].maps.each().iter().any(Option::is_some);
        let paint = |corner: &Corner| {
            let uvs = [&soup.uvs, &soup.second_uvs].map(|uvs| uvs.get(corner.uv as usize).filter(|_| is_mapped));
            (uvs, soup.colours.get(corner.position as usize))
        };
        let are_alike =
            material_of(a) == material_of(b) && ring(a).corners().map(paint).eq(ring(b).corners().map(paint));
        for [face, other] in [[a, b], [b, a]] {
            self.roles[face as usize].is_doubled = true;
            if !are_alike {
                self.roles[face as usize].other_side = Some(other);
                self.corners.extend(ring(face).corners().map(|corner| ([face, self.welded.index(corner)], *corner)));
            }
        }
    }

    fn role(&self, facet: &Facet) -> Role {
        self.roles.get(facet.face as usize).copied().unwrap_or_default()
    }

    pub fn is_spare(&self, facet: &Facet) -> bool {
        self.role(facet).is_spare
    }

    pub fn is_doubled(&self, facet: &Facet) -> bool {
        self.role(facet).is_doubled
    }

    /// The same corners in the same order, as the face on the other side has them. `None` unless that looks different.
    pub fn other_side(&self, facet: &Facet) -> Option<Facet> {
        let face = self.role(facet).other_side?;
        Some(Facet { face, corners: facet.corners.map(|corner| self.corners[&[face, self.welded.index(&corner)]]) })
    }
}

/// Each set of two or more faces with the same ring.
fn coinciding_faces<'r>(count: u32, ring: &(impl Fn(u32) -> Ring<'r> + Sync)) -> Vec<Vec<u32>> {
    let mut keys: Vec<u64> =
        (0..count).into_par_iter().map(|face| u64::from(ring(face).hash()) << 32 | u64::from(face)).collect();
    keys.par_sort_unstable();
    let mut sets = Vec::new();
    for same_hash in keys.chunk_by(|a, b| a >> 32 == b >> 32).filter(|run| run.len() > 1) {
        let mut faces: Vec<u32> = same_hash.iter().map(|&key| key as u32).collect();
        faces.sort_by(|&a, &b| ring(a).places().cmp(ring(b).places()));
        let same_ring = faces.chunk_by(|&a, &b| ring(a).places().eq(ring(b).places()));
        sets.extend(same_ring.filter(|set| set.len() > 1).map(<[u32]>::to_vec));
    }
    sets
}
