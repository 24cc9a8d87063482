//! What floats over the picture: a note of what a key did or what went wrong, progress, and a shader's errors.

use std::time::{Duration, Instant};

use imgui::{Condition, StyleColor, StyleVar, Ui, WindowFlags};

use super::theme::{self, Theme};
use crate::gpu::Size;
use crate::printable::printable;
use crate::viewer::jobs::Activity;

const FLOATING: WindowFlags =
    WindowFlags::NO_DECORATION.union(WindowFlags::NO_INPUTS).union(WindowFlags::NO_FOCUS_ON_APPEARING);

#[derive(Default)]
pub struct Notes {
    current: Option<Note>,
}

struct Note {
    text: String,
    colour: theme::Rgba,
    lasting: Duration,
    /// Counted from the first frame that shows it, however late that is.
    until: Option<Instant>,
}

impl Notes {
    pub fn inform(&mut self, text: impl AsRef<str>) {
        self.post(text.as_ref(), theme::TEXT, Duration::from_millis(1600));
    }

    /// For longer, since it holds a name to be read.
    pub fn confirm(&mut self, text: impl AsRef<str>) {
        self.post(text.as_ref(), theme::TEXT, Duration::from_secs(4));
    }

    pub fn complain(&mut self, error: &dyn std::fmt::Display) {
        self.post(&error.to_string(), theme::TROUBLE, Duration::from_secs(8));
    }

    fn post(&mut self, text: &str, colour: theme::Rgba, lasting: Duration) {
        self.current = Some(Note { text: printable(text), colour, lasting, until: None });
    }

    #[cfg(test)]
    pub fn text(&self) -> &str {
        self.current.as_ref().map_or("", |note| &note.text)
    }

    pub fn next_change(&self) -> Option<Instant> {
        self.current.as_ref().map(|note| note.until.unwrap_or_else(Instant::now))
    }

    /// Call once a frame, before it is laid out.
    pub fn age(&mut self) {
        self.current.take_if(|note| *note.until.get_or_insert(Instant::now() + note.lasting) <= Instant::now());
    }

    pub(super) fn show(&self, ui: &Ui, theme: &Theme, picture: Size) {
        if let Some(note) = &self.current {
            float(ui, theme, "note", picture, 1.0, &note.text, note.colour);
        }
    }
}

/// Centred, at the picture's top (`down` is 0) or foot (1).
fn float(ui: &Ui, theme: &Theme, name: &str, picture: Size, down: f32, text: &str, colour: theme::Rgba) {
    let [width, height] = picture.to_f32();
    let (padding, inset) = ([theme.px(14.0), theme.px(6.0)], theme.px(10.0));
    let wrap = (width - 4.0 * padding[0]).max(theme.px(80.0));
    let [text_width, text_height] = ui.calc_text_size_with_opts(text, false, wrap);
    let _shape =
        [StyleVar::WindowRounding(theme.px(14.0)), StyleVar::WindowPadding(padding)].map(|var| ui.push_style_var(var));
    let _colour = ui.push_style_color(StyleColor::Text, colour);
    ui.window(name)
        .flags(FLOATING)
        .position([width / 2.0, inset + down * (height - 2.0 * inset)], Condition::Always)
        .position_pivot([0.5, down])
        .size([text_width + 2.0 * padding[0], text_height + 2.0 * padding[1]], Condition::Always)
        .bg_alpha(0.94)
        .build(|| {
            let _wrap = ui.push_text_wrap_pos_with_pos(padding[0] + wrap);
            ui.text(text);
        });
}

pub(super) fn show_shader_error(ui: &Ui, theme: &Theme, picture: Size, error: &str) {
    let _font = ui.push_font(theme.code);
    float(
        ui,
        theme,
        "shader error",
        picture,
        0.0,
        &error.lines().take(7).map(printable).collect::<Vec<_>>().join("\n"),
        theme::TROUBLE,
    );
}

pub(super) fn show_progress(ui: &Ui, theme: &Theme, picture: Size, activity: Activity) {
    let width = theme.px(280.0).min(picture.width as f32);
    let _shape = ui.push_style_var(StyleVar::WindowRounding(theme.px(10.0)));
    ui.window("progress")
        .flags(FLOATING)
        .position([(picture.width as f32 - width) / 2.0, theme.px(12.0)], Condition::Always)
        .size([width, theme.px(52.0)], Condition::Always)
        .build(|| {
            ui.text(printable(activity.label));
            imgui::ProgressBar::new(activity.share).size([-1.0, theme.px(6.0)]).overlay_text("").build(ui);
        });
}
