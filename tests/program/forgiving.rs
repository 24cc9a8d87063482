//! The window lets one go back, and says what is going on.

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Sandbox, difference};

#[test]
fn undo_takes_back_a_drag_a_part_and_a_note_as_one_step_each_and_reset_too() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/pump.obj --style phong --view front");
    let look = || desktop.save_look(&sandbox, "look.toml");
    let mut states = vec![look()];
    let gestures: [&dyn Fn(); 6] = [
        &|| drop(desktop.drag(desktop.find("Ambient"), [60, 0])),
        &|| drop(desktop.drag(desktop.middle(), [40, 20])),
        &|| drop(desktop.press("F7")),
        &|| desktop.click(&["Model", "pulley", "Ghost"]),
        &|| {
            desktop.click(&["Notes", "Note"]);
            desktop.click_at(desktop.middle());
            desktop.write("Two words\n");
        },
        &|| desktop.click(&["Reset"]),
    ];
    for gesture in gestures {
        gesture();
        states.push(look());
    }
    assert!(states.windows(2).all(|pair| pair[0] != pair[1]));
    let [ghosted, reset] = [&states[5], &states[6]];
    assert!(
        ghosted.contains("ghost = true") && ghosted.contains("ambient") && ghosted.contains("Two words"),
        "{ghosted}"
    );
    assert!(
        reset.contains("\"comic\"")
            && reset.contains("Two words")
            && !reset.contains("ghost")
            && !reset.contains("ambient")
    );

    // The camera makes up for a part that comes or goes, with some rounding.
    let all_but_the_camera = |text: &str| {
        let mut look: toml::Table = text.parse().unwrap();
        let turn = look.remove("camera").and_then(|camera| camera.get("turn").cloned());
        (look, turn)
    };
    for state in states.iter().rev().skip(1) {
        desktop.press("ctrl+z");
        assert_eq!(all_but_the_camera(&look()), all_but_the_camera(state));
    }
    assert!(desktop.press("ctrl+z").says("Nothing to undo"));
    for state in &states[1..] {
        desktop.press("ctrl+y");
        assert_eq!(all_but_the_camera(&look()), all_but_the_camera(state));
    }
    assert_eq!(sandbox.files(), ["look.toml"]);
}

#[test]
fn thumbnails_show_the_open_model_and_an_idle_control_says_why() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/teapot.obj --style phong");
    desktop.click(&["Painted"]);
    desktop.await_frame("the thumbnails", |frame| frame.report["thumbnails_drawn"] == true);
    let screen = desktop.screenshot();
    let [comic, pencil] = ["comic", "pencil"].map(|name| {
        let [x, y] = desktop.find(name).map(|at| at as u32);
        image::imageops::crop_imm(&screen, x - 36, y - 36, 72, 52).to_image()
    });
    let has_colour = |image: &image::RgbaImage| image.pixels().any(|pixel| pixel[0].abs_diff(pixel[2]) > 40);
    assert!(has_colour(&comic) && !has_colour(&pencil) && difference(&comic, &pencil) > 0.2);

    desktop.click(&["Model"]);
    desktop.click(&["Fur", "More of the hair"]);
    let [x, y] = desktop.find("Lag");
    desktop.xdotool(&format!("mousemove {x} {y}"));
    desktop.await_words("This model has no clips");
}

#[test]
fn a_number_is_typed_after_a_double_click_and_fires_no_key() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --style phong");
    desktop.type_number("Shininess", "123");
    let look = desktop.save_look(&sandbox, "look.toml");
    assert!(look.contains("shininess = 123.0") && look.contains("\"phong\""), "{look}");
}

#[test]
fn unusual_modes_that_survive_a_restart_have_badges_that_switch_them_off() {
    let sandbox = Sandbox::new();
    let first = Desktop::open(&sandbox, "models/sphere.obj --style flat --no-background");
    first.press("x");
    assert_eq!(first.quit(), Some(0));
    let desktop = Desktop::open(&sandbox, "models/teapot.obj");
    desktop.click(&["Stereo  ×", "Transparent  ×"]);
    sandbox.run("models/teapot.obj --style flat --view auto --resolution 496x600 -o plain.png").succeeds();
    desktop.await_picture("the plain picture", &sandbox.image("plain.png"));
    assert!(desktop.frame().control("Stereo  ×").is_none());
}

#[test]
fn esc_leaves_flight_before_it_quits_and_a_lost_camera_is_shown_the_way_back() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --style flat");
    assert!(desktop.press("f").control("Flying  ×").is_some());
    desktop.xdotool("keydown Left");
    desktop.await_frame("the way back", |frame| frame.control("Bring it back (Home)").is_some());
    desktop.input("keyup Left", 1);
    desktop.click(&["Bring it back (Home)"]);
    let frame = desktop.press("Escape");
    assert!(frame.control("Flying  ×").is_none() && frame.control("Bring it back (Home)").is_none());
    assert_eq!(desktop.quit(), Some(0));
}

#[test]
fn a_broken_file_is_explained_in_the_window_and_opens_once_it_is_mended() {
    let sandbox = Sandbox::new();
    sandbox.write("part.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 7");
    sandbox.run("part.obj").fails(1, &["part.obj", "line 4"]);
    sandbox.run("part.obj -o out.png").fails(1, &["part.obj", "line 4"]);
    let desktop = Desktop::open(&sandbox, "part.obj --watch");
    desktop.await_words("line 4");
    sandbox.write("part.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    desktop.await_title("part.obj");
    desktop.await_frame("the error to go", |frame| !frame.says("line 4"));
}

#[test]
fn the_window_fits_the_screen_at_any_scale() {
    for scale in [1.5, 2.0] {
        let sandbox = Sandbox::new();
        let size = Desktop::start(sandbox.command("models/sphere.obj --style flat"), scale).size();
        assert!((600..=800).contains(&size[0]) && (450..=600).contains(&size[1]), "{size:?}");
    }
}

#[test]
fn ctrl_s_asks_once_and_enter_alone_replaces_no_other_file() {
    let sandbox = Sandbox::new();
    sandbox.write("taken.toml", "mine");
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --style flat");
    desktop.press("ctrl+s t a k e n Return");
    desktop.await_words("There is a file of that name");
    assert_eq!(sandbox.read("taken.toml"), b"mine");
    desktop.click(&["Replace it"]);
    assert!(desktop.press("F7 ctrl+s").control("Name of the look").is_none());
    eventually("the look", || String::from_utf8(sandbox.read("taken.toml")).ok().filter(|text| text.contains("toon")));
    assert_eq!(sandbox.files(), ["taken.toml"]);
}

#[test]
fn a_click_never_overtakes_typing_and_the_file_browser_fires_no_key() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --style flat");
    desktop.click(&["Model", "Notes", "Note"]);
    let [x, y] = desktop.middle();
    desktop.click_at([x, y]);
    let keys = "l e f t space i l i a c space w i t h space p l a q u e Return";
    desktop.input(&format!("key --delay 0 {keys} mousemove {} {y} click 1 key --delay 0 t w o Return", x + 60), 28);
    desktop.click(&["Open", "Files"]);
    desktop.write("gpx\n");
    desktop.await_words("no such file");
    let look = desktop.save_look(&sandbox, "look.toml");
    assert!(
        look.contains("\"left iliac with plaque\"") && look.contains("\"two\"") && !look.contains("show"),
        "{look}"
    );
}

#[test]
fn thumbnails_come_while_the_model_spins_or_plays() {
    for moving in ["models/teapot.obj --spin", "models/rabbit-hop.glb --clip Hop"] {
        let sandbox = Sandbox::new();
        let desktop = Desktop::open(&sandbox, &format!("{moving} --style phong"));
        desktop.click(&["Style", "Toon"]);
        let frame = desktop.await_frame("the thumbnails", |frame| frame.report["thumbnails_drawn"] == true);
        assert_eq!(frame.report["moving"], true);
    }
}

#[test]
fn a_black_swatch_has_a_rim_that_shows() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --style flat --set background=#000000");
    desktop.click(&["View"]);
    let [x, y] = desktop.find("Background").map(|at| at as u32);
    let screen = desktop.screenshot();
    let upwards: Vec<u8> = (y - 16..=y).rev().map(|row| screen.get_pixel(x, row)[1]).collect();
    assert!(upwards[0] == 0 && upwards.iter().any(|&green| green > 90), "{upwards:?}");
}
