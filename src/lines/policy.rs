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
/// A painted nose stands alone, but scraps of a fine pattern would read as scribble.
const PAINT: Rule = rule(2.4, 5.0, [5.0, 8.0, 11.0], 7.0);
/// A long valley of either sort is broad too, and repeats a line from further off. Its clearance grows by this much,
/// over these lengths.
const LONG_CLEARANCE: f32 = 4.8;
const LONG_VALLEYS: [f32; 2] = [20.0, 70.0];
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
            (_, LineKind::Ridge | LineKind::Suggestive) => GROOVE.for_a_valley(run),
            (_, LineKind::Painted) if run.is_sketched => PAINT.for_a_valley(run),
            (_, LineKind::Painted) => PAINT,
        }
    }

    fn for_a_valley(self, run: &Run) -> Self {
        Self {
            clearance: self.clearance + LONG_CLEARANCE * ease(LONG_VALLEYS[0], LONG_VALLEYS[1], run.length()),
            ..self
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
        /// A style that shades the relief needs fewer lines, and among its strokes a faint one is only a scratch.
        const UNDER_SHADING: [f32; 2] = [2.0, 1.3];
        let [firm, plain] = if style.shades_relief { UNDER_SHADING } else { [1.0; 2] };
        let [floor, inhibition, pattern] = match tone {
            Tone::Shading => [FIRM_GROOVE * firm * SUGGESTED.powf(style.settings.suggestive), 1.0, 0.07],
            Tone::Paint => [0.033 * plain, 1.35, 0.038],
        };
        let strictness = (1.0 - 2.0 * style.detail).exp2();
        Self { floor: floor * strictness, inhibition: inhibition * strictness, pattern: pattern / strictness }
    }

    pub fn least_depth(&self, near_unrest: f32, wide_unrest: f32) -> f32 {
        const IN_A_PATTERN: f32 = 5.0;
        self.floor + self.inhibition * near_unrest + IN_A_PATTERN * (wide_unrest - self.pattern).max(0.0)
    }
}

/// What multiplies the width of a valley's line, at places that have these strengths and are `stride` points apart. It
/// comes from nothing, so that the line does not pop when it is first traced, nor when it joins another.
pub fn valley_weights(tone: Tone, strengths: &[f32], stride: f32) -> Vec<f32> {
    /// A long valley is form however shallow it is. These multiply the strengths, at these lengths.
    const TRUST: [f32; 2] = [0.85, 1.25];
    const LENGTHS: [f32; 2] = [10.0, 70.0];
    /// The strengths over which a place comes in, counting mostly that of the whole line.
    const FADING: [f32; 2] = [0.85, 1.4];
    const LOCAL_SHARE: f32 = 0.35;
    /// A line that has come in nowhere by more than this would only be a scratch.
    const SCRATCHES: [f32; 2] = [0.45, 0.8];
    /// From no strength to the boldest.
    const WEIGHTS: [f32; 2] = [0.85, 1.95];
    let boldest = if tone == Tone::Paint { 3.0 } else { 4.0 };
    let trust = mix(TRUST[0], TRUST[1], ease(LENGTHS[0], LENGTHS[1], stride * strengths.len() as f32));
    let mean = strengths.iter().map(|strength| strength.min(boldest)).sum::<f32>() / strengths.len() as f32;
    let share = |strength: f32| ease(FADING[0], FADING[1], trust * mix(mean, strength, LOCAL_SHARE));
    let whole = ease(SCRATCHES[0], SCRATCHES[1], share(strengths.iter().copied().fold(0.0, f32::max)));
    let weight =
        |&strength: &f32| whole * share(strength) * mix(WEIGHTS[0], WEIGHTS[1], ease(0.0, boldest, trust * strength));
    strengths.iter().map(weight).collect()
}
