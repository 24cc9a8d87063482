//! Hatching as vector strokes: evenly spaced streamlines of the direction field (Jobard and Lefer 1997).
//!
//! Each pass adds strokes where the shade is deep enough, between those of the pass before.

use std::collections::VecDeque;

use super::tone::{Sample, Tone};
use crate::artwork::{Layer, Path, Shape};
use crate::lines::grid::{Grid, lattice};
use crate::lines::polyline::{direction, left_of};
use crate::lines::{Density, Sight, Spot};
use crate::scene::Settings;
use crate::styles::Style;

/// Lengths here are in points, at a `hatch.scale` of 1.
const STEP: f32 = 1.0;
const WIDEST_SPACING: f32 = 8.0;
const TOLERANCE: f32 = 0.2;

struct Mark {
    spots: Vec<Spot>,
    width: f32,
}

struct Pass {
    least_shade: f32,
    spacing: f32,
    longest: f32,
}

pub fn layers(sight: &Sight, settings: &Settings, density: Option<&Density>) -> Vec<Layer> {
    let (tone, scale) = (Tone::new(sight, settings, density), settings.styles.hatch.scale);
    let seed = settings.common.general.seed.into();
    let covered = sight.covered();
    let new_layer = |family| Strokes {
        tone: &tone,
        covered,
        family,
        scale,
        inked: Grid::new(WIDEST_SPACING / 2.0 * scale),
        marks: Vec::new(),
        random: fastrand::Rng::with_seed(seed),
    };
    let layer = |name, marks: Vec<Mark>| {
        let shape =
            |mark: Mark| Shape::line(Path::fitted(&mark.spots, TOLERANCE), settings.common.lines.colour, mark.width);
        Layer { name, shapes: marks.into_iter().map(shape).collect() }
    };
    let draw = |name, family: usize, passes: &[[f32; 2]], longest: f32| {
        let mut strokes = new_layer(family);
        passes.iter().for_each(|&[least_shade, spacing]| {
            strokes.fill(&Pass { least_shade, spacing: spacing * scale, longest: longest * scale })
        });
        layer(name, strokes.marks)
    };
    match settings.picture.style {
        Style::Stipple => vec![layer("stipple", new_layer(0).dots())],
        Style::HatchShort => vec![draw("hatching", 0, &[[0.12, 8.0], [0.35, 4.0], [0.65, 2.2]], 14.0)],
        style => {
            let [first, second] = if style == Style::Ink { [0.08, 0.2] } else { [0.12, 0.38] };
            // A gouge never crosses its own cuts.
            let crossings = if settings.styles.hatch.inverted && style == Style::Ink {
                &[][..]
            } else {
                &[[0.56, 7.0], [0.8, 3.2]]
            };
            let (level, crossing) = rayon::join(
                || draw("hatching", 0, &[[first, 8.0], [second, 3.6], [0.95, 1.6]], 400.0),
                || draw("cross-hatching", 1, crossings, 400.0),
            );
            vec![level, crossing]
        }
    }
}

struct Strokes<'a> {
    tone: &'a Tone<'a>,
    /// The low and high corners of where the model can be.
    covered: [Spot; 2],
    /// Which of a sample's two directions they follow.
    family: usize,
    scale: f32,
    /// The spots of all strokes so far.
    inked: Grid<()>,
    marks: Vec<Mark>,
    random: fastrand::Rng,
}

impl Strokes<'_> {
    fn is_clear(&self, spot: Spot, room: f32) -> bool {
        self.inked.near(spot, room).next().is_none()
    }

    fn add(&mut self, mark: Mark) {
        mark.spots.iter().for_each(|&spot| self.inked.insert(spot, ()));
        self.marks.push(mark);
    }

    /// New strokes start beside those just drawn, which is what keeps them evenly spaced. The grid reaches the rest.
    fn fill(&mut self, pass: &Pass) {
        let beside = |spots: &[Spot]| {
            let sides = |pair: &[Spot]| {
                [1.0, -1.0].map(|side| pair[0] + left_of(direction(pair[0], pair[1])) * side * pass.spacing)
            };
            spots.windows(2).flat_map(sides).collect::<Vec<_>>()
        };
        let mut seeds: VecDeque<Spot> = self.marks.iter().flat_map(|mark| beside(&mark.spots)).step_by(3).collect();
        let mut grid = lattice(self.covered, pass.spacing / 2.0).into_iter();
        while let Some(seed) = seeds.pop_front().or_else(|| grid.next()) {
            let Some(sample) =
                Some(seed).filter(|&seed| self.is_clear(seed, 0.92 * pass.spacing)).and_then(|seed| self.tone.at(seed))
            else {
                continue;
            };
            // Each stroke has a threshold of its own, so that they do not all end on one line.
            let pass = Pass {
                least_shade: pass.least_shade + 0.1 * (self.random.f32() - 0.5),
                longest: pass.longest * (0.6 + 0.8 * self.random.f32()),
                ..*pass
            };
            if sample.shade >= pass.least_shade {
                let [mut spots, onward] = [-1.0, 1.0].map(|sign| self.follow(seed, sample, sign, &pass));
                spots.reverse();
                spots.extend(&onward[1..]);
                if spots.len() as f32 * STEP > pass.spacing.max(4.0) {
                    seeds.extend(beside(&spots).into_iter().step_by(3));
                    self.add(Mark { spots, width: self.scale * (0.8 + 0.6 * sample.shade.min(1.0)) });
                }
            }
        }
    }

    /// Stops at a crease or a silhouette, in the light, and near another stroke.
    fn follow(&self, start: Spot, mut sample: Sample, sign: f32, pass: &Pass) -> Vec<Spot> {
        let (mut spots, mut spot, mut heading) = (vec![start], start, sign * sample.directions[self.family]);
        while spots.len() as f32 * STEP < pass.longest / 2.0 {
            spot += heading * STEP;
            let Some(next) = self.tone.at(spot) else { break };
            let direction = next.directions[self.family] * next.directions[self.family].dot(&heading).signum();
            let is_smooth = direction.dot(&heading) > 0.8
                && next.normal_view.dot(&sample.normal_view) > 0.85
                && (next.depth - sample.depth).abs() < 0.03;
            // A stroke round a bump would meet its own start.
            let has_circled = direction.dot(&(spot - start)) < 0.0;
            if !is_smooth || has_circled || next.shade < pass.least_shade || !self.is_clear(spot, 0.55 * pass.spacing) {
                break;
            }
            // The field is constant on each triangle, and this rounds off the steps.
            (heading, sample) = (heading.lerp(&direction, 0.4).normalize(), next);
            spots.push(spot);
        }
        spots
    }

    /// Dart throwing, with less room where it is darker.
    fn dots(mut self) -> Vec<Mark> {
        let spacing = 1.2 * self.scale;
        let mut darts = lattice(self.covered, spacing);
        self.random.shuffle(&mut darts);
        for dart in darts {
            let spot = dart + Spot::new(self.random.f32(), self.random.f32()) * spacing;
            let room = self
                .tone
                .at(spot)
                .filter(|sample| sample.shade > 0.06)
                .map(|sample| (1.9 / sample.shade.powf(0.65)).min(WIDEST_SPACING) * self.scale);
            if room.is_some_and(|room| self.is_clear(spot, room)) {
                self.add(Mark { spots: vec![spot, spot + Spot::new(0.05, 0.0)], width: 1.7 * self.scale });
            }
        }
        self.marks
    }
}
