//! Every key and gesture, from the bindings table.

use super::form::Form;
use super::theme;
use crate::viewer::bindings::{Binding, MOUSE, SECTIONS, When};

pub fn show(form: &mut Form) {
    form.heading("Mouse");
    for [gesture, help] in MOUSE {
        form.fact(gesture, theme::ACCENT, help);
    }
    for section in SECTIONS.iter() {
        form.heading(section.title);
        if section.bindings.iter().any(|binding| binding.when == When::HairShows) {
            form.remark("The digits steer the hair only while it shows.");
        }
        // Keys that do the same share a row.
        for (index, binding) in section.bindings.iter().enumerate() {
            let same = |other: &&Binding| other.command == binding.command;
            if !section.bindings[..index].iter().any(|other| same(&other)) {
                let chords: Vec<_> =
                    section.bindings.iter().filter(same).map(|other| other.chord.to_string()).collect();
                form.fact(&chords.join(", "), theme::ACCENT, &binding.help);
            }
        }
    }
}
