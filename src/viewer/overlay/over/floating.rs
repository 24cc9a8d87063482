//! What floats over the picture: a message of what a key did or what went wrong, progress, and a shader's errors.

use imgui::{Condition, StyleColor, StyleVar, Ui, WindowFlags};

use crate::gpu::Size;
use crate::printable::printable;
use crate::viewer::document::messages::Message;
use crate::viewer::job::Activity;
use crate::viewer::overlay::theme::{self, Theme};

const FLOATING: WindowFlags =
    WindowFlags::NO_DECORATION.union(WindowFlags::NO_INPUTS).union(WindowFlags::NO_FOCUS_ON_APPEARING);

pub fn show_message(ui: &Ui, theme: &Theme, picture: Size, message: &Message) {
    let colour = if message.is_trouble { theme::TROUBLE } else { theme::TEXT };
    float(ui, theme, "message", picture, 1.0, &message.text, colour);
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

pub fn show_shader_error(ui: &Ui, theme: &Theme, picture: Size, error: &str) {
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

pub fn show_progress(ui: &Ui, theme: &Theme, picture: Size, activity: Activity) {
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
