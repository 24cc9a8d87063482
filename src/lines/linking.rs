//! Joins runs end to end, into strokes as long as a hand would draw.

use super::grid::Grid;
use super::polyline::direction;
use super::run::{Fidelity, Mark, Role, Run, STEP};
use super::{Sight, Spot};
use crate::geometry::{Vector, unit};

/// Ends this near, in points, may be joined. Those that carry straight on may be further apart.
const REACH: f32 = 1.8;
const STRAIGHT_REACH: f32 = 4.0;
/// About 28°. A joint that turns by more is a corner.
const STRAIGHT_COSINE: f32 = 0.88;
/// A loop shorter than this, in points, is two scraps that happen to be near.
const SHORTEST_LOOP: f32 = 4.0;

struct End {
    mark: Mark,
    /// The unit step on which the run leaves.
    heading: Spot,
    /// The same on the mesh.
    course: Vector,
    role: Role,
    is_cut: bool,
}

/// End `2r + k` is end k of run r.
pub fn link(runs: Vec<Run>, sight: &Sight) -> Vec<Run> {
    let partners = pair_ends(&runs, sight);
    let mut runs: Vec<Option<Run>> = runs.into_iter().map(Some).collect();
    let mut linked = Vec::new();
    // Open strokes first, from a loose end. All that is left then is loops.
    let loose = (0..partners.len()).filter(|&end| partners[end].is_none());
    for start in loose.chain((0..partners.len()).step_by(2)) {
        let mut parts = Vec::new();
        let mut entry = Some(start);
        while let Some(end) = entry
            && let Some(mut run) = runs[end / 2].take()
        {
            if end % 2 == 1 {
                run.reverse();
            }
            parts.push(run);
            entry = partners[end ^ 1];
        }
        linked.extend(joined(parts, entry == Some(start)));
    }
    linked
}

fn end_of(run: &Run, which: usize) -> End {
    /// In points.
    const HEADING_LENGTH: f32 = 2.0;
    let mark = *run.end(which);
    let last = run.marks.len() - 1;
    let mut inward = (1..=last).map(|step| run.marks[if which == 0 { step } else { last - step }]);
    let behind = inward.find(|other| other.is_corner || (other.spot - mark.spot).norm() > HEADING_LENGTH);
    let behind = behind.unwrap_or(*run.end(1 - which));
    let course = unit(mark.position - behind.position).unwrap_or_default();
    End { mark, heading: direction(behind.spot, mark.spot), course, role: run.role, is_cut: run.is_cut[which] }
}

/// Greedily, the nearest and straightest first.
fn pair_ends(runs: &[Run], sight: &Sight) -> Vec<Option<usize>> {
    let ends: Vec<End> = runs.iter().flat_map(|run| [0, 1].map(|which| end_of(run, which))).collect();
    let mut grid = Grid::new(STRAIGHT_REACH);
    let mut offers = Vec::new();
    for (index, end) in ends.iter().enumerate() {
        let near = grid.near(end.mark.spot, STRAIGHT_REACH);
        offers.extend(near.filter_map(|&other: &usize| Some((cost(end, &ends[other], sight)?, [other, index]))));
        grid.insert(end.mark.spot, index);
    }
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut partners = vec![None; ends.len()];
    // For each loose end: the other end of its chain, and the chain's length.
    let mut far_ends: Vec<usize> = (0..ends.len()).map(|end| end ^ 1).collect();
    let mut lengths: Vec<f32> = runs.iter().flat_map(|run| [run.length(); 2]).collect();
    for (_, [a, b]) in offers {
        if partners[a].is_some() || partners[b].is_some() || far_ends[a] == b && lengths[a] < SHORTEST_LOOP {
            continue;
        }
        (partners[a], partners[b]) = (Some(b), Some(a));
        let [first, last] = [far_ends[a], far_ends[b]];
        (far_ends[first], far_ends[last]) = (last, first);
        let length = lengths[a] + lengths[b];
        (lengths[first], lengths[last]) = (length, length);
    }
    partners
}

/// `None` if the two are not one line.
fn cost(a: &End, b: &End, sight: &Sight) -> Option<f32> {
    /// In points: the most that two ends of one line differ in depth. A silhouette runs steeply away from the eye.
    const EXACT_DEPTH_STEP: f32 = 5.0;
    const ROUND_DEPTH_STEP: f32 = 40.0;
    /// In points.
    const CORNER_REACH: f32 = 0.8;
    /// About 50°, and 140°.
    const BEND_COSINE: f32 = 0.64;
    const HAIRPIN_COSINE: f32 = -0.77;
    const TURN_COST: f32 = 2.0;

    let gap = b.mark.spot - a.mark.spot;
    let distance = gap.norm();
    let cosine = -a.heading.dot(&b.heading);
    let is_ahead = gap.dot(&a.heading).min(-gap.dot(&b.heading)) > STRAIGHT_COSINE * distance;
    let is_exact = a.mark.fidelity == Fidelity::Exact && b.mark.fidelity == Fidelity::Exact;
    let depth_step = (a.mark.depth - b.mark.depth).abs() / sight.point_size(a.mark.depth);
    let reach = match a.role {
        _ if a.role != b.role => return None,
        Role::Outline if is_ahead => STRAIGHT_REACH,
        Role::Outline => REACH,
        _ if depth_step > if is_exact { EXACT_DEPTH_STEP } else { ROUND_DEPTH_STEP } => return None,
        _ if is_ahead && !(a.is_cut && b.is_cut) => STRAIGHT_REACH,
        _ if cosine > BEND_COSINE => REACH,
        _ if cosine > HAIRPIN_COSINE && depth_step < EXACT_DEPTH_STEP && !a.is_cut && !b.is_cut => CORNER_REACH,
        _ => return None,
    };
    (distance < reach).then_some(distance + TURN_COST * (1.0 - cosine))
}

/// It is of the kind of its longest part.
fn joined(parts: Vec<Run>, is_closed: bool) -> Option<Run> {
    let kind = parts.iter().max_by(|a, b| a.length().total_cmp(&b.length()))?.kind;
    let mut parts = parts.into_iter();
    let mut whole = Run { kind, ..parts.next()? };
    for part in parts {
        let joint = joint(&end_of(&whole, 1), &end_of(&part, 0));
        whole.marks.pop();
        whole.marks.extend(joint);
        whole.marks.extend(&part.marks[1..]);
        whole.is_cut[1] = part.is_cut[1];
        whole.grain = whole.grain.max(part.grain);
        whole.is_sketched &= part.is_sketched;
    }
    if is_closed {
        let joint = joint(&end_of(&whole, 1), &end_of(&whole, 0));
        whole.marks.pop();
        whole.marks.extend(joint);
        whole.marks[0] = *whole.end(1);
        (whole.is_closed, whole.is_cut) = (true, [false; 2]);
    }
    Some(whole)
}

/// The marks that take the place of two ends.
fn joint(a: &End, b: &End) -> Vec<Mark> {
    let gap = b.mark.spot - a.mark.spot;
    let middle = a.mark.towards(&b.mark, 0.5);
    if -a.heading.dot(&b.heading) > STRAIGHT_COSINE {
        // Two ruled edges may meet at a corner that the view makes shallow.
        let is_exact = a.mark.fidelity == Fidelity::Exact && b.mark.fidelity == Fidelity::Exact;
        let is_corner = a.mark.is_corner || b.mark.is_corner || is_exact && -a.course.dot(&b.course) < STRAIGHT_COSINE;
        return if gap.norm() > STEP { vec![a.mark, middle, b.mark] } else { vec![Mark { is_corner, ..middle }] };
    }
    let crossing = a.mark.spot + a.heading * gap.perp(&b.heading) / a.heading.perp(&b.heading);
    let spot = if (crossing - middle.spot).norm() < REACH { crossing } else { middle.spot };
    // Between two noisy ends of one surface, the turn is only noise.
    let is_noise = a.mark.fidelity == Fidelity::Noisy && b.mark.fidelity == Fidelity::Noisy && a.role != Role::Outline;
    vec![Mark { spot, is_corner: !is_noise, ..middle }]
}
