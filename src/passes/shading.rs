//! A style's fragment shader and its inputs. The surface, spikes and hair can all be drawn with it.

use std::rc::Rc;

use nalgebra::{Matrix4, Vector3};

use super::error::DrawResult;
use super::frame::Frame;
use super::user_shader::UserShader;
use crate::gpu::{Pass, Recipe, State, Target, Texture, Uniform, Wrapper};

#[derive(Clone)]
pub struct Shading {
    recipe: Recipe,
    textures: Vec<(&'static str, Rc<Texture>)>,
    uniforms: Vec<(&'static str, Uniform)>,
    user: Option<UserShader>,
    /// The radius over which the model's normals are smoothed.
    pub smoothing: f32,
    /// It reads `v_relief`.
    pub has_relief: bool,
    /// The width in texels of the box mean over the model's textures.
    pub blur: u32,
    /// It reads `v_hatch` and `v_hatch_share`.
    pub is_hatched: bool,
    /// It opens the surface up, so that the inside of a solid shows.
    pub sees_within: bool,
    /// The floor under a subject is not drawn.
    pub omits_backdrop: bool,
}

impl Shading {
    pub fn new(fragment: &'static str) -> Self {
        Self {
            recipe: Recipe::new("passes/surface.vert", fragment),
            textures: Vec::new(),
            uniforms: Vec::new(),
            user: None,
            smoothing: 0.0,
            has_relief: false,
            blur: 1,
            is_hatched: false,
            sees_within: false,
            omits_backdrop: false,
        }
    }

    /// For hair and spikes in the styles that are not drawings.
    pub fn growth() -> Self {
        Self::new("passes/growth.frag").defining("VERTEX_LIGHT").defining("GROWTH")
    }

    pub fn defining(self, name: &'static str) -> Self {
        self.defining_all(&[name])
    }

    pub fn defining_all(mut self, names: &[&'static str]) -> Self {
        self.recipe.defines.extend(names);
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

    pub fn hatched(self) -> Self {
        Self { is_hatched: true, ..self.defining("HATCHED") }
    }

    pub fn seeing_within(self) -> Self {
        Self { sees_within: true, ..self }
    }

    pub fn omitting_backdrop(self) -> Self {
        Self { omits_backdrop: true, ..self }
    }

    pub fn written_by(mut self, shader: &UserShader) -> Self {
        self.recipe.user = Some(shader.program.code.clone());
        self.recipe.fills_layers = shader.program.host.is_some();
        self.user = Some(shader.clone());
        self
    }

    pub fn with_vertex(mut self, vertex: &'static str) -> Self {
        self.recipe.vertex = vertex;
        self
    }

    pub fn wrapped_in(mut self, wrapper: Wrapper) -> Self {
        self.recipe.wrapper = Some(wrapper);
        self
    }

    pub fn begin(&self, frame: &Frame, target: Target, state: State) -> DrawResult<Pass> {
        // A user's own stages know only the pose.
        let knows_the_rest = frame.is_posed() && self.user.as_ref().is_none_or(UserShader::is_only_a_fragment_shader);
        let pass = frame.begin(&self.recipe.clone().defining(knows_the_rest.then_some("POSED")), target, state)?;
        for (name, texture) in &self.textures {
            pass.texture(name, texture);
        }
        if self.user.is_some() {
            for (name, texture) in [("u_ramp", &frame.prepared.ramp), ("u_environment", &frame.prepared.environment)] {
                texture.iter().for_each(|texture| _ = pass.texture(name, texture));
            }
        }
        if self.recipe.fills_layers {
            let [width, height] = frame.tile.size.to_f32();
            let to_clip = Matrix4::new_nonuniform_scaling(&Vector3::new(2.0 / width, 2.0 / height, 2.0))
                .append_translation(&Vector3::repeat(-1.0));
            pass.set("meshink_fragment_to_view", frame.projection().try_inverse().unwrap_or_default() * to_clip);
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
