//! A run of draws with one program, target and state. Beginning a pass ends the one before.

use std::ops::Range;
use std::rc::Rc;

use glow::HasContext;

use super::uniform::Uniform;
use super::{Buffer, Geometry, Gpu, GpuError, PixelFormat, Program, Rect, State, Texture};
use crate::params::Value;

const MOST_COLOURS: u32 = 5;

#[derive(Clone, Copy)]
pub enum Target<'a> {
    /// All of one size.
    Textures {
        colours: &'a [&'a Texture],
        depth: Option<&'a Texture>,
    },
    Window(Rect),
}

impl<'a> Target<'a> {
    pub fn colours(colours: &'a [&'a Texture]) -> Self {
        Self::Textures { colours, depth: None }
    }

    pub(super) fn bind(&self, gpu: &Gpu) {
        let gl = &gpu.gl;
        // SAFETY: the context is current, and the textures are alive.
        unsafe {
            let Rect { x, y, size } = match *self {
                Self::Window(rect) => {
                    gl.bind_framebuffer(glow::FRAMEBUFFER, None);
                    rect
                }
                Self::Textures { colours, depth } => {
                    gl.bind_framebuffer(glow::FRAMEBUFFER, Some(gpu.framebuffer));
                    let attach = |point, texture: Option<&Texture>| {
                        gl.framebuffer_texture(glow::FRAMEBUFFER, point, texture.map(|texture| texture.id), 0);
                    };
                    let points: Vec<u32> = (0..MOST_COLOURS).map(|slot| glow::COLOR_ATTACHMENT0 + slot).collect();
                    points.iter().enumerate().for_each(|(slot, &point)| attach(point, colours.get(slot).copied()));
                    attach(glow::DEPTH_ATTACHMENT, depth);
                    attach(glow::STENCIL_ATTACHMENT, depth.filter(|depth| depth.format == PixelFormat::DepthStencil));
                    gl.draw_buffers(if colours.is_empty() { &[glow::NONE] } else { &points[..colours.len()] });
                    // Before 4.1 a read buffer with nothing attached makes the framebuffer incomplete.
                    gl.read_buffer(if colours.is_empty() { glow::NONE } else { points[0] });
                    colours.first().copied().or(depth).expect("a target has an attachment").size.into()
                }
            };
            gl.viewport(x, y, size.width as i32, size.height as i32);
        }
    }

    /// Fills each colour attachment with its value, and resets depth and stencil.
    pub fn clear(&self, gpu: &Gpu, values: &[[f32; 4]]) {
        self.bind(gpu);
        State::solid().apply(gpu);
        // SAFETY: the context is current, and each value has four components.
        gpu.on_the_driver(|| unsafe {
            for (slot, value) in (0..).zip(values) {
                gpu.gl.clear_buffer_f32_slice(glow::COLOR, slot, value);
            }
            if let Self::Textures { depth: Some(_), .. } = self {
                gpu.gl.clear_buffer_depth_stencil(glow::DEPTH_STENCIL, 0, 1.0, 0);
            }
        });
    }
}

#[derive(Clone, Copy)]
pub enum Primitive {
    Points = glow::POINTS as isize,
    Lines = glow::LINES as isize,
    Triangles = glow::TRIANGLES as isize,
}

pub struct Pass {
    gpu: Gpu,
    program: Rc<Program>,
}

impl Pass {
    pub(super) fn begin(gpu: &Gpu, program: Rc<Program>, target: Target, state: State) -> Self {
        target.bind(gpu);
        state.apply(gpu);
        // SAFETY: the context is current, and the program is linked.
        unsafe { gpu.gl.use_program(Some(program.id)) };
        Self { gpu: gpu.clone(), program }
    }

    /// Whether the uniform has any effect on the program.
    pub fn reads(&self, name: &str) -> bool {
        self.program.uniforms.contains_key(name)
    }

    /// Does nothing if the compiler has dropped the uniform. A name that no shader has fails the next [`Gpu::check`].
    pub fn set(&self, name: &str, value: impl Into<Uniform>) -> &Self {
        match self.program.uniforms.get(name) {
            Some(location) => value.into().send(&self.gpu, location),
            None => self.check_name(name),
        }
        self
    }

    fn check_name(&self, name: &str) {
        if !self.program.names.allow(name) {
            self.gpu.unknown_uniform.set(Some(name.into()));
        }
    }

    /// For a setting or a slider, which is passed over if the program does not read it or no uniform can hold it.
    pub fn set_value(&self, name: &str, value: &Value) -> &Self {
        match *value {
            _ if !self.reads(name) => self,
            Value::Switch(on) => self.set(name, on),
            Value::Number(number) => self.set(name, number),
            Value::Count(count) => self.set(name, count),
            Value::Vector(vector) => self.set(name, vector),
            Value::Colour(colour) => self.set(name, colour),
            Value::Choice(_) | Value::Image(_) | Value::Text(_) | Value::Auto => self,
        }
    }

    /// False if the driver has found that the shaders never read it.
    pub fn samples(&self, name: &str) -> bool {
        self.program.units.contains_key(name)
    }

    pub fn texture(&self, name: &str, texture: &Texture) -> &Self {
        match self.program.units.get(name) {
            // SAFETY: the context is current, and the texture is alive.
            Some(unit) => unsafe {
                self.gpu.gl.active_texture(glow::TEXTURE0 + unit);
                self.gpu.gl.bind_texture(texture.kind, Some(texture.id));
            },
            None => self.check_name(name),
        }
        self
    }

    /// Draws a range of the geometry's indices, or of its vertices if it has none.
    pub fn draw(&self, geometry: &Geometry, primitive: Primitive, elements: Range<usize>) {
        assert!(elements.end <= geometry.element_count());
        let (gl, mode, first, count) = (&self.gpu.gl, primitive as u32, elements.start as i32, elements.len() as i32);
        // SAFETY: the context is current, and the range lies within the geometry's buffers.
        self.gpu.on_the_driver(|| unsafe {
            gl.bind_vertex_array(Some(geometry.id));
            match geometry.indices {
                Some(_) => gl.draw_elements(mode, count, glow::UNSIGNED_INT, 4 * first),
                None => gl.draw_arrays(mode, first, count),
            }
        });
        self.gpu.count_drawn(elements.len());
    }

    /// Runs the fragment shader once for each pixel.
    pub fn fill(&self) {
        // SAFETY: the context is current, and the draw reads no buffer.
        self.gpu.on_the_driver(|| unsafe {
            self.gpu.gl.bind_vertex_array(Some(self.gpu.empty_vertex_array));
            self.gpu.gl.draw_arrays(glow::TRIANGLES, 0, 3);
        });
    }

    /// As [`Self::fill`], but only within these, which must not overlap.
    pub fn fill_within(&self, rects: &[Rect]) {
        for &Rect { x, y, size } in rects {
            // SAFETY: the context is current, and only plain values are passed.
            unsafe {
                self.gpu.gl.enable(glow::SCISSOR_TEST);
                self.gpu.gl.scissor(x, y, size.width as i32, size.height as i32);
            }
            self.fill();
        }
    }

    /// Sends what `draws` emits into `buffer` by transform feedback, and returns the number of primitives written.
    pub fn capture(&self, buffer: &Buffer, primitive: Primitive, draws: impl FnOnce()) -> Result<usize, GpuError> {
        let gl = &self.gpu.gl;
        // SAFETY: the context is current, and GL stops writing at the buffer's end.
        let written = unsafe {
            let query = gl.create_query().map_err(GpuError::Driver)?;
            gl.enable(glow::RASTERIZER_DISCARD);
            gl.bind_buffer_base(glow::TRANSFORM_FEEDBACK_BUFFER, 0, Some(buffer.id));
            gl.begin_query(glow::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
            gl.begin_transform_feedback(primitive as u32);
            draws();
            gl.end_transform_feedback();
            gl.end_query(glow::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
            gl.bind_buffer_base(glow::TRANSFORM_FEEDBACK_BUFFER, 0, None);
            gl.disable(glow::RASTERIZER_DISCARD);
            let written = gl.get_query_parameter_u32(query, glow::QUERY_RESULT);
            gl.delete_query(query);
            written
        };
        self.gpu.check().map(|()| written as usize)
    }
}
