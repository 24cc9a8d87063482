//! Lays the teapot out on its texture in three charts, which meet only where the glaze is one flat colour.

use std::f64::consts::TAU;

use super::shape::{RIM_HEIGHT, Teapot, meridian};
use crate::space::{Vec2, Vec3, xy};

pub const SIZE: Vec2 = xy(6.8, 5.2);
/// The front of the belly at its widest. The chart is a Mercator projection, in radians, so motifs keep their shape.
pub const BELLY: Vec2 = xy(1.8, 1.5);
/// How far the belly's chart reaches above and below `BELLY`.
pub const BELLY_REACH: f64 = 1.45;
/// The origin of the side view that holds the spout and the handle.
pub const FITTINGS: Vec2 = xy(2.2, 3.0);
/// The centre of the top view that holds the lid.
pub const LID: Vec2 = xy(5.6, 4.1);
pub const LID_SCALE: f64 = 1.8;

const STEPS: usize = 400;
/// The step at which the belly is widest.
const WIDEST: usize = 154;

pub struct Atlas<'a> {
    teapot: &'a Teapot,
    /// The chart's height at even steps along the belly's profile.
    heights: Vec<f64>,
}

impl<'a> Atlas<'a> {
    pub fn new(teapot: &'a Teapot) -> Self {
        let mut heights = vec![0.0];
        for step in 0..STEPS {
            let [from, to] = [step, step + 1].map(|step| teapot.belly.at(step as f64 / STEPS as f64).centre);
            heights.push(heights[step] + 2.0 * (to - from).norm() / (from.x + to.x));
        }
        Self { teapot, heights }
    }

    pub fn uvs(&self, corners: [Vec3; 3]) -> [Vec2; 3] {
        let centre = corners.iter().sum::<Vec3>() / 3.0;
        let places = if self.teapot.fittings(centre) < self.teapot.body(centre).min(Teapot::lid(centre)) {
            corners.map(|p| FITTINGS + p.xy())
        } else if centre.y > RIM_HEIGHT {
            corners.map(|p| LID + xy(p.x, -p.z) * LID_SCALE)
        } else {
            corners.map(|p| BELLY + xy(longitude(p, centre), self.height(p)))
        };
        places.map(|place| place.component_div(&SIZE))
    }

    fn height(&self, p: Vec3) -> f64 {
        let position = self.teapot.belly.nearest(meridian(p)) * STEPS as f64;
        let step = (position as usize).min(STEPS - 1);
        let height = self.heights[step] + (self.heights[step + 1] - self.heights[step]) * (position - step as f64);
        (height - self.heights[WIDEST]).clamp(-BELLY_REACH, BELLY_REACH)
    }
}

/// The angle from the front, with the seam behind the spout. A triangle stays whole on its centre's side of the seam.
fn longitude(p: Vec3, centre: Vec3) -> f64 {
    let [own, reference] = [p, centre].map(|p| (p.x.atan2(p.z) + TAU / 4.0).rem_euclid(TAU) - TAU / 4.0);
    (own + ((reference - own) / TAU).round() * TAU).clamp(-BELLY.x, SIZE.x - BELLY.x)
}
