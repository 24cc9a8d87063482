//! Paths of straight lines and cubic curves, and fitting them to chains of spots (Schneider 1990).

use nalgebra::{Matrix2, Vector2};

use crate::lines::Vec2;
use crate::lines::polyline::{self, bezier, direction};

#[derive(Clone, Debug)]
pub struct Path {
    pub start: Vec2,
    /// At least one. A closed path's last leads back to its start.
    pub steps: Vec<Step>,
    pub is_closed: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Line(Vec2),
    /// Two handles and the end.
    Curve([Vec2; 3]),
}

impl Step {
    pub fn end(&self) -> Vec2 {
        match *self {
            Self::Line(end) | Self::Curve([.., end]) => end,
        }
    }
}

impl Path {
    /// A chain that ends where it starts is closed.
    pub fn fitted(spots: &[Vec2], tolerance: f32) -> Self {
        /// In points: a stretch this long that strays so little was drawn with a ruler, and stays straight.
        const SHORTEST_RULED: f32 = 20.0;
        const RULED_TOLERANCE: f32 = 0.02;
        let mut spots = spots.to_vec();
        spots.dedup_by(|spot, earlier| (*spot - *earlier).norm() < RULED_TOLERANCE);
        let (start, last) = (spots[0], spots.len() - 1);
        if last == 0 {
            return Self { start, steps: vec![Step::Line(start.add_scalar(RULED_TOLERANCE))], is_closed: false };
        }
        let is_closed = last > 2 && (spots[last] - start).norm() < RULED_TOLERANCE;
        let chain = Chain { spots: &spots, is_closed, tolerance };
        let mut knots = vec![0, last];
        for pair in polyline::simplified(&spots, RULED_TOLERANCE, |_| false).windows(2) {
            if (spots[pair[1]] - spots[pair[0]]).norm() > SHORTEST_RULED {
                knots.extend(pair);
            }
        }
        knots.extend((1..last).filter(|&index| chain.is_corner(index)));
        knots.sort_unstable();
        knots.dedup();
        let mut steps = Vec::new();
        knots.windows(2).for_each(|pair| chain.fit(pair[0], pair[1], &mut steps));
        Self { start, steps, is_closed }
    }

    /// Straight from each spot to the next. There are at least two.
    pub fn through(spots: &[Vec2]) -> Self {
        let is_closed = spots.len() > 2 && spots.first() == spots.last();
        Self { start: spots[0], steps: spots[1..].iter().copied().map(Step::Line).collect(), is_closed }
    }

    pub fn circle(centre: Vec2, radius: f32) -> Self {
        /// In radii, for a quarter.
        const HANDLE: f32 = 0.552_285;
        let spokes = [Vec2::x(), Vec2::y(), -Vec2::x(), -Vec2::y(), Vec2::x()].map(|spoke| spoke * radius);
        let quarter = |ends: &[Vec2]| {
            Step::Curve([ends[0] + ends[1] * HANDLE, ends[1] + ends[0] * HANDLE, ends[1]].map(|spot| centre + spot))
        };
        Self { start: centre + spokes[0], steps: spokes.windows(2).map(quarter).collect(), is_closed: true }
    }

    pub fn rectangle([low, high]: [Vec2; 2]) -> Self {
        Self::through(&[low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y), low])
    }

    pub fn end(&self) -> Vec2 {
        self.steps.last().map_or(self.start, Step::end)
    }

    /// At least two spots, no further apart than about `spacing`.
    pub fn flattened(&self, spacing: f32) -> Vec<Vec2> {
        let mut spots = vec![self.start];
        for step in &self.steps {
            let from = spots[spots.len() - 1];
            let controls = match *step {
                Step::Line(end) => [from, from.lerp(&end, 1.0 / 3.0), from.lerp(&end, 2.0 / 3.0), end],
                Step::Curve([first, second, end]) => [from, first, second, end],
            };
            let count = (polyline::length(controls.into_iter()) / spacing).ceil().max(1.0);
            spots.extend((1..=count as usize).map(|index| bezier(controls, index as f32 / count)));
        }
        spots
    }

    pub fn reverse(&mut self) {
        for step in &mut self.steps {
            let from = std::mem::replace(&mut self.start, step.end());
            *step = match *step {
                Step::Line(_) => Step::Line(from),
                Step::Curve([first, second, _]) => Step::Curve([second, first, from]),
            };
        }
        self.steps.reverse();
    }

    /// Makes a closed path begin with another of its steps.
    pub fn start_at(&mut self, step: usize) {
        self.steps.rotate_left(step);
        self.start = self.end();
    }
}

struct Chain<'a> {
    spots: &'a [Vec2],
    is_closed: bool,
    tolerance: f32,
}

impl Chain<'_> {
    /// The unit steps on which it arrives at a spot and leaves it. `None` at an open end.
    fn turn(&self, index: usize) -> Option<[Vec2; 2]> {
        let last = self.spots.len() - 1;
        let is_end = index == 0 || index == last;
        let [before, after] = if is_end { self.is_closed.then_some([last - 1, 1])? } else { [index - 1, index + 1] };
        Some([direction(self.spots[before], self.spots[index]), direction(self.spots[index], self.spots[after])])
    }

    fn is_corner(&self, index: usize) -> bool {
        /// About 30°.
        const CORNER_COSINE: f32 = 0.87;
        self.turn(index).is_none_or(|[arriving, leaving]| arriving.dot(&leaving) < CORNER_COSINE)
    }

    /// The unit tangent at a spot, on the side of its neighbour `towards` and pointing there.
    fn tangent(&self, index: usize, towards: usize) -> Vec2 {
        /// In points. A longer look steadies the tangent.
        const REACH: f32 = 6.0;
        if self.is_corner(index) {
            return direction(self.spots[index], self.spots[towards]);
        }
        let count = self.spots.len() - usize::from(self.is_closed);
        let offset = |other: usize| self.spots[other] - self.spots[index];
        let [ahead, behind] = [1, count - 1].map(|stride| {
            let mut others = (1..=count / 4).map(|steps| (index + steps * stride) % count);
            let end = others.find(|&other| self.is_corner(other) || offset(other).norm() > REACH);
            offset(end.unwrap_or((index + stride) % count))
        });
        // As on the circle through the three.
        let along = direction(behind * ahead.norm_squared(), ahead * behind.norm_squared());
        if towards > index { along } else { -along }
    }

    fn fit(&self, from: usize, to: usize, steps: &mut Vec<Step>) {
        const REFINEMENTS: usize = 4;
        /// Only what is straighter than this share of the tolerance is a line, or a curve would show its facets.
        const STRAIGHT: f32 = 0.4;
        let spots = &self.spots[from..=to];
        let ends = [self.spots[from], self.spots[to]];
        if spots.iter().all(|&spot| polyline::distance_to_segment(spot, ends) <= STRAIGHT * self.tolerance)
            || to == from + 1
        {
            return steps.push(Step::Line(ends[1]));
        }
        let tangents = [self.tangent(from, from + 1), self.tangent(to, to - 1)];
        let distances = polyline::distances(spots);
        let length = distances[to - from];
        let mut times: Vec<f32> = distances.iter().map(|distance| distance / length).collect();
        let mut worst = 1;
        for _ in 0..REFINEMENTS {
            let controls = best_curve(spots, &times, tangents, length);
            times.iter_mut().zip(spots).for_each(|(time, &spot)| *time = nearer_time(controls, *time, spot));
            let stray = |index: usize| (bezier(controls, times[index]) - spots[index]).norm();
            worst = (1..to - from).max_by(|&a, &b| stray(a).total_cmp(&stray(b))).unwrap_or(worst);
            if stray(worst) <= self.tolerance {
                return steps.push(Step::Curve([controls[1], controls[2], ends[1]]));
            }
        }
        // Well within, so that no piece is a stub and the recursion stays shallow.
        let margin = (to - from).div_ceil(8);
        let split = (from + worst).clamp(from + margin, to - margin);
        self.fit(from, split, steps);
        self.fit(split, to, steps);
    }
}

/// The lengths of the two handles, by least squares.
fn best_curve(spots: &[Vec2], times: &[f32], tangents: [Vec2; 2], length: f32) -> [Vec2; 4] {
    let [from, to] = [spots[0], spots[spots.len() - 1]];
    let (mut normal, mut wanted) = (Matrix2::zeros(), Vector2::zeros());
    for (&spot, &t) in spots.iter().zip(times) {
        let pulls = Matrix2::from_columns(&[tangents[0] * (1.0 - t), tangents[1] * t]) * (3.0 * t * (1.0 - t));
        normal += pulls.transpose() * pulls;
        wanted += pulls.transpose() * (spot - bezier([from, from, to, to], t));
    }
    let is_sane = |handles: &Vector2<f32>| handles.min() > 0.0 && handles.sum() < 1.2 * length;
    let handles = normal.try_inverse().map(|inverse| inverse * wanted).filter(is_sane);
    let handles = handles.unwrap_or(Vector2::repeat(length / 3.0));
    [from, from + tangents[0] * handles.x, to + tangents[1] * handles.y, to]
}

/// One step of Gauss and Newton's method, towards the point of the curve that is nearest to a spot.
fn nearer_time(controls: [Vec2; 4], t: f32, spot: Vec2) -> f32 {
    let legs = [0, 1, 2].map(|k| controls[k + 1] - controls[k]);
    let velocity = 3.0 * legs[0].lerp(&legs[1], t).lerp(&legs[1].lerp(&legs[2], t), t);
    (t + (spot - bezier(controls, t)).dot(&velocity) / velocity.norm_squared().max(1e-9)).clamp(0.0, 1.0)
}
