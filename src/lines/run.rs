//! A stretch of line on its way from the mesh to the pen.

use rayon::iter::Either;

use super::{LineKind, Vec2, polyline};
use crate::geometry::{Point, ease, mix};

/// The most that two vertices of a run are apart, in points.
pub const STEP: f32 = 3.0;

/// How far apart they are on the whole.
pub const USUAL_STEP: f32 = 2.2;

/// In order of importance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// There is bare paper on one side.
    Outline,
    Inner,
    Hidden,
}

/// What smoothing may do to a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fidelity {
    Exact,
    /// On the outline of a round form's facets.
    Faceted,
    Noisy,
}

#[derive(Clone, Copy, Debug)]
pub struct RunVertex {
    pub spot: Vec2,
    /// In front of the eye.
    pub depth: f32,
    /// On the mesh. For a hand that trembles, it is on the mesh at rest.
    pub origin: Point,
    /// Multiplies the width.
    pub weight: f32,
    /// From 0 within a surface to 1 where that stands well in front of another.
    pub overlap: f32,
    /// The unit step away from the surface that ends here, or zero.
    pub outward: Vec2,
    pub fidelity: Fidelity,
    pub is_corner: bool,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub kind: LineKind,
    pub role: Role,
    /// At least two. A closed run repeats its first.
    pub vertices: Vec<RunVertex>,
    pub is_closed: bool,
    /// For its start and its end: it passes behind something there.
    pub is_cut: [bool; 2],
    /// How far it may be from the true edge, in points.
    pub leeway: f32,
    /// The size of the steps that texels or triangles put in it, in points.
    pub grain: f32,
    /// It follows a valley in the picture, and no edge of the mesh.
    pub is_sketched: bool,
}

impl RunVertex {
    pub fn towards(&self, other: &Self, share: f32) -> Self {
        Self {
            spot: self.spot.lerp(&other.spot, share),
            depth: mix(self.depth, other.depth, share),
            origin: self.origin.lerp(&other.origin, share),
            weight: mix(self.weight, other.weight, share),
            overlap: mix(self.overlap, other.overlap, share),
            is_corner: false,
            ..*if share < 0.5 { self } else { other }
        }
    }
}

impl Run {
    pub fn spots(&self) -> Vec<Vec2> {
        self.vertices.iter().map(|vertex| vertex.spot).collect()
    }

    pub fn length(&self) -> f32 {
        polyline::length(self.vertices.iter().map(|vertex| vertex.spot))
    }

    /// 0 for its start and 1 for its end.
    pub fn end(&self, which: usize) -> &RunVertex {
        &self.vertices[which * (self.vertices.len() - 1)]
    }

    /// The unit step along it at a vertex.
    pub fn heading(&self, index: usize) -> Vec2 {
        let [before, after] = [index.saturating_sub(1), (index + 1).min(self.vertices.len() - 1)];
        polyline::direction(self.vertices[before].spot, self.vertices[after].spot)
    }

    pub fn reverse(&mut self) {
        self.vertices.reverse();
        self.is_cut.reverse();
    }

    /// Cut wherever it turns back on itself, as a silhouette does at a cusp.
    pub fn unfolded(self) -> impl Iterator<Item = Self> {
        /// About 140°.
        const HAIRPIN_COSINE: f32 = -0.77;
        let (last, step) =
            (self.vertices.len() - 1, |index: usize| self.vertices[index + 1].spot - self.vertices[index].spot);
        let turns_back = |&index: &usize| {
            step(index - 1).dot(&step(index)) < 0.0 && step(index - 1).angle(&step(index)).cos() < HAIRPIN_COSINE
        };
        let cusps: Vec<usize> = (1..last).filter(turns_back).collect();
        if cusps.is_empty() {
            return Either::Left(std::iter::once(self));
        }
        let ends = [&[0], &cusps[..], &[last]].concat();
        Either::Right((1..ends.len()).map(move |end| self.part(ends[end - 1], ends[end])))
    }

    /// From one vertex to another.
    fn part(&self, first: usize, last: usize) -> Self {
        let is_cut = [self.is_cut[0] && first == 0, self.is_cut[1] && last == self.vertices.len() - 1];
        Self { vertices: self.vertices[first..=last].to_vec(), is_closed: false, is_cut, ..*self }
    }

    /// The stretches that are left of it. `is_kept` has an entry for each step from one vertex to the next.
    pub fn keeping(self, is_kept: &[bool]) -> impl Iterator<Item = Self> + use<> {
        if is_kept.iter().all(|&is_kept| is_kept) {
            return Either::Left(std::iter::once(self));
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
            parts.last_mut().into_iter().for_each(|last| last.vertices.extend(&first.vertices[1..]));
        }
        if self.is_sketched {
            parts.retain_mut(Self::fade_as_a_scrap);
        }
        Either::Right(parts.into_iter())
    }

    /// A scrap of a valley that otherwise follows another line is only where it strays from that. False if none is left.
    fn fade_as_a_scrap(&mut self) -> bool {
        /// In points.
        const LENGTHS: [f32; 2] = [6.0, 16.0];
        let share = ease(LENGTHS[0], LENGTHS[1], self.length());
        self.vertices.iter_mut().for_each(|vertex| vertex.weight *= share);
        share > 0.0
    }

    /// Blurs a value for each vertex along the run, by two means over `reach` vertices to each side.
    pub fn blur(&self, values: &mut [f32], reach: usize) {
        let (last, reach) = (values.len() - 1, reach.min(values.len()));
        let mut padded = Vec::with_capacity(values.len() + 2 * reach);
        for _ in 0..2 {
            let beyond = |index: isize| {
                values[if self.is_closed { index.rem_euclid(last as isize) } else { index.clamp(0, last as isize) }
                    as usize]
            };
            padded.clear();
            padded.extend((-(reach as isize)..0).map(beyond));
            padded.extend_from_slice(&values[..last]);
            padded.extend((last..=last + reach).map(|index| beyond(index as isize)));
            let mut sum: f32 = padded[..2 * reach].iter().sum();
            for (index, value) in values.iter_mut().enumerate() {
                sum += padded[index + 2 * reach];
                *value = sum / (2 * reach + 1) as f32;
                sum -= padded[index];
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
        if 2 * steps.len() <= kept && steps.len() as f32 * USUAL_STEP < longest(start + steps.len() / 2) {
            steps.fill(true);
        }
        start += steps.len();
    }
}
