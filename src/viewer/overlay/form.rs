//! A widget for any setting, made from its declaration.

use std::ops::RangeInclusive;

use imgui::{ColorEditFlags, SliderFlags, StyleColor, Ui};

use super::theme::{self, Theme};
use crate::params::{Colour, Kind, Spec, Table, Value};
use crate::scene::{Action, SPECS, Scene};
use crate::viewer::{Command, bindings};

/// What a page draws with, and where it leaves its commands.
pub struct Form<'a> {
    pub ui: &'a Ui,
    pub theme: &'a Theme,
    pub scene: &'a Scene,
    /// The procedural texture, once it is ready.
    pub preview: Option<imgui::TextureId>,
    pub commands: Vec<Command>,
    pub popups: Popups,
}

/// Lets Esc close a list or a colour picker.
#[derive(Clone, Copy, Default)]
pub struct Popups {
    pub any_is_open: bool,
    pub must_close: bool,
}

/// A slider for a count stops here, though more can be typed.
const LONGEST_SLIDER: u32 = 1_000_000;

impl Form<'_> {
    pub fn send(&mut self, command: impl Into<Command>) {
        self.commands.push(command.into());
    }

    /// A chip that gives a command, with its key in the tooltip.
    pub fn command_chip(&mut self, label: &str, is_lit: bool, width: f32, command: impl Into<Command>) {
        let command = command.into();
        let clicked = self.chip(label, is_lit, width);
        if let Some(binding) = bindings::all().find(|binding| binding.command == command) {
            self.tooltip(&binding.help, &format!("Key: {}", binding.chord));
        }
        if clicked {
            self.send(command);
        }
    }

    /// A chip that switches a setting on and off.
    pub fn toggle_chip(&mut self, label: &'static str, key: &'static str, width: f32) {
        let is_on = self.scene.settings.get(key) == Some(Value::Switch(true));
        let mut keyed = bindings::all().map(|binding| &binding.command);
        let keyed =
            keyed.find(|command| matches!(command, Command::Act(Action::Toggle { key: other, .. }) if *other == key));
        self.command_chip(label, is_on, width, keyed.cloned().unwrap_or(Action::Toggle { key, label }.into()));
    }

    /// A heading, and a row for each setting that `wanted` picks. Nothing if it picks none.
    pub fn section(&mut self, title: &str, wanted: impl Fn(&Spec) -> bool) {
        let specs: Vec<&Spec> = SPECS.iter().filter(|spec| wanted(spec)).collect();
        if !specs.is_empty() {
            self.heading(title);
            specs.into_iter().for_each(|spec| self.row(spec));
        }
    }

    /// A group's settings, but for the switch that shows it.
    pub fn group(&mut self, title: &str, group: &str) {
        self.section(title, |spec| spec.group() == group && !spec.key.ends_with(".show"));
    }

    pub fn keys(&mut self, title: &str, keys: &[&str]) {
        self.section(title, |spec| keys.contains(&spec.key));
    }

    fn row(&mut self, spec: &Spec) {
        let ui = self.ui;
        let forced = spec.classic.clone().filter(|_| self.scene.settings.common.general.classic);
        let Some(value) = forced.clone().or_else(|| self.scene.settings.get(spec.key)) else { return };
        let _id = ui.push_id(spec.key);
        let disabled = ui.begin_disabled(forced.is_some());
        let group = ui.begin_group();
        ui.align_text_to_frame_padding();
        ui.text(label(spec));
        ui.same_line_with_pos(self.theme.px(104.0));
        let width = ui.content_region_avail()[0] - 0.75 * ui.frame_height();
        ui.set_next_item_width(width);
        let mut changed = self.editor(spec, &value, width);
        group.end();
        disabled.end();
        let default = spec.show(&spec.default);
        let small_print = if forced.is_some() {
            "Fixed while Classic is on".into()
        } else {
            format!("{}, default {default}", spec.key)
        };
        self.tooltip(spec.help, small_print.trim_end_matches(", default "));

        if value != spec.default && forced.is_none() {
            ui.same_line_with_pos(ui.content_region_max()[0] - 0.7 * ui.frame_height());
            changed = self.reset_button().then(|| spec.default.clone()).or(changed);
            self.tooltip("Reset", &default);
        }
        if let Some(value) = changed {
            self.send(Action::Set { key: spec.key, value });
        }
    }

    fn editor(&mut self, spec: &Spec, value: &Value, width: f32) -> Option<Value> {
        let ui = self.ui;
        match (value.clone(), &spec.kind) {
            (Value::Switch(is_on), _) => self.switch(is_on).then_some(Value::Switch(!is_on)),
            (Value::Number(number), Kind::Number(range)) => {
                self.slider(number, range.clone(), decimals(range)).map(Value::Number)
            }
            (Value::Count(count), Kind::Count(range)) => {
                let range = *range.start() as f32..=*range.end().min(&LONGEST_SLIDER) as f32;
                self.slider(count as f32, range, "%.0f").map(|count| Value::Count(count.round() as u32))
            }
            (Value::Vector(vector), _) => {
                let mut parts: [f32; 3] = vector.into();
                let drag = imgui::Drag::new("##value").speed(0.01).display_format("%.2f");
                drag.build_array(ui, &mut parts).then(|| Value::Vector(parts.into()))
            }
            (Value::Colour(colour), _) => self.colour_editor(colour, width).map(Value::Colour),
            (Value::Choice(index), Kind::Choice(choices)) => self.list(&choices.names, index).map(Value::Choice),
            (Value::Image(_) | Value::Text(_), _) => {
                let mut text = spec.show(value);
                let entered = ui.input_text("##value", &mut text).hint("built in").enter_returns_true(true).build();
                entered
                    .then(|| spec.parse(&text).map_err(|error| self.send(Command::Complain(error.to_string()))).ok())?
            }
            _ => None,
        }
    }

    fn slider(&self, mut number: f32, range: RangeInclusive<f32>, format: &str) -> Option<f32> {
        let (low, high) = range.into_inner();
        let is_logarithmic = low > 0.0 && high / low >= 40.0;
        let flags = if is_logarithmic { SliderFlags::LOGARITHMIC } else { SliderFlags::empty() };
        self.bar(if is_logarithmic { (number / low).ln() / (high / low).ln() } else { (number - low) / (high - low) });
        let glow = theme::faded(theme::TEXT, 0.06);
        let grounds = [
            (StyleColor::FrameBg, theme::CLEAR),
            (StyleColor::FrameBgHovered, glow),
            (StyleColor::FrameBgActive, glow),
        ];
        let _grounds = grounds.map(|(role, colour)| self.ui.push_style_color(role, colour));
        let moved = self.ui.slider_config("##value", low, high).flags(flags).display_format(format).build(&mut number);
        moved.then_some(number)
    }

    pub fn list(&mut self, names: &[impl AsRef<str>], chosen: usize) -> Option<usize> {
        let ui = self.ui;
        let _open = ui.begin_combo("##value", names.get(chosen).map_or("", AsRef::as_ref))?;
        self.note_popup();
        let clicks = names
            .iter()
            .enumerate()
            .filter(|(index, name)| ui.selectable_config(name).selected(*index == chosen).build());
        clicks.map(|(index, _)| index).last()
    }

    fn colour_editor(&mut self, mut colour: Colour, width: f32) -> Option<Colour> {
        let ui = self.ui;
        let swatch = ui.color_button_config("swatch", colour.with_alpha(1.0)).size([width, 0.0]);
        if swatch.flags(ColorEditFlags::NO_TOOLTIP | ColorEditFlags::NO_DRAG_DROP).build() {
            ui.open_popup("picker");
        }
        let _open = ui.begin_popup("picker")?;
        self.note_popup();
        ui.set_next_item_width(self.theme.px(200.0));
        let flags = ColorEditFlags::NO_SIDE_PREVIEW | ColorEditFlags::NO_SMALL_PREVIEW | ColorEditFlags::DISPLAY_HEX;
        // Rounded to what a look file can hold.
        ui.color_picker3_config("##picker", &mut colour.0).flags(flags).build().then(|| colour.rounded())
    }

    /// Call inside an open popup.
    fn note_popup(&mut self) {
        self.popups.any_is_open = true;
        if self.popups.must_close {
            self.ui.close_current_popup();
        }
    }
}

/// `hair.root_shade` is shown as "Root shade".
fn label(spec: &Spec) -> String {
    match spec.key.rsplit('.').next().unwrap_or_default().replace('_', " ").as_str() {
        "aa" => "Anti-aliasing".into(),
        "fov" => "Field of view".into(),
        words => words[..1].to_uppercase() + &words[1..],
    }
}

fn decimals(range: &RangeInclusive<f32>) -> &'static str {
    match (*range.start(), range.end() - range.start()) {
        (low, _) if low > 0.0 && low < 0.01 => "%.3f",
        (low, span) if span >= 80.0 && !(0.001..1.0).contains(&low) => "%.0f",
        (_, span) if span <= 0.5 => "%.3f",
        _ => "%.2f",
    }
}
