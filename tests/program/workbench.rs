//! Shaders, looks and remembered state, in the real window and from the command line.

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Sandbox, difference};

fn painting(colour: &str) -> String {
    format!("#version 330 core\nout vec4 colour;\nvoid main() {{ colour = vec4({colour}, 1); }}\n")
}

#[test]
fn a_broken_shader_leaves_the_picture_alone_and_a_mended_one_is_picked_up() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/paint.frag", painting("1, 0, 0"));
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --shader mine");
    let await_middle = |colour: [u8; 4]| {
        eventually("the shader's colour", || (desktop.screenshot().get_pixel(248, 300).0 == colour).then_some(()))
    };
    let error_shows = || desktop.screenshot().get_pixel(248, 14)[0] < 100;
    await_middle([255, 0, 0, 255]);

    sandbox.write("mine/paint.frag", painting("oops"));
    eventually("the error", || error_shows().then_some(()));
    await_middle([255, 0, 0, 255]);
    let outcome = sandbox.run("--shader mine -o out.png");
    assert!(
        outcome.status == 1 && outcome.stderr.contains("paint.frag:3:") && sandbox.files() == ["mine"],
        "{}",
        outcome.stderr
    );

    sandbox.write("mine/paint.frag", painting("0, 0, 1"));
    await_middle([0, 0, 255, 255]);
    eventually("the error to go", || (!error_shows()).then_some(()));
    sandbox.run("models/sphere.obj --shader mine -o out.png --resolution 32x32").succeeds();
    assert_eq!(sandbox.image("out.png").get_pixel(16, 16).0, [0, 0, 255, 255]);
}

#[test]
fn the_style_survives_a_restart_and_only_the_window_remembers() {
    let sandbox = Sandbox::new();
    let draw = || sandbox.run("models/sphere.obj --resolution 32x32 -o -").stdout;
    let before = draw();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj");
    desktop.press("F9");
    desktop.await_title("lines");
    assert_eq!(desktop.quit(), Some(0));
    assert!(draw() == before);
    for (options, style) in [("--no-config", "comic"), ("", "lines"), ("--style toon", "toon")] {
        Desktop::open(&sandbox, &format!("models/sphere.obj {options}")).await_title(style);
    }
}

#[test]
fn a_saved_look_draws_what_the_window_showed() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/teapot.obj");
    desktop.press("F4 Left w l ctrl+s Return");
    eventually("the look", || sandbox.path("teapot-cel-depth.toml").exists().then_some(()));
    sandbox.run("models/teapot.obj --look teapot-cel-depth.toml --resolution 496x600 -o look.png").succeeds();
    desktop.await_picture("the look's picture", &sandbox.image("look.png"));
    sandbox
        .run("models/teapot.obj --look teapot-cel-depth.toml --style flat --resolution 496x600 -o flat.png")
        .succeeds();
    assert!(difference(&sandbox.image("look.png"), &sandbox.image("flat.png")) > 0.05);
}

#[test]
fn a_path_typed_into_the_open_page_fires_no_shortcut() {
    let sandbox = Sandbox::new();
    sandbox.write("plug.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    let desktop = Desktop::open(&sandbox, "");
    desktop.press("ctrl+o p l u g period o b j Return");
    desktop.await_title("plug.obj - comic");
    sandbox.run("plug.obj --view auto --resolution 496x600 -o plain.png").succeeds();
    desktop.await_picture("a picture with no hair, lines or subdivision", &sandbox.image("plain.png"));
}

#[test]
fn the_short_arguments_give_a_size_and_a_model() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    sandbox.run("b m:t.obj --style flat --aa 1 -o big.png").succeeds();
    assert_eq!(sandbox.image("big.png").dimensions(), (1600, 900));
    sandbox.run("t.obj --subdivide 11 -o more.png").fails(1, &["t.obj", "50000000"]);
}

/// With the fragment shader emptied, and the keyboard in it.
fn at_the_editor(sandbox: &Sandbox, options: &str) -> Desktop {
    let desktop = Desktop::open(sandbox, &format!("models/sphere.obj --style flat {options}"));
    desktop.click(&["Shader", "Editor"]);
    desktop.press("ctrl+a BackSpace");
    desktop
}

#[test]
fn the_editor_indents_undoes_by_word_runs_and_saves() {
    let sandbox = Sandbox::new();
    let desktop = at_the_editor(&sandbox, "");
    desktop.write("#version 330 core\nout vec4 c;\nvoid main() {\nc = vec4(0, 1, 0, 1); wrong words");
    desktop.press("ctrl+z ctrl+z ctrl+z ctrl+y");
    desktop.write("\n}");
    desktop.press("ctrl+Return");
    let [x, y] = desktop.middle().map(|at| at as u32);
    eventually("the shader's green", || (desktop.screenshot().get_pixel(x, y).0 == [0, 255, 0, 255]).then_some(()));
    desktop.press("ctrl+s");
    desktop.await_words("Saved");
    let saved = std::fs::read_to_string(sandbox.home.path().join("meshink/shader/shader.frag")).unwrap();
    assert_eq!(saved, "#version 330 core\nout vec4 c;\nvoid main() {\n    c = vec4(0, 1, 0, 1); \n}");
    assert!(!sandbox.home.path().join("meshink/draft.toml").exists());
}

#[test]
fn an_unsaved_shader_outlives_a_kill_and_where_it_cannot_quitting_warns() {
    let sandbox = Sandbox::new();
    at_the_editor(&sandbox, "").write("// half a thought");
    let desktop = Desktop::open(&sandbox, "models/sphere.obj");
    desktop.await_words("had not saved");
    desktop.click(&["Shader", "Save"]);
    let saved = sandbox.home.path().join("meshink/shader/shader.frag");
    assert_eq!(std::fs::read_to_string(saved).unwrap(), "// half a thought");

    let desktop = at_the_editor(&sandbox, "--no-config");
    assert!(desktop.press("Escape Escape").says("Quit again"));
    assert_eq!(desktop.quit(), Some(0));
}

#[test]
fn the_close_button_keeps_an_unsaved_shader_or_warns() {
    let sandbox = Sandbox::new();
    let desktop = at_the_editor(&sandbox, "");
    desktop.write("// kept");
    desktop.ask_to_close();
    assert_eq!(desktop.await_exit(), Some(0));
    assert!(std::fs::read_to_string(sandbox.home.path().join("meshink/draft.toml")).unwrap().contains("// kept"));

    let desktop = at_the_editor(&sandbox, "--no-config");
    desktop.ask_to_close();
    desktop.await_words("Quit again");
}
