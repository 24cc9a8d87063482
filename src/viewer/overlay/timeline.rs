//! The bar under the picture of a model that has clips: play, pause and scrub.

use imgui::{Condition, StyleVar, WindowFlags};

use super::form::Form;
use super::theme::{self, Theme};
use crate::gpu::Size;
use crate::printable::printable;
use crate::scene::{Action, Scene};

/// In pixels. 0 if there is no bar.
pub fn height(theme: &Theme, scene: &Scene) -> u32 {
    if scene.model.clips().is_empty() { 0 } else { theme.px(42.0) as u32 }
}

/// Returns whether the clip's name was clicked.
pub fn show(form: &mut Form, picture: Size) -> bool {
    let (ui, theme, scene) = (form.ui, form.theme, form.scene);
    let [width, top] = picture.to_f32();
    let height = height(theme, scene) as f32;
    let _padding = ui.push_style_var(StyleVar::WindowPadding([theme.px(10.0), (height - ui.frame_height()) / 2.0]));
    let flags = WindowFlags::NO_DECORATION | WindowFlags::NO_MOVE | WindowFlags::NO_SCROLL_WITH_MOUSE;
    let window = ui.window("timeline").flags(flags).position([0.0, top], Condition::Always);
    let asks_for_the_list = window.size([width, height], Condition::Always).build(|| {
        let is_playing = scene.is_playing();
        form.command_chip(
            if is_playing { "Pause" } else { "Play" },
            !is_playing,
            theme.px(58.0),
            Action::TogglePlaying,
        );
        ui.same_line();
        let name = scene.clip().map_or("At rest".into(), |clip| printable(&clip.name).replace('#', " "));
        let is_clicked = form.chip(&format!("{name}###clip"), false, (0.25 * width).min(theme.px(190.0)));
        form.tooltip("Choose a clip.", "B and Shift+B step through them");
        ui.same_line();
        scrubber(form);
        is_clicked
    });
    asks_for_the_list == Some(true)
}

fn scrubber(form: &mut Form) {
    /// The clip's very end is its start again.
    const LAST_SHARE: f32 = 0.9999;
    let (ui, scene) = (form.ui, form.scene);
    let seconds = scene.clip().map_or(0.0, |clip| clip.seconds());
    let width = ui.content_region_avail()[0].max(1.0);
    let [left, top] = ui.cursor_screen_pos();
    ui.set_next_item_width(width);
    form.bar(if seconds > 0.0 { scene.clip_time() / seconds } else { 0.0 });
    ui.invisible_button("scrub", [width, ui.frame_height()]);
    form.name("Timeline");
    let wanted = seconds * ((ui.io().mouse_pos[0] - left) / width).clamp(0.0, LAST_SHARE);
    if ui.is_item_active() && seconds > 0.0 && (wanted != scene.clip_time() || scene.is_playing()) {
        form.send(Action::Scrub(wanted));
    }
    let text = format!("{:.2} / {seconds:.2} s", scene.clip_time());
    let [text_width, text_height] = ui.calc_text_size(&text);
    let place = [left + (width - text_width) / 2.0, top + (ui.frame_height() - text_height) / 2.0];
    ui.get_window_draw_list().add_text(
        place.map(f32::round),
        if seconds > 0.0 { theme::TEXT } else { theme::QUIET },
        text,
    );
}
