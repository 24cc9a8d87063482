//! A linked shader program.

use glow::HasContext;
use rustc_hash::FxHashMap;

use super::glsl::Source;
use super::uniform_names::UniformNames;
use super::{Gpu, GpuError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    Vertex = glow::VERTEX_SHADER as isize,
    Geometry = glow::GEOMETRY_SHADER as isize,
    Fragment = glow::FRAGMENT_SHADER as isize,
}

pub struct Program {
    gpu: Gpu,
    pub(super) id: glow::Program,
    pub(super) uniforms: FxHashMap<String, glow::UniformLocation>,
    /// Each sampler has a texture unit of its own.
    pub(super) units: FxHashMap<String, u32>,
    pub(super) names: UniformNames,
}

const SAMPLERS: [u32; 4] =
    [glow::SAMPLER_2D, glow::SAMPLER_2D_SHADOW, glow::SAMPLER_CUBE, glow::UNSIGNED_INT_SAMPLER_BUFFER];

impl Program {
    /// `captured` lists the outputs for transform feedback, in the order of the buffer.
    pub(super) fn link(
        gpu: &Gpu,
        stages: &[(Stage, Source)],
        preamble: &str,
        captured: &[&str],
        names: UniformNames,
    ) -> Result<Self, GpuError> {
        let gl = &gpu.gl;
        // SAFETY: the context is current, and every name is made here and still alive.
        unsafe {
            let id = gl.create_program().map_err(GpuError::Driver)?;
            let mut program =
                Self { gpu: gpu.clone(), id, uniforms: FxHashMap::default(), units: FxHashMap::default(), names };
            for (stage, source) in stages {
                let shader = gl.create_shader(*stage as u32).map_err(GpuError::Driver)?;
                gl.shader_source(shader, &source.with_preamble(preamble));
                gl.compile_shader(shader);
                let log = (!gl.get_shader_compile_status(shader)).then(|| gl.get_shader_info_log(shader));
                // Once attached, it lives until the program is deleted.
                gl.attach_shader(id, shader);
                gl.delete_shader(shader);
                if let Some(log) = log {
                    return Err(GpuError::Shader(source.name_files_in(&log)));
                }
            }
            if !captured.is_empty() {
                gl.transform_feedback_varyings(id, captured, glow::INTERLEAVED_ATTRIBS);
            }
            gl.link_program(id);
            if !gl.get_program_link_status(id) {
                return Err(GpuError::Shader(gl.get_program_info_log(id).trim().into()));
            }

            gl.use_program(Some(id));
            for uniform in (0..gl.get_active_uniforms(id)).filter_map(|index| gl.get_active_uniform(id, index)) {
                let Some(location) = gl.get_uniform_location(id, &uniform.name) else { continue };
                if SAMPLERS.contains(&uniform.utype) {
                    // Unit 0 is kept for making and reading textures.
                    let unit = program.units.len() as u32 + 1;
                    gl.uniform_1_i32(Some(&location), unit as i32);
                    program.units.insert(uniform.name, unit);
                } else {
                    program.uniforms.insert(uniform.name, location);
                }
            }
            Ok(program)
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // SAFETY: the context is current, and the name is ours.
        unsafe { self.gpu.gl.delete_program(self.id) }
    }
}
