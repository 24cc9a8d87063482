//! The camera, the light and the picture's background.

use super::form::Form;
use crate::scene::Action;

pub fn show(form: &mut Form) {
    let spinning = form.scene.spinning;
    let buttons = [
        ("Frame", false, Action::Reframe),
        ("Reset", false, Action::ResetRotation),
        ("Spin", spinning, Action::ToggleSpin),
    ];
    form.grid(3, buttons, |form, (label, is_lit, action), width| form.command_chip(label, is_lit, width, action));
    form.keys("Camera", &["camera.zoom", "camera.fov", "camera.ortho", "camera.up"]);
    form.group("Light", "light");
    form.keys("Picture", &["background", "transparent", "aa"]);
}
