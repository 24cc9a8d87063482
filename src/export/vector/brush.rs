//! The outline of a stroke whose width changes.

use crate::artwork::{Path, Step};
use crate::lines::polyline::{direction, left_of};
use crate::lines::{PenPoint, Vec2};

/// In points.
const TOLERANCE: f32 = 0.05;

/// One closed path for each stretch between corners. All turn the same way, and their round ends make the joints.
pub fn outline(points: &[PenPoint]) -> Vec<Path> {
    /// About 40°.
    const CORNER_COSINE: f32 = 0.77;
    let mut points = points.to_vec();
    points.dedup_by(|point, earlier| (point.spot - earlier.spot).norm() < TOLERANCE);
    let heading = |index: usize| direction(points[index].spot, points[index + 1].spot);
    let last = points.len() - 1;
    let is_cut =
        |&index: &usize| index == 0 || index == last || heading(index - 1).dot(&heading(index)) < CORNER_COSINE;
    let cuts: Vec<usize> = (0..=last).filter(is_cut).collect();
    cuts.windows(2).map(|pair| round(&points[pair[0]..=pair[1]])).collect()
}

fn round(points: &[PenPoint]) -> Path {
    /// In radii: the handles of one cubic that makes a half circle.
    const CAP_HANDLE: f32 = 4.0 / 3.0;
    let last = points.len() - 1;
    // As long as half the width.
    let ahead = |index: usize| {
        let [before, after] = [index.saturating_sub(1), last.min(index + 1)].map(|index| points[index].spot);
        direction(before, after) * points[index].width / 2.0
    };
    let side = |sign: f32| {
        let spots: Vec<Vec2> = (0..=last).map(|index| points[index].spot + left_of(ahead(index)) * sign).collect();
        Path::fitted(&spots, TOLERANCE)
    };
    let cap = |from: Vec2, to: Vec2, out: Vec2| Step::Curve([from + out * CAP_HANDLE, to + out * CAP_HANDLE, to]);
    let (left, mut right) = (side(1.0), side(-1.0));
    right.reverse();
    let caps = [cap(left.end(), right.start, ahead(last)), cap(right.end(), left.start, -ahead(0))];
    Path { start: left.start, steps: [&left.steps, &caps[..1], &right.steps, &caps[1..]].concat(), is_closed: true }
}
