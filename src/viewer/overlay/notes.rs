//! The brief note at the foot of the picture that says what a key did, or what went wrong.

use std::time::{Duration, Instant};

use imgui::{Condition, StyleColor, StyleVar, Ui, WindowFlags};

use super::theme::{self, Theme};
use crate::gpu::Size;
use crate::printable::printable;
use crate::viewer::jobs::Activity;

#[derive(Default)]
pub struct Notes {
    current: Option<Note>,
}

struct Note {
    text: String,
    colour: theme::Rgba,
    until: Instant,
    is_drawn: bool,
}

impl Notes {
    pub fn inform(&mut self, text: impl AsRef<str>) {
        self.post(text.as_ref(), theme::TEXT, Duration::from_millis(1600));
    }

    pub fn complain(&mut self, error: &dyn std::fmt::Display) {
        self.post(&error.to_string(), theme::TROUBLE, Duration::from_secs(8));
    }

    fn post(&mut self, text: &str, colour: theme::Rgba, lasting: Duration) {
        self.current = Some(Note { text: printable(text), colour, until: Instant::now() + lasting, is_drawn: false });
    }

    pub fn next_change(&self) -> Option<Instant> {
        self.current.as_ref().map(|note| if note.is_drawn { note.until } else { Instant::now() })
    }

    pub(super) fn show(&mut self, ui: &Ui, theme: &Theme, picture: Size) {
        self.current.take_if(|note| note.is_drawn && note.until <= Instant::now());
        let Some(note) = &mut self.current else { return };
        note.is_drawn = true;
        let [width, height] = picture.to_f32();
        let padding = [theme.px(14.0), theme.px(6.0)];
        let wrap = (width - 4.0 * padding[0]).max(theme.px(80.0));
        let [text_width, text_height] = ui.calc_text_size_with_opts(&note.text, false, wrap);
        let _shape = [StyleVar::WindowRounding(theme.px(14.0)), StyleVar::WindowPadding(padding)]
            .map(|var| ui.push_style_var(var));
        let _colour = ui.push_style_color(StyleColor::Text, note.colour);
        ui.window("note")
            .flags(WindowFlags::NO_DECORATION | WindowFlags::NO_INPUTS | WindowFlags::NO_FOCUS_ON_APPEARING)
            .position([width / 2.0, height - theme.px(10.0)], Condition::Always)
            .position_pivot([0.5, 1.0])
            .size([text_width + 2.0 * padding[0], text_height + 2.0 * padding[1]], Condition::Always)
            .bg_alpha(0.92)
            .build(|| {
                let _wrap = ui.push_text_wrap_pos_with_pos(padding[0] + wrap);
                ui.text(&note.text);
            });
    }
}

/// A bar at the top of the picture.
pub(super) fn show_progress(ui: &Ui, theme: &Theme, picture: Size, activity: Activity) {
    let width = theme.px(280.0).min(picture.width as f32);
    let _shape = ui.push_style_var(StyleVar::WindowRounding(theme.px(10.0)));
    ui.window("progress")
        .flags(WindowFlags::NO_DECORATION | WindowFlags::NO_INPUTS | WindowFlags::NO_FOCUS_ON_APPEARING)
        .position([(picture.width as f32 - width) / 2.0, theme.px(12.0)], Condition::Always)
        .size([width, theme.px(52.0)], Condition::Always)
        .build(|| {
            ui.text(printable(activity.label));
            imgui::ProgressBar::new(activity.share).size([-1.0, theme.px(6.0)]).overlay_text("").build(ui);
        });
}
