//! The system's clipboard, for imgui's text fields.

use imgui::ClipboardBackend;

use crate::gpu::GlWindow;

pub struct Clipboard {
    system: Option<Box<dyn ClipboardBackend>>,
    /// Serves within the program where there is no system clipboard.
    own: Option<String>,
}

impl Clipboard {
    pub fn of(window: &GlWindow) -> Self {
        let usual = || arboard::Clipboard::new().ok().map(|clipboard| Box::new(Usual(clipboard)) as _);
        Self { system: of_wayland(window).or_else(usual), own: None }
    }
}

impl ClipboardBackend for Clipboard {
    fn get(&mut self) -> Option<String> {
        let text = self.system.as_mut().and_then(|system| system.get()).or(self.own.clone());
        // imgui takes C strings.
        text.map(|text| text.replace('\0', ""))
    }

    fn set(&mut self, text: &str) {
        self.system.iter_mut().for_each(|system| system.set(text));
        self.own = Some(text.into());
    }
}

/// That of X11, Windows or macOS.
struct Usual(arboard::Clipboard);

impl ClipboardBackend for Usual {
    fn get(&mut self) -> Option<String> {
        self.0.get_text().ok()
    }

    fn set(&mut self, text: &str) {
        self.0.set_text(text).ok();
    }
}

#[cfg(target_os = "linux")]
impl ClipboardBackend for crate::gpu::WaylandClipboard {
    fn get(&mut self) -> Option<String> {
        self.text.load().ok()
    }

    fn set(&mut self, text: &str) {
        self.text.store(text);
    }
}

#[cfg(target_os = "linux")]
fn of_wayland(window: &GlWindow) -> Option<Box<dyn ClipboardBackend>> {
    Some(Box::new(window.wayland_clipboard()?))
}

#[cfg(not(target_os = "linux"))]
fn of_wayland(_: &GlWindow) -> Option<Box<dyn ClipboardBackend>> {
    None
}
