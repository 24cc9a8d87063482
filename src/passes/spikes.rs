//! Spikes (Maričević 2010): a geometry shader raises them, and transform feedback keeps them as triangles that are
//! then drawn like the surface itself.

use std::rc::Rc;

use super::cached::Cached;
use super::pattern::Colouring;
use super::surface::vertex_attributes;
use super::{DrawError, DrawResult, Frame, Shading};
use crate::geometry::Triangle;
use crate::gpu::{Attribute, Buffer, Cull, Geometry, Pass, Primitive, Recipe, Sampling, State, Target, Texture};
use crate::limits;
use crate::mesh::Vertex;
use crate::mesh::analysis::scatter;
use crate::params::{Colour, choice, settings};
use crate::textures::pattern::{Pattern, PatternKind};

choice! {
    pub enum Layout: "layout" {
        Spots = "spots",
        Triangle = "triangle",
    }
}

settings! {
    pub struct SpikeSettings: "spikes." {
        /// Grow spikes, over any style.
        show: bool = false;
        /// A spike's height, in radii of the model.
        length: f32 = 0.11, range 0.002..=1;
        /// Thorns on spots that lie apart, or a pyramid on each triangle.
        roots: Layout = Layout::Spots, classic Layout::Triangle;
        /// The least distance between thorns, in radii.
        spacing: f32 = 0.1, range 0.02..=1;
        /// The width of a thorn's foot, as a share of the spacing.
        width: f32 = 0.75, range 0.1..=1;
        /// Give a model with no colour of its own a cellular skin under its thorns.
        skin: bool = true;
        /// The colour that thorns take towards their tips.
        tip_colour: Colour = Colour::hex(0x3d5a99);
    }
}

impl SpikeSettings {
    pub fn reach(&self) -> f32 {
        if self.show { self.length } else { 0.0 }
    }
}

/// As `thorns.geom` emits them.
const TRIANGLES_PER_THORN: usize = 48;
/// Half a cell of the skin. The corners of a triangle with no longer side can carry the skin themselves.
const FINE_SIDE: f32 = 0.042;
/// Position, normal, UV and colour, as `lib/spike.glsl` writes them.
const VERTEX_LAYOUT: [usize; 4] = [3, 3, 2, 4];

#[derive(Default)]
pub struct Cache {
    spikes: Cached<Key, Spikes>,
    skin: Cached<u32, Texture>,
}

#[derive(PartialEq)]
struct Key {
    settings: SpikeSettings,
    seed: u32,
    colouring: Colouring,
}

pub struct Spikes {
    pub geometry: Geometry,
    pub triangle_count: usize,
    /// From this triangle on, the skin is not in the captured colours, and is read for each pixel.
    skinless_from: usize,
}

impl Frame<'_> {
    pub fn draw_spikes(&self, shading: &Shading, target: Target) -> DrawResult {
        if !self.settings.spikes.show {
            return Ok(());
        }
        let spikes = self.spikes()?;
        // A spike's inside can be seen only from under the surface.
        let is_sealed = self.settings.surface.show && self.model.facts.boundary_edges == 0 && self.view.near > 0.01;
        let state = State {
            cull: if is_sealed && self.shader.is_none() { Cull::Back } else { Cull::Nothing },
            ..State::solid()
        };
        let (shading, split) = (shading.clone().defining("SPIKES"), 3 * spikes.skinless_from);
        shading.begin(self, target, state)?.draw(&spikes.geometry, Primitive::Triangles, 0..split);
        if spikes.skinless_from < spikes.triangle_count {
            let pass = shading.defining("SKIN").sampling("u_skin", self.skin()?).begin(self, target, state)?;
            pass.draw(&spikes.geometry, Primitive::Triangles, split..3 * spikes.triangle_count);
        }
        Ok(())
    }

    fn skin(&self) -> DrawResult<Rc<Texture>> {
        let seed = self.settings.general.seed;
        self.derived.spikes.skin.get(seed, || {
            let image = Pattern { kind: PatternKind::Worley, ..Pattern::default() }.image(256, 256, seed.into());
            Ok(Texture::from_image(self.gpu(), &image, Sampling::Repeated)?)
        })
    }

    pub fn spikes(&self) -> DrawResult<Rc<Spikes>> {
        let settings = self.settings;
        let key =
            Key { settings: settings.spikes.clone(), seed: settings.general.seed, colouring: settings.colouring() };
        self.derived.spikes.spikes.get(key, || match settings.spikes.roots {
            Layout::Triangle => self.raise_pyramids(),
            Layout::Spots => self.raise_thorns(),
        })
    }

    fn raise_pyramids(&self) -> DrawResult<Spikes> {
        let is_fine = |triangle: &Triangle| {
            let [a, b, c] = triangle.map(|corner| self.model.mesh.vertices[corner as usize].position);
            [b - a, c - b, a - c].iter().all(|side| side.norm() < FINE_SIDE)
        };
        let (fine, coarse): (Vec<Triangle>, Vec<Triangle>) =
            self.model.mesh.shaded_triangles.iter().copied().partition(is_fine);
        let (split, count) = (3 * fine.len(), 3 * self.model.mesh.triangles.len());
        let indices = Buffer::new(self.gpu(), &[fine, coarse].concat())?;
        let roots = Geometry::new(self.gpu(), self.derived.mesh.geometry.attributes().to_vec(), Some(indices))?;
        let skin = self.skin()?;
        let spikes = self.raise("passes/spikes.geom", count, |pass| {
            pass.texture("u_skin", &skin).set("u_skin_share", 1.0).draw(&roots, Primitive::Triangles, 0..split);
            pass.set("u_skin_share", 0.0).draw(&roots, Primitive::Triangles, split..count);
        })?;
        Ok(Spikes { skinless_from: split, ..spikes })
    }

    fn raise_thorns(&self) -> DrawResult<Spikes> {
        let (model, spacing) = (&self.model.mesh, self.settings.spikes.spacing);
        let mut random = fastrand::Rng::with_seed(self.settings.general.seed.into());
        let spots = scatter::spaced_points(model, spacing, &scatter::glossy_details(model), &mut random);
        let mut counts = vec![0; model.submeshes.len()];
        spots.iter().for_each(|spot| counts[spot.submesh] += 1);
        let feet: Vec<Vertex> = spots.iter().map(|spot| spot.vertex(model)).collect();
        let geometry = Geometry::new(self.gpu(), vertex_attributes(self.gpu(), &feet)?, None)?;
        self.raise("passes/thorns.geom", TRIANGLES_PER_THORN * feet.len(), |pass| {
            let mut first = 0;
            for (part, count) in counts.iter().enumerate() {
                self.set_material(pass, part);
                pass.draw(&geometry, Primitive::Points, first..first + count);
                first += count;
            }
        })
    }

    /// Captures what `draws` sends through the geometry shader, which is at most `most` triangles.
    fn raise(&self, shader: &'static str, most: usize, draws: impl FnOnce(&Pass)) -> DrawResult<Spikes> {
        let total = most + self.model.mesh.triangles.len();
        if total > limits::TRIANGLES {
            return Err(DrawError::TooMany { what: "triangles with spikes", wanted: total, limit: limits::TRIANGLES });
        }
        let stride = 4 * VERTEX_LAYOUT.iter().sum::<usize>();
        let buffer = Buffer::with_capacity(self.gpu(), 3 * most.max(1) * stride)?;
        let captured = &["spike_position", "spike_normal", "spike_uv", "spike_colour"];
        let pass = self.begin_capture(&Recipe {
            vertex: "passes/root.vert",
            geometry: Some(shader),
            captured,
            ..Recipe::default()
        })?;
        let triangle_count = pass.capture(&buffer, Primitive::Triangles, || draws(&pass))?;
        let attributes = Attribute::interleaved_floats(&buffer, &VERTEX_LAYOUT);
        Ok(Spikes {
            geometry: Geometry::new(self.gpu(), attributes, None)?,
            triangle_count,
            skinless_from: triangle_count,
        })
    }
}
