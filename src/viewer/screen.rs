//! The window's size, full screen, and the cursor.

use winit::dpi::LogicalSize;
use winit::monitor::{MonitorHandle, VideoModeHandle};
use winit::window::{CursorGrabMode, Fullscreen, Window};

use super::command::ScreenChange;
use crate::gpu::{GlWindow, Size};

pub struct Screen {
    /// The monitor's resolutions and colour depths, largest first, each at its best refresh rate.
    pub modes: Vec<VideoModeHandle>,
    pub takes_drops: bool,
    pub cursor_is_locked: bool,
}

pub fn describe(mode: &VideoModeHandle) -> String {
    format!("{} × {}, {}-bit", mode.size().width, mode.size().height, mode.bit_depth())
}

/// The size itself, or what the first of those screens has room for at its scale.
pub fn fitted(size: Size, mut screens: impl Iterator<Item = MonitorHandle>) -> LogicalSize<u32> {
    /// The rest is for the title bar and the desktop's own bars.
    const MOST_OF_A_SCREEN: f32 = 0.88;
    let screen = screens
        .find(|screen| screen.size().width > 1)
        .map(|screen| screen.size().to_logical::<u32>(screen.scale_factor()));
    let side = |wanted: u32, room: u32| if wanted > room { (MOST_OF_A_SCREEN * room as f32) as u32 } else { wanted };
    match screen {
        Some(screen) => LogicalSize::new(side(size.width, screen.width), side(size.height, screen.height)),
        None => LogicalSize::new(size.width, size.height),
    }
}

impl Screen {
    pub fn new(window: &GlWindow) -> Self {
        let mut modes = window.video_modes();
        modes.sort_by_key(|mode| {
            std::cmp::Reverse((mode.size().width, mode.size().height, mode.bit_depth(), mode.refresh_rate_millihertz()))
        });
        modes.dedup_by_key(|mode| describe(mode));
        Self { modes, takes_drops: !window.is_on_wayland(), cursor_is_locked: false }
    }

    /// Returns a note of what was done.
    pub fn apply(&mut self, window: &Window, change: &ScreenChange) -> String {
        match *change {
            ScreenChange::ToggleFullScreen => {
                let enter = window.fullscreen().is_none();
                window.set_fullscreen(enter.then_some(Fullscreen::Borderless(None)));
                if enter { "Full screen" } else { "Window" }.into()
            }
            ScreenChange::Resize(size) => {
                window.set_fullscreen(None);
                window.set_maximized(false);
                // The window manager answers with a resize event, or not at all.
                let _ = window.request_inner_size(fitted(size, window.current_monitor().into_iter()));
                format!("Window {size}")
            }
            ScreenChange::VideoMode(index) => {
                window.set_fullscreen(self.modes.get(index).cloned().map(Fullscreen::Exclusive));
                "Full screen: F11 leaves it".into()
            }
            ScreenChange::ToggleCursorLock => {
                self.lock_cursor(window, !self.cursor_is_locked);
                if self.cursor_is_locked { "Cursor locked: Space frees it" } else { "Cursor free" }.into()
            }
        }
    }

    pub fn lock_cursor(&mut self, window: &Window, lock: bool) {
        // No platform has both ways of holding the cursor.
        let modes: &[_] =
            if lock { &[CursorGrabMode::Locked, CursorGrabMode::Confined] } else { &[CursorGrabMode::None] };
        self.cursor_is_locked = modes.iter().any(|&mode| window.set_cursor_grab(mode).is_ok()) && lock;
        window.set_cursor_visible(!self.cursor_is_locked);
    }
}
