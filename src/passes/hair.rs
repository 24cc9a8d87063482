//! Hair (Maričević 2010): a geometry shader grows a cubic Bézier curve from a point of a triangle.
//!
//! 1. `hair_grow.geom` emits eight points a strand, which transform feedback captures. This runs only when the model
//!    or a setting that shapes the strands changes.
//! 2. Every frame, `hair.vert` reads the points back by index and widens them into ribbons that face the eye.

use std::rc::Rc;

use nalgebra::Vector3;

use super::cached::Cached;
use super::{DrawError, Drawn, Frame, Shading};
use crate::gpu::{Attribute, Buffer, BufferTexture, Geometry, Primitive, Recipe, State, Target};
use crate::limits;
use crate::mesh::scatter;
use crate::params::{Colour, choice, settings};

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
        length: f32 = 0.04, range 0.002..=1;
        /// Which way the strands bend, on the upright model.
        direction: Vector3<f32> = Vector3::new(0.0, -0.6, 0.0), range -4..=4;
        /// Spread strands evenly by area, or grow one on each triangle.
        roots: Roots = Roots::Area, classic Roots::Triangle;
        /// How many strands are spread by area. The limit is 5 million.
        count: u32 = 50_000, range 1..=4e9;
        /// A strand's width at its root, in thousandths of the model's radius.
        width: f32 = 6.0, range 0.5..=30, classic 2.5;
        /// How much a strand narrows towards its tip.
        taper: f32 = 0.9, range 0..=1, classic 0.0;
        /// How much darker a strand is at its root.
        root_shade: f32 = 0.3, range 0..=1, classic 0.0;
        /// Light the coat as one soft surface, with a sheen along the strands.
        soft: bool = true, classic false;
        /// Keep hair away from small glossy parts, such as eyes.
        spare_eyes: bool = true, classic false;
    }
}

impl HairSettings {
    pub fn reach(&self) -> f32 {
        if self.show { 1.5 * self.length * self.direction.norm().max(1.0) } else { 0.0 }
    }
}

pub const POINTS_PER_STRAND: usize = 8;
/// As `hair_grow.geom` writes them.
const POINT_BYTES: usize = 32;
/// One index buffer of this many strands serves for any number.
const BATCH: usize = 4096;

#[derive(Default)]
pub struct Cache {
    roots: Cached<RootKey, RootSet>,
    strands: Cached<StrandKey, Strands>,
    ribbons: Cached<(), Geometry>,
}

#[derive(Clone, Copy, PartialEq)]
struct RootKey {
    roots: Roots,
    count: u32,
    spare_eyes: bool,
}

/// The model's triangles, each repeated for as many strands as it carries.
struct RootSet {
    geometry: Geometry,
    count_in_part: Vec<usize>,
}

#[derive(PartialEq)]
struct StrandKey {
    roots: RootKey,
    length: f32,
    direction_model: Vector3<f32>,
    seed: u32,
    plain_colour: Colour,
}

pub struct Strands {
    pub points: BufferTexture,
    pub point_count: usize,
}

impl Frame<'_> {
    pub fn draw_hair(&self, shading: &Shading, target: Target) -> Drawn {
        if !self.settings.hair.show {
            return Ok(());
        }
        let strands = self.strands()?;
        let ribbons = self.derived.hair.ribbons.get((), || self.ribbon_indices())?;
        let pass =
            shading.clone().with_vertex("passes/hair.vert").defining("HAIR").begin(self, target, State::solid())?;
        pass.texture("u_points", &strands.points.texture);
        let count = strands.point_count / POINTS_PER_STRAND;
        for first in (0..count).step_by(BATCH) {
            let indices = 0..ribbons.element_count() / BATCH * BATCH.min(count - first);
            pass.draw_offset(&ribbons, Primitive::Triangles, indices, 2 * POINTS_PER_STRAND * first);
        }
        Ok(())
    }

    /// Vertices 2i and 2i + 1 are the two sides of point i.
    fn ribbon_indices(&self) -> Drawn<Geometry> {
        let points = (0..(BATCH * POINTS_PER_STRAND) as u32)
            .filter(|point| !(point + 1).is_multiple_of(POINTS_PER_STRAND as u32));
        let indices: Vec<u32> = points.flat_map(|point| [0, 1, 2, 2, 1, 3].map(|corner| 2 * point + corner)).collect();
        Ok(Geometry::new(self.gpu(), Vec::new(), Some(Buffer::new(self.gpu(), &indices)?))?)
    }

    pub fn strands(&self) -> Drawn<Rc<Strands>> {
        let hair = &self.settings.hair;
        let count = if hair.roots == Roots::Area { hair.count as usize } else { self.model.triangles.len() };
        if count > limits::STRANDS as usize {
            return Err(DrawError::TooMany { what: "strands", wanted: count, limit: limits::STRANDS as usize });
        }
        let root_key = RootKey { roots: hair.roots, count: count as u32, spare_eyes: hair.spare_eyes };
        let direction_model = self.view.model_to_upright.inverse() * hair.direction;
        let (seed, plain_colour) = (self.settings.general.seed, self.settings.surface.colour);
        let key = StrandKey { roots: root_key, length: hair.length, direction_model, seed, plain_colour };
        self.derived.hair.strands.get(key, || {
            let roots = self.derived.hair.roots.get(root_key, || self.choose_roots(root_key))?;
            self.grow_strands(&roots, direction_model)
        })
    }

    fn choose_roots(&self, key: RootKey) -> Drawn<RootSet> {
        let (gpu, model) = (self.gpu(), self.model);
        let bald = if key.spare_eyes { scatter::glossy_details(model) } else { vec![false; model.parts.len()] };
        let picks = match key.roots {
            Roots::Area => scatter::by_area(model, key.count as usize, &bald),
            Roots::Triangle => scatter::every_triangle(model),
        };
        let triangles: Vec<_> =
            picks.iter().flatten().map(|&triangle| model.shaded_triangles[triangle as usize]).collect();
        let clearances: Vec<f32> = scatter::distances_to_parts(model, &bald).iter().map(|far| far.min(100.0)).collect();
        let mut attributes = self.derived.mesh.geometry.attributes()[..4].to_vec();
        attributes.push(Attribute::floats(Buffer::new(gpu, &clearances)?, 1));
        let geometry = Geometry::new(gpu, attributes, Some(Buffer::new(gpu, &triangles)?))?;
        Ok(RootSet { geometry, count_in_part: picks.iter().map(Vec::len).collect() })
    }

    fn grow_strands(&self, roots: &RootSet, direction_model: Vector3<f32>) -> Drawn<Strands> {
        let count: usize = roots.count_in_part.iter().sum();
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
            let mut first = 0;
            for (part, count) in roots.count_in_part.iter().enumerate() {
                self.set_material(&pass, part);
                pass.set("u_first_strand", first).draw(
                    &roots.geometry,
                    Primitive::Triangles,
                    3 * first..3 * (first + count),
                );
                first += count;
            }
        })?;
        Ok(Strands { points, point_count })
    }
}
