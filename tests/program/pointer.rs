//! What the pointer does in the picture.

use image::RgbaImage;

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Sandbox, difference};

/// Of all that is not background: the left, top, right and bottom, as shares of the sides.
fn extent(image: &RgbaImage) -> [f32; 4] {
    let drawn = image.enumerate_pixels().filter(|(.., pixel)| *pixel != image.get_pixel(0, 0));
    let shares = drawn.map(|(x, y, _)| [x as f32 / image.width() as f32, y as f32 / image.height() as f32]);
    shares.fold([1.0, 1.0, 0.0, 0.0], |[left, top, right, bottom], [x, y]| {
        [left.min(x), top.min(y), right.max(x), bottom.max(y)]
    })
}

#[test]
fn the_gizmo_gives_the_named_views_and_the_light_and_the_pivot_are_marked() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/teapot.obj --style phong");
    desktop.drag(desktop.middle(), [30, 10]);
    desktop.click(&["Top view"]);
    // Away from its tooltip.
    desktop.xdotool("mousemove 0 0");
    sandbox.run("models/teapot.obj --style phong --view top --resolution 496x600 -o top.png").succeeds();
    desktop.await_picture("the view from the top", &sandbox.image("top.png"));

    let [x, y] = desktop.middle();
    desktop.xdotool(&format!("mousemove {x} {y} keydown ctrl mousedown 1 mousemove {} {y}", x + 150));
    desktop.await_frame("the light, on the right", |frame| frame.control("Light").is_some_and(|[at, _]| at > x));
    desktop.input("mouseup 1 keyup ctrl", 2);
    desktop.await_frame("the light's marker to go", |frame| frame.control("Light").is_none());

    desktop.input(&format!("mousemove {} {y} click --repeat 2 --delay 1 1", x + 60), 2);
    desktop.xdotool(&format!("mousemove {x} {y} mousedown 1 mousemove {} {}", x + 70, y - 60));
    let frame = desktop.await_frame("the pivot", |frame| frame.control("Pivot").is_some());
    let [left, top] = frame.control("Pivot").unwrap();
    assert!((left - x - 60).abs() <= 1 && (top - y).abs() <= 1 && frame.control("Painted").is_some());
}

#[test]
fn combing_is_kept_with_the_model_and_in_a_look() {
    let sandbox = Sandbox::new();
    let options = "models/sphere.obj --style phong --hair --set hair.count=3000 --set hair.length=0.1 --azimuth 0";
    let desktop = Desktop::open(&sandbox, options);
    let [x, y] = desktop.middle();
    desktop.drag_with("shift", [x - 60, y + 60], [0, -120]);
    assert!(desktop.save_look(&sandbox, "combed.toml").contains("[[comb]]"));
    drop(desktop);
    let [plain, combed] = [options, "models/sphere.obj --look combed.toml"].map(|options| {
        sandbox.run(&format!("{options} --resolution 496x600 -o out.png")).succeeds();
        sandbox.image("out.png")
    });
    let change = |left: i32| {
        let part = |image| image::imageops::crop_imm(image, left as u32, y as u32 - 40, 40, 80).to_image();
        difference(&part(&plain), &part(&combed))
    };
    assert!(change(x - 80) > 0.15 && change(x + 80) < 0.01, "{} {}", change(x - 80), change(x + 80));
    Desktop::open(&sandbox, options).await_picture("the combing", &combed);
}

#[test]
fn an_export_takes_typed_sides_a_trim_a_crop_and_a_page() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/teapot.obj --style flat --zoom 0.5");
    let export = |name: &str| {
        desktop.click(&["Write the file"]);
        eventually(name, || sandbox.path(name).exists().then_some(()));
        desktop.await_words(name);
        sandbox.image(name)
    };
    desktop.press("ctrl+e");
    desktop.type_number("Width", "400");
    desktop.await_words("400 × 484 pixels");
    desktop.click(&["Keep shape"]);
    desktop.type_number("Height", "400");
    assert_eq!(export("teapot-flat.png").dimensions(), (400, 400));
    let frame = desktop.frame();
    assert_eq!(frame.report["picture"]["width"], frame.report["picture"]["height"]);

    desktop.click(&["Trim to the model"]);
    let trimmed = export("teapot-flat-2.png");
    let [left, top, right, bottom] = extent(&trimmed);
    assert!(trimmed.width() == 400 && trimmed.height() < 300);
    assert!(
        [left, top, 1.0 - right, 1.0 - bottom].iter().all(|air| (0.005..0.08).contains(air)),
        "{:?}",
        extent(&trimmed)
    );

    // The left half.
    let half = desktop.frame().report["picture"]["width"].as_i64().unwrap() as i32 / 2;
    desktop.drag(desktop.find("Bottom right corner"), [-half, 0]);
    let cropped = export("teapot-flat-3.png");
    let aspect = |image: &RgbaImage| image.width() as f32 / image.height() as f32;
    assert!((aspect(&cropped) / aspect(&trimmed) - 0.5).abs() < 0.02 && extent(&cropped)[2] > 0.99);

    desktop.click(&["A4"]);
    desktop.type_number("Dpi", "50");
    assert_eq!(export("teapot-flat-4.png").dimensions(), (585, 413));

    // A film takes no page.
    desktop.click(&["GIF", "¼"]);
    desktop.type_number("Frames", "2");
    assert_eq!(export("teapot-flat.gif").dimensions(), (124, 150));
}
