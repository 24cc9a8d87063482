//! Each control has a name, by which a test or a script finds it on the screen.

use serde::Serialize;

use super::Form;

/// Those that are in view, in the order in which they were laid out.
#[derive(Default, Serialize)]
pub struct Controls {
    controls: Vec<Control>,
    tooltip: String,
    /// The remarks and warnings that are written out.
    texts: Vec<String>,
}

#[derive(Serialize)]
struct Control {
    name: String,
    /// Its middle, in pixels of the window.
    at: [f32; 2],
}

impl Form<'_> {
    /// For the last item.
    pub fn name(&self, name: &str) {
        let ui = self.ui;
        let ([left, top], [right, bottom]) = (ui.item_rect_min(), ui.item_rect_max());
        let at = [(left + right) / 2.0, (top + bottom) / 2.0];
        if ui.is_rect_visible(at, at) {
            self.name_place(name.split("##").next().unwrap_or(name), at);
        }
    }

    pub fn name_place(&self, name: &str, at: [f32; 2]) {
        self.controls.borrow_mut().controls.push(Control { name: name.into(), at });
    }

    pub(super) fn name_tooltip(&self, text: &str) {
        self.controls.borrow_mut().tooltip = text.into();
    }

    pub fn name_text(&self, text: &str) {
        self.controls.borrow_mut().texts.push(text.into());
    }
}
