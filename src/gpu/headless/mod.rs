//! A context with no display. It needs no event loop, so any thread can make one, any number of times.

#[cfg(target_os = "macos")]
mod cgl;
#[cfg(not(any(target_os = "macos", windows)))]
mod egl;
#[cfg(windows)]
mod wgl;

#[cfg(target_os = "macos")]
use self::cgl::open;
#[cfg(not(any(target_os = "macos", windows)))]
use egl::open;
#[cfg(windows)]
use wgl::open;

use super::{Gpu, GpuError};

impl Gpu {
    pub fn headless() -> Result<Self, GpuError> {
        open()
    }
}
