//! Asks the driver which objects exist, so that a leak shows even if one of our owners is at fault.

use std::num::NonZeroU32;

use glow::HasContext;

use super::Gpu;

#[derive(Debug, serde::Serialize)]
pub struct Census {
    /// Since the context was made.
    errors: u32,
    textures: usize,
    buffers: usize,
    programs: usize,
    shaders: usize,
}

/// Drivers hand names out in rising order or reuse freed ones. This covers names a little past the next fresh one.
const SPARE_NAMES: u32 = 2048;

impl Gpu {
    /// Slow: it tries every name.
    pub fn census(&self) -> Census {
        self.check().ok();
        let gl = &self.gl;
        let count = |fresh: Option<NonZeroU32>, exists: &dyn Fn(NonZeroU32) -> bool| {
            (1..fresh.map_or(0, u32::from) + SPARE_NAMES)
                .filter_map(NonZeroU32::new)
                .filter(|name| exists(*name))
                .count()
        };
        // SAFETY: the context is current, the objects made here are deleted unused, and glIs* takes any name.
        unsafe {
            let texture = gl.create_texture().ok().inspect(|texture| gl.delete_texture(*texture));
            let buffer = gl.create_buffer().ok().inspect(|buffer| gl.delete_buffer(*buffer));
            // Programs and shaders share their names.
            let program = gl.create_program().ok().inspect(|program| gl.delete_program(*program));
            Census {
                errors: self.error_count.get(),
                textures: count(texture.map(|new| new.0), &|name| gl.is_texture(glow::NativeTexture(name))),
                buffers: count(buffer.map(|new| new.0), &|name| gl.is_buffer(glow::NativeBuffer(name))),
                programs: count(program.map(|new| new.0), &|name| gl.is_program(glow::NativeProgram(name))),
                shaders: count(program.map(|new| new.0), &|name| gl.is_shader(glow::NativeShader(name))),
            }
        }
    }
}
