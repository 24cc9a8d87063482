//! Merges the runs that lie on one another, so that no pen goes over a line twice.
//!
//! Several detectors often propose one edge. The first kind keeps it, and the others keep only what they add, which
//! linking then joins on.

use rayon::prelude::*;

use super::Vec2;
use super::grid::Grid;
use super::polyline::{bounds, direction};
use super::run::{Fidelity, Role, Run, STEP, keep_brief_gaps};

/// Runs nearer than this, in points, are one line. So are those within the leeway of either.
const SAME_LINE: f32 = 0.5;
const WITHIN_THE_OUTLINE: f32 = 1.3;
/// About 25°.
const PARALLEL_COSINE: f32 = 0.9;
/// A run shorter than this, in points, has no heading to speak of.
const SHORTEST_WITH_HEADING: f32 = 2.0;
/// A ruled edge that meets another at a fine angle is drawn to its corner, for up to this many points.
const LONGEST_MERGE: f32 = 12.0;
/// From the middle of one step to that of another that it may lie on, in points.
const SEARCH: f32 = 0.7 * STEP;

/// A step of a run that is kept. The grid has its middle.
struct Kept {
    heading: Vec2,
    /// How far from the middle it covers, along and across.
    reach: Vec2,
    outward: Vec2,
}

pub fn merge(runs: Vec<Run>) -> Vec<Run> {
    let mut runs: Vec<Measured> = runs.into_par_iter().flat_map_iter(Run::unfolded).map(Measured::new).collect();
    // A smooth contour has the most leeway, and is preferred to the edges that it stands for.
    runs.par_sort_by_cached_key(|it| (it.run.role, it.run.kind, it.run.leeway <= SAME_LINE, !it.length.to_bits()));
    let middle = runs.iter().map(|it| it.bounds[0]).sum::<Vec2>() / runs.len() as f32;
    let quarters = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(Vec2::from);
    let covered: Vec<_> = quarters.par_iter().map(|&signs| covered_steps(&runs, middle, signs)).collect();

    let mut are_kept: Vec<Vec<bool>> = vec![Vec::new(); runs.len()];
    for (number, step) in covered.into_iter().flatten() {
        are_kept[number].resize(runs[number].run.vertices.len() - 1, true);
        are_kept[number][step] = false;
    }
    let kept = |(Measured { run, .. }, mut is_kept): (Measured, Vec<bool>)| {
        if run.role == Role::Inner && run.end(0).fidelity == Fidelity::Exact {
            keep_brief_gaps(&mut is_kept, |_| LONGEST_MERGE);
        }
        run.keeping(&is_kept)
    };
    runs.into_par_iter().zip(are_kept).flat_map_iter(kept).collect()
}

struct Measured {
    run: Run,
    length: f32,
    /// Its low and high corners.
    bounds: [Vec2; 2],
}

impl Measured {
    fn new(run: Run) -> Self {
        let bounds = run.vertices.iter().fold([run.end(0).spot; 2], |[low, high], it| bounds(low, high, it.spot));
        Self { length: run.length(), bounds, run }
    }
}

/// The steps that lie on an earlier run, each as its run's number and its own. Only those in one quarter of the picture,
/// so that four threads can share the work.
fn covered_steps(runs: &[Measured], middle: Vec2, signs: Vec2) -> Vec<(usize, usize)> {
    let depth_within = |spot: Vec2| (spot - middle).component_mul(&signs);
    let is_near = |spot: Vec2| depth_within(spot).x > -2.0 * SEARCH && depth_within(spot).y > -2.0 * SEARCH;
    let (mut steps, mut covered, mut new) = (Grid::<Kept>::new(SEARCH), Vec::new(), Vec::new());
    for (number, Measured { run, length, bounds }) in runs.iter().enumerate() {
        if !is_near(Vec2::new(bounds[usize::from(signs.x > 0.0)].x, bounds[usize::from(signs.y > 0.0)].y)) {
            continue;
        }
        for (step, pair) in run.vertices.windows(2).enumerate() {
            let (spot, outward) = ((pair[0].spot + pair[1].spot) / 2.0, pair[0].outward);
            if !is_near(spot) {
                continue;
            }
            let heading = direction(pair[0].spot, pair[1].spot);
            let covers = |(place, other): (Vec2, &Kept)| {
                let offset = spot - place;
                // The reference picture can take an edge just within the outline for more of it.
                let is_within = run.role == Role::Outline && offset.dot(&other.outward) < 0.0;
                let reach = if is_within { WITHIN_THE_OUTLINE } else { other.reach.y.max(run.leeway) };
                (offset.perp(&other.heading).abs() < reach) & (offset.dot(&other.heading).abs() < other.reach.x)
                    && (*length < SHORTEST_WITH_HEADING || heading.dot(&other.heading).abs() > PARALLEL_COSINE)
                    // The two sides of a thin part or of a narrow gap are both needed to close the outline.
                    && (run.role != Role::Outline || other.outward.dot(&outward) >= 0.0)
            };
            if !steps.about(spot, Vec2::repeat(SEARCH)).any(covers) {
                let reach =
                    Vec2::new(0.6 * (pair[1].spot - pair[0].spot).dot(&heading), SAME_LINE.max(1.2 * run.leeway));
                new.push((spot, Kept { heading, reach, outward }));
            } else if depth_within(spot).x >= 0.0 && depth_within(spot).y >= 0.0 {
                covered.push((number, step));
            }
        }
        new.drain(..).for_each(|(spot, kept)| steps.insert(spot, kept));
    }
    covered
}
