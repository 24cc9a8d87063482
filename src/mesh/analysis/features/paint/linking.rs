//! Joins the points that were found along edges and lines in a texture.

use rustc_hash::FxHashMap;

use super::Texel;
use crate::mesh::analysis::curve::{Curve, Segment, chain};

#[derive(Clone, Copy)]
pub struct EdgePoint {
    pub texel: [i32; 2],
    pub place: Texel,
    /// Unit, with either sign.
    pub along: Texel,
    /// How strongly it stands out.
    pub step: f32,
}

/// `least_mean` gives the mean step that a curve of so many points must have.
pub fn strong_curves(points: &[EdgePoint], fewest: usize, least_mean: impl Fn(f32) -> f32) -> Vec<Curve<Texel>> {
    let is_strong = |curve: &Curve<EdgePoint>| {
        let count = curve.points.len() as f32;
        curve.points.len() >= fewest
            && curve.points.iter().map(|point| point.step).sum::<f32>() / count > least_mean(count)
    };
    let places = |curve: Curve<EdgePoint>| Curve { points: curve.points.iter().map(|point| point.place).collect() };
    link(points).into_iter().filter(is_strong).map(places).collect()
}

/// Two are joined if each is the other's nearest that way.
fn link(points: &[EdgePoint]) -> Vec<Curve<EdgePoint>> {
    let at: FxHashMap<[i32; 2], usize> = points.iter().enumerate().map(|(index, point)| (point.texel, index)).collect();
    // The nearest point ahead along the edge, and the nearest behind.
    let neighbours = |point: &EdgePoint| {
        let [x, y] = point.texel;
        [1.0, -1.0].map(|sign| {
            const AHEAD_COSINE: f32 = 0.55;
            const PARALLEL_COSINE: f32 = 0.5;
            let offset = |other: usize| points[other].place - point.place;
            let near = (0..25).filter_map(|n| at.get(&[x + n % 5 - 2, y + n / 5 - 2]).copied());
            near.filter(|&other| sign * offset(other).dot(&point.along) > AHEAD_COSINE * offset(other).norm())
                .filter(|&other| points[other].along.dot(&point.along).abs() > PARALLEL_COSINE)
                .min_by(|&a, &b| offset(a).norm_squared().total_cmp(&offset(b).norm_squared()))
        })
    };
    let choices: Vec<[Option<usize>; 2]> = points.iter().map(neighbours).collect();
    let pairs = (0..points.len()).flat_map(|a| choices[a].into_iter().flatten().map(move |b| [a, b]));
    let mutual = pairs.filter(|&[a, b]| a < b && choices[b].contains(&Some(a)));
    let segments: Vec<_> =
        mutual.map(|ends| Segment { keys: ends.map(|end| end as u64), points: ends.map(|end| points[end]) }).collect();

    chain(&segments)
}
