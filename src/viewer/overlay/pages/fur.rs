//! Hair and spikes.

use crate::scene::Edit;
use crate::viewer::overlay::form::Form;

const LEADING: [&str; 5] = ["hair.length", "hair.direction", "hair.count", "hair.width", "hair.clumping"];

pub fn show(form: &mut Form) {
    let layers = [("Hair", "hair.show"), ("Spikes", "spikes.show")];
    form.grid(2, layers, |form, (label, key), width| form.toggle_chip(label, key, width));
    form.remark("P shows and hides, O switches, I and K change the length, and 1 to 7 steer.");
    let settings = &form.scene.settings;
    if settings.common.hair.show || !settings.common.spikes.show {
        form.keys("Hair", &LEADING);
        form.heading("Comb");
        form.remark("Shift+drag combs the hair under the pointer. It is kept with the model.");
        form.keys("", &["hair.brush"]);
        let uncombed = form.ui.begin_disabled(settings.explanation.markup.combs.is_empty());
        form.command_chip("Clear the combing", false, -1.0, Edit::Uncomb);
        uncombed.end();
        let is_shown = |key: &str| LEADING.contains(&key) || ["hair.show", "hair.brush"].contains(&key);
        form.folded_section("More of the hair", |spec| spec.group() == "hair" && !is_shown(spec.key));
    }
    if settings.common.spikes.show {
        form.group("Spikes", "spikes");
    }
}
