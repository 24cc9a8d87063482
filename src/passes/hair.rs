//! Hair (Maričević 2010): a geometry shader grows a cubic Bézier curve from a point of a triangle.
//!
//! 1. `hair_grow.geom` emits eight points a strand, which transform feedback captures. This runs only when the model
//!    or a setting that shapes the strands changes.
//! 2. Every frame, `hair.vert` reads the points back by index and widens them into ribbons that face the eye.

use std::rc::Rc;

use nalgebra::Vector3;

use super::cached::Cached;
use super::hair_roots::{BATCH, Batch, LAYERS, RootKey, RootSet};
use super::pattern::Colouring;
use super::{DrawError, DrawResult, Frame, Shading};
use crate::gpu::{Blend, Buffer, BufferTexture, Geometry, GpuError, Primitive, Recipe, State, Target};
use crate::limits;
use crate::params::{choice, settings};

choice! {
    pub enum Roots: "roots" {
        Area = "area",
        Triangle = "triangle",
    }
}

settings! {
    pub struct HairSettings: "hair." {
        /// Grow hair, over any style.
        show: bool = false;
        /// The shortest strand, in radii of the model. The longest is twice this.
        length: f32 = 0.036, range 0.002..=1;
        /// Which way the strands bend, on the upright model.
        direction: Vector3<f32> = Vector3::new(0.0, -0.5, 0.0), range -4..=4;
        /// Spread strands evenly by area, or grow one on each triangle.
        roots: Roots = Roots::Area, classic Roots::Triangle;
        /// How many strands are spread by area. The limit is 5 million.
        count: u32 = 64_000, range 1..=4e9;
        /// A strand's width at its root, in thousandths of the model's radius.
        width: f32 = 5.0, range 0.5..=30, classic 2.5;
        /// How much a strand narrows towards its tip.
        taper: f32 = 0.9, range 0..=1, classic 0.0;
        /// How much darker a strand is at its root.
        root_shade: f32 = 0.3, range 0..=1, classic 0.0;
        /// How much neighbouring strands gather into tufts.
        clumping: f32 = 0.45, range 0..=1, classic 0.0;
        /// How much the strands droop towards the foot of the picture.
        gravity: f32 = 0.2, range 0..=2, classic 0.0;
        /// The strength of a gusty wind from the left.
        wind: f32 = 0.0, range 0..=3;
        /// Draw fewer, wider strands where they are too far off to be told apart.
        thinning: bool = true, classic false;
        /// Treat the coat as one soft surface: lit as such, with a sheen, and never sinking into the body.
        soft: bool = true, classic false;
        /// Keep hair away from small glossy parts, such as eyes.
        spare_eyes: bool = true, classic false;
    }
}

impl HairSettings {
    pub fn reach(&self) -> f32 {
        if self.show { 1.5 * self.length * (self.direction.norm() + self.gravity + self.wind).max(1.0) } else { 0.0 }
    }
}

pub const POINTS_PER_STRAND: usize = 8;
/// As `hair_grow.geom` writes them.
const POINT_BYTES: usize = 32;

#[derive(Default)]
pub struct Cache {
    roots: Cached<RootKey, RootSet>,
    strands: Cached<StrandKey, Strands>,
    /// Fine and coarse.
    ribbons: [Cached<(), Geometry>; 2],
}

#[derive(PartialEq)]
struct StrandKey {
    roots: RootKey,
    length: f32,
    direction_model: Vector3<f32>,
    seed: u32,
    clumping: f32,
    soft: bool,
    colouring: Colouring,
}

pub struct Strands {
    pub points: BufferTexture,
    pub batches: Vec<Batch>,
}

pub struct Detail {
    /// How many of the coat's layers are drawn.
    pub layers: usize,
    /// Three segments a strand, and not seven.
    is_coarse: bool,
}

impl Frame<'_> {
    pub fn draw_hair(&self, shading: &Shading, target: Target) -> DrawResult {
        if !self.settings.hair.show {
            return Ok(());
        }
        let (hair, strands) = (&self.settings.hair, self.strands()?);
        let detail = self.hair_detail();
        let ribbons = self.derived.hair.ribbons[usize::from(detail.is_coarse)]
            .get((), || self.ribbon_indices(detail.is_coarse))?;
        let shading = shading.clone().with_vertex("passes/hair.vert").defining("HAIR");
        let shading = if hair.wind > 0.0 { shading.defining("WIND") } else { shading };
        let pass = shading.begin(self, target, State { blend: Blend::Over, ..State::solid() })?;
        let [from_upright, from_view] =
            [self.view.model_to_upright, self.view.model_to_view.rotation].map(|rotation| rotation.inverse());
        pass.texture("u_points", &strands.points.texture)
            .set("u_direction_model", from_upright * hair.direction)
            .set("u_pull_model", from_upright * self.hair_swing + from_view * Vector3::new(0.0, -hair.gravity, 0.0))
            .set("u_wind_model", from_view * Vector3::new(hair.wind, 0.0, 0.0))
            .set("u_widening", LAYERS as f32 / detail.layers as f32);
        for batch in strands.batches.iter().filter(|batch| batch.layer < detail.layers && self.may_see(batch)) {
            let indices = 0..ribbons.element_count() / BATCH * batch.strands.len();
            pass.draw_offset(&ribbons, Primitive::Triangles, indices, 2 * POINTS_PER_STRAND * batch.strands.start);
        }
        Ok(())
    }

    /// By how large a strand is at the model's nearest point. The picture's size counts, and never a tile's.
    pub fn hair_detail(&self) -> Detail {
        let hair = &self.settings.hair;
        let depth = (-self.view.centre().z - self.view.deform.scale.max() / 2.0).max(0.01);
        let samples_per_radius = self.picture.height as f32 / (2.0 * self.view.half_size_at(depth).y);
        let width_px = 0.001 * hair.width * samples_per_radius;
        let is_thinned = hair.thinning && hair.roots == Roots::Area;
        Detail {
            layers: if is_thinned {
                ((width_px / 2.4 * LAYERS as f32).ceil() as usize).clamp(1, LAYERS)
            } else {
                LAYERS
            },
            is_coarse: hair.thinning && hair.length * samples_per_radius < 20.0,
        }
    }

    /// False only if the batch's strands are all outside the tile.
    pub fn may_see(&self, batch: &Batch) -> bool {
        let (centre, projection) = (self.view.place(batch.centre).to_homogeneous(), self.projection());
        let stretch = self.view.deform.most_stretch();
        let radius = stretch
            * (batch.radius
                + 3.0 * self.settings.hair.reach()
                + self.settings.hair.length * 2.0 * self.hair_swing.norm()
                + 0.05);
        let planes = (0..2)
            .flat_map(|axis| [1.0, -1.0].map(|sign| (projection.row(3) + projection.row(axis) * sign).transpose()));
        planes.into_iter().all(|plane| plane.dot(&centre) > -radius * plane.xyz().norm())
    }

    /// Vertices 2i and 2i + 1 are the two sides of point i.
    fn ribbon_indices(&self, is_coarse: bool) -> DrawResult<Geometry> {
        let stops: &[u32] = if is_coarse { &[0, 3, 5, 7] } else { &[0, 1, 2, 3, 4, 5, 6, 7] };
        let quad = |[from, to]: [u32; 2]| [2 * from, 2 * from + 1, 2 * to, 2 * to, 2 * from + 1, 2 * to + 1];
        let starts = (0..(BATCH * POINTS_PER_STRAND) as u32).step_by(POINTS_PER_STRAND);
        let indices: Vec<u32> = starts
            .flat_map(|start| stops.windows(2).flat_map(move |pair| quad([start + pair[0], start + pair[1]])))
            .collect();
        Ok(Geometry::new(self.gpu(), Vec::new(), Some(Buffer::new(self.gpu(), &indices)?))?)
    }

    pub fn strands(&self) -> DrawResult<Rc<Strands>> {
        let hair = &self.settings.hair;
        let count = if hair.roots == Roots::Area { hair.count as usize } else { self.model.mesh.triangles.len() };
        if count > limits::STRANDS as usize {
            return Err(DrawError::TooMany { what: "strands", wanted: count, limit: limits::STRANDS as usize });
        }
        let root_key = RootKey { roots: hair.roots, count: count as u32, spare_eyes: hair.spare_eyes };
        let direction_model = self.view.model_to_upright.inverse() * hair.direction;
        let (seed, colouring) = (self.settings.general.seed, self.settings.colouring());
        let key = StrandKey {
            roots: root_key,
            length: hair.length,
            direction_model,
            seed,
            clumping: hair.clumping,
            soft: hair.soft,
            colouring,
        };
        self.derived.hair.strands.get(key, || {
            let roots = self.derived.hair.roots.get(root_key, || self.choose_roots(root_key))?;
            self.grow_strands(&roots, direction_model)
        })
    }

    fn grow_strands(&self, roots: &RootSet, direction_model: Vector3<f32>) -> DrawResult<Strands> {
        let count = roots.geometry.element_count() / 3;
        let points = BufferTexture::with_capacity(self.gpu(), count.max(1) * POINTS_PER_STRAND * POINT_BYTES)?;
        let recipe = Recipe {
            vertex: "passes/root.vert",
            geometry: Some("passes/hair_grow.geom"),
            captured: &["point_position", "point_colour", "point_tangent", "point_root_normal"],
            ..Recipe::default()
        };
        let pass = self.begin_capture(&recipe)?;
        pass.set("u_direction_model", direction_model);
        let point_count = pass.capture(&points.buffer, Primitive::Points, || {
            for Batch { part, strands, .. } in &roots.batches {
                self.set_material(&pass, *part);
                pass.set("u_first_strand", strands.start).draw(
                    &roots.geometry,
                    Primitive::Triangles,
                    3 * strands.start..3 * strands.end,
                );
            }
        })?;
        if point_count != count * POINTS_PER_STRAND {
            return Err(
                GpuError::Driver(format!("transform feedback kept {point_count} points of {count} strands")).into()
            );
        }
        Ok(Strands { points, batches: roots.batches.clone() })
    }
}
