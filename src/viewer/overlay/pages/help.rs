//! Every key and gesture, from the bindings table.

use crate::viewer::input::bindings::{DROP, MOUSE, SECTIONS, When};
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

pub fn show(form: &mut Form) {
    form.heading("Mouse");
    for [gesture, help] in MOUSE.iter().chain(form.takes_drops.then_some(&DROP)) {
        form.fact(gesture, theme::ACCENT, help);
    }
    form.remark("A letter that lies where W, A, S or D does on a US keyboard is reached with Shift.");
    for section in SECTIONS.iter() {
        form.heading(section.title);
        if section.bindings.iter().any(|binding| binding.when == When::FurShows) {
            form.remark("The digits steer hair or spikes only while those show.");
        }
        for (chords, binding) in section.rows() {
            form.fact(&chords, theme::ACCENT, &binding.help);
        }
    }
}
