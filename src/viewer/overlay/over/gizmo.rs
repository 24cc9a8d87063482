//! The model's axes in a corner of the picture. A click on the end of one looks from there.

use nalgebra::{UnitQuaternion, Vector3};

use super::pen::pad;
use crate::camera::NamedView;
use crate::params::Typed;
use crate::scene::Action;
use crate::viewer::area::{Area, Pixel};
use crate::viewer::overlay::form::Form;
use crate::viewer::overlay::theme::{self, Rgba};

/// On the upright model, with its front towards +Z.
const ENDS: [(NamedView, &str, [f32; 3]); 6] = [
    (NamedView::Front, "Front view", [0.0, 0.0, 1.0]),
    (NamedView::Back, "Back view", [0.0, 0.0, -1.0]),
    (NamedView::Left, "Left view", [-1.0, 0.0, 0.0]),
    (NamedView::Right, "Right view", [1.0, 0.0, 0.0]),
    (NamedView::Top, "Top view", [0.0, 1.0, 0.0]),
    (NamedView::Bottom, "Bottom view", [0.0, -1.0, 0.0]),
];
/// Of the file.
const AXES: [(&str, Rgba); 3] =
    [("X", theme::solid(0xf0786e)), ("Y", theme::solid(0x9ed072)), ("Z", theme::solid(0x74b0f0))];

struct End {
    view: NamedView,
    name: &'static str,
    at: Pixel,
    /// Towards the eye.
    nearness: f32,
    in_the_file: Vector3<f32>,
}

pub fn show(form: &mut Form, picture: Area) {
    let (ui, theme, scene) = (form.ui, form.theme, form.scene);
    let (radius, knob) = (theme.px(38.0), theme.px(8.0));
    if picture.sides().min() < 6.0 * radius || scene.settings.camera.view.has_panels() {
        return;
    }
    let centre = picture.corner + Pixel::new(picture.sides().x - radius - theme.px(10.0), radius + theme.px(10.0));
    let view = scene.view(picture.size.aspect());
    let to_its_front =
        UnitQuaternion::from_axis_angle(&Vector3::y_axis(), scene.settings.front_azimuth(&scene.model).to_radians());
    let mut ends = ENDS.map(|(named, name, upright)| {
        let in_the_file = view.model_to_upright.inverse() * to_its_front * Vector3::from(upright);
        let seen = view.model_to_view.rotation * in_the_file;
        End {
            view: named,
            name,
            at: centre + Pixel::new(seen.x, -seen.y) * (radius - 1.4 * knob),
            nearness: seen.z,
            in_the_file,
        }
    });
    ends.sort_by(|a, b| a.nearness.total_cmp(&b.nearness));
    pad(form, "Axes", centre, radius, |form, is_clicked| {
        let pointer = Pixel::from(ui.io().mouse_pos);
        let under = ends.iter().rfind(|end| ui.is_item_hovered() && (end.at - pointer).norm() < 1.2 * knob);
        draw(form, centre, radius, knob, &ends, under.map(|end| end.view));
        // The end that faces the eye hides its opposite, so a click on it turns the model round.
        let aimed = under.map(|end| if end.nearness > 0.999 && scene.settings.camera.ortho { &ends[0] } else { end });
        form.tooltip(aimed.map_or("Isometric view", |end| end.name), "");
        if is_clicked {
            form.send(Action::Set {
                key: "camera.view",
                value: aimed.map_or(NamedView::Iso, |end| end.view).to_value(),
            });
        }
    });
}

fn draw(form: &Form, centre: Pixel, radius: f32, knob: f32, ends: &[End], lit: Option<NamedView>) {
    let (ui, list) = (form.ui, form.ui.get_window_draw_list());
    let _font = ui.push_font(form.theme.heading);
    let ground = theme::faded(theme::PANEL, if ui.is_item_hovered() { 0.9 } else { 0.62 });
    list.add_circle(<[f32; 2]>::from(centre), radius - 1.0, ground).num_segments(48).filled(true).build();
    for end in ends {
        let (axis, at) = (end.in_the_file.iamax(), <[f32; 2]>::from(end.at));
        let (letter, colour) = AXES[axis];
        let colour = if lit == Some(end.view) { theme::TEXT } else { colour };
        form.name_place(end.name, at);
        if end.in_the_file[axis] < 0.0 {
            list.add_circle(at, 0.75 * knob, theme::faded(colour, 0.3)).filled(true).build();
            list.add_circle(at, 0.75 * knob, colour).build();
            continue;
        }
        list.add_line(<[f32; 2]>::from(centre), at, colour).thickness(form.theme.px(2.0)).build();
        list.add_circle(at, knob, colour).filled(true).build();
        let corner = end.at - Pixel::from(ui.calc_text_size(letter)) / 2.0;
        list.add_text(<[f32; 2]>::from(corner.map(f32::round)), theme::ON_ACCENT, letter);
    }
}
