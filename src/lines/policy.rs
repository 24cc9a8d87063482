//! Which lines are worth drawing: one table, and one score.
//!
//! Lengths are in points, for the usual pen. Everything is decided from what is near a line, never for a whole model.

use super::LineKind;
use super::run::{Role, Run};
use crate::geometry::{ease, mix};

/// What a class of line needs in order to be drawn.
#[derive(Clone, Copy)]
pub struct Rule {
    /// How near it may run beside a better line.
    pub clearance: f32,
    /// In the open, it is drawn through where it comes nearer for less than this, as it does when it converges.
    pub longest_merge: f32,
    /// Its least length in each [`Context`].
    least_lengths: [f32; 4],
    /// What is added to the first of those among many lines.
    in_a_crowd: f32,
}

/// How a line stands to the better ones.
#[derive(Clone, Copy)]
pub enum Context {
    /// It joins two, or is a loop, and so divides something.
    Joined,
    OneEndLoose,
    BothEndsLoose,
    /// A mere hint that runs through a line looks like a slip.
    Crossing,
    /// None has been chosen yet. It is ranked as if the worst were so.
    Unknown,
}

const fn rule(clearance: f32, longest_merge: f32, least_lengths: [f32; 4], in_a_crowd: f32) -> Rule {
    Rule { clearance, longest_merge, least_lengths, in_a_crowd }
}

/// The two sides of a tube that is thinner than its clearance are one line.
const OUTLINE: Rule = rule(1.7, 5.0, [0.5, 0.5, 0.5, 0.0], 0.0);
const SILHOUETTE: Rule = rule(2.8, 60.0, [3.0, 7.0, 12.0, 0.0], 7.0);
/// Boundaries, creases and intersections.
const EDGE: Rule = rule(2.8, 60.0, [2.5, 7.0, 15.0, 0.0], 5.0);
const BORDER: Rule = rule(2.8, 60.0, [3.0, 10.0, 36.0, 0.0], 5.0);
const FILLET: Rule = rule(2.8, 60.0, [6.0, 7.0, 18.0, 0.0], 5.0);
/// On a sculpted surface. Like a suggestive contour, it would only say again what a neighbour does.
const GROOVE: Rule = rule(9.0, 5.0, [6.0, 6.0, 10.0, 20.0], 5.0);
const SUGGESTIVE: Rule = rule(22.0, 5.0, [12.0, 12.0, 20.0, 100.0], 5.0);
/// A painted nose stands alone, but scraps of a fine pattern would read as scribble.
const PAINT: Rule = rule(4.0, 60.0, [6.0, 6.0, 6.0, 0.0], 34.0);
const HIDDEN: Rule = rule(7.0, 5.0, [14.0, 14.0, 14.0, 0.0], 5.0);

/// A line that scores 1 is drawn at half its weight, and at this score at all of it, so that none pops as the model
/// turns.
const FULL_SCORE: f32 = 1.6;

impl Rule {
    pub fn of(run: &Run) -> Self {
        match (run.role, run.kind) {
            (Role::Outline, _) => OUTLINE,
            (Role::Hidden, _) => HIDDEN,
            (_, LineKind::Silhouette) => SILHOUETTE,
            (_, LineKind::Boundary | LineKind::Crease | LineKind::Intersection) => EDGE,
            (_, LineKind::Border) => BORDER,
            (_, LineKind::Ridge) if run.is_sketched => GROOVE,
            (_, LineKind::Ridge) => FILLET,
            (_, LineKind::Painted) => PAINT,
            (_, LineKind::Suggestive) => SUGGESTIVE,
        }
    }

    pub fn minds_crossing(&self) -> bool {
        self.least_lengths[Context::Crossing as usize] > 0.0
    }

    /// Above 1, the run is worth drawing. `crowding` is from 0 to 1.
    pub fn score(&self, run: &Run, context: Context, crowding: f32) -> f32 {
        // An overlap counts up to double, since it parts two things.
        let strength = run.vertices.iter().map(|vertex| vertex.weight * (1.0 + vertex.overlap).powi(2)).sum::<f32>();
        let strength = (strength / run.vertices.len() as f32).sqrt();
        let least = match context {
            Context::Unknown => self.least_lengths.into_iter().fold(0.0, f32::max),
            context => self.least_lengths[context as usize],
        };
        strength * run.length() / least.max(self.least_lengths[0] + self.in_a_crowd * crowding)
    }
}

/// The share of its weight at which a line with this score is drawn.
pub fn fade(score: f32) -> f32 {
    mix(0.5, 1.0, ease(1.0, FULL_SCORE, score))
}
