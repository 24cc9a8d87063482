//! An OpenGL 3.3 core context, and what its driver can do.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;
use std::time::{Duration, Instant};

use glow::HasContext;
use glutin::config::Config;
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, Robustness, Version};
use glutin::display::{Display, GetGlDisplay, GlDisplay};
use raw_window_handle::RawWindowHandle;

use super::GpuError;

type TexBuffer = unsafe extern "system" fn(target: u32, format: u32, buffer: u32);
type ResetStatus = unsafe extern "system" fn() -> u32;

#[derive(Clone)]
pub struct Gpu(Rc<Shared>);

pub struct Shared {
    pub(super) gl: glow::Context,
    /// glTexBuffer, which glow 0.14 does not wrap.
    pub(super) tex_buffer: TexBuffer,
    /// glGetGraphicsResetStatusARB, where the driver has it.
    reset_status: Option<ResetStatus>,
    pub(super) was_reset: Cell<bool>,
    /// The one framebuffer object; each pass attaches its own textures.
    pub(super) framebuffer: glow::Framebuffer,
    /// Bound for draws that read no attributes, since the core profile wants one.
    pub(super) empty_vertex_array: glow::VertexArray,
    pub max_texture_side: u32,
    pub(super) max_buffer_texels: usize,
    /// 1 where the driver lacks the extension.
    pub(super) max_anisotropy: f32,
    pub renderer_name: String,
    pub is_software: bool,
    /// Mesa's softpipe draws nothing if a fragment shader reads `gl_PrimitiveID` with no geometry shader before it.
    pub has_primitive_id: bool,
    /// Since the driver was last told to start.
    elements_waiting: Cell<usize>,
    pub(super) error_count: Cell<u32>,
    /// While [`Gpu::own_time`] runs: how much of it has been the driver's.
    driver_time: Cell<Option<Duration>>,
    /// Set since the last check, though no shader has it.
    pub(super) unknown_uniform: Cell<Option<String>>,
    /// The context and what it needs, dropped after the last GL object.
    _platform: Rc<dyn std::any::Any>,
}

impl Deref for Gpu {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

/// Asks for 3.3 core, and failing that for anything, so that [`Gpu::new`] can say what the driver does offer.
pub(super) fn create_context(config: &Config, window: Option<RawWindowHandle>) -> Result<NotCurrentContext, GpuError> {
    let create = |version, profile, robustness| {
        let wanted = ContextAttributesBuilder::new().with_context_api(ContextApi::OpenGl(Some(version)));
        let wanted = wanted.with_profile(profile).with_robustness(robustness);
        // SAFETY: the caller keeps the window, if any, alive as long as the context.
        unsafe { config.display().create_context(config, &wanted.build(window)) }
    };
    // Only a robust context is told of a reset.
    create(Version::new(3, 3), GlProfile::Core, Robustness::RobustLoseContextOnReset)
        .or_else(|_| create(Version::new(3, 3), GlProfile::Core, Robustness::NotRobust))
        .or_else(|error| create(Version::new(1, 0), GlProfile::Compatibility, Robustness::NotRobust).or(Err(error)))
        .map_err(|error| GpuError::TooOld(format!("no such context ({error})")))
}

/// Whether a driver of this name draws with the processor.
fn is_software(renderer_name: &str) -> bool {
    let name = renderer_name.to_ascii_lowercase();
    ["llvmpipe", "softpipe", "swiftshader", "software", "basic render"].iter().any(|word| name.contains(word))
}

impl Gpu {
    /// Draws of no more than this let a software driver fill one while it transforms the next.
    pub const TRIANGLES_PER_START: usize = 1 << 14;

    pub fn has_fast_anisotropy(&self) -> bool {
        self.max_anisotropy > 1.0 && !self.is_software
    }

    /// # Safety
    /// A context of `display` must be current on this thread, and `platform` must keep it alive.
    pub(super) unsafe fn new(display: &Display, platform: Rc<dyn std::any::Any>) -> Result<Self, GpuError> {
        // SAFETY: the context is current; nothing past 1.0 is called before the version is checked; and
        // `TexBuffer` and `ResetStatus` are the signatures that the specifications give.
        unsafe {
            let gl = glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name));
            let renderer_name = gl.get_parameter_string(glow::RENDERER);
            if gl.version().is_embedded || (gl.version().major, gl.version().minor) < (3, 3) {
                return Err(GpuError::TooOld(format!("{} on {renderer_name}", gl.get_parameter_string(glow::VERSION))));
            }
            let has_anisotropy =
                gl.supported_extensions().iter().any(|name| name.ends_with("_texture_filter_anisotropic"));
            gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
            gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
            gl.enable(glow::TEXTURE_CUBE_MAP_SEAMLESS);
            let tex_buffer: Option<TexBuffer> = std::mem::transmute(display.get_proc_address(c"glTexBuffer"));
            let reset_status: Option<ResetStatus> =
                std::mem::transmute(display.get_proc_address(c"glGetGraphicsResetStatusARB"));
            Ok(Self(Rc::new(Shared {
                reset_status: reset_status.filter(|_| gl.supported_extensions().contains("GL_ARB_robustness")),
                was_reset: Cell::new(false),
                tex_buffer: tex_buffer.ok_or_else(|| GpuError::TooOld("no buffer textures".into()))?,
                framebuffer: gl.create_framebuffer().map_err(GpuError::Driver)?,
                empty_vertex_array: gl.create_vertex_array().map_err(GpuError::Driver)?,
                max_texture_side: gl.get_parameter_i32(glow::MAX_TEXTURE_SIZE) as u32,
                max_buffer_texels: gl.get_parameter_i32(glow::MAX_TEXTURE_BUFFER_SIZE) as usize,
                max_anisotropy: if has_anisotropy {
                    gl.get_parameter_f32(glow::MAX_TEXTURE_MAX_ANISOTROPY)
                } else {
                    1.0
                },
                is_software: is_software(&renderer_name),
                has_primitive_id: renderer_name != "softpipe",
                elements_waiting: Cell::new(0),
                renderer_name,
                error_count: Cell::new(0),
                driver_time: Cell::new(None),
                unknown_uniform: Cell::new(None),
                gl,
                _platform: platform,
            })))
        }
    }

    /// After a reset the context draws nothing, for good.
    pub fn check_for_a_reset(&self) -> Result<(), GpuError> {
        // SAFETY: the context is current, and has the extension.
        let is_reported = self.reset_status.is_some_and(|status| unsafe { status() } != glow::NO_ERROR);
        self.was_reset.update(|was| was || is_reported);
        if self.was_reset.get() { Err(GpuError::Reset) } else { Ok(()) }
    }

    /// Reports any GL error or mistyped uniform since the last call.
    pub fn check(&self) -> Result<(), GpuError> {
        self.check_for_a_reset()?;
        // SAFETY: the context is current.
        let code = unsafe { self.gl.get_error() };
        self.error_count.update(|count| count + u32::from(code != glow::NO_ERROR));
        match code {
            glow::NO_ERROR => self.unknown_uniform.take().map_or(Ok(()), |name| Err(GpuError::UnknownUniform(name))),
            glow::OUT_OF_MEMORY => Err(GpuError::OutOfMemory),
            code => Err(GpuError::Driver(format!("OpenGL error {code:#06x}"))),
        }
    }

    /// Whether any fragment of `draws` survives its shader and the depth test. It waits for them.
    pub fn any_sample_passes<E: From<GpuError>>(&self, draws: impl FnOnce() -> Result<(), E>) -> Result<bool, E> {
        let gl = &self.gl;
        // SAFETY: the context is current.
        let query = unsafe { gl.create_query() }.map_err(GpuError::Driver)?;
        // SAFETY: the context is current, and the query is alive.
        unsafe { gl.begin_query(glow::ANY_SAMPLES_PASSED, query) };
        let drawn = draws();
        // SAFETY: the context is current, and the query is alive until it is deleted here.
        let passed = self.on_the_driver(|| unsafe {
            gl.end_query(glow::ANY_SAMPLES_PASSED);
            let passed = gl.get_query_parameter_u32(query, glow::QUERY_RESULT);
            gl.delete_query(query);
            passed
        });
        drawn.map(|()| passed != 0)
    }

    /// Has the driver start on what it was given.
    pub fn flush(&self) {
        self.elements_waiting.set(0);
        // SAFETY: the context is current.
        unsafe { self.gl.flush() }
    }

    /// A software driver transforms on this thread, and its other threads idle until it is told to start.
    pub(super) fn count_drawn(&self, elements: usize) {
        self.elements_waiting.update(|waiting| waiting + elements);
        if self.is_software && self.elements_waiting.get() >= 3 * Self::TRIANGLES_PER_START {
            self.flush();
        }
    }

    /// How long `work` takes apart from its draws, clears and waits, which a GPU would take over. Each of those is
    /// finished at once, so that a software driver's threads do not compete with the rest.
    pub fn own_time<T>(&self, work: impl FnOnce() -> T) -> (T, Duration) {
        self.finish();
        self.driver_time.set(Some(Duration::ZERO));
        let start = Instant::now();
        (work(), start.elapsed().saturating_sub(self.driver_time.take().unwrap_or_default()))
    }

    /// For a call that makes the driver draw, copy or wait.
    pub(super) fn on_the_driver<T>(&self, call: impl FnOnce() -> T) -> T {
        let Some(so_far) = self.driver_time.get() else { return call() };
        let (start, result) = (Instant::now(), call());
        self.finish();
        self.driver_time.set(Some(so_far + start.elapsed()));
        result
    }

    /// Waits for all drawing, so that it can be timed.
    pub fn finish(&self) {
        // SAFETY: the context is current.
        unsafe { self.gl.finish() }
    }
}

#[test]
fn software_renderers_are_told_from_hardware() {
    let names = [
        "llvmpipe (LLVM 15.0.6, 256 bits)",
        "Apple Software Renderer",
        "AMD Radeon RX 6600 (navi23, LLVM 15.0.7)",
        "Apple M2",
    ];
    assert_eq!(names.map(is_software), [true, true, false, false]);
}
