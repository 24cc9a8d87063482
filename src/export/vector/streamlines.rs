//! Marks that ink a given share of the paper: evenly spaced streamlines of a direction field (Jobard and Lefer 1997),
//! or dots by dart throwing (Cook 1986).
//!
//! Each pass adds strokes where there is to be enough ink, between those of the pass before.

use std::collections::VecDeque;

use crate::lines::Vec2;
use crate::lines::grid::{Grid, lattice};
use crate::lines::polyline::{direction, left_of};

/// In points.
const STEP: f32 = 1.0;

pub struct Field<'a> {
    /// The low and high corners of where it has anything.
    pub extent: Option<[Vec2; 2]>,
    pub at: &'a (dyn Fn(Vec2) -> Option<Sample> + Sync),
}

#[derive(Clone, Copy)]
pub struct Sample {
    /// The share of the paper that is to be inked.
    pub cover: f32,
    /// Of the strokes, and of those that cross them. Unit, with any sign.
    pub directions: [Vec2; 2],
}

pub struct Mark {
    pub spots: Vec<Vec2>,
    pub width: f32,
}

pub struct Pass {
    pub least_cover: f32,
    /// In points.
    pub spacing: f32,
    pub longest: f32,
}

pub struct Marks<'a> {
    field: &'a Field<'a>,
    /// The spots of all marks so far.
    inked: Grid<()>,
    random: fastrand::Rng,
}

/// The spots of a stroke, each with the cover there.
type Streamline = Vec<(Vec2, f32)>;

impl<'a> Marks<'a> {
    pub fn new(field: &'a Field<'a>, seed: u64) -> Self {
        Self { field, inked: Grid::new(1.5), random: fastrand::Rng::with_seed(seed) }
    }

    fn is_clear(&self, spot: Vec2, room: f32) -> bool {
        self.inked.near(spot, room).next().is_none()
    }

    fn lattice(&self, spacing: f32) -> Vec<Vec2> {
        self.field.extent.map(|extent| lattice(extent, spacing)).unwrap_or_default()
    }

    /// They follow one of a sample's two directions, and are as wide as `width_for` its cover.
    pub fn strokes(mut self, family: usize, passes: &[Pass], width_for: &dyn Fn(f32) -> f32) -> Vec<Mark> {
        let mut lines = Vec::new();
        passes.iter().for_each(|pass| self.fill(family, pass, &mut lines));
        lines.iter().flat_map(|line| of_even_width(line, width_for)).collect()
    }

    /// New strokes start beside those just drawn, which is what keeps them evenly spaced. The grid reaches the rest.
    fn fill(&mut self, family: usize, pass: &Pass, lines: &mut Vec<Streamline>) {
        const SHORTEST: f32 = 3.0;
        let beside = |line: &Streamline| {
            let sides = |pair: &[(Vec2, f32)]| {
                [1.0, -1.0].map(|side| pair[0].0 + left_of(direction(pair[0].0, pair[1].0)) * side * pass.spacing)
            };
            line.windows(2).step_by(3).flat_map(sides).collect::<Vec<_>>()
        };
        let mut seeds: VecDeque<Vec2> = lines.iter().flat_map(beside).collect();
        let mut grid = self.lattice(pass.spacing / 2.0).into_iter();
        while let Some(seed) = seeds.pop_front().or_else(|| grid.next()) {
            // Each stroke has a threshold of its own, so that they do not all end on one line.
            let pass = Pass {
                least_cover: pass.least_cover + 0.02 * (self.random.f32() - 0.5),
                longest: pass.longest * (0.6 + 0.8 * self.random.f32()),
                ..*pass
            };
            let sample = self.is_clear(seed, 0.85 * pass.spacing).then(|| (self.field.at)(seed)).flatten();
            let Some(sample) = sample.filter(|sample| sample.cover >= pass.least_cover) else { continue };
            let [mut line, onward] = [-1.0, 1.0].map(|sign| self.follow(seed, sample, family, sign, &pass));
            line.reverse();
            line.extend(&onward[1..]);
            if line.len() as f32 * STEP > SHORTEST {
                seeds.extend(beside(&line));
                line.iter().for_each(|&(spot, _)| self.inked.insert(spot, ()));
                lines.push(line);
            }
        }
    }

    /// Stops at a crease, in the light, and near another stroke.
    fn follow(&self, start: Vec2, sample: Sample, family: usize, sign: f32, pass: &Pass) -> Streamline {
        let (mut line, mut spot, mut heading) = (vec![(start, sample.cover)], start, sign * sample.directions[family]);
        while line.len() as f32 * STEP < pass.longest / 2.0 {
            spot += heading * STEP;
            let Some(next) = (self.field.at)(spot) else { break };
            let direction = next.directions[family] * next.directions[family].dot(&heading).signum();
            // A stroke round a bump would meet its own start.
            let turns = direction.dot(&heading) < 0.8 || direction.dot(&(spot - start)) < 0.0;
            if turns || next.cover < pass.least_cover || !self.is_clear(spot, 0.55 * pass.spacing) {
                break;
            }
            // The field is constant on each triangle, and this rounds off the steps.
            heading = heading.lerp(&direction, 0.4).normalize();
            line.push((spot, next.cover));
        }
        line
    }

    /// Where it is darker they have less room, and then grow.
    pub fn dots(mut self, scale: f32) -> Vec<Mark> {
        /// In points, at a scale of 1.
        const WIDTH: f32 = 1.25;
        const LEAST_ROOM: f32 = 1.4;
        const MOST_ROOM: f32 = 9.0;
        /// The share of the paper that discs as wide as their room come to cover.
        const PACKING: f32 = 0.4;
        let spacing = LEAST_ROOM / 2.0 * scale;
        let mut darts = self.lattice(spacing);
        self.random.shuffle(&mut darts);
        let mut dots = Vec::new();
        for dart in darts {
            let spot = dart + Vec2::new(self.random.f32(), self.random.f32()) * spacing;
            let Some(Sample { cover, .. }) = (self.field.at)(spot) else { continue };
            let room = (WIDTH * (PACKING / cover).sqrt()).max(LEAST_ROOM);
            if room < MOST_ROOM && self.is_clear(spot, room * scale) {
                self.inked.insert(spot, ());
                let width = room * (cover / PACKING).sqrt() * scale;
                dots.push(Mark { spots: vec![spot, spot + Vec2::new(0.05, 0.0)], width });
            }
        }
        dots
    }
}

/// A path has one width, so a stroke is cut where it has swelled or shrunk.
fn of_even_width(line: &Streamline, width_for: &dyn Fn(f32) -> f32) -> Vec<Mark> {
    const MOST_RATIO: f32 = 1.5;
    const FEWEST_STEPS: usize = 3;
    let widths: Vec<f32> = line.iter().map(|&(_, cover)| width_for(cover)).collect();
    let (mut marks, mut first) = (Vec::new(), 0);
    while first + 1 < line.len() {
        let is_other =
            |&index: &usize| widths[index].max(widths[first]) > MOST_RATIO * widths[index].min(widths[first]);
        let last =
            (first + FEWEST_STEPS..line.len().saturating_sub(FEWEST_STEPS)).find(is_other).unwrap_or(line.len() - 1);
        let width = widths[first..=last].iter().sum::<f32>() / (last + 1 - first) as f32;
        marks.push(Mark { spots: line[first..=last].iter().map(|&(spot, _)| spot).collect(), width });
        first = last;
    }
    marks
}
