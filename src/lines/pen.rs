//! Runs as a pen draws them: three weights, ends that taper or stop short, and a tremor.

use rayon::prelude::*;

use super::run::{Fidelity, Role, Run, RunVertex};
use super::selection::{Neighbour, Selected};
use super::{LineKind, LineSettings, LineStyle, MeshView, Vec2, polyline};
use crate::geometry::{Point, ease, mix};
use crate::textures::noise::perlin;

/// Of a hidden line, in points.
pub const DASH: f32 = 4.5;
pub const DASH_PERIOD: f32 = 9.0;

#[derive(Clone, Debug)]
pub struct Stroke {
    pub kind: LineKind,
    pub role: Role,
    /// At least two. A closed stroke repeats its first.
    pub points: Vec<PenPoint>,
    pub is_closed: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct PenPoint {
    pub spot: Vec2,
    /// In points.
    pub width: f32,
    /// In front of the eye.
    pub depth: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// In the open.
    Free,
    /// On another line, or at the picture's edge.
    Joined,
    /// Under a nearer line of this width.
    Behind(f32),
}

pub fn ink(selected: &Selected, seen: &MeshView, style: LineStyle) -> Vec<Stroke> {
    let (runs, settings) = (&selected.runs, style.settings);
    let widths: Vec<Vec<f32>> = (0..runs.len()).into_par_iter().map(|run| widths(selected, run, settings)).collect();
    let stroke = |(number, run): (usize, &Run)| {
        let point = |(vertex, &width): (&RunVertex, &f32)| PenPoint {
            spot: vertex.spot + tremor(vertex.origin, style),
            width,
            depth: vertex.depth,
        };
        let points = run.vertices.iter().zip(&widths[number]).map(point).collect();
        let stroke = Stroke { kind: run.kind, role: run.role, points, is_closed: run.is_closed };
        let endings = [0, 1].map(|which| ending(selected, &widths, number, which, seen));
        stroke.ended(endings, run.end(0).fidelity == Fidelity::Exact, settings)
    };
    let is_drawn = |(_, run): &(usize, &Run)| run.role != Role::Inner || settings.inner_width > 0.0;
    runs.par_iter().enumerate().filter(is_drawn).filter_map(stroke).collect()
}

fn widths(selected: &Selected, number: usize, settings: &LineSettings) -> Vec<f32> {
    /// The most that two lines side by side may be inked, as a share of their spacing.
    const MOST_COVER: f32 = 0.36;
    /// In points, for the usual pen.
    const FURTHEST_NEIGHBOUR: f32 = 6.0;
    /// As shares of the outline's width: the finest that crowding makes an outline and an inner line.
    const FINEST_OUTLINE: f32 = 0.3;
    const FINEST_INNER: f32 = 0.19;
    const HIDDEN: f32 = 0.3;
    const PAINTED: f32 = 0.85;
    /// In vertices. A hand changes its pressure slowly, but must keep clear of a neighbour at once.
    const PRESSURE_REACH: usize = 5;
    const ROOM_REACH: usize = 2;

    let (run, inner) = (&selected.runs[number], settings.inner_width);
    let share_at = |vertex: &RunVertex| match run.role {
        Role::Hidden => HIDDEN,
        Role::Outline => vertex.weight.max(FINEST_OUTLINE),
        Role::Inner if run.kind == LineKind::Painted => vertex.weight * inner * PAINTED,
        Role::Inner => vertex.weight * mix(inner, (1.0 + inner) / 2.0, vertex.overlap),
    };
    let mut widths: Vec<f32> = run.vertices.iter().map(|vertex| share_at(vertex) * settings.width).collect();
    run.blur(&mut widths, PRESSURE_REACH);
    let finest = settings.width * if run.role == Role::Outline { FINEST_OUTLINE } else { FINEST_INNER };
    let leaves_room = settings.thin && run.role != Role::Hidden;
    for (index, width) in widths.iter_mut().enumerate().filter(|(_, width)| leaves_room && **width > finest) {
        let reach = (*width / MOST_COVER).min(FURTHEST_NEIGHBOUR * selected.unit);
        *width = (MOST_COVER * selected.spacing(number, index, reach)).clamp(finest, *width);
    }
    run.blur(&mut widths, ROOM_REACH);
    widths
}

fn ending(selected: &Selected, widths: &[Vec<f32>], number: usize, which: usize, seen: &MeshView) -> Ending {
    /// In points.
    const TOUCHING: f32 = 1.7;
    const LEAST_DEPTH_STEP: f32 = 4.0;
    /// So many vertices from its own end, a run counts as another line.
    const OWN_VERTICES: usize = 3;

    let run = &selected.runs[number];
    let end = run.end(which);
    let is_at_the_edge = (end.spot.abs() - seen.half_size).max() >= 0.0;
    if run.is_closed || run.role != Role::Inner || is_at_the_edge {
        return Ending::Joined;
    }
    let is_other = |&(other, index): &(usize, usize)| match selected.runs[other].role {
        Role::Hidden => false,
        _ => other != number || index.abs_diff(which * (run.vertices.len() - 1)) > OWN_VERTICES,
    };
    let place = |other: &Neighbour| (other.run as usize, other.index as usize);
    let touched = || selected.touching(end.spot, TOUCHING).map(place).filter(is_other);
    let is_nearer = |(other, index): (usize, usize)| {
        end.depth - selected.runs[other].vertices[index].depth > LEAST_DEPTH_STEP * seen.point_size(end.depth)
    };
    match touched().map(|(other, index)| widths[other][index]).reduce(f32::max) {
        None => Ending::Free,
        Some(width) if run.is_cut[which] && touched().all(is_nearer) => Ending::Behind(width),
        Some(_) => Ending::Joined,
    }
}

/// Fixed to the mesh, so that it does not crawl as that turns and lines that meet stay joined.
fn tremor(position: Point, style: LineStyle) -> Vec2 {
    if style.settings.tremor == 0.0 {
        return Vec2::zeros();
    }
    let (u, v) = (position.x + 0.6 * position.z, position.y + 0.37 * position.z);
    let wave =
        |cells: i32, axis: usize| perlin(u / 8.0, v / 8.0, [8 * cells; 2], 2 * u64::from(style.seed) + axis as u64);
    Vec2::from_fn(|axis, _| 2.0 * wave(6, axis) + wave(17, axis)) * style.settings.tremor
}

impl Stroke {
    pub fn spots(&self) -> Vec<Vec2> {
        self.points.iter().map(|point| point.spot).collect()
    }

    /// `None` if the gaps leave nothing of it.
    fn ended(self, endings: [Ending; 2], is_ruled: bool, settings: &LineSettings) -> Option<Self> {
        /// As shares of the width.
        const FREE_TIP: f32 = 0.2;
        const TIP_BEHIND: f32 = 0.65;
        /// Of the taper's length, for a line that a ruler would draw.
        const RULED_TAPER: f32 = 0.4;
        const SHORTEST: f32 = 1.0;

        if endings == [Ending::Joined; 2] {
            return Some(self);
        }
        let gap = |ending: Ending| match ending {
            Ending::Behind(width) if settings.gap > 0.0 => {
                // A fine line has a fine gap, or small things would fall apart.
                let own = self.points[self.points.len() / 2].width;
                settings.gap * (2.0 * own / settings.width).min(1.0).powi(2) + (width + TIP_BEHIND * own) / 2.0
            }
            _ => 0.0,
        };
        let distances = polyline::distances(&self.spots());
        let [from, to] = [gap(endings[0]), distances[distances.len() - 1] - gap(endings[1])];
        let mut stroke = (to - from > SHORTEST).then(|| self.between(&distances, from, to))?;
        let taper = (settings.taper * if is_ruled { RULED_TAPER } else { 1.0 }).min((to - from) / 2.0);
        let narrowing = |ending: Ending, distance: f32| match ending {
            _ if taper == 0.0 => 1.0,
            Ending::Free => mix(FREE_TIP, 1.0, (distance / taper).clamp(0.0, 1.0).sqrt()),
            Ending::Behind(_) => mix(TIP_BEHIND, 1.0, ease(0.0, taper / 2.0, distance)),
            Ending::Joined => 1.0,
        };
        for (travelled, point) in polyline::distances(&stroke.spots()).into_iter().zip(&mut stroke.points) {
            point.width *= narrowing(endings[0], travelled) * narrowing(endings[1], to - from - travelled);
        }
        Some(stroke)
    }

    /// Itself, or its dashes if it is a hidden line.
    pub fn dashes(&self) -> Vec<Self> {
        if self.role != Role::Hidden {
            return vec![self.clone()];
        }
        let distances = polyline::distances(&self.spots());
        let length = distances[distances.len() - 1];
        let starts = (0..(length / DASH_PERIOD).ceil() as usize).map(|number| number as f32 * DASH_PERIOD);
        starts.map(|start| self.between(&distances, start, length.min(start + DASH))).collect()
    }

    /// The stretch between two lengths along it. `distances` are those of its points.
    fn between(&self, distances: &[f32], from: f32, to: f32) -> Self {
        let after = |distance: f32| distances.partition_point(|&other| other <= distance).clamp(1, distances.len() - 1);
        let at = |distance: f32| {
            let index = after(distance);
            let [a, b] = [self.points[index - 1], self.points[index]];
            let share = (distance - distances[index - 1]) / (distances[index] - distances[index - 1]).max(1e-9);
            PenPoint { spot: a.spot.lerp(&b.spot, share), width: mix(a.width, b.width, share), ..a }
        };
        let points = [&[at(from)], &self.points[after(from)..after(to)], &[at(to)]].concat();
        Self { points, is_closed: false, ..*self }
    }
}
