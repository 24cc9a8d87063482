//! Traces the valleys of the reference picture: the thin dark streaks in its shading, and those in its paint.
//!
//! Under a lamp near the eye, the valleys of shading are where an inker draws lids, lips and folds (DeCarlo and others
//! 2003; Lee and others 2007). They come at the size of the picture and not of the mesh, and from normal maps too. The
//! GPU has measured the depth and the direction of the valley at each sample. Here a pen is set down at the deepest, and
//! follows its floor both ways until it fades or meets a line.
//!
//! A valley is as strong as it stands out from a wide surround (Grigorescu and others 2003), so grain cancels itself.

use std::f32::consts::PI;

use super::policy::{FIRM_GROOVE, ValleyRule, valley_weights};
use super::polyline::left_of;
use super::run::{Fidelity, Role, Run, RunVertex};
use super::{LineKind, LineStyle, Reference, Vec2};
use crate::geometry::{ease, mix};
use crate::mesh::Mesh;
use crate::mesh::analysis::colour_modes::Modes;
use crate::mesh::analysis::outline::Outline;

/// What a valley is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Shading,
    Paint,
}

/// As `glsl/passes/valleys.frag` writes it.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct ValleySample {
    /// Square roots, over 255: of the valley's depth, and of how much the tone bends here in any way.
    depth: u8,
    unrest: u8,
    /// The unit step along the valley, about 128.
    along: [u8; 2],
}

/// In samples.
const STRIDE: f32 = 1.5;
const SURROUND_CELL: usize = 12;
/// A line begins only where a valley is this strong, and then goes on until it is this faint.
const SEED_STRENGTH: f32 = 1.05;
const FAINTEST_STRENGTH: f32 = 0.55;

impl Tone {
    /// Whether a valley on this triangle means anything. On a built surface it would only repeat an edge or a border.
    pub fn counts_on(self, mesh: &Mesh, outline: &Outline, triangle: usize) -> bool {
        let maps = &mesh.material_at(triangle).maps;
        let tints = || mesh.shaded_triangles[triangle].map(|corner| mesh.vertices[corner as usize].colour);
        match self {
            Self::Shading => outline.is_sculpted(triangle) || maps.normal.is_some(),
            Self::Paint => {
                maps.base.is_some() || maps.emission.is_some() || matches!(tints(), [a, b, c] if a != b || a != c)
            }
        }
    }
}

/// A sample's place, counted in samples from the first.
type Place = Vec2;

/// One step of the pen.
#[derive(Clone, Copy)]
struct Foothold {
    place: Place,
    /// In front of the eye.
    depth: f32,
    triangle: usize,
    /// Above 1, it is worth a line.
    strength: f32,
}

struct Tracer<'a> {
    tone: Tone,
    reference: &'a Reference<'a>,
    outline: &'a Outline,
    /// The materials whose joints are drawn already.
    mosaics: Vec<usize>,
    /// For each material. Only a photograph has any.
    modes: &'a [Modes],
    samples: &'a [ValleySample],
    size: [usize; 2],
    /// For each cell, the depth that has a strength of 1.
    least_depths: Vec<f32>,
    is_taken: Vec<bool>,
}

pub fn trace(reference: &Reference, tone: Tone, style: LineStyle) -> Vec<Run> {
    let Some(samples) = reference.valleys(tone).filter(|_| style.settings.wants(tone)) else { return Vec::new() };
    let (outline, size) = (reference.seen.mesh.outline(), reference.grid.size.map(|side| side as usize));
    let rule = ValleyRule::of(tone, style);
    let least_depths = least_depths(samples, size, &rule);
    let mosaics = if style.settings.painted { reference.seen.mesh.paint().mosaics.clone() } else { Vec::new() };
    let is_taken = vec![false; samples.len()];
    let (outline, modes) = (&*outline, &*reference.seen.mesh.colour_modes());
    let mut tracer = Tracer { tone, reference, outline, mosaics, modes, samples, size, least_depths, is_taken };
    let mut runs = Vec::new();
    for seed in tracer.seeds(rule.floor) {
        if !tracer.is_taken[tracer.index(seed.place)] {
            let path = tracer.path_through(seed);
            runs.extend(
                tracer.run_along(&path, style).map(|run| if tone == Tone::Shading { steadied(run) } else { run }),
            );
        }
    }
    runs
}

/// Passes over the wobbles, as a stroke from the arm does. What the blur takes off is blurred and put back (Tukey's
/// twicing), or a curve would shrink.
fn steadied(mut run: Run) -> Run {
    /// In vertices.
    const REACH: usize = 3;
    for axis in 0..2 {
        let mut calm = Vec::from_iter(run.vertices.iter().map(|vertex| vertex.spot[axis]));
        run.blur(&mut calm, REACH);
        let mut rest = Vec::from_iter(run.vertices.iter().zip(&calm).map(|(vertex, calm)| vertex.spot[axis] - calm));
        run.blur(&mut rest, REACH);
        let last = calm.len() - 1;
        for (index, vertex) in run.vertices.iter_mut().enumerate() {
            // The ends stay on the lines that they meet.
            let share = ease(0.0, REACH as f32, index.min(last - index) as f32);
            vertex.spot[axis] = mix(vertex.spot[axis], calm[index] + rest[index], share);
        }
    }
    run
}

fn squared(byte: u8) -> f32 {
    (f32::from(byte) / 255.0).powi(2)
}

fn cell_counts(size: [usize; 2]) -> [usize; 2] {
    size.map(|side| side / SURROUND_CELL + 2)
}

/// For each corner of the cells, from the mean unrest round it.
fn least_depths(samples: &[ValleySample], size: [usize; 2], rule: &ValleyRule) -> Vec<f32> {
    /// In cells. A pattern is left out to its very edge, or scraps of it would be left there.
    const PATTERN_REACH: usize = 4;
    let [columns, rows] = cell_counts(size);
    // The sum, and the number of samples in it.
    let mut cells = vec![Vec2::zeros(); columns * rows];
    for (y, row) in samples.chunks(size[0]).enumerate().step_by(2) {
        let cells = &mut cells[(y + SURROUND_CELL / 2) / SURROUND_CELL * columns..];
        for (x, sample) in row.iter().enumerate().filter(|(_, sample)| sample.unrest > 0) {
            cells[(x + SURROUND_CELL / 2) / SURROUND_CELL] += Vec2::new(squared(sample.unrest), 1.0);
        }
    }
    let blurred = |cells: Vec<Vec2>, stride: &usize| {
        let at = |cell: usize| cells.get(cell).copied().unwrap_or_default();
        let mean = |cell: usize| 0.4 * at(cell) + 0.3 * (at(cell.wrapping_sub(*stride)) + at(cell + stride));
        (0..cells.len()).map(mean).collect()
    };
    let widened = |cells: Vec<f32>, stride: &usize| {
        let most = |cell: usize| {
            let near = (0..=2 * PATTERN_REACH).map(|step| (cell + step * stride).wrapping_sub(PATTERN_REACH * stride));
            near.filter_map(|other| cells.get(other)).copied().fold(0.0, f32::max)
        };
        (0..cells.len()).map(most).collect()
    };
    let near: Vec<Vec2> = [1, columns].iter().fold(cells, blurred);
    let wide: Vec<Vec2> = [2, 2 * columns, 3, 3 * columns].iter().fold(near.clone(), blurred);
    // Bare paper counts as calm there, so that a face is no pattern and a carpet is one.
    let wide = wide.iter().map(|cell| cell.x / (SURROUND_CELL * SURROUND_CELL / 2) as f32).collect();
    let wide: Vec<f32> = [1, columns].iter().fold(wide, widened);
    near.iter().zip(wide).map(|(near, wide)| rule.least_depth(near.x / near.y.max(1.0), wide)).collect()
}

/// Of values in rows that are `width` long.
#[inline]
fn bilinear(place: Place, width: usize, value: impl Fn(usize) -> f32) -> f32 {
    let (column, row) = (place.x as u32, place.y as u32);
    let in_row = |first: usize| mix(value(first), value(first + 1), place.x - column as f32);
    let first = row as usize * width + column as usize;
    mix(in_row(first), in_row(first + width), place.y - row as f32)
}

impl Tracer<'_> {
    #[inline]
    fn index(&self, place: Place) -> usize {
        (place.y + 0.5) as u32 as usize * self.size[0] + (place.x + 0.5) as u32 as usize
    }

    /// With room to look about.
    fn holds(&self, place: Place) -> bool {
        (0..2).all(|axis| place[axis] >= 2.0 && place[axis] + 3.0 < self.size[axis] as f32)
    }

    #[inline]
    fn depth_at(&self, place: Place) -> f32 {
        bilinear(place, self.size[0], |index| squared(self.samples[index].depth))
    }

    #[inline]
    fn least_depth_at(&self, place: Place) -> f32 {
        bilinear(place / SURROUND_CELL as f32, cell_counts(self.size)[0], |cell| self.least_depths[cell])
    }

    #[inline]
    fn along(&self, place: Place) -> Vec2 {
        Vec2::from(self.samples[self.index(place)].along.map(|byte| f32::from(byte) / 127.5 - 1.0))
    }

    /// The deepest place across the valley from one, if that is near.
    fn floor_by(&self, place: Place) -> Place {
        const MOST_SHIFT: f32 = 0.6;
        let across = left_of(self.along(place));
        let [left, middle, right] = [place + across, place, place - across].map(|it| self.depth_at(it));
        let shift = (left - right) / (2.0 * (2.0 * middle - left - right)).max(1e-6);
        place + across * shift.clamp(-MOST_SHIFT, MOST_SHIFT)
    }

    /// `None` off the surfaces on which valleys count.
    fn foothold(&self, place: Place) -> Option<Foothold> {
        /// A photograph tells most of what there is, and the gentle relief under it is only the mesh.
        const UNDER_A_PHOTOGRAPH: f32 = 0.65;
        let (triangle, depth, clearness) = self.reference.solid_sample(self.index(place))?;
        let mesh = self.reference.seen.mesh;
        let material = mesh.submeshes[mesh.submesh_of(triangle)].material;
        let is_photographed = self.tone == Tone::Shading && !self.modes[material].is_empty();
        let share = clearness * if is_photographed { UNDER_A_PHOTOGRAPH } else { 1.0 };
        let strength = share * self.depth_at(place) / self.least_depth_at(place);
        let counts = self.tone.counts_on(mesh, self.outline, triangle) && !self.mosaics.contains(&material);
        counts.then_some(Foothold { place, depth, triangle, strength })
    }

    /// Where a pen may be set down, the strongest first. None is shallower than `floor`.
    fn seeds(&self, floor: f32) -> Vec<Foothold> {
        let least_byte = ((SEED_STRENGTH * floor).sqrt() * 255.0) as u8;
        let mut seeds = Vec::new();
        // A valley that is worth a line crosses an even row or an even column.
        for (y, row) in self.samples.chunks(self.size[0]).enumerate() {
            for (x, sample) in row.iter().enumerate().filter(|(x, it)| it.depth > least_byte && x & y & 1 == 0) {
                let place = Place::new(x as f32, y as f32);
                let is_deepest = || {
                    let across = left_of(self.along(place));
                    [place + across, place - across]
                        .iter()
                        .all(|&it| self.samples[self.index(it)].depth <= sample.depth)
                };
                if self.holds(place)
                    && squared(sample.depth) > SEED_STRENGTH * self.least_depth_at(place)
                    && is_deepest()
                {
                    seeds.extend(self.foothold(self.floor_by(place)));
                }
            }
        }
        seeds.sort_by_key(|seed| !seed.strength.to_bits());
        seeds
    }

    fn path_through(&mut self, seed: Foothold) -> Vec<Foothold> {
        let (along, mut path) = (self.along(seed.place), vec![seed]);
        self.follow(&mut path, along);
        if path.len() < 3 || path[path.len() - 1].place != seed.place {
            path.reverse();
            self.follow(&mut path, -along);
        }
        path.iter().for_each(|foothold| self.take(foothold.place));
        path
    }

    /// No other line may pass within a sample of it.
    fn take(&mut self, place: Place) {
        let (middle, width) = (self.index(place), self.size[0]);
        for row in [middle - width, middle, middle + width] {
            self.is_taken[row - 1..=row + 1].fill(true);
        }
    }

    /// Carries a path on from its last foothold.
    fn follow(&mut self, path: &mut Vec<Foothold>, mut heading: Vec2) {
        /// In steps: a gap that the pen carries straight across, and how far behind it the path is in its own way.
        const LONGEST_GAP: usize = 2;
        const LAG: usize = 4;
        /// A sharper turn from one step to the next is another valley.
        const SHARPEST_TURN: f32 = PI / 4.0;
        /// In points. A greater drop is another surface.
        const DEEPEST_DROP: f32 = 9.0;
        let (start, mut firm) = (path.len(), path.len());
        while let Some(&last) = path.last()
            && self.holds(last.place + heading * STRIDE)
            && path.len() <= firm + LONGEST_GAP
        {
            let ahead = last.place + heading * STRIDE;
            let cosine = self.along(ahead).dot(&heading);
            let on_the_floor = (cosine.abs() > SHARPEST_TURN.cos()).then(|| self.foothold(self.floor_by(ahead)));
            let found = on_the_floor.flatten().filter(|it| it.strength > FAINTEST_STRENGTH);
            let Some(next) = found.or_else(|| Some(Foothold { strength: FAINTEST_STRENGTH, ..self.foothold(ahead)? }))
            else {
                break;
            };
            if (next.depth - last.depth).abs() > DEEPEST_DROP * self.reference.seen.point_size(last.depth) {
                break;
            }
            if path.len() > 2 * LAG && (next.place - path[0].place).norm() < STRIDE {
                return path.push(path[0]);
            }
            path.push(next);
            if self.is_taken[self.index(next.place)] {
                return;
            }
            if found.is_some() {
                firm = path.len();
                heading = (self.along(ahead) * cosine.signum() + (next.place - last.place) / STRIDE / 2.0).normalize();
            }
            if path.len() >= start + 2 * LAG {
                self.take(path[path.len() - 1 - LAG].place);
            }
        }
        path.truncate(firm);
    }

    fn run_along(&self, path: &[Foothold], style: LineStyle) -> Option<Run> {
        const FEWEST_FOOTHOLDS: usize = 3;
        /// In points: how far the valley may be from an edge that it stands for.
        const LEEWAY: f32 = 1.6;
        let weights = valley_weights(self.tone, &Vec::from_iter(path.iter().map(|it| it.strength)), STRIDE);
        let (seen, grid, settings) = (self.reference.seen, self.reference.grid, style.settings);
        let deepest = path.iter().map(|it| self.depth_at(it.place)).fold(0.0, f32::max);
        let kind = match self.tone {
            Tone::Paint => LineKind::Painted,
            Tone::Shading if settings.ridges && deepest > FIRM_GROOVE => LineKind::Ridge,
            Tone::Shading => LineKind::Suggestive,
        };
        let vertex = |(&Foothold { place, depth, triangle, .. }, &weight): (&Foothold, &f32)| {
            let spot = grid.first + place.component_div(&grid.per_point);
            let position = seen.view.view_to_model.transform_point(&seen.point_at(spot, depth));
            RunVertex {
                spot,
                depth,
                origin: if settings.tremor > 0.0 { seen.mesh.origin_of(triangle, position) } else { position },
                weight,
                overlap: 0.0,
                outward: Vec2::zeros(),
                fidelity: Fidelity::Noisy,
                is_corner: false,
            }
        };
        (path.len() >= FEWEST_FOOTHOLDS && weights.iter().any(|&weight| weight > 0.0)).then(|| Run {
            kind,
            role: Role::Inner,
            vertices: path.iter().zip(&weights).map(vertex).collect(),
            is_closed: false,
            is_cut: [false; 2],
            leeway: LEEWAY,
            grain: 0.0,
            is_sketched: true,
        })
    }
}
