//! Moves parts away from the centre, and finds what each has come off.

use super::patchwork::Patchwork;
use super::treatment::{Presence, Treatment};
use crate::geometry::{Bounds, Point, Vector};
use crate::mesh::Model;

/// The largest parts get guides. More would be a thicket.
const MOST_GUIDES: usize = 80;

/// A line from a part to where it was on a larger one.
#[derive(Clone, Copy, Debug)]
pub struct Guide {
    /// Of the part, in the model space of the whole.
    pub centre: Point,
    pub part: usize,
    pub host: usize,
}

/// Returns each part's shift, and the guides.
pub fn explode(
    model: &Model,
    treatments: &[Treatment],
    patchwork: &Patchwork,
    amount: f32,
) -> (Vec<Vector>, Vec<Guide>) {
    let part_count = model.parts.list.len();
    if amount == 0.0 {
        return (vec![Vector::zeros(); part_count], Vec::new());
    }
    // Before any cut, so that the parts stay put as a plane moves.
    let mut boxes = vec![Bounds::EMPTY; part_count];
    let mut all = Bounds::EMPTY;
    for triangle in (0..treatments.len()).filter(|&triangle| treatments[triangle].presence != Presence::Hidden) {
        for corner in model.mesh.corners(triangle) {
            boxes[model.parts.part_of(triangle) as usize].include(&corner);
            all.include(&corner);
        }
    }
    let shift = |bounds: &Bounds| {
        if *bounds == Bounds::EMPTY { Vector::zeros() } else { (bounds.centre() - all.centre()).cast() * amount }
    };

    let mut is_left = vec![false; part_count];
    patchwork.faces.iter().for_each(|face| is_left[model.parts.part_of(face.source as usize) as usize] = true);
    let mut by_size: Vec<usize> = (0..part_count).filter(|&part| is_left[part]).collect();
    by_size.sort_by(|&a, &b| boxes[b].size().norm().total_cmp(&boxes[a].size().norm()));
    let guide = |(rank, &part): (usize, &usize)| {
        /// In radii. Boxes that are nearer than this touch.
        const TOUCHING: f64 = 0.01;
        let (own, centre) = (boxes[part], boxes[part].centre());
        // Of the larger parts that it touches, the one whose middle is nearest.
        let remoteness = |&other: &usize| {
            let other = boxes[other];
            let gap =
                (0..3).map(|k| (own.min[k] - other.max[k]).max(other.min[k] - own.max[k])).fold(TOUCHING, f64::max);
            [gap, (other.centre() - centre).norm()]
        };
        let host = by_size[..rank]
            .iter()
            .copied()
            .min_by(|a, b| remoteness(a).partial_cmp(&remoteness(b)).unwrap_or(std::cmp::Ordering::Equal))?;
        Some(Guide { centre: centre.cast().into(), part, host })
    };
    (boxes.iter().map(shift).collect(), by_size.iter().enumerate().take(MOST_GUIDES).filter_map(guide).collect())
}
