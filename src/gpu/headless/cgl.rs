//! macOS: a plain CGL context. glutin's is an NSOpenGLContext, which waits for the main thread.

use std::ffi::CStr;
use std::ptr::null_mut;
use std::rc::Rc;

use glutin::display::{Display, DisplayApiPreference};
use raw_window_handle::AppKitDisplayHandle;

use crate::gpu::{Gpu, GpuError};

/// kCGLOGLPVersion_3_2_Core, which gives the newest core profile that there is.
const CORE_PROFILE: cgl::CGLPixelFormatAttribute = 0x3200;

struct Context(cgl::CGLContextObj);

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: the context is ours. CGL stops it being current if it is.
        unsafe { cgl::CGLDestroyContext(self.0) };
    }
}

fn checked(code: cgl::CGLError) -> Result<(), GpuError> {
    if code == cgl::kCGLNoError {
        return Ok(());
    }
    // SAFETY: CGL has a static text for every code.
    let text = unsafe { CStr::from_ptr(cgl::CGLErrorString(code)) };
    Err(GpuError::NoDriver(text.to_string_lossy().into()))
}

pub fn open() -> Result<Gpu, GpuError> {
    let wanted = [cgl::kCGLPFAOpenGLProfile, CORE_PROFILE, cgl::kCGLPFAAllowOfflineRenderers, 0];
    let (mut format, mut format_count, mut context) = (null_mut(), 0, null_mut());
    // SAFETY: the list ends in 0, and each result is checked before it is used. The context is made current before it
    // is handed over. The display only looks up functions.
    unsafe {
        checked(cgl::CGLChoosePixelFormat(wanted.as_ptr(), &mut format, &mut format_count))?;
        if format.is_null() {
            return Err(GpuError::TooOld("no core profile".into()));
        }
        let created = cgl::CGLCreateContext(format, null_mut(), &mut context);
        cgl::CGLDestroyPixelFormat(format);
        let context = checked(created).map(|()| Context(context))?;
        checked(cgl::CGLSetCurrentContext(context.0))?;
        Gpu::new(&Display::new(AppKitDisplayHandle::new().into(), DisplayApiPreference::Cgl)?, Rc::new(context))
    }
}
