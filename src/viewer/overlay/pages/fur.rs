//! Hair and spikes.

use crate::viewer::overlay::form::Form;

pub fn show(form: &mut Form) {
    let layers = [("Hair", "hair.show"), ("Spikes", "spikes.show")];
    form.grid(2, layers, |form, (label, key), width| form.toggle_chip(label, key, width));
    form.remark("P shows and hides, O switches, I and K change the length, and 1 to 7 steer the hair.");
    let common = &form.scene.settings.common;
    if common.hair.show || !common.spikes.show {
        form.group("Hair", "hair");
    }
    if common.spikes.show {
        form.group("Spikes", "spikes");
    }
}
