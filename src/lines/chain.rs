//! Joins loose segments into strokes.

use rustc_hash::FxHashMap;

use super::{LineKind, Stroke, StrokePoint};

/// Ends with the same key are the same place.
#[derive(Clone, Copy)]
pub struct Segment {
    pub keys: [u64; 2],
    pub points: [StrokePoint; 2],
}

/// End `2s + k` is end k of segment s. Where more than two ends meet, they pair off in the order they came.
pub fn chain(kind: LineKind, segments: &[Segment]) -> Vec<Stroke> {
    let mut partners: Vec<Option<usize>> = vec![None; 2 * segments.len()];
    let mut waiting: FxHashMap<u64, usize> = FxHashMap::default();
    for end in 0..partners.len() {
        let key = segments[end / 2].keys[end % 2];
        match waiting.remove(&key) {
            Some(other) => (partners[end], partners[other]) = (Some(other), Some(end)),
            None => drop(waiting.insert(key, end)),
        }
    }

    let mut used = vec![false; segments.len()];
    let mut strokes = Vec::new();
    // Open strokes first, from a loose end. All that is left then is loops.
    let loose = (0..partners.len()).filter(|&end| partners[end].is_none());
    for start in loose.chain((0..partners.len()).step_by(2)) {
        let mut points = vec![segments[start / 2].points[start % 2]];
        let mut entry = Some(start);
        while let Some(end) = entry.filter(|end| !std::mem::replace(&mut used[end / 2], true)) {
            points.push(segments[end / 2].points[(end ^ 1) % 2]);
            entry = partners[end ^ 1];
        }
        if points.len() > 1 {
            strokes.push(Stroke { kind, points });
        }
    }
    strokes
}
