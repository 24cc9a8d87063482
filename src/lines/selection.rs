//! The one selection. Runs are taken in the order of their score. Each loses the stretches that run close beside a line
//! already taken, and what is left of it is kept if that still scores enough (Grabli and others 2004, "causal density").
//!
//! A line thins away before it goes, so that none pops as the model turns.

use rayon::prelude::*;

use super::density::Density;
use super::grid::Grid;
use super::policy::{Context, Rule, fade, interest};
use super::run::{Role, Run, STEP, keep_brief_gaps};
use super::{LineKind, LineStyle, Vec2};
use crate::geometry::{ease, mix};

/// The policy's lengths are for a pen of this width. They grow with a wider one.
const USUAL_WIDTH: f32 = 2.2;
/// An end this near to another line is not in the open.
const TOUCHING: f32 = 2.6;
/// About 37°.
const PARALLEL_COSINE: f32 = 0.8;

/// The runs that are drawn.
pub struct Selected {
    pub runs: Vec<Run>,
    /// Of all their vertices.
    vertices: Grid<Neighbour>,
    /// Multiplies the policy's lengths.
    pub unit: f32,
}

/// A vertex as those near it see it.
pub struct Neighbour {
    heading: Vec2,
    pub run: u32,
    pub index: u32,
}

/// How busy the picture is round each spot, before any line is left out.
struct Crowds {
    of_lines: Density,
    /// Many short painted lines together are a pattern.
    of_scraps: Density,
}

pub fn select(mut runs: Vec<Run>, LineStyle { settings, detail, .. }: LineStyle) -> (Selected, Density) {
    /// The mean crowding over which the whole pen shrinks to this share.
    const BUSY: [f32; 2] = [0.08, 0.3];
    const FINEST_PEN: f32 = 0.68;
    let pen = (settings.width / USUAL_WIDTH).max(0.5);
    let crowds = Crowds::of(if settings.thin { &runs } else { &[] }, pen);
    let fineness = mix(1.0, FINEST_PEN, ease(BUSY[0], BUSY[1], crowds.of_lines.mean_crowding(&runs)));
    let unit = pen * fineness;
    let score = |run: &Run, context: Context| {
        let interest = if run.role == Role::Inner { interest(detail) } else { 1.0 };
        interest * Rule::of(run).score(run, context, crowds.round(run)) / unit.min(1.0)
    };
    let is_worth_it =
        |run: &Run, score: f32| score > 1.0 || !settings.tidy || run.role == Role::Outline && run.length() > 0.5;

    let hopeful = runs.par_drain(..).filter(|run| is_worth_it(run, score(run, Context::Joined)));
    let mut ranked: Vec<(f32, Run)> = hopeful.map(|run| (score(&run, Context::Unknown), run)).collect();
    // Form comes before paint, or a fold and the shadow that is painted in it would take turns.
    ranked.sort_by_cached_key(|(score, run)| (run.role, run.kind == LineKind::Painted, !score.to_bits()));
    let mut selected = Selected { runs: Vec::new(), vertices: Grid::new(2.0 * unit), unit };
    // One side of a thin tube is the other's neighbour, though they are one loop.
    let mut outlines = Grid::new(2.0 * unit);
    for (number, (_, run)) in ranked.into_iter().enumerate() {
        if run.role == Role::Outline {
            insert(&mut outlines, &run, number);
        }
        let parts = if settings.thin { selected.clear_parts(run, (&outlines, number), &crowds) } else { vec![run] };
        for mut part in parts {
            let score = score(&part, selected.context_of(&part));
            if is_worth_it(&part, score) {
                let share = if settings.tidy && part.role != Role::Outline { fade(&part, score) } else { 1.0 };
                part.vertices.iter_mut().for_each(|vertex| vertex.weight *= share);
                insert(&mut selected.vertices, &part, selected.runs.len());
                selected.runs.push(part);
            }
        }
    }
    if settings.thin {
        selected.runs.par_iter_mut().for_each(|run| lighten(run, &crowds.of_lines, unit, fineness));
    }
    (selected, crowds.of_lines)
}

fn insert(grid: &mut Grid<Neighbour>, run: &Run, number: usize) {
    for (index, vertex) in run.vertices.iter().enumerate() {
        grid.insert(vertex.spot, Neighbour { heading: run.heading(index), run: number as u32, index: index as u32 });
    }
}

/// A busy drawing has a finer pen, and finer still where its lines crowd.
fn lighten(run: &mut Run, density: &Density, unit: f32, fineness: f32) {
    /// A small hole or a crumb has a finer outline, down to this share.
    const SMALL_LOOPS: [f32; 2] = [20.0, 110.0];
    const FINEST_LOOP: f32 = 0.45;
    /// The shares of an inner line's weight and of its overlap that are left in a crowd.
    const IN_A_CROWD: [f32; 2] = [0.8, 0.6];
    if run.role == Role::Outline {
        let is_alone = run.is_closed || run.grain > 0.0;
        let size = if is_alone { ease(SMALL_LOOPS[0], SMALL_LOOPS[1], run.length() / unit) } else { 1.0 };
        run.vertices.iter_mut().for_each(|vertex| vertex.weight *= fineness.sqrt() * mix(FINEST_LOOP, 1.0, size));
    } else if run.role == Role::Inner {
        for vertex in &mut run.vertices {
            let crowding = density.crowding_at(vertex.spot);
            vertex.weight *= fineness * mix(1.0, IN_A_CROWD[0], crowding);
            vertex.overlap *= mix(1.0, IN_A_CROWD[1], crowding);
        }
    }
}

impl Crowds {
    fn of(runs: &[Run], unit: f32) -> Self {
        /// The sides of the cells over which each is measured.
        const CELL_SIDES: [f32; 2] = [6.0, 24.0];
        const LONGEST_SCRAP: f32 = 30.0;
        let seen = runs.iter().filter(|run| run.role != Role::Hidden);
        let scraps = seen.clone().filter(|run| run.kind == LineKind::Painted && run.length() < LONGEST_SCRAP * unit);
        Self { of_lines: Density::of(seen, CELL_SIDES[0], unit), of_scraps: Density::of(scraps, CELL_SIDES[1], unit) }
    }

    /// From 0 to 1.
    fn round(&self, run: &Run) -> f32 {
        /// Length of line per area: where scraps begin to be a pattern, and where they are one.
        const PATTERN: [f32; 2] = [0.07, 0.12];
        let middle = run.vertices[run.vertices.len() / 2].spot;
        let of_pattern = if run.kind == LineKind::Painted { self.of_scraps.at(middle) } else { 0.0 };
        // A whole shape reads better there than a scrap of one.
        let share = if run.is_closed { 0.6 } else { 1.0 };
        self.of_lines.crowding_at(middle).max(share * ease(PATTERN[0], PATTERN[1], of_pattern))
    }
}

impl Selected {
    /// The vertices of the lines that pass within `reach` of a spot.
    pub fn touching(&self, spot: Vec2, reach: f32) -> impl Iterator<Item = &Neighbour> {
        self.vertices.about(spot, Vec2::repeat(reach + STEP / 2.0)).filter_map(move |(place, other)| {
            let (offset, heading) = (spot - place, other.heading);
            let along = (offset.dot(&heading).abs() - STEP / 4.0).max(0.0);
            (Vec2::new(along, offset.perp(&heading)).norm_squared() < reach * reach).then_some(other)
        })
    }

    fn context_of(&self, run: &Run) -> Context {
        let is_loose = |&which: &usize| {
            !run.is_cut[which] && self.touching(run.end(which).spot, TOUCHING * self.unit).next().is_none()
        };
        let count = if run.is_closed { 0 } else { (0..2).filter(is_loose).count() };
        [Context::Joined, Context::OneEndLoose, Context::BothEndsLoose][count]
    }

    /// The stretches of a run that keep their clearance. `own` has its vertices under that number, if it is an outline.
    fn clear_parts(&self, mut run: Run, own: (&Grid<Neighbour>, usize), crowds: &Crowds) -> Vec<Run> {
        /// A line is gone at this share of its clearance.
        const GONE: f32 = 0.55;
        /// In a crowd: the longest stretch over which two lines may merge.
        const SHORTEST_MERGE: f32 = 5.0;
        /// In vertices.
        const STEADYING_REACH: usize = 1;
        let (rule, unit) = (Rule::of(&run), self.unit);
        let clearance = rule.clearance * unit;
        // The outline's own width takes up some of the space beside it.
        let taken = if run.role == Role::Outline { 0.0 } else { USUAL_WIDTH / 3.0 * unit };
        let presence_at = |index: usize| {
            let mut spacing = f32::INFINITY;
            for (gap, other) in beside(&self.vertices, &run, index, clearance + taken) {
                let theirs = &self.runs[other.run as usize];
                if !is_same_edge([(&run, index), (theirs, other.index as usize)]) {
                    spacing = spacing.min(if theirs.role == Role::Outline { gap - taken } else { gap });
                }
            }
            if run.role == Role::Outline {
                let is_earlier = |other: &Neighbour| other.run as usize == own.1 && (other.index as usize) < index;
                let earlier = beside(own.0, &run, index, clearance).filter(|(_, other)| is_earlier(other));
                let apart = earlier.filter(|(_, other)| comes_back(&run, index, other, clearance));
                spacing = apart.fold(spacing, |spacing, (gap, _)| spacing.min(gap));
            }
            ease(GONE * clearance, clearance, spacing)
        };
        let mut presences: Vec<f32> = (0..run.vertices.len()).map(presence_at).collect();
        if presences.iter().all(|&presence| presence == 1.0) {
            return vec![run];
        }
        let mut is_kept = steadied(&presences);
        keep_brief_gaps(&mut is_kept, |step| {
            unit * mix(rule.longest_merge, SHORTEST_MERGE, crowds.of_lines.crowding_at(run.vertices[step].spot))
        });
        if run.role != Role::Outline {
            run.blur(&mut presences, STEADYING_REACH);
            run.vertices.iter_mut().zip(presences).for_each(|(vertex, it)| vertex.weight *= mix(0.5, 1.0, it));
        }
        run.keeping(&is_kept).collect()
    }

    /// From a vertex of a run to the nearest line beside it that is as important. Infinite beyond `reach`.
    pub fn spacing(&self, number: usize, index: usize, reach: f32) -> f32 {
        let run = &self.runs[number];
        let counts = |other: &Neighbour| match &self.runs[other.run as usize] {
            _ if other.run as usize == number => comes_back(run, index, other, reach),
            theirs => theirs.role <= run.role && !is_same_edge([(run, index), (theirs, other.index as usize)]),
        };
        let gaps = beside(&self.vertices, run, index, reach).filter(|(_, other)| counts(other));
        gaps.fold(f32::INFINITY, |spacing, (gap, _)| spacing.min(gap))
    }
}

/// The vertices that lie abreast of one and run the same way, within `reach`, each with its distance.
#[inline]
fn beside<'a>(
    grid: &'a Grid<Neighbour>,
    run: &Run,
    index: usize,
    reach: f32,
) -> impl Iterator<Item = (f32, &'a Neighbour)> + use<'a> {
    const ABREAST: f32 = 0.55 * STEP;
    let (spot, heading) = (run.vertices[index].spot, run.heading(index));
    let strip = heading.abs() * ABREAST + Vec2::new(heading.y, heading.x).abs() * reach;
    grid.about(spot, strip).filter_map(move |(place, other)| {
        let (offset, is_parallel) = (place - spot, other.heading.dot(&heading).abs() > PARALLEL_COSINE);
        let is_beside = (offset.dot(&heading).abs() < ABREAST) & (offset.perp(&heading).abs() < reach) & is_parallel;
        is_beside.then(|| (offset.perp(&other.heading).abs(), other))
    })
}

/// A run is its own neighbour where it comes back, or round again.
fn comes_back(run: &Run, index: usize, other: &Neighbour, reach: f32) -> bool {
    let along = (other.index as usize).abs_diff(index);
    let steps_apart = if run.is_closed { along.min(run.vertices.len().abs_diff(along)) } else { along };
    (steps_apart as f32 > 3.0 * reach || steps_apart > 0 && other.heading.dot(&run.heading(index)) < 0.0)
        && !is_same_edge([(run, index), (run, other.index as usize)])
}

/// Where two stretches of outline overlap, neither is in the other's way.
fn is_same_edge([(run, index), (other, other_index)]: [(&Run, usize); 2]) -> bool {
    [run.role, other.role] == [Role::Outline; 2] && {
        let (a, b) = (&run.vertices[index], &other.vertices[other_index]);
        a.outward.dot(&b.outward) > 0.0 && (a.spot - b.spot).perp(&run.heading(index)).abs() < STEP / 2.0
    }
}

/// Which steps of a run are drawn, given how present each of its vertices may be.
fn steadied(presences: &[f32]) -> Vec<bool> {
    const LEAST_PRESENCE: f32 = 0.3;
    let steps: Vec<f32> = presences.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect();
    let mut is_kept = Vec::with_capacity(steps.len());
    for stretch in steps.chunk_by(|a, b| (*a < 1.0) == (*b < 1.0)) {
        let is_present = |presence: f32| presence > LEAST_PRESENCE;
        // A line that runs beside another is drawn or left out all the way, and not in dashes.
        let flickers = stretch.chunk_by(|&a, &b| is_present(a) == is_present(b)).count() > 3;
        let mean = stretch.iter().sum::<f32>() / stretch.len() as f32;
        is_kept.extend(stretch.iter().map(|&presence| is_present(if flickers { mean } else { presence })));
    }
    is_kept
}
