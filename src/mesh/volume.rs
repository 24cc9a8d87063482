//! The volume within a closed surface.
//!
//! Clean-up winds every piece outward, but only the file's own winding tells a cavity from a solid within another. So
//! a model keeps that, and the volume of any pose or arrangement is worked out in the same way.

use rustc_hash::FxHashMap;

use super::disjoint::DisjointSets;
use super::{Mesh, Model, nesting};

/// Which way a triangle faced in its file, beside the way that it faces now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Facing {
    #[default]
    Same = 1,
    Opposite = -1,
    /// As a wall that two solids share does.
    Both = 0,
}

/// For each triangle. An empty list means that all are the same.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facings(pub Vec<Facing>);

impl Facings {
    pub fn of(&self, triangle: usize) -> Facing {
        self.0.get(triangle).copied().unwrap_or_default()
    }
}

impl FromIterator<Facing> for Facings {
    fn from_iter<List: IntoIterator<Item = Facing>>(list: List) -> Self {
        let list = Vec::from_iter(list);
        Self(if list.iter().all(|&facing| facing == Facing::Same) { Vec::new() } else { list })
    }
}

impl Facing {
    /// Once the triangle has been turned over.
    pub fn reversed(self) -> Self {
        match self {
            Self::Same => Self::Opposite,
            Self::Opposite => Self::Same,
            Self::Both => Self::Both,
        }
    }
}

/// Triangles that hang together by edges that only two of them share.
#[derive(Clone, Default)]
struct Piece {
    /// Signed, with all wound as the first is.
    volume: f64,
    /// The area that the file wound so, less that which it wound the other way.
    agreement: f64,
    has_a_rim: bool,
}

impl Piece {
    /// Negative if the file has it facing inward.
    fn volume_as_given(&self) -> f64 {
        match self.agreement {
            0.0 if self.has_a_rim => 0.0,
            0.0 => self.volume.abs(),
            agreement => self.volume * agreement.signum(),
        }
    }
}

fn pieces(mesh: &Mesh, facings: &Facings) -> (Vec<u32>, Vec<Piece>) {
    // A cap joins the two walls of a hollow solid, which were each wound outward.
    let (labels, is_against) = mesh.adjacency.wound_sheets(&mesh.triangles);
    let mut pieces = vec![Piece::default(); labels.count];
    for (triangle, (&label, is_against)) in labels.of.iter().zip(is_against).enumerate() {
        let (piece, sign) = (&mut pieces[label as usize], if is_against { -1.0 } else { 1.0 });
        let corner = |number: usize| mesh.positions[mesh.triangles[triangle][number] as usize].coords.cast::<f64>();
        let normal = (corner(1) - corner(0)).cross(&(corner(2) - corner(0)));
        piece.volume += sign * corner(0).dot(&normal) / 6.0;
        piece.agreement += sign * f64::from(facings.of(triangle) as i8) * normal.norm();
        piece.has_a_rim |= (3 * triangle..3 * triangle + 3).any(|side| mesh.adjacency.twin(side).is_none());
    }
    (labels.of, pieces)
}

/// The same, with the pieces that meet at edges of more than two triangles joined. Only the file's winding tells what
/// is inside those, and a wall that two solids share counts for neither.
fn shells(mesh: &Mesh, facings: &Facings) -> (Vec<u32>, Vec<f64>) {
    let (mut of_triangle, pieces) = pieces(mesh, facings);
    let (mut sets, mut at_edge) = (DisjointSets::new(pieces.len()), FxHashMap::default());
    for side in (0..3 * of_triangle.len()).filter(|&side| mesh.adjacency.is_junction(side)) {
        let piece = of_triangle[side / 3] as usize;
        sets.join(piece, *at_edge.entry(mesh.edge_of(side)).or_insert(piece));
    }
    let shells = sets.into_labels();
    let mut volumes = vec![0.0; shells.count];
    pieces.iter().zip(&shells.of).for_each(|(piece, &shell)| volumes[shell as usize] += piece.volume_as_given());
    of_triangle.iter_mut().for_each(|piece| *piece = shells.of[*piece as usize]);
    (of_triangle, volumes)
}

/// For each shell, whether it is a cavity: it is within a solid, and `is_opposed` to that.
fn cavities(mesh: &Mesh, of_triangle: &[u32], volumes: &[f64], is_opposed: impl Fn(usize, usize) -> bool) -> Vec<bool> {
    let enclosers = nesting::enclosers(mesh, of_triangle, &vec![true; volumes.len()]);
    let mut largest_first = Vec::from_iter(0..volumes.len());
    largest_first.sort_by(|&a, &b| volumes[b].abs().total_cmp(&volumes[a].abs()));
    let mut is_a_cavity = vec![false; volumes.len()];
    for shell in largest_first {
        is_a_cavity[shell] = enclosers[shell].is_some_and(|outer| !is_a_cavity[outer] && is_opposed(outer, shell));
    }
    is_a_cavity
}

impl Mesh {
    /// In model space. `None` for an open surface.
    pub fn volume(&self, facings: &Facings) -> Option<f64> {
        if self.adjacency.boundary_edge_count() > 0 {
            return None;
        }
        let (of_triangle, volumes) = shells(self, facings);
        let is_opposed = |a: usize, b: usize| volumes[a] * volumes[b] < 0.0;
        let is_a_cavity = match volumes.iter().any(|&volume| volume < 0.0) && volumes.iter().any(|&volume| volume > 0.0)
        {
            true => cavities(self, &of_triangle, &volumes, is_opposed),
            false => vec![false; volumes.len()],
        };
        let signed = |(volume, is_a_cavity): (&f64, bool)| if is_a_cavity { -volume.abs() } else { volume.abs() };
        Some(volumes.iter().zip(is_a_cavity).map(signed).sum::<f64>().max(0.0))
    }
}

impl Model {
    /// For a file that has lost its winding: a piece within another is taken for a cavity, if the
    /// volume that the file gives says that there are some.
    pub fn guess_facings(&self) -> Facings {
        const ROUNDING: f64 = 1e-4;
        let solid = self.mesh.volume(&Facings::default()).map(|volume| volume * self.normalising.radius.powi(3));
        if solid.zip(self.facts.volume).is_none_or(|(solid, given)| given > (1.0 - ROUNDING) * solid) {
            return Facings::default();
        }
        let (of_triangle, volumes) = shells(&self.mesh, &Facings::default());
        let is_a_cavity = cavities(&self.mesh, &of_triangle, &volumes, |_, _| true);
        of_triangle
            .iter()
            .map(|&piece| if is_a_cavity[piece as usize] { Facing::Opposite } else { Facing::Same })
            .collect()
    }
}
