//! A badge for each unusual mode that is on. A click switches it off.

use imgui::StyleColor;

use super::form::Form;
use super::theme;
use crate::params::Table;
use crate::scene::{Action, Edit, Navigation, SPECS};
use crate::viewer::command::{Command, Task};
use crate::viewer::document::Document;

/// Each is on while any of its settings is not at its default.
const MODES: [(&str, &[&str]); 15] = [
    ("Stereo", &["stereo.mode"]),
    ("Transparent", &["transparent"]),
    ("Classic", &["classic"]),
    ("No surface", &["surface.show"]),
    ("No backs", &["surface.cull_back"]),
    ("Wireframe", &["wireframe.show"]),
    ("Overlays", &["overlay.directions", "overlay.vertex_normals", "overlay.face_normals"]),
    ("Textured", &["texture.kind"]),
    ("Deformed", &["deform.scale", "deform.twist"]),
    ("Subdivided", &["subdivide.levels"]),
    ("Cut open", &["section.planes"]),
    ("Exploded", &["parts.explode"]),
    ("Inside", &["vessels.fly"]),
    ("Sheet of views", &["camera.view"]),
    ("No perspective", &["camera.ortho", "labels.scale_bar"]),
];

pub struct Badge {
    label: String,
    way_out: Command,
}

pub fn of(document: &Document) -> Vec<Badge> {
    let (scene, settings) = (&document.scene, &document.scene.settings);
    let is_on = |keys: &[&str]| {
        SPECS.iter().any(|spec| keys.contains(&spec.key) && settings.get(spec.key).as_ref() != Some(&spec.default))
    };
    let modes = MODES.map(|(label, keys)| (label, is_on(keys), Action::Clear(keys).into()));
    let rules = settings.explanation.arrangement().map(|arrangement| arrangement.rules).unwrap_or_default();
    let hides = rules.iter().any(|rule| rule.show == Some(false) || rule.ghost == Some(true));
    let others: [(&str, bool, Command); 5] = [
        ("Thesis", document.own_settings.is_some(), Task::LeaveLook.into()),
        ("Own shader", scene.shader.is_some(), Task::DropShader.into()),
        ("Flying", settings.camera.fly, Navigation::ToggleFly.into()),
        ("Spinning", scene.spinning, Navigation::ToggleSpin.into()),
        ("Parts hidden", hides, Edit::ShowAll.into()),
    ];
    let on = others.into_iter().chain(modes).filter(|(_, is_on, _)| *is_on);
    on.map(|(label, _, way_out)| Badge { label: format!("{label}  ×"), way_out }).collect()
}

/// The left, top and width of each, from the first one's corner, and the height that they all take.
pub fn lay_out(form: &Form, badges: &[Badge], room: f32) -> (Vec<[f32; 3]>, f32) {
    let _font = form.ui.push_font(form.theme.small);
    let (gap, pitch) = (form.theme.px(4.0), form.ui.text_line_height() + form.theme.px(12.0));
    let [mut x, mut y] = [0.0; 2];
    let place = |badge: &Badge| {
        let width = form.ui.calc_text_size(&badge.label)[0] + 4.0 * gap;
        if x > 0.0 && x + width > room {
            [x, y] = [0.0, y + pitch];
        }
        x += width + gap;
        [x - width - gap, y, width]
    };
    let places = badges.iter().map(place).collect();
    (places, if badges.is_empty() { 0.0 } else { y + pitch })
}

pub fn show(form: &mut Form, badges: Vec<Badge>, places: &[[f32; 3]]) {
    let (ui, [left, top]) = (form.ui, form.ui.cursor_pos());
    let _font = ui.push_font(form.theme.small);
    let _round = ui.push_style_var(imgui::StyleVar::FrameRounding(form.theme.px(12.0)));
    for (badge, &[x, y, width]) in badges.into_iter().zip(places) {
        ui.set_cursor_pos([left + x, top + y]);
        let colours = [(StyleColor::Button, theme::faded(theme::ACCENT, 0.12)), (StyleColor::Text, theme::ACCENT)];
        let colours = colours.map(|(role, colour)| ui.push_style_color(role, colour));
        if form.chip(&badge.label, false, width) {
            form.send(badge.way_out);
        }
        drop(colours);
        form.tooltip("Switch it off", "");
    }
}
