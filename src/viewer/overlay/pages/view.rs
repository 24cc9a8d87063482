//! The camera, stereo, the light, the picture's background and the window.

use crate::camera::{NamedView, StereoMode};
use crate::gpu::Size;
use crate::params::Typed;
use crate::scene::{Action, Navigation};
use crate::viewer::command::ScreenChange;
use crate::viewer::overlay::form::Form;
use crate::viewer::screen::{Screen, describe};

const WINDOW_SIZES: [Size; 4] =
    [Size::new(800, 600), Size::new(1280, 720), Size::new(1600, 900), Size::new(1920, 1080)];

pub fn show(form: &mut Form, screen: &Screen) {
    let settings = &form.scene.settings;
    let views = [
        ("Auto", NamedView::Auto),
        ("Front", NamedView::Front),
        ("Side", NamedView::Right),
        ("Top", NamedView::Top),
        ("Iso", NamedView::Iso),
        ("Sheet", NamedView::Sheet),
    ];
    form.grid(3, views, |form, (label, view), width| {
        form.command_chip(
            label,
            settings.camera.view == view,
            width,
            Action::Set { key: "camera.view", value: view.to_value() },
        );
    });
    let buttons = [
        ("Frame", false, Navigation::Reframe),
        ("Spin", form.scene.spinning, Navigation::ToggleSpin),
        ("Fly", settings.camera.fly, Navigation::ToggleFly),
    ];
    form.grid(3, buttons, |form, (label, is_lit, action), width| form.command_chip(label, is_lit, width, action));
    let turns = [("Next side up", Navigation::NextTop), ("Next front", Navigation::NextFront)];
    form.grid(2, turns, |form, (label, action), width| form.command_chip(label, false, width, action));
    let keys = if settings.camera.fly {
        &["camera.fov", "camera.speed"][..]
    } else {
        &["camera.zoom", "camera.ortho", "camera.up"]
    };
    form.keys("Camera", keys);
    form.group("Light", "light");
    form.remark("Ctrl+drag in the picture moves it too.");
    form.keys("Picture", &["background", "tone.ground", "transparent"]);
    let more = ["camera.view", "camera.front", "camera.guess", "camera.fov", "camera.drag", "camera.hud", "aa"];
    form.folded_section("More of the camera", |spec| more.contains(&spec.key) && !keys.contains(&spec.key));
    if form.fold("Stereo") {
        show_stereo(form);
    }
    if form.fold("Window") {
        show_window(form, screen);
    }
}

fn show_stereo(form: &mut Form) {
    let mode = form.scene.settings.stereo.mode;
    form.command_chip("Stereo 3D", mode != StereoMode::Off, -1.0, Action::ToggleStereo);
    let applies = |name: &str| match name {
        "parity" => mode.is_interlaced(),
        "squeeze" => matches!(mode, StereoMode::SideBySide | StereoMode::TopBottom),
        _ => true,
    };
    form.section("", |spec| spec.key.strip_prefix("stereo.").is_some_and(applies));
}

fn show_window(form: &mut Form, screen: &Screen) {
    form.grid(2, WINDOW_SIZES, |form, size, width| {
        form.command_chip(&format!("{} × {}", size.width, size.height), false, width, ScreenChange::Resize(size));
    });
    form.command_chip("Full screen", false, -1.0, ScreenChange::ToggleFullScreen);
    if !screen.modes.is_empty() {
        form.ui.set_next_item_width(-1.0);
        let names: Vec<String> = screen.modes.iter().map(describe).collect();
        if let Some(index) = form.list(&names, None, "Full screen at a resolution") {
            form.send(ScreenChange::VideoMode(index));
        }
    }
}
