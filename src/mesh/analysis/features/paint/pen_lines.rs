//! The thin dark lines on a plain, light ground in a texture, such as a drawn face. Each is one stroke, and not two borders, so
//! they are found along their middles (Steger 1998).

use image::{ImageBuffer, Luma, imageops};
use rustc_hash::FxHashSet;

use super::Texel;
use super::layout::Picture;
use super::linking::{self, EdgePoint};
use crate::mesh::analysis::curve::Curve;
use crate::mesh::analysis::features::accents::DARK;

/// In texels: how far to each side a line must have ended.
const HALF_WIDTH: f32 = 2.8;
/// How much darker it is than the darker of its sides, as a share of that: where it is followed, and on average.
const FAINTEST: f32 = 0.035;
const LEAST_MEAN: f32 = 0.055;
/// Added to that side's lightness, so that noise in the dark is no contrast.
const GLARE: f32 = 0.2;
/// A line of this many texels must be twice as strong.
const SHORT: f32 = 5.0;
const FEWEST_TEXELS: usize = 8;
/// In texels. This many times the mean contrast within that reach is taken from a point's, so grain cancels itself.
const SURROUNDINGS: f32 = 10.0;
const INHIBITION: f32 = 6.5;

pub fn find(picture: &Picture) -> Vec<Curve<Texel>> {
    let margin = (2.0 * HALF_WIDTH).ceil() as usize;
    let texels = (margin..picture.height.saturating_sub(margin))
        .flat_map(|y| (margin..picture.width.saturating_sub(margin)).map(move |x| [x, y]));
    let used = texels.filter(|[x, y]| picture.is_used[y * picture.width + x]);
    let mut points: Vec<EdgePoint> = used.filter_map(|texel| point_at(picture, texel)).collect();
    let mut steps = ImageBuffer::new(picture.width as u32, picture.height as u32);
    let pixel_of = |point: &EdgePoint| (point.texel[0] as u32, point.texel[1] as u32);
    points.iter().for_each(|point| steps[pixel_of(point)] = Luma([point.step]));
    let surroundings = imageops::fast_blur(&steps, SURROUNDINGS);
    points.iter_mut().for_each(|point| point.step -= INHIBITION * surroundings[pixel_of(point)][0]);

    linking::strong_curves(&points, FEWEST_TEXELS, |count| LEAST_MEAN * (1.0 + SHORT / count))
}

/// The stretches of `edges` that are not the sides of one of these lines.
pub fn clear_of(lines: &[Curve<Texel>], edges: Vec<Curve<Texel>>) -> Vec<Curve<Texel>> {
    const REACH: i32 = HALF_WIDTH as i32 + 1;
    let texel = |place: &Texel| [place.x as i32, place.y as i32];
    let round =
        |[x, y]: [i32; 2]| (-REACH..=REACH).flat_map(move |up| (-REACH..=REACH).map(move |right| [x + right, y + up]));
    let taken: FxHashSet<[i32; 2]> = lines.iter().flat_map(|line| &line.points).map(texel).flat_map(round).collect();
    let is_taken = |place: &Texel| taken.contains(&texel(place));
    let mut kept = Vec::new();
    for edge in edges {
        // One that a line only meets stays whole.
        if 3 * edge.points.iter().filter(|place| is_taken(place)).count() < edge.points.len() {
            kept.push(edge);
        } else {
            let stretches = edge.points.split(is_taken).filter(|points| points.len() >= FEWEST_TEXELS);
            kept.extend(stretches.map(|points| Curve { points: points.to_vec() }));
        }
    }
    kept
}

fn point_at(picture: &Picture, [x, y]: [usize; 2]) -> Option<EdgePoint> {
    /// Under this, it cannot have the least contrast.
    const LEAST_CURVATURE: f32 = 0.004;
    /// Along the line, as a share of that across it. More is a spot.
    const MOST_CURVATURE_ALONG: f32 = 0.7;
    /// Of what it is drawn on, as a share of its contrast.
    const MOST_UNEVENNESS: f32 = 0.6;
    const FURTHEST_FROM_MIDDLE: f32 = 0.55;

    let index = |right: isize, up: isize| y.wrapping_add_signed(up) * picture.width + x.wrapping_add_signed(right);
    let at = |right: isize, up: isize| picture.colours[index(right, up)].x;
    let here = at(0, 0);
    let [xx, yy] = [at(1, 0) + at(-1, 0), at(0, 1) + at(0, -1)].map(|sum| sum - 2.0 * here);
    let xy = (at(1, 1) + at(-1, -1) - at(1, -1) - at(-1, 1)) / 4.0;
    let spread = Texel::new((xx - yy) / 2.0, xy).norm();
    let [most, least] = [(xx + yy) / 2.0 + spread, (xx + yy) / 2.0 - spread];
    if most < LEAST_CURVATURE || least > MOST_CURVATURE_ALONG * most {
        return None;
    }
    let (sin, cos) = ((2.0 * xy).atan2(xx - yy) / 2.0).sin_cos();
    let across = Texel::new(cos, sin);
    let slope = Texel::new(at(1, 0) - at(-1, 0), at(0, 1) - at(0, -1)) / 2.0;
    let to_middle = -across * slope.dot(&across) / most;

    let sides = [across, -across].map(|way| (way * HALF_WIDTH).map(|step| step.round() as isize));
    let is_used = sides.iter().all(|side| picture.is_used[index(side.x, side.y)]);
    let beside = at(sides[0].x, sides[0].y).min(at(sides[1].x, sides[1].y));
    let step = (beside - here) / (beside + GLARE);
    let grounds = [sides[0], sides[1], 2 * sides[0], 2 * sides[1]].map(|side| at(side.x, side.y));
    let is_on_a_plain_ground = grounds.iter().all(|ground| (ground - beside).abs() < MOST_UNEVENNESS * (beside - here));
    (is_used && is_on_a_plain_ground && beside > DARK && step > FAINTEST && to_middle.amax() < FURTHEST_FROM_MIDDLE)
        .then(|| EdgePoint {
            texel: [x as i32, y as i32],
            place: Texel::new(x as f32 + 0.5, y as f32 + 0.5) + to_middle,
            along: Texel::new(-across.y, across.x),
            step,
        })
}
