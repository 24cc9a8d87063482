//! Keeps detail from clogging: where lines crowd they get finer, and then the less important ones are left out.
//!
//! A line thins away before it goes, so that none pops as the model turns.

use rayon::prelude::*;

use super::density::Density;
use super::grid::Grid;
use super::run::{Role, Run, STEP, keep_brief_gaps};
use super::{LineKind, LineSettings, Spot, strays};
use crate::geometry::{ease, mix};

/// Lengths here are in points, for a pen of this width. They grow with a wider one.
const USUAL_WIDTH: f32 = 2.2;
/// How near to a more important line one may run.
const CLEARANCE: f32 = 2.8;
const PAINTED_CLEARANCE: f32 = 4.0;
/// The same for a line of relief or a suggestive contour, which would only say again what its neighbour does.
const SKETCHED_CLEARANCE: f32 = 9.0;
const HIDDEN_CLEARANCE: f32 = 7.0;
const SUGGESTIVE_CLEARANCE: f32 = 22.0;
/// The mean crowding over which the whole pen shrinks to this share.
const BUSY: [f32; 2] = [0.08, 0.3];
const FINEST_PEN: f32 = 0.68;
/// The most that two lines side by side may be inked, as a share of their spacing.
const MOST_COVER: f32 = 0.36;
/// Of a line that is partly left out, and of the gaps in it.
const SHORTEST_PART: f32 = 5.0;
const LONGEST_CONVERGENCE: f32 = 60.0;
const FURTHEST_NEIGHBOUR: f32 = 6.0;
/// About 37°.
const PARALLEL_COSINE: f32 = 0.8;

/// A mark as its neighbours see it.
struct Neighbour {
    spot: Spot,
    heading: Spot,
    outward: Spot,
    role: Role,
    run: usize,
    index: usize,
}

struct Neighbours {
    grid: Grid<Neighbour>,
    /// Only the marks that come earlier in their run count.
    looks_back: bool,
}

fn unit_of(settings: &LineSettings) -> f32 {
    (settings.width / USUAL_WIDTH).max(0.5)
}

pub fn density(runs: &[Run], settings: &LineSettings) -> Density {
    Density::of(runs.iter().filter(|run| settings.thin && run.role != Role::Hidden), unit_of(settings))
}

pub fn thin_out(mut runs: Vec<Run>, density: &Density, settings: &LineSettings) -> Vec<Run> {
    // A drawing that is busy all over is drawn with a finer pen.
    let fineness = mix(1.0, FINEST_PEN, ease(BUSY[0], BUSY[1], density.mean_crowding(&runs)));
    let unit = unit_of(settings) * fineness;
    if settings.tidy {
        strays::drop_specks(&mut runs, density, unit);
    }
    if !settings.thin {
        return runs;
    }
    for run in runs.iter_mut().filter(|run| run.role == Role::Outline) {
        /// A small hole or a crumb has a finer outline, down to this share.
        const SMALL_LOOPS: [f32; 2] = [20.0, 110.0];
        const FINEST_SHARE: f32 = 0.45;
        let is_alone = run.is_closed || run.grain > 0.0;
        let size = if is_alone { ease(SMALL_LOOPS[0], SMALL_LOOPS[1], run.length() / unit) } else { 1.0 };
        run.marks.iter_mut().for_each(|mark| mark.weight *= fineness.sqrt() * mix(FINEST_SHARE, 1.0, size));
    }
    leave_room(&mut runs, unit, Role::Outline);
    let mut runs = drop_crowded(runs, density, unit);
    if settings.tidy {
        strays::drop_loose(&mut runs, unit);
    }
    leave_room(&mut runs, unit, Role::Inner);
    for mark in runs.iter_mut().filter(|run| run.role == Role::Inner).flat_map(|run| &mut run.marks) {
        const FINEST_SHARE: f32 = 0.8;
        const OVERLAP_KEPT: f32 = 0.6;
        let crowding = density.crowding_at(mark.spot);
        mark.weight *= fineness * mix(1.0, FINEST_SHARE, crowding);
        mark.overlap *= mix(1.0, OVERLAP_KEPT, crowding);
    }
    runs
}

/// Sets the room of the runs of one role, by their nearest neighbour that is as important.
fn leave_room(runs: &mut [Run], unit: f32, role: Role) {
    let mut neighbours = Neighbours::new(unit);
    for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.role <= role) {
        neighbours.add(run, number);
    }
    runs.par_iter_mut().enumerate().filter(|(_, run)| run.role == role).for_each(|(number, run)| {
        for index in 0..run.marks.len() {
            let spacing = neighbours.spacing(run, number, index, FURTHEST_NEIGHBOUR * unit, |_| 0.0);
            run.marks[index].room = MOST_COVER * spacing;
        }
    });
}

fn drop_crowded(runs: Vec<Run>, density: &Density, unit: f32) -> Vec<Run> {
    /// The sides of a tube that is thinner than this are one line.
    const THINNEST_TUBE: f32 = 1.7;
    /// A line is gone at this share of its clearance.
    const GONE: f32 = 0.55;
    /// In marks.
    const STEADYING_REACH: usize = 2;

    let mut runs: Vec<(f32, Run)> = runs.into_iter().map(|run| (importance(&run), run)).collect();
    runs.sort_by(|a, b| a.1.role.cmp(&b.1.role).then(b.0.total_cmp(&a.0)));
    let mut neighbours = Neighbours::new(unit);
    let mut kept = Vec::new();
    for (number, (_, mut run)) in runs.into_iter().enumerate() {
        // One side of a thin tube is the other's neighbour, though they are one loop.
        let mut itself = Neighbours { looks_back: true, ..Neighbours::new(unit) };
        if run.role == Role::Outline {
            itself.add(&run, number);
        }
        let presence_at = |index: usize| {
            let clearance = unit
                * match run.role {
                    Role::Outline => THINNEST_TUBE,
                    Role::Hidden => HIDDEN_CLEARANCE,
                    _ if run.kind == LineKind::Suggestive => SUGGESTIVE_CLEARANCE,
                    _ if run.is_sketched => SKETCHED_CLEARANCE,
                    _ if run.kind == LineKind::Painted => PAINTED_CLEARANCE,
                    _ => CLEARANCE,
                };
            // The outline's own width takes up some of the space beside it.
            let taken =
                |other: Role| if other == Role::Outline && run.role != other { USUAL_WIDTH / 3.0 * unit } else { 0.0 };
            let spacings =
                [&neighbours, &itself].map(|those| those.spacing(&run, number, index, clearance + unit, taken));
            ease(GONE * clearance, clearance, spacings[0].min(spacings[1]))
        };
        let mut presences: Vec<f32> = (0..run.marks.len()).map(presence_at).collect();
        let mut is_kept = steadied(&presences);
        // A line that only converges on another, or brushes it, is drawn through. In the open it may take long to.
        let longest = if run.role == Role::Inner && !run.is_sketched { LONGEST_CONVERGENCE } else { SHORTEST_PART };
        keep_brief_gaps(&mut is_kept, |step| {
            unit * mix(longest, SHORTEST_PART, density.crowding_at(run.marks[step].spot))
        });
        run.blur(&mut presences, STEADYING_REACH);
        let is_whole = !is_kept.contains(&false);
        if run.role != Role::Outline {
            run.marks.iter_mut().zip(presences).for_each(|(mark, presence)| mark.weight *= mix(0.5, 1.0, presence));
        }
        for part in run.keeping(&is_kept) {
            if is_whole || part.role == Role::Outline || part.length() > SHORTEST_PART * unit {
                neighbours.add(&part, number);
                kept.push(part);
            }
        }
    }
    kept
}

/// Which steps of a run are drawn, given how present each of its marks may be.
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

/// Long lines come before short ones, and overlaps before what is within a surface.
fn importance(run: &Run) -> f32 {
    let overlap = run.marks.iter().map(|mark| mark.overlap).sum::<f32>() / run.marks.len() as f32;
    let of_kind = match run.kind {
        LineKind::Suggestive => 0.1,
        LineKind::Ridge | LineKind::Painted => 0.5,
        _ => 1.0,
    };
    run.length().sqrt() * of_kind * (1.0 + 3.0 * overlap)
}

impl Neighbours {
    fn new(unit: f32) -> Self {
        Self { grid: Grid::new(FURTHEST_NEIGHBOUR * unit), looks_back: false }
    }

    fn add(&mut self, run: &Run, number: usize) {
        for (index, mark) in run.marks.iter().enumerate() {
            let neighbour = Neighbour {
                spot: mark.spot,
                heading: run.heading(index),
                outward: mark.outward,
                role: run.role,
                run: number,
                index,
            };
            self.grid.insert(mark.spot, neighbour);
        }
    }

    /// From a mark to the nearest line that runs beside it, less what that has `taken`. Infinite beyond `reach`.
    fn spacing(&self, run: &Run, number: usize, index: usize, reach: f32, taken: impl Fn(Role) -> f32) -> f32 {
        let (spot, heading) = (run.marks[index].spot, run.heading(index));
        let is_beside = |other: &&Neighbour| {
            let cosine = other.heading.dot(&heading);
            // A run is its own neighbour where it comes back, or round again.
            let along = other.index.abs_diff(index);
            let steps_apart = if run.is_closed { along.min(run.marks.len().abs_diff(along)) } else { along };
            let is_itself = other.run == number && cosine > 0.0 && (steps_apart as f32) < 3.0 * reach;
            // Where two stretches of outline overlap, neither is in the other's way.
            let is_same_edge = [run.role, other.role] == [Role::Outline; 2]
                && other.outward.dot(&run.marks[index].outward) > 0.0
                && (other.spot - spot).norm() < STEP;
            !is_same_edge
                && cosine.abs() > PARALLEL_COSINE
                && !is_itself
                && (other.spot - spot).dot(&heading).abs() < 0.6 * STEP
        };
        let spacings =
            self.grid.near(spot, reach).filter(|other| !self.looks_back || other.index < index).filter(is_beside);
        spacings
            .map(|other| (other.spot - spot).perp(&other.heading).abs() - taken(other.role))
            .fold(f32::INFINITY, f32::min)
    }
}
