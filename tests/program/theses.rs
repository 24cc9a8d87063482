//! Each thesis's look, started by name and driven by that thesis's own keys in the real window.

use image::RgbaImage;

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Sandbox, difference};

const TRIANGLE: &str = "v 0 0 0\nv 2 0 0\nv 0 2 0\nf 1 2 3";
/// What the panel leaves of the window.
const FREE: &str = "--resolution 496x600";

fn picture(sandbox: &Sandbox, arguments: &str) -> RgbaImage {
    sandbox.run(&format!("{arguments} {FREE} -o expected.png")).succeeds();
    sandbox.image("expected.png")
}

/// The picture's part of the screen, without the messages at its foot.
fn view(desktop: &Desktop) -> RgbaImage {
    image::imageops::crop_imm(&desktop.screenshot(), 0, 0, 350, 450).to_image()
}

#[track_caller]
fn await_change<T>(desktop: &Desktop, what: &str, action: impl FnOnce() -> T) {
    desktop.await_idleness();
    let before = view(desktop);
    action();
    eventually(what, || (difference(&before, &view(desktop)) > 0.005).then_some(()));
}

/// Holds the key down until the picture changes.
#[track_caller]
fn hold(desktop: &Desktop, key: &str) {
    await_change(desktop, key, || desktop.xdotool(&format!("keydown {key}")));
    desktop.input(&format!("keyup {key}"), 1);
}

#[test]
fn every_listed_look_draws_and_an_unknown_name_lists_them() {
    let sandbox = Sandbox::new();
    let listing = sandbox.run("list looks").succeeds();
    let names: Vec<_> = listing.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names[..5], ["udovicic", "radman", "maricevic", "zagar", "benda"]);
    for name in names {
        let outcome = sandbox.run(&format!("--look {name} --resolution 32x32 -o {{model}}.png"));
        assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{name}");
    }
    assert_eq!(sandbox.files(), ["rabbit.png", "teapot.png", "vessels.png"]);
    sandbox.run("--look zagr -o out.png").fails(1, &["zagr", "zagar"]);
    sandbox.write("zagar", "[start]\nmodel = 'dragon'");
    sandbox.run("--look zagar -o out.png").fails(1, &["[start]", "teapot"]);
}

#[test]
fn the_overlay_enters_a_look_and_goes_back() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "--style gooch");
    desktop.click(&["Theses", "zagar"]);
    desktop.await_title("vessels.obj - phong");
    desktop.click(&["Thesis  ×"]);
    desktop.await_title("vessels.obj - gooch");
}

#[test]
fn maricevic_steers_hair_and_switches_to_spikes_and_wire() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --look maricevic");
    await_change(&desktop, "steered hair", || desktop.press("2 4 5 ctrl+s Return"));
    eventually("the look", || sandbox.path("sphere-phong.toml").exists().then_some(()));
    assert!(String::from_utf8_lossy(&sandbox.read("sphere-phong.toml")).contains("direction = [1.0, 1.0, -1.0]"));
    hold(&desktop, "i");
    await_change(&desktop, "spikes", || desktop.press("o"));
    await_change(&desktop, "a wireframe", || desktop.press("c"));
    await_change(&desktop, "no spikes", || desktop.press("p"));
}

#[test]
fn zagar_has_his_lighting_stages_trackball_and_hud_and_nothing_is_remembered() {
    let sandbox = Sandbox::new();
    let own = Desktop::open(&sandbox, "models/sphere.obj --style gooch");
    assert_eq!(own.quit(), Some(0));

    let desktop = Desktop::open(&sandbox, "--look zagar");
    for (key, style) in ["fixed", "gouraud", "diffuse", "ambient", "blinn", "phong"].into_iter().enumerate() {
        desktop.press(&key.to_string());
        desktop.await_title(&format!("vessels.obj - {style}"));
    }
    await_change(&desktop, "the trackball", || desktop.drag(desktop.middle(), [80, 40]));
    let [x, y] = desktop.find("Move pad");
    await_change(&desktop, "the HUD", || desktop.xdotool(&format!("mousemove {} {y} mousedown 1", x + 24)));
    desktop.input("mouseup 1", 1);
    await_change(&desktop, "stereo", || desktop.press("x"));
    assert_eq!(desktop.quit(), Some(0));

    let plain = picture(&sandbox, "models/sphere.obj --style gooch");
    Desktop::open(&sandbox, "models/sphere.obj").await_picture("the remembered settings", &plain);
}

#[test]
fn benda_has_his_styles_on_function_keys_and_flies() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "--look benda");
    for (key, style) in
        [("F2", "cel-rim"), ("F3", "cel-edge"), ("F5", "pencil"), ("F6", "watercolor"), ("F4", "cel-depth")]
    {
        desktop.press(key);
        desktop.await_title(&format!("teapot.obj - {style}"));
    }
    desktop.await_picture("the classic picture, with no HUD", &picture(&sandbox, "--look benda"));
    for key in ["s", "a", "d", "w"] {
        hold(&desktop, key);
    }
}

#[test]
fn radman_steps_through_his_strokes_and_lines() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "--look radman");
    desktop.await_title("teapot.obj - hatch -");
    for (key, style) in [("F8", "hatch-short"), ("F8", "stipple"), ("F9", "lines")] {
        desktop.press(key);
        desktop.await_title(style);
    }
    desktop.await_picture("classic lines", &picture(&sandbox, "--look radman --style lines"));
    hold(&desktop, "Left");
}

#[test]
fn udovicic_s_workbench_renders_from_the_front_and_the_next_run_draws_what_it_saved() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "--look udovicic");
    desktop.await_title("teapot.obj - toon");
    desktop.click(&["three.js"]);
    desktop.await_title("own shader");
    desktop.click(&["Model text", "Editor"]);
    desktop.write(TRIANGLE);
    desktop.click(&["Save"]);
    desktop.await_title("pasted");
    let front = |desktop: &Desktop| {
        sandbox.write("flat.obj", TRIANGLE);
        let shader = crate::sandbox::project_file("glsl/examples/rim-threejs");
        let options = "--look udovicic --resolution 360x600 -o front.png";
        sandbox.run(&format!("flat.obj --shader {} {options}", shader.display())).succeeds();
        desktop.await_picture("the model from the front", &sandbox.image("front.png"));
    };
    front(&desktop);
    await_change(&desktop, "the spin", || desktop.click(&["Animate"]));
    desktop.click(&["Render"]);
    front(&desktop);
    assert_eq!(desktop.quit(), Some(0));

    front(&Desktop::open(&sandbox, "--look udovicic"));
    Desktop::open(&sandbox, "").await_title("pasted - comic, own shader");
    Desktop::open(&sandbox, "models/sphere.obj").await_title("sphere.obj - comic - Meshink");
}
