//! One view of the model while it is being drawn.

use std::rc::Rc;

use nalgebra::{Matrix4, Vector2, Vector3};

use super::resources::ModelResources;
use super::user_shader::UserShader;
use super::{Common, DrawResult, Resources};
use crate::camera::View;
use crate::gpu::{Gpu, Pass, PixelFormat, Recipe, Rect, Size, State, Target, Texture};
use crate::lines::POINTS_HIGH;
use crate::mesh::Model;
use crate::params::Table;

#[derive(Clone)]
pub struct Frame<'a> {
    pub resources: &'a Resources,
    pub model: &'a Model,
    pub derived: Rc<ModelResources>,
    pub settings: &'a Common,
    /// Every setting, for the shaders.
    pub values: &'a dyn Table,
    /// Stands in for the style's shader on the surface.
    pub shader: Option<&'a UserShader>,
    pub view: View,
    /// How far the hair is from the direction in `settings`, while it swings.
    pub hair_swing: Vector3<f32>,
    /// In samples: the picture's size times the anti-aliasing.
    pub picture: Size,
    pub is_supersampled: bool,
    /// The part of the picture that the targets hold.
    pub tile: Rect,
}

/// What a style draws: premultiplied colour over the background, and the depth that hides later lines.
pub struct Canvas {
    pub colour: Rc<Texture>,
    pub depth: Rc<Texture>,
}

impl Canvas {
    /// Lends the canvas as a target.
    pub fn draw<T>(&self, draw: impl FnOnce(Target) -> T) -> T {
        draw(Target::Textures { colours: &[&self.colour], depth: Some(&self.depth) })
    }
}

impl Frame<'_> {
    pub fn gpu(&self) -> &Gpu {
        &self.resources.gpu
    }

    pub fn texture(&self, format: PixelFormat) -> DrawResult<Rc<Texture>> {
        Ok(self.resources.pool.take(self.tile.size, format)?)
    }

    pub fn background(&self) -> [f32; 4] {
        let general = &self.settings.general;
        if general.transparent { [0.0; 4] } else { general.background.with_alpha(1.0) }
    }

    /// A canvas with only the background on it.
    pub fn canvas(&self) -> DrawResult<Canvas> {
        let canvas =
            Canvas { colour: self.texture(PixelFormat::Rgba8)?, depth: self.texture(PixelFormat::DepthStencil)? };
        canvas.draw(|target| target.clear(self.gpu(), &[self.background()]));
        Ok(canvas)
    }

    pub fn samples_per_point(&self) -> f32 {
        self.picture.height as f32 / POINTS_HIGH
    }

    pub(super) fn tile_origin(&self) -> Vector2<f32> {
        Vector2::new(self.tile.x as f32, self.tile.y as f32)
    }

    /// The camera's projection, narrowed to the tile.
    pub(super) fn projection(&self) -> Matrix4<f32> {
        let [picture, tile] = [self.picture, self.tile.size].map(|size| Vector2::from(size.to_f32()));
        let shift = (picture - tile - 2.0 * self.tile_origin()).component_div(&tile);
        let narrowing = Matrix4::new_nonuniform_scaling(&picture.component_div(&tile).push(1.0));
        narrowing.append_translation(&shift.push(0.0)) * self.view.projection()
    }

    /// Begins a pass with the uniforms of `glsl/lib/frame.glsl` set.
    pub fn begin(&self, recipe: &Recipe, target: Target, state: State) -> DrawResult<Pass> {
        let (view, pattern) = (&self.view, self.pattern()?);
        let defines = [(!view.deform.is_none()).then_some("DEFORMED"), pattern.is_some().then_some("PATTERN")];
        let pass = self.resources.shaders.begin(
            &recipe.clone().defining(defines.into_iter().flatten()),
            self.values,
            target,
            state,
        )?;
        if let Some(pattern) = &pattern {
            pass.texture("u_pattern", pattern);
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
            .set("u_px_per_point", self.samples_per_point());
        Ok(pass)
    }

    /// Begins a pass for transform feedback. It draws nothing, but GL still wants a complete framebuffer.
    pub(super) fn begin_capture(&self, recipe: &Recipe) -> DrawResult<Pass> {
        let unused = self.resources.pool.take(Size::new(1, 1), PixelFormat::Rgba8)?;
        self.begin(recipe, Target::colours(&[&unused]), State::default())
    }
}
