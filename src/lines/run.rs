//! A stretch of line on its way from the mesh to the pen.

use super::{LineKind, Spot, polyline};
use crate::geometry::{Point, mix};

/// The most that two marks of a run are apart, in points.
pub const STEP: f32 = 1.5;

/// In order of importance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// There is bare paper on one side.
    Outline,
    Inner,
    Hidden,
}

/// What smoothing may do to a mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fidelity {
    Exact,
    /// On the outline of a round form's facets.
    Faceted,
    Noisy,
}

#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub spot: Spot,
    /// In front of the eye.
    pub depth: f32,
    /// On the mesh.
    pub position: Point,
    /// Multiplies the width.
    pub weight: f32,
    /// From 0 within a surface to 1 where that stands well in front of another.
    pub overlap: f32,
    /// The unit step away from the surface that ends here, or zero.
    pub outward: Spot,
    /// The width that other lines leave room for, in points.
    pub room: f32,
    pub fidelity: Fidelity,
    pub is_corner: bool,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub kind: LineKind,
    pub role: Role,
    /// At least two. A closed run repeats its first.
    pub marks: Vec<Mark>,
    pub is_closed: bool,
    /// For its start and its end: it passes behind something there.
    pub is_cut: [bool; 2],
    /// How far it may be from the true edge, in points.
    pub leeway: f32,
}

impl Mark {
    pub fn towards(&self, other: &Self, share: f32) -> Self {
        Self {
            spot: self.spot.lerp(&other.spot, share),
            depth: mix(self.depth, other.depth, share),
            position: self.position.lerp(&other.position, share),
            weight: mix(self.weight, other.weight, share),
            overlap: mix(self.overlap, other.overlap, share),
            is_corner: false,
            ..*if share < 0.5 { self } else { other }
        }
    }
}

impl Run {
    pub fn spots(&self) -> Vec<Spot> {
        self.marks.iter().map(|mark| mark.spot).collect()
    }

    pub fn length(&self) -> f32 {
        polyline::length(self.marks.iter().map(|mark| mark.spot))
    }

    /// 0 for its start and 1 for its end.
    pub fn end(&self, which: usize) -> &Mark {
        &self.marks[which * (self.marks.len() - 1)]
    }

    /// The unit step along it at a mark.
    pub fn heading(&self, index: usize) -> Spot {
        let [before, after] = [index.saturating_sub(1), (index + 1).min(self.marks.len() - 1)];
        polyline::direction(self.marks[before].spot, self.marks[after].spot)
    }

    pub fn reverse(&mut self) {
        self.marks.reverse();
        self.is_cut.reverse();
    }

    /// The stretches that are left of it. `is_kept` has an entry for each step from one mark to the next.
    pub fn keeping(self, is_kept: &[bool]) -> Vec<Self> {
        if is_kept.iter().all(|&is_kept| is_kept) {
            return vec![self];
        }
        let mut parts = Vec::new();
        let mut start = 0;
        for steps in is_kept.chunk_by(|a, b| a == b) {
            let end = start + steps.len();
            if steps[0] {
                let is_cut = [self.is_cut[0] && start == 0, self.is_cut[1] && end == is_kept.len()];
                parts.push(Self { marks: self.marks[start..=end].to_vec(), is_closed: false, is_cut, ..self });
            }
            start = end;
        }
        if self.is_closed && is_kept[0] && is_kept[is_kept.len() - 1] {
            let first = parts.remove(0);
            parts.last_mut().into_iter().for_each(|last| last.marks.extend(&first.marks[1..]));
        }
        parts
    }

    /// Blurs a value for each mark along the run. The blur's deviation is about `sqrt(passes / 2)` steps.
    pub fn blur(&self, values: &mut [f32], passes: usize) {
        let last = values.len() - 1;
        for _ in 0..passes {
            let [mut before, after_last] =
                if self.is_closed { [values[last - 1], values[1]] } else { [values[0], values[last]] };
            for index in 0..=last {
                let after = values.get(index + 1).copied().unwrap_or(after_last);
                let blurred = 0.25 * (before + after) + 0.5 * values[index];
                before = std::mem::replace(&mut values[index], blurred);
            }
        }
    }
}
