//! Where the strokes of a tonal art map lie, and in which tones and levels each appears.

use fastrand::Rng;

use super::field::Field;
use super::tonal_map::{AUTHORED_LEVELS, SIDE};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StrokeSet {
    Long,
    Short,
    Dots,
}

/// A stroke or a dot. Shares are of the tile; other lengths are in texels at a scale of 1.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    /// Along the stroke and across it, as shares.
    pub middle: [f32; 2],
    pub is_upright: bool,
    pub share_length: f32,
    pub length: f32,
    /// At half the full ink.
    pub width: f32,
    pub slope: f32,
    /// A share.
    pub bow: f32,
    /// The higher, the longer it keeps its width towards the ends.
    pub bluntness: i32,
    /// For each level, how many tones have it, counted from the darkest.
    tone_counts: [usize; AUTHORED_LEVELS],
}

impl Mark {
    /// Tone 0 is the darkest, and level 0 the largest.
    pub fn is_in(&self, tone: usize, level: usize) -> bool {
        tone < self.tone_counts[level]
    }
}

fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

impl StrokeSet {
    pub fn marks(self, seed: u64) -> Vec<Mark> {
        let random = &mut Rng::with_seed(seed);
        match self {
            Self::Long => [lanes(random, false), lanes(random, true)].concat(),
            Self::Short => scattered(random, [2900, 1700, 900, 320], 4.5, |random| Mark {
                length: between(random, 9.0, 19.0),
                width: between(random, 1.4, 1.9),
                slope: between(random, -0.16, 0.16),
                bluntness: 2,
                ..Mark::default()
            }),
            Self::Dots => scattered(random, [10_000, 5600, 2800, 900], 1.0, |random| Mark {
                width: between(random, 1.9, 2.35),
                ..Mark::default()
            }),
        }
    }
}

/// Evenly spaced lanes, as an engraver cuts them. Every second lane belongs to the next smaller level too, and to
/// the next lighter tone. Lanes of the doubled map fall on these too.
/// Upright strokes cross them in the two dark tones.
fn lanes(random: &mut Rng, is_upright: bool) -> Vec<Mark> {
    const LANES: u32 = 64;
    let mut marks = Vec::new();
    for lane in 0..LANES {
        let rank = (lane + LANES).trailing_zeros() as usize;
        let most_tones = if is_upright { 2 } else { 4 };
        let tone_counts =
            std::array::from_fn(|level| if rank < level { 0 } else { most_tones - usize::from(rank == level) });
        let (start, split) = (random.f32(), between(random, 0.38, 0.62));
        for [from, to] in [[0.0, split], [split, 1.0]] {
            marks.push(Mark {
                middle: [start + (from + to) / 2.0, (lane as f32 + between(random, -0.08, 0.08)) / LANES as f32],
                is_upright,
                // The pen goes back over the end of the last stroke.
                share_length: to - from + between(random, 0.02, 0.1),
                width: between(random, 1.45, 1.8) * if is_upright { 0.9 } else { 1.0 },
                slope: between(random, -0.006, 0.006),
                bow: between(random, -0.0012, 0.0012),
                bluntness: 8,
                tone_counts,
                ..Mark::default()
            });
        }
    }
    marks
}

/// Mitchell's best candidate (1991): each mark goes where there is most room, so any first so many are evenly
/// spread. `counts` are for the largest level, darkest first; `stretch` is how much longer than wide a mark's room is.
fn scattered(random: &mut Rng, counts: [usize; 4], stretch: f32, shape: impl Fn(&mut Rng) -> Mark) -> Vec<Mark> {
    let side = SIDE as f32;
    let mut room = Field::filled(SIDE as usize, SIDE as usize, f32::MAX);
    let place = |number: usize| {
        let candidates: [[f32; 2]; 14] = std::array::from_fn(|_| [random.f32() * side, random.f32() * side]);
        let room_at = |[x, y]: &[f32; 2]| room.at(*x as isize, *y as isize);
        let [x, y] = candidates.into_iter().max_by(|a, b| room_at(a).total_cmp(&room_at(b))).unwrap_or_default();
        let reach = side / (stretch * (number + 1) as f32).sqrt() + 1.0;
        let [wide, high] = [reach * stretch, reach].map(|reach| reach.min(side / 2.0) as isize);
        for (dx, dy) in (-high..=high).flat_map(|dy| (-wide..=wide).map(move |dx| (dx, dy))) {
            let free = room.at_mut(x as isize + dx, y as isize + dy);
            *free = free.min((dx as f32 / stretch).powi(2) + (dy as f32).powi(2));
        }
        let tone_counts =
            std::array::from_fn(|level| counts.iter().filter(|&&count| number < count >> (2 * level)).count());
        Mark { middle: [x / side, y / side], tone_counts, ..shape(random) }
    };
    (0..counts[0]).map(place).collect()
}
