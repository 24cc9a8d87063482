//! Smooth curves that carry a radius: the spines of tubes and of brush strokes.

use crate::space::{Vec3, xyz};

const SAMPLES_PER_SPAN: usize = 6;

#[derive(Clone, Copy)]
pub struct Knot {
    pub centre: Vec3,
    pub radius: f64,
}

pub const fn knot(x: f64, y: f64, z: f64, radius: f64) -> Knot {
    Knot { centre: xyz(x, y, z), radius }
}

impl Knot {
    fn mix(self, other: Self, t: f64) -> Self {
        Self { centre: self.centre.lerp(&other.centre, t), radius: self.radius + (other.radius - self.radius) * t }
    }
}

/// A cubic B-spline from its first knot at `t = 0` to its last at `t = 1`. It passes near the knots in between
/// rather than through them, which keeps its curvature continuous.
pub struct Spline {
    knots: Vec<Knot>,
    samples: Vec<Vec3>,
    /// Opposite corners of a box around the tube.
    low: Vec3,
    high: Vec3,
}

impl Spline {
    pub fn new(knots: &[Knot]) -> Self {
        let last = knots.len() - 1;
        let padded = [&[knots[1].mix(knots[0], 2.0)], knots, &[knots[last - 1].mix(knots[last], 2.0)]].concat();
        let low = knots.iter().fold(knots[0].centre, |low, knot| low.inf(&knot.centre.add_scalar(-knot.radius)));
        let high = knots.iter().fold(knots[0].centre, |high, knot| high.sup(&knot.centre.add_scalar(knot.radius)));
        let mut spline = Self { knots: padded, samples: Vec::new(), low, high };
        let steps = last * SAMPLES_PER_SPAN;
        spline.samples = (0..=steps).map(|step| spline.at(step as f64 / steps as f64).centre).collect();
        spline
    }

    pub fn at(&self, t: f64) -> Knot {
        let spans = self.knots.len() - 3;
        let span = ((t * spans as f64) as usize).min(spans - 1);
        let u = t * spans as f64 - span as f64;
        let [a, b, c, d] = [0, 1, 2, 3].map(|offset| self.knots[span + offset]);
        let [ab, bc, cd] = [a.mix(b, (u + 2.0) / 3.0), b.mix(c, (u + 1.0) / 3.0), c.mix(d, u / 3.0)];
        ab.mix(bc, (u + 1.0) / 2.0).mix(bc.mix(cd, u / 2.0), u)
    }

    pub fn tangent(&self, t: f64) -> Vec3 {
        (self.at(t + 1e-5).centre - self.at(t - 1e-5).centre).normalize()
    }

    /// How far the tube extends from the origin along each axis, at most.
    pub fn reach(&self) -> Vec3 {
        self.low.abs().sup(&self.high.abs())
    }

    /// A quick test that is true for every point within `margin` of the tube, and for some others.
    pub fn is_within(&self, p: Vec3, margin: f64) -> bool {
        (self.low - p).sup(&(p - self.high)).max() < margin
    }

    /// The parameter of the point on the curve that is closest to `p`.
    pub fn nearest(&self, p: Vec3) -> f64 {
        let range = |index: &usize| (self.samples[*index] - p).norm_squared();
        let closest = (0..self.samples.len()).min_by(|a, b| range(a).total_cmp(&range(b))).unwrap_or(0);
        let spacing = 1.0 / (self.samples.len() - 1) as f64;
        let mut t = closest as f64 * spacing;
        // Fit a parabola to the squared distance, first coarsely and then finely.
        for step in [spacing / 2.0, spacing / 50.0] {
            let [before, here, after] = [t - step, t, t + step].map(|t| (self.at(t).centre - p).norm_squared());
            let shift = step * (before - after) / (2.0 * (before + after - 2.0 * here)).max(1e-15);
            t = (t + shift.clamp(-spacing, spacing)).clamp(0.0, 1.0);
        }
        t
    }

    /// The signed distance to the round-ended tube about the curve.
    pub fn tube(&self, p: Vec3) -> f64 {
        let knot = self.at(self.nearest(p));
        (p - knot.centre).norm() - knot.radius
    }
}
