//! Every kind of procedural texture behind one set of settings.

use image::{Rgba, RgbaImage};
use rayon::prelude::*;

use super::automaton::Rule;
use super::field::Field;
use super::noise::{fractal, hash_pair, perlin, simplex};
use super::stroke_sets::StrokeSet;
use super::tonal_map::{self, TonalMap};
use super::worley::{Metric, Worley};
use super::{paper, pencil, simulations};
use crate::params::{Colour, choice, settings};

choice! {
    pub enum PatternKind: "texture" {
        None = "none",
        Worley = "worley",
        Perlin = "perlin",
        Simplex = "simplex",
        Dla = "dla",
        Autoregression = "autoregression",
        Automaton = "automaton",
        ReactionDiffusion = "reaction-diffusion",
        Paper = "paper",
        Pencil = "pencil",
        PencilDense = "pencil-dense",
        Hatch = "hatch",
        HatchShort = "hatch-short",
        Stipple = "stipple",
    }
}

choice! {
    pub enum Feature: "feature" {
        F1 = "f1",
        F2 = "f2",
        F3 = "f3",
        F4 = "f4",
        F5 = "f5",
        F6 = "f6",
        Walls = "f2-f1",
        CellColours = "cell-colours",
    }
}

settings! {
    pub struct Pattern: "texture." {
        /// A procedural texture to colour the model with.
        kind: PatternKind = PatternKind::None;
        /// About how many cells, blobs or spots there are across the texture.
        cells: u32 = 12, range 1..=64;
        /// Worley: which distance is shown.
        feature: Feature = Feature::F1;
        /// Worley: how distance is measured.
        metric: Metric = Metric::Euclidean;
        /// Worley: show the square root of the distance.
        root: bool = false;
        /// Worley: how much fractal noise multiplies it.
        noise: f32 = 0.0, range 0..=1;
        /// Noise: how many octaves, each twice as fine and half as strong.
        octaves: u32 = 4, range 1..=8;
        /// Autoregression: how much of each row carries over to the next.
        memory: f32 = 0.97, range 0..=0.99;
        /// Automaton: the neighbour counts at which a cell is born and survives.
        rule: Rule = Rule::LIFE;
        /// Automaton: how many generations it runs.
        steps: u32 = 12, range 0..=1000;
        /// Reaction-diffusion: from spots at 0 to stripes at 1.
        stripes: f32 = 0.0, range 0..=1;
        /// The colour of the lowest values.
        low: Colour = Colour::BLACK;
        /// The colour of the highest values.
        high: Colour = Colour::WHITE;
    }
}

impl PatternKind {
    /// Whether it heeds this setting of the `texture` group.
    pub fn reads(self, name: &str) -> bool {
        match name {
            "kind" => true,
            "feature" | "metric" | "root" | "noise" => self == Self::Worley,
            "octaves" => matches!(self, Self::Perlin | Self::Simplex),
            "memory" => self == Self::Autoregression,
            "rule" | "steps" => self == Self::Automaton,
            "stripes" => self == Self::ReactionDiffusion,
            "cells" => (Self::Worley as u8..=Self::ReactionDiffusion as u8).contains(&(self as u8)),
            _ => self != Self::None,
        }
    }

    pub fn stroke_set(self) -> Option<StrokeSet> {
        match self {
            Self::Hatch => Some(StrokeSet::Long),
            Self::HatchShort => Some(StrokeSet::Short),
            Self::Stipple => Some(StrokeSet::Dots),
            _ => None,
        }
    }
}

impl Pattern {
    /// One tile. Of a tonal art map, that is a middle tone.
    pub fn image(&self, width: usize, height: usize, seed: u64) -> RgbaImage {
        let cells = self.cells as usize;
        let octaves = |noise| {
            Field::from_fn(width, height, |u, v| {
                0.5 + fractal(noise, u, v, cells.div_ceil(2) as i32, self.octaves, seed)
            })
        };
        let strokes = |set| {
            let scale = (width.max(height) as u32).div_ceil(tonal_map::SIDE).min(8);
            Field::from_image(&TonalMap::generate(set, scale, seed).tones[1][0]).resized(width, height)
        };
        let grey = match self.kind {
            PatternKind::None => Field::filled(width, height, 1.0),
            PatternKind::Worley if self.feature == Feature::CellColours => {
                return self.cell_colours(width, height, seed);
            }
            PatternKind::Worley => self.worley(width, height, seed),
            PatternKind::Perlin => octaves(perlin),
            PatternKind::Simplex => octaves(simplex),
            PatternKind::Dla => simulations::aggregation(256, cells, seed).resized(width, height),
            PatternKind::Autoregression => {
                simulations::autoregression((16 * cells).max(64), self.memory, seed).resized(width, height)
            }
            PatternKind::Automaton => {
                let grid = self.rule.run(4 * cells + 4, self.steps, seed);
                Field::from_fn(width, height, |u, v| {
                    grid.at((u * grid.width as f32) as isize, (v * grid.height as f32) as isize)
                })
            }
            PatternKind::ReactionDiffusion => {
                simulations::reaction_diffusion((12 * cells).clamp(36, 512), self.stripes, seed).resized(width, height)
            }
            PatternKind::Paper => paper::paper(width, height, seed),
            PatternKind::Pencil => pencil::light(width, height, seed),
            PatternKind::PencilDense => pencil::dense(width, height, seed),
            PatternKind::Hatch => strokes(StrokeSet::Long),
            PatternKind::HatchShort => strokes(StrokeSet::Short),
            PatternKind::Stipple => strokes(StrokeSet::Dots),
        };
        grey.to_image_between(self.low, self.high)
    }

    fn noise_factor(&self, u: f32, v: f32, seed: u64) -> f32 {
        if self.noise > 0.0 {
            1.0 + self.noise * (1.6 * fractal(perlin, u, v, self.cells as i32, 4, seed) - 0.2)
        } else {
            1.0
        }
    }

    fn worley(&self, width: usize, height: usize, seed: u64) -> Field {
        let worley = Worley::new(self.cells as i32, self.metric, seed);
        let count = if self.feature == Feature::Walls { 2 } else { self.feature as usize + 1 };
        let distances = Field::from_fn(width, height, |u, v| {
            let distances = worley.nearest(u, v, count).distances;
            let distance = distances[count - 1] - if self.feature == Feature::Walls { distances[0] } else { 0.0 };
            self.noise_factor(u, v, seed) * if self.root { distance.sqrt() } else { distance }
        });
        let furthest = distances.values.iter().copied().fold(1e-6, f32::max);
        distances.map(|distance| distance / furthest)
    }

    fn cell_colours(&self, width: usize, height: usize, seed: u64) -> RgbaImage {
        let worley = Worley::new(self.cells as i32, self.metric, seed);
        let mut image = RgbaImage::new(width as u32, height as u32);
        image.par_enumerate_pixels_mut().for_each(|(x, y, pixel)| {
            let (u, v) = ((x as f32 + 0.5) / width as f32, (y as f32 + 0.5) / height as f32);
            let [column, row] = worley.nearest(u, v, 1).cell;
            let [hue, lightness] = hash_pair(column, row, !seed);
            let factor = self.noise_factor(u, v, seed) * (0.75 + 0.25 * lightness);
            let channel =
                |turn: f32| (255.0 * factor * (0.68 + 0.3 * ((hue + turn) * std::f32::consts::TAU).cos())) as u8;
            *pixel = Rgba([channel(0.0), channel(0.33), channel(0.67), 255]);
        });
        image
    }
}
