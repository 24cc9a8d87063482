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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;
    use crate::lines::Spot;
    use crate::lines::run::{Fidelity, Mark};

    /// With a mark at every point.
    fn straight(kind: LineKind, start: Spot, degrees: f32, length: usize) -> Run {
        let step = Spot::new(degrees.to_radians().cos(), degrees.to_radians().sin());
        let mark = |index: usize| Mark {
            spot: start + step * index as f32,
            depth: 1.0,
            position: Point::origin(),
            origin: Point::origin(),
            weight: 1.0,
            overlap: 1.0,
            outward: Spot::zeros(),
            room: 1.0,
            fidelity: Fidelity::Exact,
            is_corner: false,
        };
        let marks = (0..=length).map(mark).collect();
        let (role, is_cut) = (Role::Inner, [false; 2]);
        Run { kind, role, marks, is_closed: false, is_cut, leeway: 0.0, grain: 0.0, is_sketched: false }
    }

    #[test]
    fn only_a_short_tail_past_a_shallow_fork_is_trimmed() {
        let length_with_a_branch = |at: f32, degrees: f32| {
            let mut runs = [
                straight(LineKind::Silhouette, Spot::zeros(), 0.0, 60),
                straight(LineKind::Crease, Spot::new(at, 0.0), degrees, 40),
            ];
            trim(&mut runs);
            runs[0].length()
        };
        assert!((51.0..=53.0).contains(&length_with_a_branch(52.0, 25.0)));
        assert_eq!([length_with_a_branch(52.0, 90.0), length_with_a_branch(30.0, 25.0)], [60.0; 2]);
    }
}
