//! The reference picture: which triangle the GPU drew at each sample, with its depth and colour.
//!
//! Northrup and Markosian 2000 test lines against such a picture of numbers, and Cole and Finkelstein 2010 against
//! depths. Either alone is only as fine as its samples. So here the four samples round a spot just name the triangles to
//! start from. Each is tested exactly, and if it misses, the search walks across its edges towards the spot. That gives
//! what a ray would, at a small share of the cost, except for things so thin that no sample falls on them. Where
//! one of those decides a line, a ray is cast after all.

use nalgebra::{Vector3, Vector4};
use rayon::prelude::*;

use super::depth_pyramid::DepthPyramid;
use super::mesh_view::{FAINTEST, LEAST_DIMMING, LEAST_HIDING, THICKNESS};
use super::{MeshView, Projected, RayCaster, Tone, ValleySample, Vec2};
use crate::geometry::{Triangle, Vector, greater, lesser, mix};
use crate::mesh::analysis::scatter::SurfacePoint;

/// As in `glsl/passes/reference.frag`: set in a sample's number if its texture may cut holes in the triangle.
const HAS_HOLES: u32 = 1 << 31;
/// In points. What is this far behind all the samples round it is hidden. Less may be the bottom of a narrow groove.
const SURELY_HIDDEN: f32 = 2.5;
/// In points. Samples whose depths differ by less are taken to be on one surface.
const ONE_SURFACE: f32 = 5.0;
/// In points. A line just outside the picture still reaches in.
const MARGIN: f32 = 24.0;
/// In points: the most that a line is tested to one side of itself.
const LEEWAY: f32 = 1.0;

/// Where the samples lie in the picture. They are in rows, from the bottom.
#[derive(Clone, Copy)]
pub struct SampleGrid {
    /// The spot of the first sample.
    pub first: Vec2,
    pub per_point: Vec2,
    /// At least 2 by 2.
    pub size: [u32; 2],
}

/// The nearest surface of one sort.
#[derive(Clone, Copy)]
pub struct Samples<'a> {
    /// The triangle's place in the order of drawing, from 1. It is 0 where there is none.
    pub numbers: &'a [u32],
    /// Far off where there is none.
    pub depths: &'a [f32],
    /// Alpha is opacity.
    pub colours: &'a [[u8; 4]],
}

pub struct Reference<'a> {
    pub seen: &'a MeshView<'a>,
    projected: &'a Projected,
    /// The mesh's triangles, in the order of drawing.
    order: &'a [u32],
    pub(super) grid: SampleGrid,
    solid: Samples<'a>,
    /// In front of what is solid.
    glass: Option<Samples<'a>>,
    /// In the solid surface, for the tones that are wanted.
    valleys: Vec<(Tone, &'a [ValleySample])>,
    pyramid: DepthPyramid,
    /// `None` for a deformed mesh, whose hierarchy would have to be built for every picture.
    rays: Option<RayCaster<'a>>,
    /// For each triangle. It errs towards yes.
    pub may_show: Vec<bool>,
}

/// A surface at a spot.
#[derive(Clone, Copy)]
pub struct Surface {
    pub triangle: usize,
    pub weights: Vector,
    pub depth: f32,
    pub is_outside: bool,
    /// No sample fell on what is really there, and this only stands in for it.
    is_guessed: bool,
    /// At a sample nearby.
    pub opacity: f32,
}

impl Samples<'_> {
    #[inline(always)]
    fn depths_at(&self, [a, b, c, d]: [usize; 4]) -> [f32; 4] {
        [self.depths[a], self.depths[b], self.depths[c], self.depths[d]]
    }
}

impl<'a> Reference<'a> {
    pub fn new(
        seen: &'a MeshView<'a>,
        projected: &'a Projected,
        order: &'a [u32],
        grid: SampleGrid,
        solid: Samples<'a>,
        glass: Option<Samples<'a>>,
        valleys: Vec<(Tone, &'a [ValleySample])>,
    ) -> Self {
        let pyramid = DepthPyramid::new(solid.depths, grid.size[0] as usize);
        let rays = seen.view.deform.is_none().then(|| RayCaster::new(seen.clone()));
        let reference =
            Self { seen, projected, order, grid, solid, glass, valleys, pyramid, rays, may_show: Vec::new() };
        Self { may_show: reference.triangles_that_may_show(), ..reference }
    }

    /// As [`Self::culls`] for each, but with the work for a corner done once.
    fn triangles_that_may_show(&self) -> Vec<bool> {
        const LEAST_FOR_A_THREAD: usize = 1 << 13;
        /// Its low column and row and their negated high ones, so that the least of several bounds them all; a bit for each
        /// side of the picture that it is beyond; and the depth that something must have to hide it.
        type Corner = ([i16; 4], u8, f32);
        let (seen, limit) = (self.seen, self.seen.half_size.add_scalar(MARGIN));
        let corner = |position: &Vector4<f32>| -> Corner {
            if position.w < seen.view.near || !seen.hides {
                return ([0; 4], 0, f32::MIN);
            }
            let spot = Vec2::new(position.x, position.y) * position.z.recip();
            let (low, high) = (self.cell(spot.add_scalar(-LEEWAY)), self.cell(spot.add_scalar(LEEWAY)));
            let beyond = |axis: usize| u8::from(spot[axis] > limit[axis]) | u8::from(-spot[axis] > limit[axis]) << 1;
            let cells = [low[0] as i16, low[1] as i16, -1 - high[0] as i16, -1 - high[1] as i16];
            (cells, beyond(0) | beyond(1) << 2, position.w - SURELY_HIDDEN * position.z)
        };
        let corners: Vec<Corner> =
            self.projected.positions.par_iter().with_min_len(LEAST_FOR_A_THREAD).map(corner).collect();
        let may_show = |&[a, b, c]: &Triangle| {
            let (a, b, c) = (&corners[a as usize], &corners[b as usize], &corners[c as usize]);
            let least = |k: usize| a.0[k].min(b.0[k]).min(c.0[k]);
            let furthest =
                self.pyramid.furthest([least(0) as u32, least(1) as u32], [-least(2) as u32, -least(3) as u32]);
            (a.1 & b.1 & c.1 == 0) & ((a.2 <= furthest) | (b.2 <= furthest) | (c.2 <= furthest))
        };
        seen.mesh.triangles.par_iter().with_min_len(LEAST_FOR_A_THREAD).map(may_show).collect()
    }

    /// The column and row of the lowest of the four samples round a spot.
    #[inline]
    fn cell(&self, spot: Vec2) -> [u32; 2] {
        let SampleGrid { first, per_point, size } = self.grid;
        let along = |at: f32, count: u32| (at as i32).clamp(0, count as i32 - 2) as u32;
        [along((spot.x - first.x) * per_point.x, size[0]), along((spot.y - first.y) * per_point.y, size[1])]
    }

    #[inline]
    fn samples_round(&self, spot: Vec2) -> [usize; 4] {
        let ([column, row], width) = (self.cell(spot), self.grid.size[0] as usize);
        let first = row as usize * width + column as usize;
        [first, first + 1, first + width, first + width + 1]
    }

    /// Whether all between a low and a high corner, and no nearer than `depth`, is beyond the picture or sure to be
    /// hidden. It errs towards no.
    #[inline]
    pub fn culls(&self, [low, high]: [Vec2; 2], depth: f32, keeps_hidden: bool) -> bool {
        let half_size = self.seen.half_size;
        if greater(low.x, -high.x) > half_size.x + MARGIN || greater(low.y, -high.y) > half_size.y + MARGIN {
            return true;
        }
        let [column, row] = self.cell(high.add_scalar(LEEWAY));
        let furthest = self.pyramid.furthest(self.cell(low.add_scalar(-LEEWAY)), [column + 1, row + 1]);
        !keeps_hidden && self.seen.hides && depth - furthest > SURELY_HIDDEN * self.seen.point_size(depth)
    }

    /// The share of light from a point that reaches the eye: 1 in the open, less behind glass, and 0 if it is hidden.
    /// The triangles that it lies `on` cannot hide it.
    #[inline(always)]
    pub fn clearness(&self, spot: Vec2, depth: f32, on: [u32; 2]) -> f32 {
        if !self.seen.hides {
            return 1.0;
        }
        let (samples, point_size) = (self.samples_round(spot), self.seen.point_size(depth));
        let front = depth - THICKNESS * point_size;
        let in_front =
            |layer: &Samples<'a>| self.surface_in(layer, samples, spot).filter(|surface| surface.depth < front);
        // The depths alone settle most points. The rest are near an edge, or in a groove.
        let [a, b, c, d] = self.solid.depths_at(samples);
        let (nearest, furthest) = (lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d)));
        if nearest < front {
            if furthest < depth - SURELY_HIDDEN * point_size {
                return 0.0;
            }
            let number = |k: usize| self.solid.numbers[samples[k]];
            let is_own = |k: usize| on.contains(&(self.triangle(number(k)) as u32));
            let is_hidden = if furthest - nearest < ONE_SURFACE * point_size {
                let (cell, place) = (self.cell(spot), (spot - self.grid.first).component_mul(&self.grid.per_point));
                let (right, up) = (place.x - cell[0] as f32, place.y - cell[1] as f32);
                let between = mix(mix(a, b, right), mix(c, d, right), up);
                let is_one_plane = || (1..4).all(|k| number(k) == number(0));
                let is_under = || furthest < front && between < front - point_size && !(0..4).any(is_own);
                between < front && (is_one_plane() || is_under() || in_front(&self.solid).is_some())
            } else {
                let first = if a == nearest {
                    0
                } else if b == nearest {
                    1
                } else if c == nearest {
                    2
                } else {
                    3
                };
                !is_own(first) && in_front(&self.solid).is_some()
            };
            if is_hidden {
                return 0.0;
            }
        }
        let glass = self.glass.as_ref().filter(|glass| glass.depths_at(samples).iter().any(|&depth| depth < front));
        match glass.and_then(in_front).map(|glass| glass.opacity) {
            None => 1.0,
            Some(opacity) if opacity >= LEAST_HIDING => 0.0,
            Some(opacity) => 1.0 - opacity.max(LEAST_DIMMING),
        }
    }

    #[inline]
    fn triangle(&self, number: u32) -> usize {
        self.order[(number & !HAS_HOLES) as usize - 1] as usize
    }

    pub(super) fn valleys(&self, tone: Tone) -> Option<&[ValleySample]> {
        self.valleys.iter().find(|(own, _)| *own == tone).map(|(_, samples)| *samples)
    }

    /// Its triangle and its depth, and the share of its light that passes any glass.
    #[inline]
    pub(super) fn solid_sample(&self, sample: usize) -> Option<(usize, f32, f32)> {
        let number = Some(self.solid.numbers[sample]).filter(|&number| number != 0 && self.seen.hides)?;
        let opacity = self.glass.map_or(0, |glass| glass.colours[sample][3]);
        Some((self.triangle(number), self.solid.depths[sample], 1.0 - f32::from(opacity) / 255.0))
    }

    /// The depth at the sample that is nearest to a spot. Infinite on bare paper.
    #[inline]
    pub fn rough_depth(&self, spot: Vec2, through_glass: bool) -> f32 {
        let [sample, ..] = self.samples_round(spot.add_scalar(0.5 / self.grid.per_point.y));
        let glass = self.glass.as_ref().filter(|_| !through_glass);
        let depth = self.solid.depths[sample];
        let depth = glass.map_or(depth, |glass| lesser(glass.depths[sample], depth));
        if depth < self.seen.view.far { depth } else { f32::INFINITY }
    }

    /// The least that the brightest channel is, at the solid samples round a spot.
    pub fn darkest_round(&self, spot: Vec2) -> f32 {
        let brightest = |sample: usize| self.solid.colours[sample][..3].iter().copied().fold(0, u8::max);
        f32::from(self.samples_round(spot).into_iter().map(brightest).fold(u8::MAX, u8::min)) / 255.0
    }

    /// The nearest one, as a ray would find it. `None` on bare paper. `beside` is an opaque triangle that is known to be
    /// there or thereabouts, however thin.
    pub fn surface_at(&self, spot: Vec2, through_glass: bool, beside: Option<usize>) -> Option<Surface> {
        let samples = self.samples_round(spot);
        // Where two surfaces cross, that of the nearest sample may not be in front.
        let number = |k: usize| self.solid.numbers[samples[k]];
        let distinct = (0..4).filter(|&k| (0..k).all(|other| number(other) != number(k)));
        let surfaces = distinct.filter_map(|k| self.surface_from(&self.solid, samples[k], spot));
        let solid = beside
            .and_then(|triangle| self.walk(triangle, spot, 1.0))
            .into_iter()
            .chain(surfaces)
            .reduce(|a, b| if b.depth < a.depth { b } else { a });
        let solid = solid.or_else(|| self.stand_in(&self.solid, samples, spot));
        let glass =
            self.glass.as_ref().filter(|glass| !through_glass && samples.iter().any(|&at| glass.numbers[at] != 0));
        let glass = glass.and_then(|glass| self.surface_in(glass, samples, spot));
        let found = glass.filter(|glass| solid.is_none_or(|solid| glass.depth < solid.depth)).or(solid)?;
        let Some(rays) = self.rays.as_ref().filter(|_| found.is_guessed) else { return Some(found) };
        let hit = if through_glass { rays.solid_hit(spot) } else { rays.hit(spot) }?;
        Some(Surface {
            triangle: hit.point.triangle,
            weights: hit.point.weights.into(),
            depth: hit.depth,
            is_outside: hit.is_outside,
            is_guessed: false,
            opacity: hit.opacity,
        })
    }

    /// One of the samples round a spot is bare paper.
    #[inline]
    pub fn is_by_paper(&self, spot: Vec2) -> bool {
        self.solid.depths_at(self.samples_round(spot)).iter().any(|&depth| depth > self.seen.view.far)
    }

    pub fn point_of(&self, surface: &Surface) -> SurfacePoint {
        SurfacePoint::on(self.seen.mesh, surface.triangle, surface.weights.into())
    }

    fn surface_in(&self, layer: &Samples<'a>, samples: [usize; 4], spot: Vec2) -> Option<Surface> {
        let [a, b, c, d] = samples;
        let mut numbers = [layer.numbers[a], layer.numbers[b], layer.numbers[c], layer.numbers[d]];
        // From the nearest, so that the first to cover the spot is in front.
        while numbers != [0; 4] {
            let depth = |k: usize| if numbers[k] == 0 { f32::INFINITY } else { layer.depths[samples[k]] };
            let nearer = |a: usize, b: usize| if depth(b) < depth(a) { b } else { a };
            let nearest = nearer(nearer(0, 1), nearer(2, 3));
            let (number, sample) = (numbers[nearest], samples[nearest]);
            if let Some(surface) = self.surface_from(layer, sample, spot) {
                return Some(surface);
            }
            numbers.iter_mut().for_each(|other| *other = if *other == number { 0 } else { *other });
        }
        self.stand_in(layer, samples, spot)
    }

    /// For a spot that no sampled surface reaches: in a crack, or on something thin. The furthest of them stands in.
    fn stand_in(&self, layer: &Samples<'a>, samples: [usize; 4], spot: Vec2) -> Option<Surface> {
        let sample = samples.into_iter().max_by(|&a, &b| layer.depths[a].total_cmp(&layer.depths[b]))?;
        let triangle = self.triangle(Some(layer.numbers[sample]).filter(|&number| number != 0)?);
        let areas = self.areas(triangle, spot).0;
        let weights = (areas / areas.sum()).map(|weight| if weight > 0.0 { weight.min(1.0) } else { f32::EPSILON });
        Some(Surface {
            triangle,
            weights: weights / weights.sum(),
            depth: layer.depths[sample] + self.seen.point_size(layer.depths[sample]),
            is_outside: areas.sum() > 0.0,
            is_guessed: true,
            opacity: f32::from(layer.colours[sample][3]) / 255.0,
        })
    }

    /// The surface that is at a sample, if it reaches the spot.
    #[inline(always)]
    fn surface_from(&self, layer: &Samples<'a>, sample: usize, spot: Vec2) -> Option<Surface> {
        let number = Some(layer.numbers[sample]).filter(|&number| number != 0)?;
        let surface = self.walk(self.triangle(number), spot, f32::from(layer.colours[sample][3]) / 255.0)?;
        let opacity = || self.point_of(&surface).opacity(self.seen.mesh, surface.is_outside);
        (number & HAS_HOLES == 0 || opacity() >= FAINTEST).then_some(surface)
    }

    /// For each corner, the area that the other two span with the spot, and its depth. In homogeneous coordinates these
    /// are in proportion to its weights on the mesh (Olano and Greer 1997).
    #[inline]
    fn areas(&self, triangle: usize, spot: Vec2) -> (Vector, Vector) {
        let [a, b, c] = self.seen.mesh.triangles[triangle];
        let corner = |index: u32| {
            let position = self.projected.positions[index as usize];
            Vector3::new(position.x - spot.x * position.z, position.y - spot.y * position.z, position.w)
        };
        let (a, b, c) = (corner(a), corner(b), corner(c));
        (Vector::new(b.x * c.y - b.y * c.x, c.x * a.y - c.y * a.x, a.x * b.y - a.y * b.x), Vector::new(a.z, b.z, c.z))
    }

    /// From a triangle to the one at a spot. `None` if the surface ends or turns away first.
    #[inline]
    fn walk(&self, mut triangle: usize, spot: Vec2, opacity: f32) -> Option<Surface> {
        const MOST_STEPS: usize = 6;
        let mut facing = None;
        for _ in 0..MOST_STEPS {
            let (areas, depths) = self.areas(triangle, spot);
            let whole = areas.x + areas.y + areas.z;
            let is_outside = whole > 0.0;
            if whole == 0.0 || *facing.get_or_insert(is_outside) != is_outside {
                return None;
            }
            let weights = areas * whole.recip();
            let least = if weights.x < weights.y { 0 } else { 1 };
            let least = if weights[least] < weights.z { least } else { 2 };
            if weights[least] >= 0.0 {
                return Some(Surface {
                    triangle,
                    weights,
                    depth: weights.dot(&depths),
                    is_outside,
                    is_guessed: false,
                    opacity,
                });
            }
            triangle = self.seen.mesh.adjacency.twin(3 * triangle + (least + 1) % 3)? / 3;
        }
        None
    }
}
