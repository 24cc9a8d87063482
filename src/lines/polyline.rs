//! Length, distance and simplification of polylines.

use nalgebra::SVector;

use super::Vec2;
use crate::geometry::{greater, lesser};

pub fn length(spots: impl Iterator<Item = Vec2> + Clone) -> f32 {
    spots.clone().zip(spots.skip(1)).map(|(from, to)| (to - from).norm()).sum()
}

/// For each spot, the length up to it.
pub fn distances(spots: &[Vec2]) -> Vec<f32> {
    let mut travelled = 0.0;
    let steps = spots.windows(2).map(|pair| {
        travelled += (pair[1] - pair[0]).norm();
        travelled
    });
    std::iter::once(0.0).chain(steps).collect()
}

/// Unit, or zero between equal spots.
#[inline]
pub fn direction(from: Vec2, to: Vec2) -> Vec2 {
    let (x, y) = (to.x - from.x, to.y - from.y);
    let squared = x * x + y * y;
    let scale = if squared > 1e-18 { squared.sqrt().recip() } else { 0.0 };
    Vec2::new(x * scale, y * scale)
}

/// Turned a quarter, anticlockwise.
pub fn left_of(step: Vec2) -> Vec2 {
    Vec2::new(-step.y, step.x)
}

/// Where along the line through two ends a place is: 0 at the first and 1 at the second.
pub fn share_along<const N: usize>(place: SVector<f32, N>, [from, to]: [SVector<f32, N>; 2]) -> f32 {
    (place - from).dot(&(to - from)) / (to - from).norm_squared().max(1e-12)
}

pub fn distance_to_segment<const N: usize>(place: SVector<f32, N>, ends: [SVector<f32, N>; 2]) -> f32 {
    (ends[0].lerp(&ends[1], share_along(place, ends).clamp(0.0, 1.0)) - place).norm()
}

/// Douglas and Peucker 1973: the indices of the places that keep a chain within `tolerance`, and of those that
/// are fixed.
pub fn simplified<const N: usize>(
    places: &[SVector<f32, N>],
    tolerance: f32,
    is_fixed: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let last = places.len() - 1;
    let mut kept: Vec<usize> = (0..=last).filter(|&index| index == 0 || index == last || is_fixed(index)).collect();
    let mut open: Vec<[usize; 2]> = kept.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    while let Some([from, to]) = open.pop() {
        let chord = places[to] - places[from];
        let inverse = chord.norm_squared().max(1e-12).recip();
        let (mut worst, mut most) = (None, tolerance * tolerance);
        for index in from + 1..to {
            let offset = places[index] - places[from];
            let squared = (offset - chord * (offset.dot(&chord) * inverse).clamp(0.0, 1.0)).norm_squared();
            if squared > most {
                (worst, most) = (Some(index), squared);
            }
        }
        if let Some(worst) = worst {
            kept.push(worst);
            open.extend([[from, worst], [worst, to]]);
        }
    }
    kept.sort_unstable();
    // Of a side that is parallel to the chord, any place may have come out as the furthest.
    let is_needless = |three: &&[usize]| {
        !is_fixed(three[1])
            && distance_to_segment(places[three[1]], [places[three[0]], places[three[2]]]) < 0.02 * tolerance
    };
    let needless: Vec<usize> = kept.windows(3).filter(is_needless).map(|three| three[1]).collect();
    kept.retain(|index| needless.binary_search(index).is_err());
    kept
}

/// The point of a cubic Bézier curve at `t`, which runs from 0 to 1.
pub fn bezier(controls: [Vec2; 4], t: f32) -> Vec2 {
    let s = 1.0 - t;
    controls[0] * (s * s * s)
        + controls[1] * (3.0 * s * s * t)
        + controls[2] * (3.0 * s * t * t)
        + controls[3] * (t * t * t)
}

/// A low and a high corner, widened to hold a spot.
#[inline]
pub fn bounds(low: Vec2, high: Vec2, spot: Vec2) -> [Vec2; 2] {
    [low.zip_map(&spot, lesser), high.zip_map(&spot, greater)]
}
