//! A window with its context.

use std::num::NonZeroU32;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::OnceLock;

use glutin::config::{Config, ConfigTemplateBuilder, GlConfig};
use glutin::context::{NotCurrentGlContext, PossiblyCurrentContext};
use glutin::display::{GetGlDisplay, GlDisplay};
use glutin::error::ErrorKind;
use glutin::surface::{GlSurface, Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow as _};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::monitor::VideoModeHandle;
use winit::window::{Window, WindowAttributes};

use super::{Gpu, GpuError, Size, context};

pub struct GlWindow {
    pub gpu: Gpu,
    parts: Rc<Parts>,
}

/// In the order in which they must be dropped.
struct Parts {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

/// Why there is no window. winit allows one try, and to any other says only that.
static FIRST_FAILURE: OnceLock<String> = OnceLock::new();

type Built = Result<(Option<Window>, Config), Box<dyn std::error::Error>>;

/// winit and glutin panic when a system library is missing; this turns that into its message.
fn catching<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(hook);
    result.map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        text.unwrap_or("a system library is missing").into()
    })
}

impl GlWindow {
    /// The error says why there is no window system.
    pub fn event_loop<T>() -> Result<EventLoop<T>, String> {
        let built = catching(|| EventLoop::with_user_event().build());
        built.and_then(|built| built.map_err(|error| error.to_string())).map_err(|message| {
            // winit's messages begin with a place in its own source.
            let after_the_place = message.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
            FIRST_FAILURE.get_or_init(|| after_the_place.map_or(&*message, |(_, cause)| cause).into()).clone()
        })
    }

    pub fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> Result<Self, GpuError> {
        Self::build(attributes, |builder| builder.build(event_loop, plain_template(), pick)).inspect_err(|error| {
            FIRST_FAILURE.get_or_init(|| match error {
                GpuError::NoDriver(cause) => cause.clone(),
                other => other.to_string(),
            });
        })
    }

    #[cfg(not(any(target_os = "macos", windows)))]
    pub(super) fn hidden() -> Result<Self, GpuError> {
        let event_loop = Self::event_loop::<()>().map_err(GpuError::NoDriver)?;
        let attributes = Window::default_attributes().with_visible(false);
        let window = Self::build(attributes, |builder| builder.build(&event_loop, plain_template(), pick));
        // The window system must stay connected for as long as the context is in use.
        std::mem::forget(event_loop);
        window
    }

    fn build(attributes: WindowAttributes, build: impl FnOnce(DisplayBuilder) -> Built) -> Result<Self, GpuError> {
        let no_driver = |error: &dyn std::fmt::Display| GpuError::NoDriver(error.to_string());
        let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
        let built = catching(|| build(builder)).map_err(GpuError::NoDriver)?;
        let (window, config) = built.map_err(|error| no_driver(&error))?;
        let window = window.ok_or_else(|| no_driver(&"no window was made"))?;

        let handle = window.window_handle().map_err(|error| no_driver(&error))?.as_raw();
        let context = context::create_context(&config, Some(handle))?;
        let wanted = window.build_surface_attributes(Default::default()).map_err(|error| no_driver(&error))?;
        // SAFETY: `Parts` drops the surface before the window.
        let create_surface = || unsafe { config.display().create_window_surface(&config, &wanted) };
        let surface = catching(create_surface).map_err(GpuError::NoDriver)??;
        let context = context.make_current(&surface)?;
        // On Wayland a wait for vsync blocks while the window is hidden; winit paces the frames there.
        let is_wayland = matches!(handle, RawWindowHandle::Wayland(_));
        let interval = if is_wayland { SwapInterval::DontWait } else { SwapInterval::Wait(NonZeroU32::MIN) };
        surface.set_swap_interval(&context, interval).ok();

        let parts = Rc::new(Parts { context, surface, window });
        // SAFETY: the context was just made current, and `parts` owns it.
        let gpu = unsafe { Gpu::new(&config.display(), parts.clone())? };
        Ok(Self { gpu, parts })
    }

    /// There a window gets no dropped files, and cannot change the screen's mode.
    pub fn is_on_wayland(&self) -> bool {
        self.window().window_handle().is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Wayland(_)))
    }

    /// Those that its screen can be switched to. winit panics on a virtual screen that has no refresh rate.
    pub fn video_modes(&self) -> Vec<VideoModeHandle> {
        let monitor = self.window().current_monitor().filter(|_| !self.is_on_wayland());
        catching(|| monitor.iter().flat_map(|monitor| monitor.video_modes()).collect()).unwrap_or_default()
    }

    pub fn window(&self) -> &Window {
        &self.parts.window
    }

    /// Fits the surface to the window. `None` while it is minimised.
    pub fn begin_frame(&self) -> Option<Size> {
        let size = self.window().inner_size();
        self.parts.surface.resize(&self.parts.context, NonZeroU32::new(size.width)?, NonZeroU32::new(size.height)?);
        Some(Size::new(size.width, size.height))
    }

    pub fn present(&self) -> Result<(), GpuError> {
        self.window().pre_present_notify();
        self.parts.surface.swap_buffers(&self.parts.context).map_err(|error| {
            self.gpu.was_reset.update(|was| was || error.error_kind() == ErrorKind::ContextLost);
            GpuError::Driver(error.to_string())
        })
    }
}

pub(super) const NO_PIXEL_FORMAT: &str = "the driver offers no pixel format";

/// Pictures are drawn offscreen, so a window needs no depth, stencil or samples.
pub(super) fn plain_template() -> ConfigTemplateBuilder {
    ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0)
}

fn pick(configs: Box<dyn Iterator<Item = Config> + '_>) -> Config {
    // The signature leaves no other way out; `catching` reports it.
    plainest(configs).expect(NO_PIXEL_FORMAT)
}

pub(super) fn plainest(configs: impl Iterator<Item = Config>) -> Option<Config> {
    let extras = |config: &Config| {
        let is_see_through = config.supports_transparency() == Some(true);
        (
            !config.hardware_accelerated(),
            config.num_samples(),
            config.float_pixels(),
            is_see_through,
            config.depth_size(),
        )
    };
    configs.min_by_key(extras)
}
