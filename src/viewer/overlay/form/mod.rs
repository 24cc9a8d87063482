//! A widget for any setting, made from its declaration.

pub mod editor;
mod names;
mod syntax;
mod text_history;
mod tiles;
mod widgets;

use std::cell::RefCell;
use std::ops::RangeInclusive;

use imgui::{ColorEditFlags, SliderFlags, StyleColor, Ui};

use super::theme::{self, Theme};
use crate::gpu::OverlayPainter;
use crate::params::{Colour, Spec, Table, Typed, Value, ValueKind};
use crate::scene::{Action, SPECS, Scene};
use crate::viewer::command::Command;
use crate::viewer::document::Document;
use crate::viewer::input::bindings;
use crate::viewer::thumbnails::{Subject, Thumbnails};
pub use names::Controls;

/// What a page draws with, and where it leaves its commands.
pub struct Form<'a> {
    pub ui: &'a Ui,
    pub theme: &'a Theme,
    pub document: &'a Document,
    /// The document's.
    pub scene: &'a Scene,
    /// Of files, on the window.
    pub takes_drops: bool,
    pub painter: &'a mut OverlayPainter,
    pub thumbnails: &'a Thumbnails,
    /// The thumbnails that are in view.
    pub wanted: Vec<Subject>,
    pub commands: Vec<Command>,
    pub popups: Popups,
    /// In the field that has the keyboard, if that counts only once it is left.
    pub typed: &'a mut Option<String>,
    /// The low and high corners of all that lies over the picture and takes clicks.
    pub covers: Vec<[[f32; 2]; 2]>,
    pub controls: RefCell<Controls>,
}

/// What a row of the form is about.
pub struct Field<'a> {
    pub label: &'a str,
    pub help: &'a str,
    pub small_print: &'a str,
    pub kind: &'a ValueKind,
    pub default: &'a Value,
}

/// Lets Esc close a list or a colour picker.
#[derive(Clone, Copy, Default)]
pub struct Popups {
    pub any_is_open: bool,
    /// In the frame before.
    pub was_open: bool,
    pub must_close: bool,
}

/// A slider for a count stops here, though more can be typed.
const LONGEST_SLIDER: u32 = 1_000_000;
/// Where the labels end, at 100% scaling.
pub const LABEL_WIDTH: f32 = 108.0;
const AUTOMATIC_AT_ZERO: [&str; 2] = ["Anti-aliasing", "Dpi"];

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
            if !title.is_empty() {
                self.heading(title);
            }
            specs.into_iter().for_each(|spec| self.row(spec));
        }
    }

    /// The same, folded away under its title.
    pub fn folded_section(&mut self, title: &str, wanted: impl Fn(&Spec) -> bool) {
        if SPECS.iter().any(&wanted) && self.fold(title) {
            self.section("", wanted);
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
        let forced = spec.classic.clone().filter(|_| self.scene.settings.common.general.classic);
        let Some(value) = forced.clone().or_else(|| self.scene.settings.get(spec.key)) else { return };
        let why_idle =
            forced.is_some().then_some("Fixed while Classic is on.").or_else(|| self.scene.why_idle(spec.key));
        let small_print = match spec.show(&spec.default) {
            default if default.is_empty() => spec.key.into(),
            default => format!("{}, default {default}", spec.key),
        };
        let _id = self.ui.push_id(spec.key);
        let field = Field {
            label: &label(spec),
            help: spec.help,
            small_print: &small_print,
            kind: &spec.kind,
            default: &spec.default,
        };
        match self.dimmable_field(&field, &value, &spec.resolve(value.clone()), why_idle) {
            Some(Value::Text(text)) => self.send(match spec.parse(&text) {
                Ok(value) => Action::Set { key: spec.key, value }.into(),
                Err(error) => Command::Complain(error.to_string()),
            }),
            Some(value) => self.send(Action::Set { key: spec.key, value }),
            None => {}
        }
    }

    /// A label, a widget, a tooltip and a reset button. Returns the new value; what was typed comes as text.
    pub fn field(&mut self, field: &Field, value: &Value) -> Option<Value> {
        self.dimmable_field(field, value, value, None)
    }

    /// `shown` is the value, or what the widget starts from while that is `auto`.
    fn dimmable_field(&mut self, field: &Field, value: &Value, shown: &Value, why_idle: Option<&str>) -> Option<Value> {
        let (ui, is_fixed) = (self.ui, why_idle.is_some());
        let _id = ui.push_id(field.label);
        let disabled = ui.begin_disabled(is_fixed);
        let group = ui.begin_group();
        ui.align_text_to_frame_padding();
        ui.text(field.label);
        ui.same_line_with_pos(self.theme.px(LABEL_WIDTH));
        let width = ui.content_region_avail()[0] - 0.75 * ui.frame_height();
        ui.set_next_item_width(width);
        let mut changed =
            if *value == Value::Auto { self.auto_button(shown, width) } else { self.editor(field, value, width) };
        self.name(field.label);
        group.end();
        disabled.end();
        if let Some(reason) = why_idle {
            self.tooltip(reason, field.help);
        } else if !field.help.is_empty() {
            self.tooltip(field.help, field.small_print);
        }
        if value != field.default && !is_fixed {
            ui.same_line_with_pos(ui.content_region_max()[0] - 0.7 * ui.frame_height());
            changed = self.reset_button().then(|| field.default.clone()).or(changed);
            self.tooltip("Reset", "");
        }
        changed
    }

    /// For a whole number that is no setting. Returns it, changed or not.
    pub fn count(&mut self, label: &str, help: &str, value: u32, range: RangeInclusive<u32>, default: u32) -> u32 {
        let field = Field {
            label,
            help,
            small_print: "",
            kind: &ValueKind::Count(range.clone()),
            default: &Value::Count(default),
        };
        match self.field(&field, &Value::Count(value)) {
            Some(Value::Count(changed)) => changed.clamp(*range.start(), *range.end()),
            _ => value,
        }
    }

    /// The same for a switch.
    pub fn flag(&mut self, label: &str, help: &str, is_on: bool, default: bool) -> bool {
        let field = Field { label, help, small_print: "", kind: &ValueKind::Switch, default: &Value::Switch(default) };
        is_on ^ self.field(&field, &Value::Switch(is_on)).is_some()
    }

    /// For a colour that need not be given. Returns the new choice.
    pub fn optional_colour(&mut self, chosen: Option<Colour>) -> Option<Option<Colour>> {
        const FIRST_OFFERED: Value = Value::Colour(Colour::hex(0x9a97a3));
        let field =
            Field { label: "Colour", help: "", small_print: "", kind: &ValueKind::Colour, default: &Value::Auto };
        Typed::from_value(&self.dimmable_field(&field, &chosen.to_value(), &FIRST_OFFERED, None)?)
    }

    /// A text that counts as it is typed. Returns it when it changes.
    pub fn name_field(&mut self, text: &str, hint: &str) -> Option<String> {
        let (ui, mut text) = (self.ui, text.to_string());
        let _group = ui.begin_group();
        ui.align_text_to_frame_padding();
        ui.text("Name");
        ui.same_line_with_pos(self.theme.px(LABEL_WIDTH));
        ui.set_next_item_width(ui.content_region_avail()[0] - 0.75 * ui.frame_height());
        let is_changed = ui.input_text("##name", &mut text).hint(hint).build();
        self.name("Name");
        is_changed.then_some(text)
    }

    /// A click makes `usual` the user's own choice, which then has its widget.
    fn auto_button(&mut self, usual: &Value, width: f32) -> Option<Value> {
        let is_clicked = self.ui.button_with_size("Auto", [width, 0.0]);
        if is_clicked && matches!(usual, Value::Colour(_)) {
            self.ui.open_popup("picker");
        }
        is_clicked.then(|| usual.clone())
    }

    fn editor(&mut self, field: &Field, value: &Value, width: f32) -> Option<Value> {
        let ui = self.ui;
        match (value.clone(), field.kind) {
            (Value::Switch(is_on), _) => self.switch(is_on).then_some(Value::Switch(!is_on)),
            (Value::Number(number), ValueKind::Number(range)) => {
                self.slider(number, range.clone(), decimals(range)).map(Value::Number)
            }
            (Value::Count(count), ValueKind::Count(range)) => {
                let range = *range.start() as f32..=*range.end().min(&LONGEST_SLIDER) as f32;
                let format = if count == 0 && AUTOMATIC_AT_ZERO.contains(&field.label) { "Auto##%.0f" } else { "%.0f" };
                self.slider(count as f32, range, format).map(|count| Value::Count(count.round() as u32))
            }
            (Value::Vector(vector), _) => {
                let mut parts: [f32; 3] = vector.into();
                let drag = imgui::Drag::new("##value").speed(0.01).display_format("%.2f");
                drag.build_array(ui, &mut parts).then(|| Value::Vector(parts.into()))
            }
            (Value::Colour(colour), _) => self.colour_editor(colour, width).map(Value::Colour),
            (Value::Choice(index), ValueKind::Choice(choices)) => {
                self.list(&choices.names, Some(index), "").map(Value::Choice)
            }
            (Value::Image(file), _) => self.text_editor(file.0.unwrap_or_default().display().to_string()),
            (Value::Text(text), _) => self.text_editor(text),
            _ => None,
        }
    }

    /// It counts once the field is left, by Enter or a click elsewhere.
    fn text_editor(&mut self, mut text: String) -> Option<Value> {
        if self.ui.input_text("##value", &mut text).hint("built in").build() {
            *self.typed = Some(text);
        }
        self.ui.is_item_deactivated().then(|| self.typed.take().map(Value::Text)).flatten()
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
        // It goes by how far the pointer moves, so a click changes nothing, and a double-click lets one type.
        let drag = imgui::Drag::new("##value").range(low, high).speed((high - low) / self.ui.calc_item_width());
        let moved = drag.flags(flags).display_format(format).build(self.ui, &mut number) && number.is_finite();
        moved.then_some(number)
    }

    pub fn list(&mut self, names: &[impl AsRef<str>], chosen: Option<usize>, otherwise: &str) -> Option<usize> {
        let ui = self.ui;
        let _open = ui.begin_combo_with_flags(
            "##value",
            chosen.map_or(otherwise, |index| names[index].as_ref()),
            imgui::ComboBoxFlags::HEIGHT_LARGE,
        )?;
        self.note_popup();
        let mut clicked = None;
        for (index, name) in names.iter().enumerate() {
            if ui.selectable_config(name).selected(Some(index) == chosen).build() {
                clicked = Some(index);
            }
            self.name(name.as_ref());
        }
        clicked
    }

    fn colour_editor(&mut self, mut colour: Colour, width: f32) -> Option<Colour> {
        let ui = self.ui;
        let swatch = ui.color_button_config("swatch", colour.with_alpha(1.0)).size([width, 0.0]);
        if swatch.flags(ColorEditFlags::NO_TOOLTIP | ColorEditFlags::NO_DRAG_DROP).build() {
            ui.open_popup("picker");
        }
        // A dark colour would be lost on the panel.
        let rim = theme::faded(theme::TEXT, 0.55);
        ui.get_window_draw_list()
            .add_rect(ui.item_rect_min(), ui.item_rect_max(), rim)
            .rounding(self.theme.px(5.0))
            .build();
        let _open = ui.begin_popup("picker")?;
        self.note_popup();
        ui.set_next_item_width(self.theme.px(200.0));
        let flags = ColorEditFlags::NO_SIDE_PREVIEW | ColorEditFlags::NO_SMALL_PREVIEW | ColorEditFlags::DISPLAY_HEX;
        // Rounded to what a look file can hold.
        ui.color_picker3_config("##picker", &mut colour.0).flags(flags).build().then(|| colour.rounded())
    }

    /// Call inside an open popup.
    pub fn note_popup(&mut self) {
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
        "ortho" => "Orthographic".into(),
        "hud" => "Steering pads".into(),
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
