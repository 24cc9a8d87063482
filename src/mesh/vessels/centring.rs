//! Turns a rough path of balls into an even one along the middle of its tube.

use rayon::prelude::*;

use super::lumen::Lumen;
use super::patches::LEAST_RADIUS;
use super::{Station, mean_radius};
use crate::geometry::Vector;

/// Between stations, in their radii.
const STEP: f32 = 0.45;
const CLIMBING_STEPS: i32 = 7;

/// Unit, and steadied over a few stations.
pub fn direction_at(path: &[Station], index: usize) -> Vector {
    const SPAN: usize = 2;
    let [before, after] = [index.saturating_sub(SPAN), (index + SPAN).min(path.len() - 1)];
    (path[after].centre - path[before].centre).try_normalize(1e-9).unwrap_or_else(Vector::x)
}

/// A path that starts in a corner begins with small balls that lie within the next ones.
pub fn drop_the_corner(path: &mut Vec<Station>) {
    const AHEAD: usize = 16;
    const SMALLER: f32 = 0.85;
    let is_swallowed = |index: usize| {
        let own = path[index];
        path[index + 1..]
            .iter()
            .take(AHEAD)
            .any(|next| own.radius < SMALLER * next.radius && next.gap(own.centre) < 0.4 * next.radius)
    };
    let first = (0..path.len()).find(|&index| !is_swallowed(index)).unwrap_or(0);
    path.drain(..first);
}

/// If it `ends_at_a_fork`, its last station stays.
pub fn centre(lumen: &Lumen, path: &mut Vec<Station>, ends_at_a_fork: bool) {
    const ROUNDS: usize = 3;
    /// Of the radius that a station had before it was smoothed.
    const GRAZING: f32 = 0.8;
    for round in 0..=ROUNDS {
        *path = evened(path);
        let rough = path.clone();
        for (station, three) in path[1..].iter_mut().zip(rough.windows(3)) {
            *station = three[1].towards(&three[0].towards(&three[2], 0.5), 0.5);
        }
        let smooth = path.clone();
        let usual_radius = mean_radius(path);
        let free = path.len() - usize::from(ends_at_a_fork);
        path[..free].par_iter_mut().enumerate().for_each(|(index, station)| {
            let (start, along) = (inside(lumen, *station, usual_radius), direction_at(&smooth, index));
            // The last round only measures, so that the line stays smooth, unless it grazes the wall.
            let measured = (round == ROUNDS).then(|| widest_near(lumen, start, along, 0));
            *station = measured
                .filter(|measured| measured.radius > GRAZING * start.radius)
                .unwrap_or_else(|| widest_near(lumen, start, along, CLIMBING_STEPS));
        });
    }
}

/// Smoothing cuts corners, and in a narrow vessel that takes a line through the wall. The distance to the wall grows on
/// that side too, so climbing would lead it further out.
fn inside(lumen: &Lumen, station: Station, usual_radius: f32) -> Station {
    let radius = station.radius.max(usual_radius);
    let back = lumen
        .wall_near(station.centre, 3.0 * radius)
        .and_then(|wall| lumen.brought_back(station.centre, wall, 2.0 * usual_radius));
    back.map_or(station, |centre| Station { centre, radius: usual_radius })
}

/// With the same ends, and steps of about [`STEP`].
pub fn evened(path: &[Station]) -> Vec<Station> {
    /// Of the path's mean radius. Where a path grazes the wall, steps would otherwise shrink without end.
    const NARROWEST: f32 = 0.15;
    let least_radius = (NARROWEST * mean_radius(path)).max(LEAST_RADIUS);
    let mut even = vec![path[0]];
    for (index, next) in path.iter().enumerate().skip(1) {
        let last = even[even.len() - 1];
        let steps = last.distance(next) / (STEP * last.radius.midpoint(next.radius).max(least_radius));
        if steps < 0.7 && index + 1 == path.len() && even.len() > 1 {
            even.pop();
        }
        if steps >= 0.7 || index + 1 == path.len() {
            let count = steps.round().max(1.0);
            even.extend((1..=count as usize).map(|step| last.towards(next, step as f32 / count)));
        }
    }
    even
}

/// Steps away from the nearest wall, across the tube, by less each time.
fn widest_near(lumen: &Lumen, start: Station, along: Vector, steps: i32) -> Station {
    const FIRST_STEP: f32 = 0.2;
    const SHRINKING: f32 = 0.68;
    let (mut centre, mut best) = (start.centre, None::<Station>);
    for step in 0..=steps {
        let Some(wall) = lumen.wall_near(centre, 3.0 * start.radius) else { break };
        if best.is_none_or(|best| wall.distance > best.radius) {
            best = Some(Station { centre, radius: wall.distance.max(LEAST_RADIUS) });
        }
        let away = (centre - wall.point).try_normalize(0.0).unwrap_or_default();
        centre += (away - along * away.dot(&along)) * (start.radius * FIRST_STEP * SHRINKING.powi(step));
    }
    best.unwrap_or(start)
}

/// Makes the path start where its tube does: at an opening, or one radius from a closed end. `furthest` bounds how
/// much it grows.
pub fn fit_the_start(lumen: &Lumen, path: &mut Vec<Station>, furthest: f32) {
    const MOST_DROPPED: usize = 5;
    /// A ball that is squeezed more than this by one step has met the end.
    const SQUEEZED: f32 = 0.9;
    path.reverse();
    let heading = |path: &[Station]| direction_at(&path[..path.len().max(3) - 1], path.len().max(3) - 2);
    for _ in 0..MOST_DROPPED.min(path.len().saturating_sub(3)) {
        let ([before, last], along) = ([path[path.len() - 3], path[path.len() - 1]], heading(path));
        if lumen.encloses(last, along) && lumen.room(last.centre, along, before.radius).is_none() {
            break;
        }
        path.pop();
    }
    let start = path[path.len() - 1];
    while let Some(&last) = path.last().filter(|last| last.distance(&start) < furthest && path.len() < 1 << 16) {
        let along = direction_at(path, path.len() - 1);
        let next = widest_near(
            lumen,
            Station { centre: last.centre + along * STEP * last.radius, ..last },
            along,
            CLIMBING_STEPS,
        );
        let is_clear = lumen.room(last.centre, along, (1.0 + STEP) * last.radius).is_none();
        if !is_clear || next.radius < SQUEEZED * last.radius || !lumen.encloses(next, along) {
            break;
        }
        path.push(next);
    }
    path.reverse();
}

/// Most of it has wall all round.
pub fn is_in_a_tube(lumen: &Lumen, path: &[Station]) -> bool {
    const SAMPLES: usize = 24;
    let samples = (0..path.len()).step_by(path.len().div_ceil(SAMPLES));
    5 * samples.clone().filter(|&index| lumen.encloses(path[index], direction_at(path, index))).count()
        >= 2 * samples.count()
}
