//! Wayland's clipboard, which a program reaches through the connection that its window is on.

use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};

use super::{GlWindow, Gpu};

pub struct WaylandClipboard {
    pub text: smithay_clipboard::Clipboard,
    /// Keeps the window, and so the connection.
    _gpu: Gpu,
}

impl GlWindow {
    /// `None` on X11.
    pub fn wayland_clipboard(&self) -> Option<WaylandClipboard> {
        let RawDisplayHandle::Wayland(handle) = self.window().display_handle().ok()?.as_raw() else { return None };
        // SAFETY: the clipboard is dropped before the `Gpu` beside it.
        let text = unsafe { smithay_clipboard::Clipboard::new(handle.display.as_ptr()) };
        Some(WaylandClipboard { text, _gpu: self.gpu.clone() })
    }
}
