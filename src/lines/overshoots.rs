//! Trims the tail that a silhouette leaves past the place where another line branches off and carries it on.
//!
//! The two are then joined as one stroke. Left alone, they would look like a fork.

use super::LineKind;
use super::grid::Grid;
use super::polyline::{self, direction};
use super::run::{Role, Run};

/// In points.
const TOUCHING: f32 = 1.3;
const LONGEST_TAIL: f32 = 12.0;
/// About 35°.
const ONWARD_COSINE: f32 = 0.82;
/// Over how many marks the heading of a line's end is taken.
const END_MARKS: usize = 3;

pub fn trim(runs: &mut [Run]) {
    let (mut marks, mut branches) = (Grid::new(TOUCHING), Grid::new(TOUCHING));
    for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.role != Role::Hidden) {
        run.marks.iter().for_each(|mark| marks.insert(mark.spot, number));
        // A scrap could not carry anything on.
        for which in (0..2).filter(|_| run.length() > LONGEST_TAIL / 2.0) {
            let steps = END_MARKS.min(run.marks.len() - 1);
            let within = run.marks[if which == 0 { steps } else { run.marks.len() - 1 - steps }];
            branches.insert(run.end(which).spot, (number, direction(run.end(which).spot, within.spot)));
        }
    }
    let may_fade_out = |run: &Run| (run.role, run.kind) == (Role::Inner, LineKind::Silhouette) && !run.is_closed;
    for (number, run) in runs.iter_mut().enumerate().filter(|(_, run)| may_fade_out(run)) {
        for _ in 0..2 {
            run.reverse();
            if run.is_cut[0] || marks.near(run.end(0).spot, TOUCHING).any(|&other| other != number) {
                continue;
            }
            let is_carried_on = |&index: &usize| {
                let mut others = branches.near(run.marks[index].spot, TOUCHING).filter(|(other, _)| *other != number);
                others.any(|(_, heading)| -heading.dot(&run.heading(index)) > ONWARD_COSINE)
            };
            let tail = polyline::distances(&run.spots()).partition_point(|&distance| distance < LONGEST_TAIL);
            if let Some(fork) = (1..tail.min(run.marks.len() - 1)).rfind(is_carried_on) {
                run.marks.drain(..fork);
            }
        }
    }
}
