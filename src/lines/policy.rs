//! Which lines are worth drawing: one table, and one score.
//!
//! Lengths are in points, for the usual pen. Everything is decided from what is near a line, never for a whole model.

use super::run::{Role, Run};
use super::{LineKind, LineStyle, Tone};
use crate::geometry::{ease, mix};

/// What a class of line needs in order to be drawn.
#[derive(Clone, Copy)]
pub struct Rule {
    /// How near it may run beside a better line.
    pub clearance: f32,
    /// In the open, it is drawn through where it comes nearer for less than this, as it does when it converges.
    pub longest_merge: f32,
    /// Its least length in each [`Context`].
    least_lengths: [f32; 3],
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
    /// None has been chosen yet. It is ranked as if the worst were so.
    Unknown,
}

const fn rule(clearance: f32, longest_merge: f32, least_lengths: [f32; 3], in_a_crowd: f32) -> Rule {
    Rule { clearance, longest_merge, least_lengths, in_a_crowd }
}

/// The two sides of a tube that is thinner than its clearance are one line.
const OUTLINE: Rule = rule(1.7, 5.0, [0.5, 0.5, 0.5], 0.0);
const SILHOUETTE: Rule = rule(2.8, 60.0, [3.0, 7.0, 12.0], 7.0);
/// Boundaries, creases and intersections.
const EDGE: Rule = rule(2.8, 60.0, [2.5, 7.0, 15.0], 5.0);
const BORDER: Rule = rule(2.8, 60.0, [3.0, 10.0, 36.0], 5.0);
const FILLET: Rule = rule(2.8, 60.0, [6.0, 7.0, 18.0], 5.0);
/// A valley of shading. Close beside another line, it would only say that again.
const GROOVE: Rule = rule(4.2, 5.0, [6.0, 7.0, 9.0], 5.0);
/// A long one is broad too, and says it from further off: its clearance, and the lengths over which it gets that.
const LONG_GROOVE_CLEARANCE: f32 = 9.0;
const LONG_GROOVES: [f32; 2] = [20.0, 70.0];
/// A painted nose stands alone, but scraps of a fine pattern would read as scribble.
const PAINT: Rule = rule(2.4, 5.0, [5.0, 7.0, 9.0], 7.0);
const HIDDEN: Rule = rule(7.0, 5.0, [14.0, 14.0, 14.0], 5.0);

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
            (_, LineKind::Ridge) if !run.is_sketched => FILLET,
            (_, LineKind::Ridge | LineKind::Suggestive) => {
                let breadth = ease(LONG_GROOVES[0], LONG_GROOVES[1], run.length());
                Self { clearance: mix(GROOVE.clearance, LONG_GROOVE_CLEARANCE, breadth), ..GROOVE }
            }
            (_, LineKind::Painted) => PAINT,
        }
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

/// The share of its weight at which a run with this score is drawn. A valley comes and goes more often than an edge.
pub fn fade(run: &Run, score: f32) -> f32 {
    mix(if run.is_sketched { 0.25 } else { 0.5 }, 1.0, ease(1.0, FULL_SCORE, score))
}

/// Multiplies the scores of inner lines. It is 1 at the usual detail.
pub fn interest(detail: f32) -> f32 {
    (2.0 * detail).powi(2).min(2.0 * detail)
}

/// The depth of a valley of shading that every style draws. Shallower ones are suggestive contours.
pub const FIRM_GROOVE: f32 = 0.016;

/// How deep a valley must be. Depths and unrest are in the tones of `glsl/passes/hessian.frag`.
pub struct ValleyRule {
    /// On a calm surface.
    pub floor: f32,
    /// What is added for the unrest close by.
    inhibition: f32,
    /// The unrest over a wide area at which that begins to be a pattern.
    pattern: f32,
}

impl ValleyRule {
    pub fn of(tone: Tone, style: LineStyle) -> Self {
        /// The share of the floor that is left with all the suggestive contours.
        const SUGGESTED: f32 = 0.4;
        const UNDER_SHADING: f32 = 1.7;
        let firm = FIRM_GROOVE * if style.shades_relief { UNDER_SHADING } else { 1.0 };
        let [floor, inhibition, pattern] = match tone {
            Tone::Shading => [firm * SUGGESTED.powf(style.settings.suggestive), 1.0, 0.035],
            Tone::Paint => [0.03, 1.3, 0.038],
        };
        let strictness = (1.0 - 2.0 * style.detail).exp2();
        Self { floor: floor * strictness, inhibition: inhibition * strictness, pattern: pattern / strictness }
    }

    pub fn least_depth(&self, near_unrest: f32, wide_unrest: f32) -> f32 {
        const IN_A_PATTERN: f32 = 5.0;
        self.floor + self.inhibition * near_unrest + IN_A_PATTERN * (wide_unrest - self.pattern).max(0.0)
    }
}
