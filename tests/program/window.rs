use image::RgbaImage;

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Sandbox, difference};

/// What the panel leaves of the window.
const PICTURE: &str = "496x600";

fn rendered(sandbox: &Sandbox, arguments: &str) -> RgbaImage {
    sandbox.run(&format!("{arguments} --resolution {PICTURE} -o expected.png")).succeeds();
    sandbox.image("expected.png")
}

/// Presses F12, and returns the picture that it saves.
fn saved(sandbox: &Sandbox, desktop: &Desktop) -> RgbaImage {
    let before = sandbox.files();
    desktop.press("F12");
    let is_new = |name: &String| name.ends_with(".png") && !before.contains(name);
    sandbox.image(&eventually("a saved picture", || sandbox.files().into_iter().find(is_new)))
}

/// The mean column of all that is not background.
fn middle(image: &RgbaImage) -> f32 {
    let drawn: Vec<u32> =
        image.enumerate_pixels().filter(|(.., pixel)| *pixel != image.get_pixel(0, 0)).map(|(x, ..)| x).collect();
    drawn.iter().sum::<u32>() as f32 / drawn.len() as f32
}

#[test]
fn a_new_user_switches_style_grows_hair_steers_it_and_quits() {
    let sandbox = Sandbox::new();
    let model = "models/teapot.obj --zoom 0.8 --set hair.count=6000 --set hair.length=0.08";
    let desktop = Desktop::open(&sandbox, &format!("{model} --style phong"));
    desktop.await_title("teapot.obj - phong - Meshink");
    desktop.press("F7");
    desktop.await_title("toon");
    let toon = rendered(&sandbox, &format!("{model} --style toon"));
    desktop.await_picture("the toon picture that -o draws", &toon);

    desktop.press("p");
    let furry = saved(&sandbox, &desktop);
    assert!(difference(&toon, &furry) > 0.05);
    let [left, right] = ["1", "2"].map(|key| {
        desktop.press(key);
        middle(&saved(&sandbox, &desktop))
    });
    assert!(left + 5.0 < middle(&furry) && middle(&furry) + 5.0 < right, "{left} {right}");
    assert_eq!(desktop.quit(), Some(0));
}

#[test]
fn an_idle_window_uses_no_processor() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "");
    desktop.press("r");
    desktop.press("r");
    desktop.await_idleness();
    assert_eq!(desktop.quit(), Some(0));
}

#[test]
fn the_mouse_turns_the_model_and_works_the_panel() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/teapot.obj --style phong");
    let start = saved(&sandbox, &desktop);
    desktop.drag(desktop.middle(), [80, 40]);
    assert!(difference(&start, &saved(&sandbox, &desktop)) > 0.05);
    desktop.press("space");
    assert!(difference(&start, &saved(&sandbox, &desktop)) == 0.0);
    desktop.click(&["Painted", "pencil"]);
    desktop.await_title("pencil");
}
