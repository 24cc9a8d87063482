//! Drops the stretches of runs that lie on another, so that no pen goes over a line twice.

use super::Spot;
use super::grid::Grid;
use super::polyline::{direction, distance_to_segment, share_along};
use super::run::{Fidelity, Mark, Role, Run, STEP, keep_brief_gaps};

/// Runs nearer than this, in points, are one line. So are those within the leeway of either.
const SAME_LINE: f32 = 0.5;
/// About 25°.
const PARALLEL_COSINE: f32 = 0.9;
/// A run shorter than this, in points, has no heading to speak of.
const SHORTEST_WITH_HEADING: f32 = 2.0;
/// A ruled edge that meets another at a fine angle is drawn to its corner, for up to this many points.
const LONGEST_MERGE: f32 = 12.0;

struct Drawn {
    ends: [Spot; 2],
    outward: Spot,
    reach: f32,
}

pub fn without_doubles(runs: Vec<Run>) -> Vec<Run> {
    let mut runs: Vec<(f32, Run)> = runs.into_iter().flat_map(Run::unfolded).map(|run| (run.length(), run)).collect();
    // A smooth contour has the most leeway, and is preferred to the edges that it stands for.
    let is_contour = |run: &Run| run.leeway > SAME_LINE;
    runs.sort_by(|(a_length, a), (b_length, b)| {
        (a.role, a.kind, !is_contour(a)).cmp(&(b.role, b.kind, !is_contour(b))).then(b_length.total_cmp(a_length))
    });

    const SEARCH: f32 = 1.1 + STEP / 2.0;
    let mut drawn: Grid<Drawn> = Grid::new(SEARCH);
    let mut kept = Vec::new();
    for (length, run) in runs {
        let is_new = |pair: &[Mark]| {
            let (middle, heading) = ((pair[0].spot + pair[1].spot) / 2.0, direction(pair[0].spot, pair[1].spot));
            !drawn.near(middle, SEARCH).any(|other| {
                // The two sides of a thin part or of a narrow gap are both needed to close the outline.
                let is_other_side = run.role == Role::Outline && other.outward.dot(&pair[0].outward) < 0.0;
                let is_parallel = length < SHORTEST_WITH_HEADING
                    || heading.dot(&direction(other.ends[0], other.ends[1])).abs() > PARALLEL_COSINE;
                !is_other_side
                    && is_parallel
                    && (-0.1..1.1).contains(&share_along(middle, other.ends))
                    && distance_to_segment(middle, other.ends) < other.reach.max(run.leeway)
            })
        };
        let mut is_kept: Vec<bool> = run.marks.windows(2).map(is_new).collect();
        if run.role == Role::Inner && run.end(0).fidelity == Fidelity::Exact {
            keep_brief_gaps(&mut is_kept, |_| LONGEST_MERGE);
        }
        for part in run.keeping(&is_kept) {
            for pair in part.marks.windows(2) {
                let ends = [pair[0].spot, pair[1].spot];
                let reach = SAME_LINE.max(1.2 * part.leeway);
                drawn.insert((ends[0] + ends[1]) / 2.0, Drawn { ends, outward: pair[0].outward, reach });
            }
            kept.push(part);
        }
    }
    kept
}
