//! A context with no display: an EGL device, or else a hidden window.

use super::{GlWindow, Gpu, GpuError};

impl Gpu {
    /// The hidden window is for macOS, most of Windows, and X11 drivers that have only GLX.
    pub fn headless() -> Result<Self, GpuError> {
        on_egl_device().or_else(|error| GlWindow::hidden().map(|window| window.gpu).ok_or(error))
    }
}

#[cfg(target_vendor = "apple")]
fn on_egl_device() -> Result<Gpu, GpuError> {
    Err(GpuError::NoDriver("no hidden window could be made".into()))
}

#[cfg(not(target_vendor = "apple"))]
fn on_egl_device() -> Result<Gpu, GpuError> {
    use glutin::api::egl::{device::Device, display::Display};
    use glutin::config::{Api, Config, ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::context::NotCurrentContext;
    use glutin::display::GlDisplay;

    let open = |device: &Device| {
        let template =
            ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
        // SAFETY: no native display or window is passed.
        let config = unsafe { Display::with_device(device, None)?.find_configs(template.build())?.next() };
        let config = Config::Egl(config.ok_or_else(|| GpuError::NoDriver("EGL offers no desktop OpenGL".into()))?);
        let NotCurrentContext::Egl(context) = super::context::create_context(&config, None)? else {
            return Err(GpuError::NoDriver("the context is not EGL's".into()));
        };
        let context = context.make_current_surfaceless()?;
        // SAFETY: the context was just made current, and is handed over.
        unsafe { Gpu::new(&config, std::rc::Rc::new(context)) }
    };
    let mut failure = GpuError::NoDriver("EGL lists no device".into());
    for device in Device::query_devices()? {
        match open(&device) {
            Ok(gpu) => return Ok(gpu),
            Err(error) => failure = error,
        }
    }
    Err(failure)
}
