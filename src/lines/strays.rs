//! Drops the scraps of line that would read as scratches. Each thins away before it goes, so that none pops.

use super::density::Density;
use super::grid::Grid;
use super::run::{Mark, Role, Run};
use super::{LineKind, Spot};
use crate::geometry::{ease, mix};

/// A run has its full weight at this many times its least length.
const FADING_RATIO: f32 = 1.6;

/// Thins a run that is nearly too short to mean anything. False if it is too short.
fn fade(run: &mut Run, least_length: f32) -> bool {
    let presence = ease(least_length, FADING_RATIO * least_length, run.length());
    run.marks.iter_mut().for_each(|mark| mark.weight *= mix(0.5, 1.0, presence));
    presence > 0.0
}

fn middle(run: &Run) -> Spot {
    run.marks[run.marks.len() / 2].spot
}

/// Lengths here are in points, times `unit`.
pub fn drop_specks(runs: &mut Vec<Run>, density: &Density, unit: f32) {
    /// What is added to the least length among many lines.
    const IN_A_CROWD: f32 = 5.0;
    /// Scraps of a fine pattern would read as scribble.
    const PAINTED_IN_A_CROWD: f32 = 34.0;
    /// A whole shape reads better there than a scrap of one.
    const CLOSED_IN_A_PATTERN: f32 = 0.6;
    const LONGEST_SCRAP: f32 = 30.0;
    const PATTERN_REACH: f32 = 20.0;
    /// So many scraps within that reach begin to be a pattern, and are one.
    const PATTERN_COUNTS: [f32; 2] = [5.0, 8.0];

    let mut scraps = Grid::new(PATTERN_REACH * unit);
    for run in runs.iter().filter(|run| run.kind == LineKind::Painted && run.role == Role::Inner) {
        if run.length() < LONGEST_SCRAP * unit {
            scraps.insert(middle(run), ());
        }
    }
    runs.retain_mut(|run| {
        let crowding = density.crowding_at(middle(run));
        let least = match (run.role, run.kind) {
            (Role::Outline, _) => return run.length() > 0.5,
            (Role::Hidden, _) => 14.0 + IN_A_CROWD * crowding,
            (_, LineKind::Ridge | LineKind::Suggestive) => 6.0 + IN_A_CROWD * crowding,
            (_, LineKind::Painted) => {
                let near = scraps.near(middle(run), PATTERN_REACH * unit).count() as f32;
                let of_pattern = if run.is_closed { CLOSED_IN_A_PATTERN } else { 1.0 }
                    * ease(PATTERN_COUNTS[0], PATTERN_COUNTS[1], near);
                6.0 + PAINTED_IN_A_CROWD * crowding.max(of_pattern)
            }
            _ if run.is_closed => 4.5 + IN_A_CROWD * crowding,
            _ => 2.5 + IN_A_CROWD * crowding,
        };
        fade(run, unit.min(1.0) * least)
    });
}

/// Drops the short runs that end in the open. One that joins two others divides something, and stays.
pub fn drop_loose(runs: &mut Vec<Run>, unit: f32) {
    const TOUCHING: f32 = 2.6;
    /// The least length with one loose end, and with two.
    const OF_AN_EDGE: [f32; 2] = [7.0, 15.0];
    const OF_A_BORDER: [f32; 2] = [10.0, 36.0];
    const OF_A_GROOVE: [f32; 2] = [6.0, 10.0];
    const OF_A_HINT: [f32; 2] = [12.0, 20.0];
    /// One that runs through another line looks like a slip, unless it is long.
    const OF_A_CROSSING_HINT: f32 = 70.0;
    const CROSSING: f32 = 1.0;
    /// One that stays this near to others all the way only frays them.
    const BESIDE: f32 = 5.5;
    const OF_A_SPLINTER: f32 = 16.0;
    const END_MARKS: usize = 3;

    let mut marks = Grid::new(TOUCHING * unit);
    for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.role != Role::Hidden) {
        run.marks.iter().for_each(|mark| marks.insert(mark.spot, number));
    }
    let mut number = 0;
    runs.retain_mut(|run| {
        let own = number;
        number += 1;
        let least = match run.kind {
            _ if run.role != Role::Inner || run.is_closed => return true,
            // A painted nose or mouth stands alone.
            LineKind::Painted => return true,
            LineKind::Border => OF_A_BORDER,
            LineKind::Suggestive => OF_A_HINT,
            LineKind::Silhouette => OF_A_GROOVE,
            _ if run.is_sketched => OF_A_GROOVE,
            _ => OF_AN_EDGE,
        };
        let is_loose = |&which: &usize| {
            !run.is_cut[which] && marks.near(run.end(which).spot, TOUCHING * unit).all(|&other| other == own)
        };
        let within = run.marks.get(END_MARKS..run.marks.len().saturating_sub(END_MARKS)).unwrap_or_default();
        let is_crossed = |mark: &Mark| marks.near(mark.spot, CROSSING * unit).any(|&other| other != own);
        let is_beside = |mark: &Mark| marks.near(mark.spot, BESIDE * unit).any(|&other| other != own);
        let strikes_through = run.kind == LineKind::Suggestive && within.iter().any(is_crossed);
        let stops_short = (0..2).any(|which| !run.is_cut[which] && !is_crossed(run.end(which)));
        match (0..2).filter(is_loose).count() {
            _ if strikes_through => fade(run, unit.min(1.0) * OF_A_CROSSING_HINT),
            _ if stops_short && run.marks.iter().all(is_beside) => fade(run, unit.min(1.0) * OF_A_SPLINTER),
            0 => true,
            count => fade(run, unit.min(1.0) * least[count - 1]),
        }
    });
}
