//! Runs as a pen draws them: three weights, ends that taper or stop short, and a tremor.

use rayon::prelude::*;

use super::grid::Grid;
use super::run::{Fidelity, Mark, Role, Run, STEP};
use super::{Hand, LineKind, LineSettings, Sight, Spot, polyline};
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
    pub spot: Spot,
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

struct Inked {
    run: usize,
    index: usize,
    depth: f32,
    width: f32,
}

pub fn ink(runs: Vec<Run>, sight: &Sight, hand: Hand) -> Vec<Stroke> {
    let widths: Vec<Vec<f32>> = runs.par_iter().map(|run| widths(run, hand.settings)).collect();
    let mut inked = Grid::new(STEP);
    for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.role != Role::Hidden) {
        for (index, (mark, &width)) in run.marks.iter().zip(&widths[number]).enumerate() {
            inked.insert(mark.spot, Inked { run: number, index, depth: mark.depth, width });
        }
    }
    let stroke = |(number, run): (usize, &Run)| {
        let point = |(mark, &width): (&Mark, &f32)| PenPoint {
            spot: mark.spot + tremor(mark.origin, hand),
            width,
            depth: mark.depth,
        };
        let points = run.marks.iter().zip(&widths[number]).map(point).collect();
        let stroke = Stroke { kind: run.kind, role: run.role, points, is_closed: run.is_closed };
        let endings = [0, 1].map(|which| ending(run, number, which, &inked, sight));
        stroke.ended(endings, run.end(0).fidelity == Fidelity::Exact, hand.settings)
    };
    let is_drawn = |(_, run): &(usize, &Run)| run.role != Role::Inner || hand.settings.inner_width > 0.0;
    runs.par_iter().enumerate().filter(is_drawn).filter_map(stroke).collect()
}

fn widths(run: &Run, settings: &LineSettings) -> Vec<f32> {
    /// As shares of the outline's width: the finest that crowding makes an outline and an inner line.
    const FINEST_OUTLINE: f32 = 0.3;
    const FINEST_INNER: f32 = 0.19;
    const HIDDEN: f32 = 0.3;
    const PAINTED: f32 = 0.85;
    /// In marks. A hand changes its pressure slowly, but must keep clear of a neighbour at once.
    const PRESSURE_REACH: usize = 8;
    const ROOM_REACH: usize = 3;

    let inner = settings.inner_width;
    let share_at = |mark: &Mark| match run.role {
        Role::Hidden => HIDDEN,
        Role::Outline => mark.weight.max(FINEST_OUTLINE),
        Role::Inner if run.kind == LineKind::Painted => mark.weight * inner * PAINTED,
        Role::Inner => mark.weight * mix(inner, (1.0 + inner) / 2.0, mark.overlap),
    };
    let mut widths: Vec<f32> = run.marks.iter().map(|mark| share_at(mark) * settings.width).collect();
    run.blur(&mut widths, PRESSURE_REACH);
    let finest = settings.width * if run.role == Role::Outline { FINEST_OUTLINE } else { FINEST_INNER };
    widths.iter_mut().zip(&run.marks).for_each(|(width, mark)| *width = width.min(mark.room.max(finest)));
    run.blur(&mut widths, ROOM_REACH);
    widths
}

fn ending(run: &Run, number: usize, which: usize, inked: &Grid<Inked>, sight: &Sight) -> Ending {
    /// In points.
    const TOUCHING: f32 = 1.7;
    const LEAST_DEPTH_STEP: f32 = 4.0;
    /// So many marks from its own end, a run counts as another line.
    const OWN_MARKS: usize = 4;

    let end = run.end(which);
    let is_at_the_edge = (end.spot.abs() - sight.half_size).max() >= 0.0;
    if run.is_closed || run.role != Role::Inner || is_at_the_edge {
        return Ending::Joined;
    }
    let is_other =
        |other: &&Inked| other.run != number || other.index.abs_diff(which * (run.marks.len() - 1)) > OWN_MARKS;
    let touched: Vec<&Inked> = inked.near(end.spot, TOUCHING).filter(is_other).collect();
    let is_nearer = |other: &&Inked| end.depth - other.depth > LEAST_DEPTH_STEP * sight.point_size(end.depth);
    match touched.iter().map(|other| other.width).reduce(f32::max) {
        None => Ending::Free,
        Some(width) if run.is_cut[which] && touched.iter().all(is_nearer) => Ending::Behind(width),
        Some(_) => Ending::Joined,
    }
}

/// Fixed to the mesh, so that it does not crawl as that turns and lines that meet stay joined.
fn tremor(position: Point, hand: Hand) -> Spot {
    if hand.settings.tremor == 0.0 {
        return Spot::zeros();
    }
    let (u, v) = (position.x + 0.6 * position.z, position.y + 0.37 * position.z);
    let wave =
        |cells: i32, axis: usize| perlin(u / 8.0, v / 8.0, [8 * cells; 2], 2 * u64::from(hand.seed) + axis as u64);
    Spot::from_fn(|axis, _| 2.0 * wave(6, axis) + wave(17, axis)) * hand.settings.tremor
}

impl Stroke {
    pub fn spots(&self) -> Vec<Spot> {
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
