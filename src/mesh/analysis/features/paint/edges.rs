//! The strong borders of colour in a texture: Canny's edges, placed between texels as Devernay 1995 does.

use image::{ImageBuffer, Luma, imageops};
use rustc_hash::FxHashMap;

use super::Texel;
use super::layout::Picture;
use crate::mesh::analysis::curve::{Curve, Segment, chain};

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

#[derive(Clone, Copy)]
struct EdgePoint {
    place: Texel,
    /// Unit, with either sign.
    along: Texel,
    step: f32,
}

pub fn find(picture: &Picture) -> Vec<Curve<Texel>> {
    let steps = steps(picture);
    let used = || steps.iter().zip(&picture.is_used).filter(|(_, is_used)| **is_used);
    let is_clean = used().filter(|(step, _)| **step < FLAT_STEP).count() as f32 > CLEAN_SHARE * used().count() as f32;
    let easing = if is_clean { CLEAN_EASING } else { 1.0 };
    let points = peaks(picture, &steps, easing * FAINTEST);
    let at: FxHashMap<[i32; 2], usize> = points.iter().enumerate().map(|(index, (texel, _))| (*texel, index)).collect();
    // The nearest point ahead along the edge, and the nearest behind.
    let neighbours = |&([x, y], point): &([i32; 2], EdgePoint)| {
        [1.0, -1.0].map(|sign| {
            const AHEAD_COSINE: f32 = 0.55;
            const PARALLEL_COSINE: f32 = 0.5;
            let offset = |other: usize| points[other].1.place - point.place;
            let near = (0..25).filter_map(|n| at.get(&[x + n % 5 - 2, y + n / 5 - 2]).copied());
            near.filter(|&other| sign * offset(other).dot(&point.along) > AHEAD_COSINE * offset(other).norm())
                .filter(|&other| points[other].1.along.dot(&point.along).abs() > PARALLEL_COSINE)
                .min_by(|&a, &b| offset(a).norm_squared().total_cmp(&offset(b).norm_squared()))
        })
    };
    let choices: Vec<[Option<usize>; 2]> = points.iter().map(neighbours).collect();
    let pairs = (0..points.len()).flat_map(|a| choices[a].into_iter().flatten().map(move |b| [a, b]));
    let mutual = pairs.filter(|&[a, b]| a < b && choices[b].contains(&Some(a)));
    let segments: Vec<_> = mutual
        .map(|ends| Segment { keys: ends.map(|end| end as u64), points: ends.map(|end| points[end].1) })
        .collect();

    let is_strong = |curve: &Curve<EdgePoint>| {
        let count = curve.points.len() as f32;
        let mean = curve.points.iter().map(|point| point.step).sum::<f32>() / count;
        curve.points.len() >= FEWEST_TEXELS && mean > easing * LEAST_MEAN * (1.0 + SHORT / count)
    };
    let places = |curve: Curve<EdgePoint>| Curve { points: curve.points.iter().map(|point| point.place).collect() };
    chain(&segments).into_iter().filter(is_strong).map(places).collect()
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

/// The texels at which the colour changes fastest, each with its point.
fn peaks(picture: &Picture, steps: &[f32], faintest: f32) -> Vec<([i32; 2], EdgePoint)> {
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
            ([x as i32, y as i32], EdgePoint { place, along: Texel::new(-across.y, across.x), step })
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
