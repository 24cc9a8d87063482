//! Cuts the candidate curves into runs: outline, inner line, and hidden.
//!
//! Stretches that the reference picture culls are passed over. The rest is cut into short steps, and each step takes the
//! finding at its middle, which no corner can confuse. Where two findings differ, bisection places the run's end.

mod finding;
mod runs;

use rayon::prelude::*;

use super::candidates::{Candidates, Origin};
use super::faces::Faces;
use super::polyline::{bounds, direction, left_of};
use super::run::{Fidelity, Role, Run, RunVertex, STEP};
use super::{LineKind, LineStyle, MeshView, Reference, Vec2};
use crate::geometry::{Point, mix};
use crate::mesh::Parts;
use crate::mesh::analysis::curve::{Curve, CurvePoint};
use crate::mesh::analysis::outline::Outline;
use finding::Finding;

/// In points: the most between two tests, so that a thin bar still hides what passes behind it.
const TEST_STEP: f32 = STEP / 2.0;
/// In points. The vertices of a dense curve are at least this far apart, except at corners.
const LEAST_STEP: f32 = 1.0;

/// A point of a curve, on the mesh and in view space.
#[derive(Clone, Copy)]
struct Placed {
    position: Point,
    view: Point,
}

/// From one vertex to the next.
#[derive(Clone, Copy)]
struct Step {
    on: [u32; 2],
    length: f32,
    finding: Finding,
    /// It ends within a straight segment, where a run needs only every second vertex.
    is_spare: bool,
}

struct Cutter<'a> {
    group: &'a Candidates,
    reference: &'a Reference<'a>,
    seen: &'a MeshView<'a>,
    faces: &'a Faces,
    outline: &'a Outline,
    parts: &'a Parts,
    style: LineStyle<'a>,
    /// How far to the side the curves may be of the edge that they stand for, in points.
    leeway: f32,
    /// Of the curve in hand: it is dashed where it is hidden, and it goes round a sliver.
    shows_hidden: bool,
    is_sliver: bool,
    /// The unbroken stretch in hand, which has a vertex more than steps, and whether it came out from behind something.
    vertices: Vec<RunVertex>,
    steps: Vec<Step>,
    begins_cut: bool,
    /// The last look to the sides, which also serves the step after it.
    last_look: Option<Finding>,
    runs: Vec<Run>,
}

pub fn cut(groups: &[Candidates], reference: &Reference, faces: &Faces, parts: &Parts, style: LineStyle) -> Vec<Run> {
    const CURVES_FOR_A_TASK: usize = 64;
    let outline = reference.seen.mesh.outline();
    let cut_all = |(group, curves): (&Candidates, &[Curve])| {
        let leeway = match group.origin {
            Origin::Contour => 0.9,
            Origin::Facets => 0.3,
            Origin::Placed | Origin::Measured => 0.05,
        };
        let mut cutter = Cutter {
            group,
            reference,
            seen: reference.seen,
            faces,
            outline: &outline,
            parts,
            style,
            leeway,
            shows_hidden: false,
            is_sliver: false,
            vertices: Vec::new(),
            steps: Vec::new(),
            begins_cut: false,
            last_look: None,
            runs: Vec::new(),
        };
        curves.iter().for_each(|curve| cutter.follow(curve));
        cutter.runs
    };
    let tasks = groups.iter().flat_map(|group| group.curves.chunks(CURVES_FOR_A_TASK).map(move |some| (group, some)));
    tasks.collect::<Vec<_>>().into_par_iter().with_max_len(1).flat_map_iter(cut_all).collect()
}

impl Placed {
    fn towards(&self, other: &Self, share: f32) -> Self {
        Self { position: self.position.lerp(&other.position, share), view: self.view.lerp(&other.view, share) }
    }
}

impl Cutter<'_> {
    fn follow(&mut self, curve: &Curve) {
        let (seen, points) = (self.seen, &curve.points);
        self.shows_hidden = self.style.settings.hidden && self.is_dashed(points[0].triangles[0] as usize);
        self.is_sliver = self.group.kind == LineKind::Silhouette && self.goes_round_a_sliver(points);
        let place = |point: &CurvePoint| Placed { position: point.position, view: seen.place(point.position) };
        let mut start = None;
        for (index, point) in points.iter().enumerate().skip(1) {
            if !point.triangles.iter().all(|&triangle| self.faces.is_searched(triangle as usize)) {
                self.end_stretch(true);
                start = None;
                continue;
            }
            let (from, to) = (*start.get_or_insert_with(|| place(&points[index - 1])), place(point));
            let is_corner = || self.group.origin == Origin::Placed && turns_sharply(curve, index);
            let least = LEAST_STEP * seen.point_size(-to.view.z);
            // A long edge must begin at its own corner, or all of it would be off the surface.
            let is_near = |other: &CurvePoint| (other.position - point.position).norm() < STEP / LEAST_STEP * least;
            let is_spare = || points.get(index + 1).is_some_and(is_near) && !is_corner();
            if (to.view - from.view).norm_squared() < least * least && is_spare() {
                continue;
            }
            self.add([from, to], point);
            if let Some(last) = self.vertices.last_mut().filter(|last| last.fidelity == Fidelity::Exact) {
                last.is_corner = turns_sharply(curve, index);
            }
            start = Some(to);
        }
        self.end_stretch(false);
    }

    /// Rounding may have tipped that over.
    fn goes_round_a_sliver(&self, points: &[CurvePoint]) -> bool {
        const MOST_POINTS: usize = 5;
        /// In radii.
        const HIGHEST: f32 = 0.002;
        let is_a_sliver = |&triangle: &u32| {
            let [a, b, c] = self.seen.mesh.corners(triangle as usize);
            let longest = (b - a).norm_squared().max((c - b).norm_squared()).max((a - c).norm_squared());
            (b - a).cross(&(c - a)).norm_squared() < HIGHEST * HIGHEST * longest
        };
        points.len() <= MOST_POINTS && points[1..].iter().all(|point| point.triangles.iter().any(is_a_sliver))
    }

    /// Only the lines of the form are, and not those that are noise on a scan.
    fn is_dashed(&self, triangle: usize) -> bool {
        let Candidates { kind, origin, .. } = *self.group;
        let is_noise = self.outline.is_sculpted(triangle) && self.style.settings.smooth && origin == Origin::Facets;
        matches!(kind, LineKind::Silhouette | LineKind::Boundary | LineKind::Crease | LineKind::Ridge) && !is_noise
    }

    /// A wall that the eye looks in through still leaves its foot on the floor.
    fn has_its_surfaces(&self, point: &CurvePoint) -> bool {
        let [a, b] = point.triangles.map(|triangle| triangle as usize);
        match [self.faces.is_drawn(a), self.faces.is_drawn(b)] {
            [true, true] => true,
            [false, false] => false,
            _ => self.seen.mesh.is_a_wall(a) && self.seen.mesh.is_a_wall(b),
        }
    }

    /// A long segment is halved, so that more of it is culled.
    fn add(&mut self, [mut from, mut to]: [Placed; 2], on: &CurvePoint) {
        /// In points.
        const LONGEST: f32 = 32.0;
        /// In radii. A twist bends a straight edge, and close to the eye rounding stops the halving.
        const LONGEST_TWISTED: f32 = 0.02;
        const SHORTEST_HALVED: f32 = 1e-5;
        let (seen, near) = (self.seen, self.seen.view.near);
        let squared = (to.position - from.position).norm_squared();
        if seen.view.deform.twist_radians != 0.0 && squared > LONGEST_TWISTED * LONGEST_TWISTED {
            let position = from.position.lerp(&to.position, 0.5);
            let middle = Placed { position, view: seen.place(position) };
            self.add([from, middle], on);
            return self.add([middle, to], on);
        }
        let clearances = [-from.view.z - near, -to.view.z - near];
        match [clearances[0] < 0.0, clearances[1] < 0.0] {
            [false, false] => {}
            [true, true] => return self.end_stretch(false),
            [is_first, _] => {
                let mut clipped = from.towards(&to, clearances[0] / (clearances[0] - clearances[1]));
                clipped.view.z = -near;
                if is_first { from = clipped } else { to = clipped }
            }
        }
        let spots = [seen.spot(from.view), seen.spot(to.view)];
        let nearest = -from.view.z.max(to.view.z);
        if self.reference.culls(bounds(spots[0], spots[0], spots[1]), nearest, self.shows_hidden) {
            return self.end_stretch(true);
        }
        let length = (spots[1] - spots[0]).norm();
        if length > LONGEST && squared > SHORTEST_HALVED * SHORTEST_HALVED {
            let middle = from.towards(&to, 0.5);
            self.add([from, middle], on);
            self.add([middle, to], on);
        } else if self.group.are_fixed && !self.has_its_surfaces(on) {
            self.end_stretch(false);
        } else {
            self.add_steps([from, to], spots, length.min(2.0 * LONGEST), on);
        }
    }

    fn add_steps(&mut self, ends: [Placed; 2], spots: [Vec2; 2], length: f32, on: &CurvePoint) {
        let (seen, triangle) = (self.seen, on.triangles[0] as usize);
        let fidelity = match self.group.origin {
            Origin::Contour | Origin::Measured => Fidelity::Noisy,
            _ if self.outline.is_sculpted(triangle) && self.style.settings.smooth => Fidelity::Noisy,
            Origin::Placed => Fidelity::Exact,
            Origin::Facets => Fidelity::Faceted,
        };
        let mut origins = [ends[0].position, ends[1].position];
        if self.style.settings.tremor > 0.0 {
            origins = origins.map(|position| seen.mesh.origin_of(triangle, position));
        }
        let depths = [-ends[0].view.z, -ends[1].view.z];
        let (near, far) = (seen.point_size(depths[0]), seen.point_size(depths[1]));
        let vertex_at = |along: f32| {
            // Equal steps in the picture are longer on the mesh where that is further off.
            let share = along * near / mix(far, near, along);
            RunVertex {
                spot: spots[0] + (spots[1] - spots[0]) * along,
                depth: mix(depths[0], depths[1], share),
                origin: origins[0] + (origins[1] - origins[0]) * share,
                weight: 1.0,
                overlap: 0.0,
                outward: Vec2::zeros(),
                fidelity,
                is_corner: false,
            }
        };
        if self.vertices.is_empty() {
            self.vertices.push(vertex_at(0.0));
        }
        let (count, across) = ((length / TEST_STEP) as u32 + 1, left_of(direction(spots[0], spots[1])));
        let share = (count as f32).recip();
        for step in 1..=count {
            let known = self.last_look.take();
            let finding = self.find(&vertex_at((step as f32 - 0.5) * share), across, on.triangles, known);
            // Where an outline ends matters too much to guess.
            self.last_look = Some(finding).filter(|it| known.is_none() && matches!(it.role, None | Some(Role::Inner)));
            self.steps.push(Step {
                on: on.triangles,
                length: length * share,
                finding,
                is_spare: step % 2 == 1 && step < count,
            });
            self.vertices.push(vertex_at(step as f32 * share));
        }
    }
}

/// Whether a curve has a corner at a point after its first.
fn turns_sharply(curve: &Curve, index: usize) -> bool {
    /// About 32°.
    const CORNER_COSINE: f32 = 0.85;
    let points = &curve.points;
    let Some(next) = points.get(index + 1).or_else(|| points.get(1).filter(|_| curve.is_closed())) else {
        return false;
    };
    let (step, onward) = (points[index].position - points[index - 1].position, next.position - points[index].position);
    onward.dot(&step) < CORNER_COSINE * (onward.norm_squared() * step.norm_squared()).sqrt()
}
