//! Drivers that have less than llvmpipe, or fail.

use std::process::Command;

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Outcome, Sandbox, project_file};

#[test]
fn the_window_needs_no_debug_or_robustness_extension() {
    let sandbox = Sandbox::new();
    let mut app = sandbox.command("models/sphere.obj --style flat");
    app.env("MESA_EXTENSION_OVERRIDE", "-GL_KHR_debug -GL_ARB_debug_output -GL_ARB_robustness -GL_KHR_robustness");
    let desktop = Desktop::start(app, 1.0);
    assert_eq!(desktop.press("F7").report["gl"]["errors"], 0);
    assert_eq!(desktop.quit(), Some(0));
}

#[test]
fn a_missing_or_old_driver_is_named() {
    let sandbox = Sandbox::new();
    let with =
        |name: &str, value: &str| Outcome::from(sandbox.command("-o out.png").env(name, value).output().unwrap());
    with("__EGL_VENDOR_LIBRARY_FILENAMES", "none").fails(1, &["with EGL", "with a window", "DISPLAY"]);
    with("MESA_GL_VERSION_OVERRIDE", "2.1").fails(1, &["3.3", "2.1"]);
    assert!(sandbox.files().is_empty());
}

#[test]
fn a_reset_reopens_the_window_as_it_was_and_a_second_saves_the_look() {
    let sandbox = Sandbox::new();
    let shim = sandbox.home.path().join("resetting.so");
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o"]).arg(&shim).arg(project_file("tests/program/resetting_driver.c"));
    Outcome::from(compiler.output().unwrap()).succeeds();
    let mut app = sandbox.command("models/sphere.obj --style flat --no-config --resolution 800x600");
    app.env("LD_PRELOAD", shim);
    let mut desktop = Desktop::start(app, 1.0);
    let reset = |desktop: &Desktop| {
        sandbox.write("reset", "");
        desktop.xdotool("mousemove 700 5 mousemove 701 5");
    };
    desktop.press("F7");
    reset(&desktop);
    desktop.await_words("driver was reset");
    desktop.focus_the_window();
    sandbox.run("models/sphere.obj --style toon --view auto --resolution 496x600 -o toon.png").succeeds();
    desktop.await_picture("the picture from before", &sandbox.image("toon.png"));
    desktop.press("ctrl+z");
    desktop.await_title("flat");

    reset(&desktop);
    assert_eq!(desktop.await_exit(), Some(1));
    let look = eventually("the look", || std::fs::read_to_string(sandbox.path("sphere-flat.toml")).ok());
    assert!(look.contains("\"flat\""), "{look}");
}

#[test]
fn a_changed_built_in_shader_shows_with_no_rebuild() {
    let sandbox = Sandbox::new();
    assert!(
        Command::new("cp").arg("-r").arg(project_file("glsl")).arg(sandbox.path("glsl")).status().unwrap().success()
    );
    sandbox.write(
        "glsl/styles/flat.frag",
        "#version 330 core\nout vec4 colour;\nvoid main() { colour = vec4(0, 1, 0, 1); }",
    );
    let draw = |folder: &str| -> Outcome {
        let mut command = sandbox.command("models/sphere.obj --style flat --resolution 16x16 -o out.png");
        command.env("MESHINK_GLSL", folder).output().unwrap().into()
    };
    draw("glsl").succeeds();
    assert_eq!(sandbox.image("out.png").get_pixel(8, 8).0, [0, 255, 0, 255]);
    let refused = draw("nowhere");
    assert!(refused.status == 1 && refused.stderr.contains("nowhere, which MESHINK_GLSL"), "{}", refused.stderr);
}
