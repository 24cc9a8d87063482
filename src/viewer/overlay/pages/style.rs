//! The styles and looks to choose from, and the active style's settings.

use super::surface;
use crate::params::Spec;
use crate::scene::built_in_looks::{BuiltInLook, MEDIA, THESES};
use crate::scene::{Action, SPECS, Settings};
use crate::styles::{Family, Style, TABLE};
use crate::viewer::command::Command;
use crate::viewer::input::bindings;
use crate::viewer::overlay::form::Form;
use crate::viewer::thumbnails::Subject;

/// Of a style's own settings, before the rest are folded away.
const LEADING: usize = 4;
/// The settings that styles share, by the title that they are folded under.
const SHARED: [(&str, &[&str]); 5] = [
    ("Ink", &["lines"]),
    ("Shading", &["form", "tone", "field"]),
    ("Accent", &["accent"]),
    ("Paper", &["paper"]),
    ("Surroundings", &["environment"]),
];
const SHELVES: [(&str, Shelf); 6] = [
    ("Painted", Shelf::Of(Family::Painted)),
    ("Line", Shelf::Of(Family::Line)),
    ("Toon", Shelf::Of(Family::Toon)),
    ("Effects", Shelf::Of(Family::Effects)),
    ("Lighting", Shelf::Of(Family::Lighting)),
    ("Theses", Shelf::Theses),
];

#[derive(Clone, Copy, PartialEq)]
enum Shelf {
    Of(Family),
    Theses,
}

pub struct StylePage {
    shelf: Shelf,
    /// The shelf follows it when it changes.
    last_style: Option<Style>,
    looks: Vec<Offer>,
}

struct Offer {
    look: BuiltInLook,
    shelf: Shelf,
    about: String,
}

impl StylePage {
    pub fn new() -> Self {
        let offer = |look: BuiltInLook| {
            let (read, mut settings) = (look.read(), Settings::default());
            read.apply(&mut settings);
            let shelf = if THESES.contains(&look) { Shelf::Theses } else { Shelf::Of(settings.picture.style.family()) };
            Offer { look, shelf, about: read.about }
        };
        Self { shelf: SHELVES[0].1, last_style: None, looks: MEDIA.into_iter().chain(THESES).map(offer).collect() }
    }

    pub fn show(&mut self, form: &mut Form) {
        let active = form.scene.settings.picture.style;
        let is_in_a_thesis = self.shelf == Shelf::Theses && form.document.own_settings.is_some();
        if self.last_style.replace(active) != Some(active) && !is_in_a_thesis {
            self.shelf = Shelf::Of(active.family());
        }
        form.grid(3, SHELVES, |form, (label, shelf), width| {
            if form.chip(label, shelf == self.shelf, width) {
                self.shelf = shelf;
            }
        });
        self.show_shelf(form, active);
        show_settings(form, active);
    }

    fn show_shelf(&self, form: &mut Form, active: Style) {
        let styles = TABLE.iter().filter(|row| Shelf::Of(row.style.family()) == self.shelf);
        let styles = styles.map(|row| (Subject::Style(row.style), row.name.to_string(), row.summary));
        let looks = self.looks.iter().filter(|offer| offer.shelf == self.shelf).map(|offer| {
            let ending = if TABLE.iter().any(|row| row.name == offer.look.name) { " look" } else { "" };
            (Subject::Look(offer.look), format!("{}{ending}", offer.look.name), offer.about.as_str())
        });
        let chosen = form.scene.settings.look_in_use().map_or(Subject::Style(active), Subject::Look);
        form.grid(form.tile_columns(), styles.chain(looks), |form, (subject, label, about), width| {
            let _id = form.ui.push_id(&label);
            let (command, small_print) = match subject {
                Subject::Style(style) => {
                    let command = Action::Style(style).into();
                    let key = bindings::chord_for(&command).map(|chord| format!("Key: {chord}"));
                    (command, key.unwrap_or_default())
                }
                Subject::Look(look) => (Command::UseLook(look), format!("meshink --look {}", look.name)),
                Subject::Model(_) => return,
            };
            if form.tile(subject.clone(), &label, subject == chosen, width) {
                form.send(command);
            }
            form.tooltip(about, &small_print);
        });
    }
}

fn show_settings(form: &mut Form, active: Style) {
    let common = &form.scene.settings.common;
    if form.scene.shader.as_ref().is_some_and(|shader| !shader.values.is_empty()) {
        form.heading("Your shader");
        super::shader::show_sliders(form);
    }
    let is_shared = |spec: &Spec| SHARED.iter().any(|(_, groups)| groups.contains(&spec.group()));
    let is_own = |spec: &Spec| active.reads(spec.key) && !is_shared(spec);
    // A style of lines alone has no settings but those of its ink.
    let leads = |spec: &&Spec| if active == Style::Lines { active.reads(spec.key) } else { is_own(spec) };
    let leading: Vec<&str> = SPECS
        .iter()
        .filter(leads)
        .map(|spec| spec.key)
        .filter(|key| form.scene.why_idle(key).is_none())
        .take(LEADING)
        .collect();
    form.keys(active.row().name, &leading);
    form.heading("Layers");
    let layers = [
        ("Surface", "surface.show"),
        ("Hair", "hair.show"),
        ("Spikes", "spikes.show"),
        ("Lines", "lines.show"),
        ("Wire", "wireframe.show"),
    ];
    form.flow(&layers, |layer| layer.0, |form, &(label, key), width| form.toggle_chip(label, key, width));
    form.keys("", &["background", "surface.colour"]);
    form.folded_section(&format!("More of {}###more", active.row().name), |spec| {
        is_own(spec) && !leading.contains(&spec.key)
    });
    for (title, groups) in SHARED {
        let is_added = |spec: &Spec| {
            common.lines.show && !active.has_lines() && spec.group() == "lines" && spec.key != "lines.show"
        };
        let is_read = |spec: &Spec| (active.reads(spec.key) || is_added(spec)) && !leading.contains(&spec.key);
        form.folded_section(title, |spec| groups.contains(&spec.group()) && is_read(spec));
    }
    form.folded_section("Wireframe", |spec| {
        common.wireframe.show && spec.group() == "wireframe" && spec.key != "wireframe.show"
    });
    surface::show(form);
    let keys = ["classic", "seed", "lines.crease_angle"];
    // With lines, the crease angle is among their settings.
    let keys = &keys[..keys.len() - usize::from(form.scene.settings.shows_lines())];
    form.folded_section("Method", |spec| keys.contains(&spec.key));
}
