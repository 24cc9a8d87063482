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
    /// The same place, on the mesh at rest.
    pub origin: Point,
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
    /// The size of the steps that texels or triangles put in it, in points.
    pub grain: f32,
    /// It hints at the relief of a sculpted surface, and marks no edge.
    pub is_sketched: bool,
}

impl Mark {
    pub fn towards(&self, other: &Self, share: f32) -> Self {
        Self {
            spot: self.spot.lerp(&other.spot, share),
            depth: mix(self.depth, other.depth, share),
            position: self.position.lerp(&other.position, share),
            origin: self.origin.lerp(&other.origin, share),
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

    /// Cut wherever it turns back on itself, as a silhouette does at a cusp.
    pub fn unfolded(self) -> Vec<Self> {
        /// About 140°.
        const HAIRPIN_COSINE: f32 = -0.77;
        let last = self.marks.len() - 1;
        let step = |index: usize| polyline::direction(self.marks[index].spot, self.marks[index + 1].spot);
        let is_end = |&index: &usize| index == 0 || index == last || step(index - 1).dot(&step(index)) < HAIRPIN_COSINE;
        let ends: Vec<usize> = (0..=last).filter(is_end).collect();
        if ends.len() == 2 { vec![self] } else { ends.windows(2).map(|pair| self.part(pair[0], pair[1])).collect() }
    }

    /// From one mark to another.
    fn part(&self, first: usize, last: usize) -> Self {
        let is_cut = [self.is_cut[0] && first == 0, self.is_cut[1] && last == self.marks.len() - 1];
        Self { marks: self.marks[first..=last].to_vec(), is_closed: false, is_cut, ..*self }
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
                parts.push(self.part(start, end));
            }
            start = end;
        }
        if self.is_closed && is_kept[0] && is_kept[is_kept.len() - 1] {
            let first = parts.remove(0);
            parts.last_mut().into_iter().for_each(|last| last.marks.extend(&first.marks[1..]));
        }
        parts
    }

    /// Blurs a value for each mark along the run, by two means over `reach` marks to each side.
    pub fn blur(&self, values: &mut [f32], reach: usize) {
        let (last, reach) = (values.len() as isize - 1, reach.min(values.len()) as isize);
        for _ in 0..2 {
            let old = values.to_vec();
            let at =
                |index: isize| old[if self.is_closed { index.rem_euclid(last) } else { index.clamp(0, last) } as usize];
            for (index, value) in (0..).zip(values.iter_mut()) {
                *value = (index - reach..=index + reach).map(at).sum::<f32>() / (2 * reach + 1) as f32;
            }
        }
    }
}

/// Keeps each stretch of dropped steps that is shorter than what `longest` gives for its middle, in points, and than
/// half of what is kept.
pub fn keep_brief_gaps(is_kept: &mut [bool], longest: impl Fn(usize) -> f32) {
    let kept = is_kept.iter().filter(|&&is_kept| is_kept).count();
    let mut start = 0;
    for steps in is_kept.chunk_by_mut(|a, b| a == b) {
        if 2 * steps.len() <= kept && steps.len() as f32 * STEP < longest(start + steps.len() / 2) {
            steps.fill(true);
        }
        start += steps.len();
    }
}
