//! The system's clipboard, for imgui's text fields.

pub struct Clipboard {
    system: Option<arboard::Clipboard>,
    /// Serves within the program where there is no system clipboard.
    own: Option<String>,
}

impl Clipboard {
    pub fn new() -> Self {
        Self { system: arboard::Clipboard::new().ok(), own: None }
    }
}

impl imgui::ClipboardBackend for Clipboard {
    fn get(&mut self) -> Option<String> {
        // imgui takes C strings.
        self.system
            .as_mut()
            .and_then(|system| system.get_text().ok())
            .or(self.own.clone())
            .map(|text| text.replace('\0', ""))
    }

    fn set(&mut self, text: &str) {
        self.system.as_mut().map(|system| system.set_text(text));
        self.own = Some(text.into());
    }
}
