//! Joins runs end to end, into strokes as long as a hand would draw: the nearest and straightest pairs first.
//!
//! A silhouette that fades out is often carried on by a crease that leaves it just before its tip. The two are joined
//! where they part, or they would look like a fork.

use std::ops::Range;

use rayon::prelude::*;

use super::grid::Grid;
use super::polyline::direction;
use super::run::{Fidelity, Role, Run, RunVertex, STEP};
use super::{LineKind, MeshView, Vec2};
use crate::geometry::{Vector, unit};

/// Ends this near, in points, may be joined. Those that carry straight on may be further apart.
const REACH: f32 = 1.8;
const STRAIGHT_REACH: f32 = 4.0;
/// About 28°. A joint that turns by more is a corner.
const STRAIGHT_COSINE: f32 = 0.88;
/// A loop shorter than this, in points, is two scraps that happen to be near.
const SHORTEST_LOOP: f32 = 4.0;

struct End {
    vertex: RunVertex,
    /// The unit step on which the run leaves.
    heading: Vec2,
    /// The same on the mesh.
    course: Vector,
    role: Role,
    is_cut: bool,
    /// Such a line carries on no line of the form.
    is_painted: bool,
}

/// End `2r + k` is end k of run r.
pub fn link(mut runs: Vec<Run>, seen: &MeshView, joins_forks: bool) -> Vec<Run> {
    let mut ends: Vec<End> = (0..2 * runs.len()).into_par_iter().map(|end| end_of(&runs[end / 2], end % 2)).collect();
    let lengths: Vec<f32> = runs.par_iter().map(Run::length).collect();
    let mut grid = Grid::new(STRAIGHT_REACH / 2.0);
    ends.iter().enumerate().for_each(|(index, end)| grid.insert(end.vertex.spot, index));
    for end in (0..ends.len()).filter(|_| joins_forks) {
        if let Some(tail) = tail_past_a_fork(end, &runs[end / 2], &ends, &lengths, &grid) {
            runs[end / 2].vertices.drain(tail);
            ends[end] = end_of(&runs[end / 2], end % 2);
            grid.insert(ends[end].vertex.spot, end);
        }
    }
    let partners = pair_ends(&ends, &lengths, &grid, seen);
    let mut runs: Vec<Option<Run>> = runs.into_iter().map(Some).collect();
    let mut chains = Vec::new();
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
        chains.extend((!parts.is_empty()).then_some((parts, entry == Some(start))));
    }
    chains.into_par_iter().filter_map(|(parts, is_closed)| joined(parts, is_closed)).collect()
}

fn end_of(run: &Run, which: usize) -> End {
    /// In points.
    const HEADING_LENGTH: f32 = 2.0;
    let vertex = *run.end(which);
    let last = run.vertices.len() - 1;
    let mut inward = (1..=last).map(|step| &run.vertices[if which == 0 { step } else { last - step }]);
    let behind = inward.find(|other| other.is_corner || (other.spot - vertex.spot).norm() > HEADING_LENGTH);
    let behind = behind.unwrap_or(run.end(1 - which));
    let course = unit(vertex.origin - behind.origin).unwrap_or_default();
    let (role, is_cut, is_painted) = (run.role, run.is_cut[which], run.kind == LineKind::Painted);
    End { vertex, heading: direction(behind.spot, vertex.spot), course, role, is_cut, is_painted }
}

/// The vertices at a free end of a silhouette that lie beyond where another line carries it on.
fn tail_past_a_fork(end: usize, run: &Run, ends: &[End], lengths: &[f32], grid: &Grid<usize>) -> Option<Range<usize>> {
    /// In points.
    const TOUCHING: f32 = 1.6;
    const LONGEST_TAIL: f32 = 12.0;
    /// About 35°.
    const ONWARD_COSINE: f32 = 0.82;
    let (tip, last) = (&ends[end], run.vertices.len() - 1);
    let others = |spot: Vec2| grid.near(spot, TOUCHING).filter(move |&&other| other / 2 != end / 2);
    if (run.role, run.kind) != (Role::Inner, LineKind::Silhouette) || tip.is_cut || others(tip.vertex.spot).count() > 0
    {
        return None;
    }
    let inward = (1..last).map(|steps| if end.is_multiple_of(2) { steps } else { last - steps });
    let is_carried_on = |&index: &usize| {
        // A scrap could not carry anything on.
        let branches = others(run.vertices[index].spot).filter(|&&other| lengths[other / 2] > LONGEST_TAIL / 2.0);
        branches.map(|&other| -ends[other].heading.dot(&tip.heading)).any(|cosine| cosine > ONWARD_COSINE)
    };
    let near_the_tip = inward.take_while(|&index| (run.vertices[index].spot - tip.vertex.spot).norm() < LONGEST_TAIL);
    near_the_tip
        .filter(is_carried_on)
        .last()
        .map(|fork| if end.is_multiple_of(2) { 0..fork } else { fork + 1..last + 1 })
}

/// For each end, the one that it is joined to. `lengths` are those of the runs.
fn pair_ends(ends: &[End], lengths: &[f32], grid: &Grid<usize>, seen: &MeshView) -> Vec<Option<usize>> {
    let offers_to = |index: usize| {
        let earlier = grid.near(ends[index].vertex.spot, STRAIGHT_REACH).filter(move |&&other| other < index);
        earlier.filter_map(move |&other| Some((cost(&ends[index], &ends[other], seen)?, [other, index])))
    };
    let mut offers: Vec<(f32, [usize; 2])> = (0..ends.len()).into_par_iter().flat_map_iter(offers_to).collect();
    offers.par_sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut partners = vec![None; ends.len()];
    // For each loose end: the other end of its chain, and the chain's length.
    let mut far_ends: Vec<usize> = (0..ends.len()).map(|end| end ^ 1).collect();
    let mut lengths: Vec<f32> = lengths.iter().flat_map(|&length| [length; 2]).collect();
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
fn cost(a: &End, b: &End, seen: &MeshView) -> Option<f32> {
    /// In points: the most that two ends of one line differ in depth. A silhouette runs steeply away from the eye.
    const EXACT_DEPTH_STEP: f32 = 5.0;
    const ROUND_DEPTH_STEP: f32 = 40.0;
    /// In points.
    const CORNER_REACH: f32 = 0.8;
    /// About 50°, and 140°.
    const BEND_COSINE: f32 = 0.64;
    const HAIRPIN_COSINE: f32 = -0.77;
    const TURN_COST: f32 = 2.0;

    let gap = b.vertex.spot - a.vertex.spot;
    let distance = gap.norm();
    let cosine = -a.heading.dot(&b.heading);
    let is_ahead = gap.dot(&a.heading).min(-gap.dot(&b.heading)) > STRAIGHT_COSINE * distance;
    let is_exact = a.vertex.fidelity == Fidelity::Exact && b.vertex.fidelity == Fidelity::Exact;
    let depth_step = (a.vertex.depth - b.vertex.depth).abs() / seen.point_size(a.vertex.depth);
    let reach = match a.role {
        _ if (a.role, a.is_painted) != (b.role, b.is_painted) => return None,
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

/// It is of the kind of its longest part. A hint that carries on a real edge must not make a hint of that.
fn joined(parts: Vec<Run>, is_closed: bool) -> Option<Run> {
    let weight = |part: &Run| if part.kind == LineKind::Suggestive { 0.15 } else { 1.0 };
    let kind = match &parts[..] {
        [only] => only.kind,
        _ => parts.iter().max_by_key(|part| (weight(part) * part.length()).to_bits())?.kind,
    };
    let more: usize = parts.iter().skip(1).map(|part| part.vertices.len() + 1).sum();
    let mut parts = parts.into_iter();
    let mut whole = Run { kind, ..parts.next()? };
    whole.vertices.reserve(more);
    for part in parts {
        let joint = joint(&end_of(&whole, 1), &end_of(&part, 0));
        whole.vertices.pop();
        whole.vertices.extend(joint);
        whole.vertices.extend(&part.vertices[1..]);
        whole.is_cut[1] = part.is_cut[1];
        whole.grain = whole.grain.max(part.grain);
        whole.is_sketched &= part.is_sketched;
    }
    if is_closed {
        let joint = joint(&end_of(&whole, 1), &end_of(&whole, 0));
        whole.vertices.pop();
        whole.vertices.extend(joint);
        whole.vertices[0] = *whole.end(1);
        (whole.is_closed, whole.is_cut) = (true, [false; 2]);
    }
    Some(whole)
}

/// The vertices that take the place of two ends.
fn joint(a: &End, b: &End) -> Vec<RunVertex> {
    let gap = b.vertex.spot - a.vertex.spot;
    let middle = a.vertex.towards(&b.vertex, 0.5);
    if -a.heading.dot(&b.heading) > STRAIGHT_COSINE {
        // Two ruled edges may meet at a corner that the view makes shallow.
        let is_exact = a.vertex.fidelity == Fidelity::Exact && b.vertex.fidelity == Fidelity::Exact;
        let is_corner =
            a.vertex.is_corner || b.vertex.is_corner || is_exact && -a.course.dot(&b.course) < STRAIGHT_COSINE;
        return if gap.norm() > STEP / 2.0 {
            vec![a.vertex, middle, b.vertex]
        } else {
            vec![RunVertex { is_corner, ..middle }]
        };
    }
    let crossing = a.vertex.spot + a.heading * gap.perp(&b.heading) / a.heading.perp(&b.heading);
    let spot = if (crossing - middle.spot).norm() < REACH { crossing } else { middle.spot };
    // Between two noisy ends of one surface, the turn is only noise.
    let is_noise =
        a.vertex.fidelity == Fidelity::Noisy && b.vertex.fidelity == Fidelity::Noisy && a.role != Role::Outline;
    vec![RunVertex { spot, is_corner: !is_noise, ..middle }]
}

#[test]
fn only_a_short_tail_past_a_shallow_fork_is_left_off() {
    let scene = crate::testing::scene(crate::testing::cube(), "");
    let seen = scene.settings.common.surface.mesh_view(&scene.model.mesh, scene.view(1.0));
    let straight = |kind: LineKind, start: f32, degrees: f32, length: usize| {
        let vertex = |index: usize| RunVertex {
            spot: Vec2::new(start, 0.0)
                + Vec2::new(degrees.to_radians().cos(), degrees.to_radians().sin()) * index as f32,
            depth: 1.0,
            origin: Default::default(),
            weight: 1.0,
            overlap: 1.0,
            outward: Vec2::zeros(),
            fidelity: Fidelity::Exact,
            is_corner: false,
        };
        let (role, vertices, is_cut) = (Role::Inner, (0..=length).map(vertex).collect(), [false; 2]);
        Run { kind, role, vertices, is_closed: false, is_cut, leeway: 0.0, grain: 0.0, is_sketched: false }
    };
    let lengths_with_a_branch = |at: f32, degrees: f32| {
        let runs = vec![straight(LineKind::Silhouette, 0.0, 0.0, 60), straight(LineKind::Crease, at, degrees, 40)];
        Vec::from_iter(link(runs, &seen, true).iter().map(|run| run.length().round()))
    };
    assert!(matches!(lengths_with_a_branch(52.0, 25.0)[..], [91.0..=93.0]));
    assert_eq!([lengths_with_a_branch(52.0, 90.0), lengths_with_a_branch(30.0, 25.0)], [[60.0, 40.0]; 2]);
}
