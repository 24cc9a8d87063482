//! The camera's two ellipses (Žagar 2012): one turns and one moves.
//!
//! Pressing in the central disc drives two axes, in proportion to the offset from its centre. The two ends outside
//! the disc are buttons for the third axis.

use std::f32::consts::TAU;

use imgui::{Condition, StyleVar, WindowFlags};
use nalgebra::Vector2;

use crate::gpu::Size;
use crate::scene::Axis::{X, Y, Z};
use crate::scene::Navigation;
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme;

const DEGREES_PER_SECOND: f32 = 70.0;
/// The ellipse's width over its height.
const WIDENESS: f32 = 1.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pad {
    Turn,
    Move,
}

impl Pad {
    /// Places are from the centre, in radii of the disc, with y up. `pressed` picks the disc or an end.
    pub fn drive(self, pressed: Vector2<f32>, now: Vector2<f32>, seconds: f32) -> Vec<Navigation> {
        let (offset, end) = (now.cap_magnitude(1.0) * seconds, pressed.x.signum() * seconds);
        match (self, pressed.norm() <= 1.0) {
            (Self::Turn, true) => vec![
                Navigation::Steer(Y, -offset.x * DEGREES_PER_SECOND),
                Navigation::Steer(X, offset.y * DEGREES_PER_SECOND),
            ],
            (Self::Turn, false) => vec![Navigation::Steer(Z, -end * DEGREES_PER_SECOND)],
            (Self::Move, true) => vec![Navigation::Fly(X, offset.x), Navigation::Fly(Z, -offset.y)],
            (Self::Move, false) => vec![Navigation::Fly(Y, end)],
        }
    }
}

#[derive(Default)]
pub struct Hud {
    /// Each ellipse's centre and the radius of its disc, in pixels.
    places: Vec<(Vector2<f32>, f32)>,
    pressed: Option<(Pad, Vector2<f32>)>,
}

impl Hud {
    pub fn covers(&self, point: [f32; 2]) -> bool {
        self.places.iter().any(|(centre, radius)| {
            (Vector2::from(point) - centre).component_div(&Vector2::new(WIDENESS, 1.0)).norm() <= *radius
        })
    }

    pub fn is_pressed(&self) -> bool {
        self.pressed.is_some()
    }

    pub fn show(&mut self, form: &mut Form, picture: Size) {
        let (ui, [width, height]) = (form.ui, picture.to_f32());
        let radius = form.theme.px(42.0).min(width / 9.0);
        self.places.clear();
        if !form.scene.settings.camera.shows_hud() || radius < form.theme.px(20.0) {
            self.pressed = None;
            return;
        }
        self.pressed.take_if(|_| !ui.io().mouse_down[0]);
        let half = Vector2::new(WIDENESS * radius, radius);
        let inset = half.add_scalar(form.theme.px(10.0));
        let _tight = ui.push_style_var(StyleVar::WindowPadding([0.0; 2]));
        for (pad, x) in [(Pad::Turn, inset.x), (Pad::Move, width - inset.x)] {
            let centre = Vector2::new(x, height - inset.y - form.theme.px(36.0));
            self.places.push((centre, radius));
            form.name_place(&format!("{pad:?} pad"), centre.into());
            let window = ui
                .window(format!("{pad:?}"))
                .flags(WindowFlags::NO_DECORATION | WindowFlags::NO_BACKGROUND | WindowFlags::NO_MOVE);
            window
                .position(<[f32; 2]>::from(centre - half), Condition::Always)
                .size(<[f32; 2]>::from(2.0 * half), Condition::Always)
                .build(|| {
                    let pointer =
                        (Vector2::from(ui.io().mouse_pos) - centre).component_div(&Vector2::new(radius, -radius));
                    if ui.is_window_hovered()
                        && ui.is_mouse_clicked(imgui::MouseButton::Left)
                        && self.covers(ui.io().mouse_pos)
                    {
                        self.pressed = Some((pad, pointer));
                    }
                    let pressed = self.pressed.filter(|(held, _)| *held == pad).map(|(_, pressed)| pressed);
                    draw(
                        form,
                        pad,
                        centre,
                        radius,
                        pressed.map(|pressed| {
                            if pressed.norm() <= 1.0 {
                                pointer.cap_magnitude(0.8)
                            } else {
                                Vector2::new(1.45 * pressed.x.signum(), 0.0)
                            }
                        }),
                    );
                    pressed
                        .iter()
                        .flat_map(|&pressed| pad.drive(pressed, pointer, ui.io().delta_time.min(0.1)))
                        .for_each(|step| form.send(step));
                });
        }
    }
}

fn draw(form: &Form, pad: Pad, centre: Vector2<f32>, radius: f32, pointer: Option<Vector2<f32>>) {
    let (ui, list) = (form.ui, form.ui.get_window_draw_list());
    let at = |x: f32, y: f32| [centre.x + x * radius, centre.y - y * radius];
    let outline = (0..64)
        .map(|step| (TAU * step as f32 / 64.0).sin_cos())
        .map(|(sin, cos)| at(0.98 * WIDENESS * cos, -0.98 * sin));
    list.add_polyline(outline.collect(), theme::faded(theme::PANEL, 0.72)).filled(true).build();
    list.add_circle(at(0.0, 0.0), 0.94 * radius, theme::faded(theme::TEXT, 0.14)).num_segments(48).filled(true).build();
    for [x, y] in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
        let wing = |side: f32| at(0.68 * x + side * y, 0.68 * y + side * x);
        list.add_triangle(at(0.84 * x, 0.84 * y), wing(0.13), wing(-0.13), theme::TEXT).filled(true).build();
    }
    let _font = ui.push_font(form.theme.small);
    let labels = if pad == Pad::Turn { ["roll", "turn", "roll"] } else { ["down", "move", "up"] };
    for (label, x) in labels.into_iter().zip([-1.4, 0.0, 1.4]) {
        let ([width, height], [x, y]) = (ui.calc_text_size(label), at(x, 0.0));
        list.add_text([(x - width / 2.0).round(), (y - height / 2.0).round()], theme::TEXT, label);
    }
    if let Some(pointer) = pointer {
        list.add_circle(at(pointer.x, pointer.y), 0.24 * radius, theme::faded(theme::ACCENT, 0.6)).filled(true).build();
    }
}
