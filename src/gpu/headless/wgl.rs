//! Windows: WGL gives a context only to a window, so this makes one that is never shown.

use std::io;
use std::num::{NonZeroIsize, NonZeroU32};
use std::rc::Rc;

use glutin::context::NotCurrentGlContext;
use glutin::display::{Display, DisplayApiPreference, GlDisplay};
use glutin::surface::{SurfaceAttributesBuilder, WindowSurface};
use raw_window_handle::{RawWindowHandle, Win32WindowHandle, WindowsDisplayHandle};
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CS_OWNDC, CreateWindowExW, DefWindowProcW, DestroyWindow, RegisterClassW, WNDCLASSW, WS_POPUP,
};

use crate::gpu::{Gpu, GpuError, context, window};

struct HiddenWindow(Win32WindowHandle);

impl HiddenWindow {
    fn new() -> io::Result<Self> {
        let name = windows_sys::w!("Meshink's hidden window");
        // SAFETY: zero is valid for each field of a class, and `name` is static.
        let (instance, window) = unsafe {
            let instance = GetModuleHandleW(std::ptr::null());
            // It fails if the class is there already, which will do.
            RegisterClassW(&WNDCLASSW {
                style: CS_OWNDC,
                lpfnWndProc: Some(DefWindowProcW),
                hInstance: instance,
                lpszClassName: name,
                ..std::mem::zeroed()
            });
            (instance, CreateWindowExW(0, name, name, WS_POPUP, 0, 0, 1, 1, 0, 0, instance, std::ptr::null()))
        };
        let mut handle = Win32WindowHandle::new(NonZeroIsize::new(window).ok_or_else(io::Error::last_os_error)?);
        handle.hinstance = NonZeroIsize::new(instance);
        Ok(Self(handle))
    }
}

impl Drop for HiddenWindow {
    fn drop(&mut self) {
        // SAFETY: the window is ours, and a `Gpu` stays on the thread that made it.
        unsafe { DestroyWindow(self.0.hwnd.get()) };
    }
}

pub fn open() -> Result<Gpu, GpuError> {
    let hidden = HiddenWindow::new().map_err(|error| GpuError::NoDriver(format!("no hidden window: {error}")))?;
    let handle = RawWindowHandle::Win32(hidden.0);
    let template = window::plain_template().compatible_with_native_window(handle).build();
    let wanted = SurfaceAttributesBuilder::<WindowSurface>::new().build(handle, NonZeroU32::MIN, NonZeroU32::MIN);
    // SAFETY: the window is dropped last, on an error and from the tuple. The context is made current before it is
    // handed over.
    unsafe {
        let display = Display::new(WindowsDisplayHandle::new().into(), DisplayApiPreference::Wgl(Some(handle)))?;
        let config = window::plainest(display.find_configs(template)?);
        let config = config.ok_or_else(|| GpuError::NoDriver(window::NO_PIXEL_FORMAT.into()))?;
        let context = context::create_context(&config, Some(handle))?;
        let surface = display.create_window_surface(&config, &wanted)?;
        let context = context.make_current(&surface)?;
        Gpu::new(&display, Rc::new((context, surface, hidden)))
    }
}
