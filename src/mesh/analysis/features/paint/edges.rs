//! The strong borders of colour in a texture: Canny's edges, placed between texels as Devernay 1995 does.

use image::{ImageBuffer, Luma, imageops};

use super::Texel;
use super::layout::Picture;
use super::linking::{self, EdgePoint};
use crate::mesh::analysis::curve::Curve;

/// Turns the slope of a blurred step into the step's height.
const SLOPE_TO_STEP: f32 = 3.2;
/// In texels.
const SURROUNDINGS: f32 = 7.0;
/// How much of the mean step round an edge is taken from its own (Grigorescu and others 2003). Grain cancels itself.
const INHIBITION: f32 = 1.4;
/// The step down to which an edge is followed, where black to white is 1.
const FAINTEST: f32 = 0.045;
/// The mean step of a long edge that is drawn.
const LEAST_MEAN: f32 = 0.105;
/// An edge of this many texels must be twice as strong.
const SHORT: f32 = 16.0;
const FEWEST_TEXELS: usize = 7;
/// Where this share of a texture is dead flat, even a faint line was meant, and the limits are eased by this factor.
const CLEAN_SHARE: f32 = 0.8;
const FLAT_STEP: f32 = 0.004;
const CLEAN_EASING: f32 = 0.35;
/// Where less than this share is calm, as in a photograph, it is looked at from twice as far.
const CALM_SHARE: f32 = 0.5;
const CALM_STEP: f32 = 0.012;
/// Only its large shapes are drawn, in long lines. These are in its texels.
const SMALL_PRINT: usize = 5;
const FEWEST_IN_A_PHOTOGRAPH: usize = 24;
const PHOTOGRAPH_EASING: f32 = 0.5;

pub fn find(picture: &Picture) -> Vec<Curve<Texel>> {
    let steps = steps(picture);
    let used = || steps.iter().zip(&picture.is_used).filter(|(_, is_used)| **is_used);
    let share_under = |most: f32| used().filter(|(step, _)| **step < most).count() as f32 / used().count() as f32;
    if share_under(CALM_STEP) < CALM_SHARE
        && let Some(halved) = picture.halved()
    {
        let halved = halved.simplified(SMALL_PRINT);
        let mut curves = strong_edges(&halved, &self::steps(&halved), PHOTOGRAPH_EASING);
        curves.retain(|curve| curve.points.len() > FEWEST_IN_A_PHOTOGRAPH && is_a_shape(&curve.points));
        curves.iter_mut().flat_map(|curve| &mut curve.points).for_each(|place| *place *= 2.0);
        return curves;
    }
    strong_edges(picture, &steps, if share_under(FLAT_STEP) > CLEAN_SHARE { CLEAN_EASING } else { 1.0 })
}

/// It closes, or runs straight as the edge of a label does. One that wanders would read as a crack.
fn is_a_shape(points: &[Texel]) -> bool {
    /// From end to end, as a share of its length.
    const CLOSED: f32 = 0.12;
    const STRAIGHT: f32 = 0.93;
    /// In texels.
    const SHORTEST_STRAIGHT: f32 = 44.0;
    let length: f32 = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
    let span = (points[points.len() - 1] - points[0]).norm();
    span < CLOSED * length || span > (STRAIGHT * length).max(SHORTEST_STRAIGHT)
}

fn strong_edges(picture: &Picture, steps: &[f32], easing: f32) -> Vec<Curve<Texel>> {
    let points = peaks(picture, steps, easing * FAINTEST);
    linking::strong_curves(&points, FEWEST_TEXELS, |count| easing * LEAST_MEAN * (1.0 + SHORT / count))
}

/// The texels that have neighbours all round.
fn inner(picture: &Picture) -> impl Iterator<Item = [usize; 2]> + use<> {
    let Picture { width, height, .. } = *picture;
    (1..height - 1).flat_map(move |y| (1..width - 1).map(move |x| [x, y]))
}

/// For each texel, the height of the step in colour there.
fn steps(picture: &Picture) -> Vec<f32> {
    let mut steps = vec![0.0; picture.colours.len()];
    for index in inner(picture).map(|[x, y]| y * picture.width + x).filter(|&index| picture.is_used[index]) {
        steps[index] = (SLOPE_TO_STEP * Gradient::at(picture, index).size()).min(1.0);
    }
    steps
}

/// The texels at which the colour changes fastest.
fn peaks(picture: &Picture, steps: &[f32], faintest: f32) -> Vec<EdgePoint> {
    let Picture { width, height, .. } = *picture;
    let as_image =
        ImageBuffer::from_fn(width as u32, height as u32, |x, y| Luma([steps[y as usize * width + x as usize]]));
    let surroundings = imageops::fast_blur(&as_image, SURROUNDINGS).into_raw();

    let peak = |[x, y]: [usize; 2]| {
        let index = y * width + x;
        let step = Some(steps[index] - INHIBITION * surroundings[index]).filter(|&step| step > faintest)?;
        let across = Gradient::at(picture, index).direction();
        let axis = across.iamax();
        let [before, here, after] =
            [index - [1, width][axis], index, index + [1, width][axis]].map(|index| steps[index]);
        (before < here && here >= after && before.min(after) > 0.0).then(|| {
            let offset = 0.5 * (before - after) / (before - 2.0 * here + after);
            let place = Texel::new(x as f32 + 0.5, y as f32 + 0.5) + Texel::ith(axis, offset);
            EdgePoint { texel: [x as i32, y as i32], place, along: Texel::new(-across.y, across.x), step }
        })
    };
    inner(picture).filter_map(peak).collect()
}

/// Di Zenzo 1986: the structure tensor of a colour image.
struct Gradient {
    trace: f32,
    /// At twice the angle of the fastest change.
    deviation: Texel,
}

impl Gradient {
    fn at(picture: &Picture, index: usize) -> Self {
        let [x, y] =
            [1, picture.width].map(|stride| (picture.colours[index + stride] - picture.colours[index - stride]) / 2.0);
        Self { trace: x.dot(&x) + y.dot(&y), deviation: Texel::new(x.dot(&x) - y.dot(&y), 2.0 * x.dot(&y)) }
    }

    fn size(&self) -> f32 {
        ((self.trace + self.deviation.norm()) / 2.0).sqrt()
    }

    fn direction(&self) -> Texel {
        let (sin, cos) = (self.deviation.y.atan2(self.deviation.x) / 2.0).sin_cos();
        Texel::new(cos, sin)
    }
}
