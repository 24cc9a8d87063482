//! Slides each chart so that its coordinates carry on from a neighbour's, and strokes cross that border unbent.
//!
//! Only a tree of borders can be matched, so the longest are taken first (Prim 1957).

use std::collections::{BTreeMap, BinaryHeap};

use nalgebra::Vector2;

use super::flatten::Chart;

/// A triangle as another patch's chart has it.
#[derive(Clone, Copy)]
pub struct Guest {
    pub patch: usize,
    pub face: usize,
}

/// Sums over the triangles that two charts share.
#[derive(Clone, Copy, Default)]
struct Overlap {
    count: u32,
    own: Vector2<f32>,
    other: Vector2<f32>,
    /// Positive if both have the field the same way round.
    agreement: i32,
}

pub fn align(charts: &mut [Chart], patch_of: &[u32], guests: &[Option<Guest>]) {
    let mut overlaps: Vec<BTreeMap<usize, Overlap>> = vec![BTreeMap::new(); charts.len()];
    for (patch, chart) in charts.iter().enumerate() {
        for (face, &triangle) in
            chart.triangles.iter().enumerate().filter(|&(_, &t)| patch_of[t as usize] as usize == patch)
        {
            let Some(guest) = guests[triangle as usize] else { continue };
            let overlap = overlaps[patch].entry(guest.patch).or_default();
            overlap.count += 1;
            overlap.own += chart.corner(face, 0).uv;
            overlap.other += charts[guest.patch].corner(guest.face, 0).uv;
            overlap.agreement +=
                if chart.is_reversed[face] == charts[guest.patch].is_reversed[guest.face] { 1 } else { -1 };
        }
    }

    let mut shifts: Vec<Option<Vector2<f32>>> = vec![None; charts.len()];
    for (root, chart) in charts.iter().enumerate() {
        // Faces that nothing joins should not all start on the same stroke.
        let mut random = fastrand::Rng::with_seed(chart.triangles[0].into());
        let mut borders = BinaryHeap::from([(0, root, root)]);
        while let Some((_, placed, patch)) = borders.pop() {
            if shifts[patch].is_some() {
                continue;
            }
            shifts[patch] = Some(match (overlaps[placed].get(&patch), shifts[placed]) {
                (Some(shared), Some(shift)) => {
                    let [own, other] = [shared.own, shared.other].map(|sum| sum / shared.count as f32);
                    (own + shift) * if shared.agreement < 0 { -1.0 } else { 1.0 } - other
                }
                _ => Vector2::new(random.f32(), random.f32()),
            });
            borders.extend(overlaps[patch].iter().map(|(&other, shared)| (shared.count, patch, other)));
        }
    }
    charts.iter_mut().zip(shifts).for_each(|(chart, shift)| chart.slide(shift.unwrap_or_default()));
}
