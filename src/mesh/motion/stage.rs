//! The room that a clip takes up, and the floor that it is played on.

use rayon::prelude::*;

use super::{Cue, Mover};
use crate::geometry::{Bounds, Point, Vector};
use crate::mesh::Mesh;
use crate::mesh::analysis::hull::outermost_points_of_any;

/// In the model space of the rest pose.
#[derive(Debug)]
pub struct Stage {
    /// Points that span every pose, if the cue frames them all.
    pub hull: Option<Vec<Point>>,
    /// On the floor, where the model stands at rest.
    pub foot: Point,
    /// The travel that is taken out, each second.
    pub drift: Vector,
}

impl Stage {
    pub fn new(mover: &Mover, rest: &Mesh, cue: &Cue) -> Self {
        const SAMPLES_PER_SECOND: f32 = 40.0;
        const SAMPLE_COUNTS: [f32; 2] = [32.0, 240.0];
        /// They are enough to find the floor.
        const FEW_SAMPLES: usize = 12;

        let seconds = mover.seconds(cue);
        let steps = match cue.frames_all_poses {
            _ if seconds == 0.0 => 0,
            true => (seconds * SAMPLES_PER_SECOND).clamp(SAMPLE_COUNTS[0], SAMPLE_COUNTS[1]) as usize,
            false => FEW_SAMPLES,
        };
        let level = |step: Vector| step - cue.up * step.dot(&cue.up);
        let middle_at = |time: f32| mean(&mover.at(cue, time).positions);
        let is_held = cue.in_place && seconds > 0.0;
        let drift = if is_held { level(middle_at(seconds) - middle_at(0.0)) / seconds } else { Vector::zeros() };
        let sample = |step: usize| {
            let time = seconds * step as f32 / steps.max(1) as f32;
            let hull = outermost_points_of_any(&mover.at(cue, time).positions);
            hull.into_iter().map(|point| point - drift * time).collect::<Vec<_>>()
        };
        let mut hulls: Vec<Vec<Point>> = (0..=steps).into_par_iter().map(sample).collect();

        // A toe may dip under the floor for a moment, and a jump leaves it for longer.
        let mut lows: Vec<f32> = hulls.iter().map(|hull| lowest(hull, cue.up)).collect();
        lows.sort_by(f32::total_cmp);
        let foot = Point::from(level(under(&rest.hull(), cue.up)) + cue.up * lows[lows.len() / 4]);
        // The camera then holds still for a small morph.
        hulls.extend(cue.clip.is_none().then(|| rest.hull().to_vec()));
        Self { hull: cue.frames_all_poses.then(|| outermost_points_of_any(&hulls.concat())), foot, drift }
    }
}

fn mean(points: &[Point]) -> Vector {
    (points.iter().map(|point| point.coords.cast::<f64>()).sum::<nalgebra::Vector3<f64>>() / points.len() as f64).cast()
}

fn lowest(points: &[Point], up: Vector) -> f32 {
    points.iter().map(|point| point.coords.dot(&up)).fold(f32::MAX, f32::min)
}

/// The middle of what it stands on.
fn under(points: &[Point], up: Vector) -> Vector {
    /// In radii.
    const SOLE_HEIGHT: f32 = 0.06;
    let top = lowest(points, up) + SOLE_HEIGHT;
    Bounds::of(points.iter().filter(|point| point.coords.dot(&up) <= top)).centre().cast()
}
