//! All that a pass may need to know of one tile of one picture.

use std::rc::Rc;

use nalgebra::{Matrix4, Vector2, Vector3};

use super::cache::Cache;
use super::error::DrawResult;
use super::fur::combing::Dab;
use super::layers::Switch;
use super::prepared::Prepared;
use super::settings::Common;
use super::user_images::UserImages;
use super::user_shader::UserShader;
use crate::camera::View;
use crate::gpu::{Blend, Gpu, Pass, PixelFormat, Pool, Recipe, Rect, Shaders, Size, State, Target, Texture};
use crate::lines::POINTS_HIGH;
use crate::mesh::Mesh;
use crate::params::{Spec, Table};

/// What lives on the GPU from one picture to the next, whatever the model.
pub struct Resources {
    pub gpu: Gpu,
    pub shaders: Shaders,
    pub pool: Pool,
    pub cache: Cache,
}

#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub resources: &'a Resources,
    /// In its pose.
    pub mesh: &'a Mesh,
    /// For what is made from the mesh at rest, and goes when that does.
    pub mesh_cache: &'a Cache,
    /// For what goes when the pose changes.
    pub pose_cache: &'a Cache,
    /// Tells models apart, and is the same for every copy of one.
    pub model_number: u64,
    /// The length of the clip, or 0 if there is none.
    pub clip_seconds: f32,
    pub settings: &'a Common,
    /// Every setting, for the shaders.
    pub values: &'a dyn Table,
    pub images: &'a UserImages,
    /// The procedural texture, if there is one.
    pub pattern: Option<&'a Texture>,
    /// Stands in for the style's shader on the surface.
    pub shader: Option<&'a UserShader>,
    /// That shader reads their numbers, so they keep the file's order.
    pub numbers_triangles: bool,
    pub view: &'a View,
    /// How far the hair is from the direction in `settings`, while it swings.
    pub hair_swing: Vector3<f32>,
    pub combing: &'a [Dab],
    /// Empty while it is being prepared.
    pub prepared: &'a Prepared,
    /// In samples: the picture's size times the anti-aliasing.
    pub picture: Size,
    /// Samples along each side of a pixel.
    pub aa: u32,
    /// The part of the picture that the targets hold.
    pub tile: Rect,
    /// `None` for the whole picture, and not one of its layers.
    pub switch: Option<Switch>,
}

impl Resources {
    /// `specs` are the settings that shaders may name.
    pub fn new(gpu: &Gpu, specs: Vec<Spec>) -> Self {
        Self { gpu: gpu.clone(), shaders: Shaders::new(gpu, specs), pool: Pool::new(gpu), cache: Cache::default() }
    }
}

impl Frame<'_> {
    pub fn gpu(&self) -> &Gpu {
        &self.resources.gpu
    }

    /// A target the size of the tile, with undefined contents.
    pub fn target(&self, format: PixelFormat) -> DrawResult<Rc<Texture>> {
        Ok(self.resources.pool.take(self.tile.size, format)?)
    }

    /// Its own shaders then get the rest pose too, which marks stick to.
    pub fn is_posed(&self) -> bool {
        self.mesh.posing.is_some()
    }

    pub fn has_lines(&self) -> bool {
        self.switch.is_none_or(|switch| switch == Switch::Lines)
    }

    /// The most that motion adds to the hair's direction.
    pub fn hair_pull(&self) -> f32 {
        /// As in `hair_grow.geom`.
        const MOST_TRAILING: f32 = 1.5;
        self.hair_swing.norm() + if self.clip_seconds > 0.0 { MOST_TRAILING } else { 0.0 }
    }

    pub fn samples_per_point(&self) -> f32 {
        self.picture.height as f32 / POINTS_HIGH
    }

    pub fn tile_origin(&self) -> Vector2<f32> {
        Vector2::new(self.tile.x as f32, self.tile.y as f32)
    }

    /// The camera's projection, narrowed to the tile.
    pub fn projection(&self) -> Matrix4<f32> {
        let [picture, tile] = [self.picture, self.tile.size].map(|size| Vector2::from(size.to_f32()));
        let shift = (picture - tile - 2.0 * self.tile_origin()).component_div(&tile);
        let narrowing = Matrix4::new_nonuniform_scaling(&picture.component_div(&tile).push(1.0));
        narrowing.append_translation(&shift.push(0.0)) * self.view.projection()
    }

    /// Begins a pass with the uniforms of `glsl/lib/frame.glsl` set.
    pub fn begin(&self, recipe: &Recipe, target: Target, state: State) -> DrawResult<Pass> {
        let view = self.view;
        let defines = [
            (!view.deform.is_none()).then_some("DEFORMED"),
            self.pattern.map(|_| "PATTERN"),
            self.prepared.study.as_ref().map(|_| "STUDY"),
            self.switch.map(Switch::define),
        ];
        let recipe = recipe.clone().defining(defines.into_iter().flatten());
        let pass = self.resources.shaders.begin(&recipe, self.values, target, state)?;
        if let Some(pattern) = self.pattern {
            pass.texture("u_pattern", pattern);
        }
        if let Some(study) = &self.prepared.study {
            pass.texture("u_study", study);
        }
        pass.set("u_model_to_view", view.model_to_view.to_homogeneous())
            .set("u_normal_to_view", view.model_to_view.rotation.to_rotation_matrix().into_inner())
            .set("u_projection", self.projection())
            .set("u_view_to_world", view.view_to_world.to_rotation_matrix().into_inner())
            .set("u_to_upright", view.deform.to_upright)
            .set("u_twist", view.deform.twist_radians)
            .set("u_half_size", view.half_size)
            .set("u_light_view", self.settings.light.direction_view())
            .set("u_size_px", self.tile.size.to_f32())
            .set("u_origin_px", self.tile_origin())
            .set("u_picture_px", self.picture.to_f32())
            .set("u_px_per_pixel", self.aa as f32)
            .set("u_tracing", self.settings.tracing() as f32)
            .set("u_px_per_point", self.samples_per_point());
        Ok(pass)
    }

    /// Begins a full-screen pass into one texture.
    pub fn begin_filter(&self, recipe: &Recipe, output: &Texture, blend: Blend) -> DrawResult<Pass> {
        self.begin(recipe, Target::colours(&[output]), State { blend, ..State::default() })
    }
}
