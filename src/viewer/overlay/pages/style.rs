//! The style picker, and the active style's settings.

use crate::scene::Action;
use crate::scene::built_in_looks::{MEDIA, THESES};
use crate::styles::TABLE;
use crate::viewer::command::{Command, Task};
use crate::viewer::input::bindings;
use crate::viewer::overlay::form::Form;

pub fn show(form: &mut Form) {
    let active = form.scene.settings.picture.style;
    form.flow(
        TABLE,
        |row| row.name,
        |form, row, width| {
            let action = Action::Style(row.style);
            let key = bindings::chord_for(&action.clone().into()).map(|chord| format!("Key: {chord}"));
            if form.chip(row.name, row.style == active, width) {
                form.send(action);
            }
            form.tooltip(row.summary, &key.unwrap_or_default());
        },
    );
    show_looks(form);

    form.heading("Layers");
    let layers = [
        ("Surface", "surface.show"),
        ("Hair", "hair.show"),
        ("Spikes", "spikes.show"),
        ("Lines", "lines.show"),
        ("Wire", "wireframe.show"),
    ];
    form.flow(&layers, |layer| layer.0, |form, &(label, key), width| form.toggle_chip(label, key, width));

    if form.scene.shader.as_ref().is_some_and(|shader| !shader.values.is_empty()) {
        form.heading("Your shader");
        super::shader::show_sliders(form);
    }
    // The style's own settings come first, and then those it shares.
    let shared = ["lines", "field", "form", "tone", "accent", "paper", "environment"];
    form.section(active.row().name, |spec| active.reads(spec.key) && !shared.contains(&spec.group()));
    let lines_over_it = form.scene.settings.common.lines.show && !active.has_lines();
    for group in shared {
        let is_added = |key: &str| lines_over_it && group == "lines" && key != "lines.show";
        form.section(group, |spec| spec.group() == group && (active.reads(spec.key) || is_added(spec.key)));
    }
    if form.scene.settings.common.wireframe.show {
        form.group("Wireframe", "wireframe");
    }
    let keys = ["classic", "surface.colour", "seed", "lines.crease_angle"];
    // With lines, the crease angle is among their settings.
    form.keys("Every style", &keys[..keys.len() - usize::from(form.scene.settings.shows_lines())]);
}

fn show_looks(form: &mut Form) {
    form.heading("Looks");
    let way_back = form.document.own_settings.as_ref().map(|_| None);
    let looks: Vec<_> = MEDIA.into_iter().chain(THESES).map(Some).chain(way_back).collect();
    form.flow(
        &looks,
        |look| look.map_or("your own", |look| look.name),
        |form, &look, width| match look {
            Some(look) => {
                if form.chip(look.name, false, width) {
                    form.send(Command::UseLook(look));
                }
                if form.ui.is_item_hovered() {
                    form.tooltip(&look.read().about, &format!("meshink --look {}", look.name));
                }
            }
            None => {
                if form.chip("your own", false, width) {
                    form.send(Task::LeaveLook);
                }
                form.tooltip("Back to the settings that you had before the look.", "");
            }
        },
    );
}
