use std::rc::Rc;

use super::user_shader::UserShader;
use super::{DrawResult, Frame};
use crate::gpu::{Geometry, Pass, Recipe, State, Target, Texture, Uniform};

/// A style's fragment shader and its inputs. The surface, spikes and hair can all be drawn with it.
#[derive(Clone)]
pub struct Shading {
    recipe: Recipe,
    textures: Vec<(&'static str, Rc<Texture>)>,
    uniforms: Vec<(&'static str, Uniform)>,
    user: Option<UserShader>,
    /// The radius over which the model's normals are smoothed.
    pub(super) smoothing: f32,
    /// The width in texels of the box mean over the model's textures.
    pub(super) blur: u32,
    /// Only the nearest depth is wanted, from outside, which the back of a closed surface never gives.
    pub(super) is_caster: bool,
    /// Stands in for the model's own, with the same triangles in the same order.
    pub(super) geometry: Option<Rc<Geometry>>,
}

impl Shading {
    pub fn new(fragment: &'static str) -> Self {
        let recipe = Recipe::new("passes/surface.vert", fragment);
        Self {
            recipe,
            textures: Vec::new(),
            uniforms: Vec::new(),
            user: None,
            smoothing: 0.0,
            blur: 1,
            is_caster: false,
            geometry: None,
        }
    }

    /// For hair and spikes in the styles that are not drawings.
    pub fn growth() -> Self {
        Self::new("passes/growth.frag").defining("VERTEX_LIGHT").defining("GROWTH")
    }

    pub fn defining(mut self, name: &'static str) -> Self {
        self.recipe.defines.push(name);
        self
    }

    pub fn sampling(mut self, name: &'static str, texture: Rc<Texture>) -> Self {
        self.textures.push((name, texture));
        self
    }

    pub fn setting(mut self, name: &'static str, value: impl Into<Uniform>) -> Self {
        self.uniforms.push((name, value.into()));
        self
    }

    pub fn blurring(self, blur: u32) -> Self {
        Self { blur, ..self }
    }

    pub(super) fn written_by(mut self, shader: &UserShader) -> Self {
        (self.recipe.user, self.user) = (Some(shader.program.code.clone()), Some(shader.clone()));
        self
    }

    pub(super) fn with_vertex(mut self, vertex: &'static str) -> Self {
        self.recipe.vertex = vertex;
        self
    }

    pub(super) fn begin(&self, frame: &Frame, target: Target, state: State) -> DrawResult<Pass> {
        let pass = frame.begin(&self.recipe, target, state)?;
        for (name, texture) in &self.textures {
            pass.texture(name, texture);
        }
        for (name, value) in &self.uniforms {
            pass.set(name, *value);
        }
        for (slider, value) in self.user.iter().flat_map(|user| user.program.sliders.iter().zip(&user.values)) {
            pass.set_value(&slider.name, value);
        }
        Ok(pass)
    }
}
