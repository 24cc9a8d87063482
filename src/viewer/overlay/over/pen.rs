//! Marks that show on any picture, and places over it that take clicks.

use imgui::{Condition, StyleVar, WindowFlags};

use crate::viewer::area::Pixel;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

/// Over a dark rim, so that it shows on any picture.
pub fn stroke(form: &Form, pixels: &[Pixel], width: f32) {
    let list = form.ui.get_background_draw_list();
    for (colour, more) in [(theme::faded(theme::PANEL, 0.55), 1.5), (theme::ACCENT, 0.0)] {
        let corners = pixels.iter().map(|&pixel| <[f32; 2]>::from(pixel)).collect();
        list.add_polyline(corners, colour).thickness((width + more) * form.theme.scale).build();
    }
}

pub fn disc(form: &Form, centre: Pixel, radius: f32, colour: theme::Rgba) {
    let list = form.ui.get_background_draw_list();
    for (colour, more) in [(theme::PANEL, form.theme.px(1.5)), (colour, 0.0)] {
        list.add_circle(<[f32; 2]>::from(centre), radius + more, colour).filled(true).build();
    }
}

pub fn ring(form: &Form, centre: Pixel, radius: f32) {
    const STEPS: u8 = 64;
    let round = (0..=STEPS).map(|step| (f32::from(step) / f32::from(STEPS) * std::f32::consts::TAU).sin_cos());
    stroke(form, &round.map(|(sin, cos)| centre + Pixel::new(cos, sin) * radius).collect::<Vec<_>>(), 1.5);
}

/// A square, whose button is the last item while `then` runs. That is told whether it was clicked.
pub fn pad<T>(
    form: &mut Form,
    name: &str,
    centre: Pixel,
    reach: f32,
    then: impl FnOnce(&mut Form, bool) -> T,
) -> Option<T> {
    let (ui, corners) = (form.ui, [-reach, reach].map(|side| <[f32; 2]>::from(centre.add_scalar(side))));
    form.covers.push(corners);
    let tight = ui.push_style_var(StyleVar::WindowPadding([0.0; 2]));
    let flags = WindowFlags::NO_DECORATION
        | WindowFlags::NO_BACKGROUND
        | WindowFlags::NO_MOVE
        | WindowFlags::NO_FOCUS_ON_APPEARING;
    let window = ui.window(name).flags(flags).position(corners[0], Condition::Always);
    let open = window.size([2.0 * reach; 2], Condition::Always).begin();
    tight.pop();
    let _open = open?;
    let is_clicked = ui.invisible_button("pad", [2.0 * reach; 2]);
    form.name(name);
    Some(then(form, is_clicked))
}
