//! Linux and its like: an EGL device.

use std::rc::Rc;

use glutin::api::egl::{device::Device, display::Display};
use glutin::config::{Api, Config, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::NotCurrentContext;
use glutin::display::{GetGlDisplay, GlDisplay};

use crate::gpu::{GlWindow, Gpu, GpuError, context};

/// An X11 driver that has only GLX gets a hidden window, which only the main thread can make, and only once.
pub fn open() -> Result<Gpu, GpuError> {
    on_any_device().or_else(|of_egl| match (of_egl, GlWindow::hidden()) {
        (_, Ok(window)) => Ok(window.gpu),
        (GpuError::NoDriver(of_egl), Err(GpuError::NoDriver(of_the_window))) => Err(GpuError::NoDriver(format!(
            "with EGL: {of_egl}; with a window: {}",
            of_the_window.trim_end_matches('.')
        ))),
        (GpuError::NoDriver(_), Err(error)) | (error, _) => Err(error),
    })
}

fn on_any_device() -> Result<Gpu, GpuError> {
    let mut failure = GpuError::NoDriver("it lists no device".into());
    for device in Device::query_devices()? {
        match on_device(&device) {
            Ok(gpu) => return Ok(gpu),
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

fn on_device(device: &Device) -> Result<Gpu, GpuError> {
    let template = ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
    // SAFETY: no native display or window is passed.
    let config = unsafe { Display::with_device(device, None)?.find_configs(template.build())?.next() };
    let config = Config::Egl(config.ok_or_else(|| GpuError::NoDriver("it offers no desktop OpenGL".into()))?);
    let NotCurrentContext::Egl(context) = context::create_context(&config, None)? else {
        return Err(GpuError::NoDriver("the context is not EGL's".into()));
    };
    let context = context.make_current_surfaceless()?;
    // SAFETY: the context was just made current, and is handed over.
    unsafe { Gpu::new(&config.display(), Rc::new(context)) }
}
