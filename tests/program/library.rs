//! The library, in the real window.

use crate::desktop::{Desktop, Frame};
use crate::sandbox::{Sandbox, project_file};

fn lists(name: &str) -> impl Fn(&Frame) -> bool {
    move |frame| frame.control(name).is_some()
}

#[test]
fn models_are_found_by_name_tag_and_note_and_reopen_as_they_were_left() {
    let sandbox = Sandbox::new();
    let ball = std::fs::read(project_file("models/sphere.obj")).unwrap();
    sandbox.write("ball.obj", &ball);
    sandbox.write("shelf/deep/wedge.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    sandbox.write("shelf/broken.stl", "no model");
    let first = Desktop::open(&sandbox, "ball.obj");
    first.click(&["Model", "Notes", "Note"]);
    first.click_at(first.middle());
    first.write("a dent\n");
    first.press("F7 Left w");
    first.save_look(&sandbox, "left.toml");
    first.click(&["Open", "Files", "shelf/", "Add this folder to the library", "Library", "Card of wedge.obj"]);
    first.write("sharp\n");
    first.await_frame("the thumbnails", |frame| frame.report["thumbnails_drawn"] == true);
    assert!(std::fs::read_dir(sandbox.home.path().join("meshink/thumbnails")).unwrap().count() >= 2);
    drop(first);

    let desktop = Desktop::open(&sandbox, "models/teapot.obj --style flat");
    for (words, found, other) in
        [("sharp", "wedge.obj", "ball.obj"), ("WED", "wedge.obj", "ball.obj"), ("dent", "ball.obj", "wedge.obj")]
    {
        desktop.press("ctrl+o");
        desktop.await_frame(other, lists(other));
        desktop.write(words);
        desktop.await_frame(words, |frame| lists(found)(frame) && !lists(other)(frame));
    }
    desktop.click(&["ball.obj"]);
    desktop.await_title("ball.obj - toon");
    sandbox.run("ball.obj --look left.toml --resolution 496x600 -o left.png").succeeds();
    desktop.await_picture("the model as it was left", &sandbox.image("left.png"));

    desktop.press("ctrl+o");
    for name in ["ball.obj", "wedge.obj"] {
        desktop.click(&[&format!("Card of {name}"), "Remove from the library"]);
        desktop.await_frame("the entry to go", |frame| lists("broken.stl")(frame) && !lists(name)(frame));
    }
    assert!(sandbox.read("ball.obj") == ball && sandbox.path("shelf/deep/wedge.obj").exists());
}
