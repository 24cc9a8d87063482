//! Steadies a run: noise is blurred away, and the facets of a round form become one curve. Corners stay.

use super::LineKind;
use super::Vec2;
use super::polyline::{self, bezier, direction};
use super::run::{Fidelity, Run, RunVertex, STEP};
use crate::geometry::ease;

/// Bends smaller than this, in points, are dropped before the curve is laid through the rest.
const TOLERANCE: f32 = 0.15;
/// How far a curve may stand off the facet that it spans, in points.
const MOST_BULGE: f32 = 2.0;
/// A stretch this many times longer than the next is a straight line that runs into a curve.
const STRAIGHT_RATIO: f32 = 3.5;

pub fn smooth(run: &mut Run) {
    blur_noise(run);
    let spots = run.spots();
    let knots = without_stubs(run, polyline::simplified(&spots, TOLERANCE, |index| run.vertices[index].is_corner));
    let headings: Vec<Option<Vec2>> = (0..knots.len()).map(|number| heading_at(run, &knots, number)).collect();
    draw_in(run, &knots, &headings);
    let mut vertices = Vec::with_capacity(run.vertices.len());
    for (number, pair) in knots.windows(2).enumerate() {
        let span = &run.vertices[pair[0]..=pair[1]];
        vertices.push(RunVertex { is_corner: headings[number].is_none(), ..span[0] });
        vertices.extend(curve_along(span, [headings[number], headings[number + 1]]));
    }
    vertices.push(RunVertex { is_corner: headings[knots.len() - 1].is_none(), ..*run.end(1) });
    run.vertices = vertices;
}

fn blur_noise(run: &mut Run) {
    /// In points: how far a vertex may move, where it must stay on an edge and where it need not.
    const MOST_SHIFTS: [f32; 2] = [0.7, 2.0];
    const PASSES: [usize; 2] = [4, 6];
    let is_loose = usize::from(matches!(run.kind, LineKind::Ridge | LineKind::Suggestive));
    /// In points. Stairs larger than this are the shape itself.
    const COARSEST_GRAIN: f32 = 12.0;
    let grain = if run.grain < COARSEST_GRAIN { run.grain } else { 0.0 };
    let passes = PASSES[is_loose].max((4.0 * (grain / (STEP / 2.0)).powi(2)) as usize);
    let most_shift = MOST_SHIFTS[is_loose].max(0.6 * grain);
    let is_free = |vertex: &RunVertex| vertex.fidelity == Fidelity::Noisy && !vertex.is_corner;
    if !run.vertices.iter().any(is_free) {
        return;
    }
    let mut spots = run.spots();
    let last = spots.len() - 1;
    for _ in 0..passes {
        let old = spots.clone();
        for index in (usize::from(!run.is_closed)..last).filter(|&index| is_free(&run.vertices[index])) {
            let before = old[index.checked_sub(1).unwrap_or(last - 1)];
            let shift = (before + old[index + 1]) / 4.0 + old[index] / 2.0 - run.vertices[index].spot;
            spots[index] = run.vertices[index].spot + shift.cap_magnitude(most_shift);
        }
        if run.is_closed {
            spots[last] = spots[0];
        }
    }
    run.vertices.iter_mut().zip(spots).for_each(|(vertex, spot)| vertex.spot = spot);
}

/// An edge of a round form that is seen end on is a stub between two facets. It would put a kink in their curve.
fn without_stubs(run: &Run, knots: Vec<usize>) -> Vec<usize> {
    /// About 30°.
    const GENTLE_COSINE: f32 = 0.86;
    let is_stub = |four: &[usize]| {
        let vertices = [0, 1, 2, 3].map(|k| run.vertices[four[k]]);
        let [before, stub, after] = [0, 1, 2].map(|k| vertices[k + 1].spot - vertices[k].spot);
        vertices[1..3].iter().all(|vertex| vertex.fidelity == Fidelity::Faceted && !vertex.is_corner)
            && STRAIGHT_RATIO * stub.norm() < before.norm().min(after.norm())
            && polyline::distance_to_segment(vertices[2].spot, [vertices[1].spot, vertices[3].spot])
                .max(polyline::distance_to_segment(vertices[1].spot, [vertices[0].spot, vertices[2].spot]))
                < MOST_BULGE
            && before.normalize().dot(&after.normalize()) > GENTLE_COSINE
    };
    let last = knots.len() - 1;
    let round =
        if run.is_closed && last > 3 { [&knots[last - 1..last], &knots, &knots[1..2]].concat() } else { knots.clone() };
    let within = |four: &[usize]| if four[2] == knots[last] { four[1] } else { four[2] };
    let mut needless: Vec<usize> = round.windows(4).filter(|four| is_stub(four)).map(within).collect();
    needless.sort_unstable();
    knots.into_iter().filter(|knot| needless.binary_search(knot).is_err()).collect()
}

/// Moves the knots in by part of the curve's bulge, so that it runs as much within the facets as without.
fn draw_in(run: &mut Run, knots: &[usize], headings: &[Option<Vec2>]) {
    const SHARE: f32 = 0.4;
    let bulge = |number: usize| {
        let ends = [number, number + 1].map(|number| run.vertices[knots[number]].spot);
        bezier(controls(ends, [headings[number], headings[number + 1]]), 0.5) - (ends[0] + ends[1]) / 2.0
    };
    let bulges: Vec<Vec2> = (0..knots.len() - 1).map(bulge).collect();
    for (number, &knot) in knots.iter().enumerate().filter(|&(number, _)| headings[number].is_some()) {
        let [before, after] = [number + bulges.len() - 1, number].map(|number| bulges[number % bulges.len()]);
        run.vertices[knot].spot -= SHARE * (before + after) / 2.0;
    }
}

/// The unit tangent at one of the knots, or `None` at a corner or an end.
fn heading_at(run: &Run, knots: &[usize], number: usize) -> Option<Vec2> {
    /// About 50°, between two long stretches of a round form; and 100°, anywhere.
    const CORNER_COSINE: f32 = 0.64;
    const CUSP_COSINE: f32 = -0.17;
    /// In points.
    const LONG: f32 = 3.0;

    let last = knots.len() - 1;
    let is_end = number == 0 || number == last;
    if is_end && (!run.is_closed || last < 2) {
        return None;
    }
    let around = if is_end { [last - 1, 0, 1] } else { [number - 1, number, number + 1] };
    let [before, here, after] = around.map(|number| run.vertices[knots[number]]);
    let [arriving, leaving] = [direction(before.spot, here.spot), direction(here.spot, after.spot)];
    let [behind, ahead] = [before, after].map(|vertex| (vertex.spot - here.spot).norm());
    let is_between_facets = here.fidelity != Fidelity::Exact && behind.min(ahead) > LONG;
    if here.is_corner || arriving.dot(&leaving) < if is_between_facets { CORNER_COSINE } else { CUSP_COSINE } {
        return None;
    }
    match behind / ahead {
        ratio if ratio > STRAIGHT_RATIO => Some(arriving),
        ratio if ratio < 1.0 / STRAIGHT_RATIO => Some(leaving),
        // As on the circle through the three.
        _ => (arriving * ahead + leaving * behind).try_normalize(1e-9),
    }
}

/// Of the cubic between two ends that has these headings.
fn controls([from, to]: [Vec2; 2], headings: [Option<Vec2>; 2]) -> [Vec2; 4] {
    let (chord, length) = (direction(from, to), (to - from).norm());
    // A handle is a third of the chord, and the curve stands off by three quarters of what its handles do.
    let most = MOST_BULGE / 0.75;
    // A facet far too large to round off stays straight.
    let handle = |heading: Option<Vec2>| {
        let sideways = heading.map_or(Vec2::zeros(), |heading| heading - chord * heading.dot(&chord)) * length / 3.0;
        chord * length / 3.0 + sideways.cap_magnitude(most) * ease(3.0 * most, 1.5 * most, sideways.norm())
    };
    [from, from + handle(headings[0]), to - handle(headings[1]), to]
}

/// The vertices between the two ends of a span.
fn curve_along(span: &[RunVertex], headings: [Option<Vec2>; 2]) -> impl Iterator<Item = RunVertex> {
    let controls = controls([span[0].spot, span[span.len() - 1].spot], headings);
    // A chord strays from a curve by less with the square of their number.
    const MOST_SAG: f32 = 0.02;
    let bend = (controls[0] + controls[3] - controls[1] - controls[2]).norm() * 3.0 / 8.0;
    let count = ((controls[3] - controls[0]).norm() / STEP).max((bend / MOST_SAG).sqrt()) as usize + 1;
    (1..count).map(move |step| {
        let share = step as f32 / count as f32;
        let place = share * (span.len() - 1) as f32;
        let index = (place as usize).min(span.len() - 2);
        RunVertex { spot: bezier(controls, share), ..span[index].towards(&span[index + 1], place - index as f32) }
    })
}
