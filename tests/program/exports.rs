//! Batches, turntables and interrupted exports.

use std::process::Command;

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Outcome, Sandbox, difference, project_file};

const TRIANGLE: &str = "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n";

#[test]
fn a_bad_file_in_a_batch_is_reported_and_the_rest_are_done() {
    let sandbox = Sandbox::new();
    ["a.obj", "c.obj", "other/A.obj"].iter().for_each(|name| sandbox.write(name, TRIANGLE));
    sandbox.write("b.obj", "f 1 2 3");
    sandbox.run("a.obj c.obj -o one.png").fails(2, &["a.obj and c.obj", "{model}"]);
    sandbox.run("a.obj other/A.obj -o {model}.png").fails(2, &["both be written"]);
    let outcome = sandbox.run("a.obj b.obj c.obj -o {model}-{style}.jpg --resolution 32x32");
    assert!(
        outcome.status == 1 && outcome.stderr.contains("b.obj: line 1") && outcome.stderr.contains("1 of 3"),
        "{}",
        outcome.stderr
    );
    assert_eq!(sandbox.files(), ["a-comic.jpg", "a.obj", "b.obj", "c-comic.jpg", "c.obj", "other"]);
}

#[test]
fn a_range_of_frames_has_the_bytes_of_the_whole_run() {
    let sandbox = Sandbox::new();
    let turn = "models/teapot.obj --style watercolor --hair --set hair.count=800 --set hair.wind=1 --resolution 64x48 --frames 5";
    sandbox.run(&format!("{turn} -o all{{frame}}.png")).succeeds();
    sandbox.run(&format!("{turn} --frame-range 3..5 -o part{{frame}}.png")).succeeds();
    assert_eq!(sandbox.files().len(), 7);
    assert!(
        ["0003", "0004"]
            .iter()
            .all(|frame| sandbox.read(&format!("all{frame}.png")) == sandbox.read(&format!("part{frame}.png")))
    );
    sandbox.run("models/teapot.obj --look all0003.png --resolution 64x48 -o again.png").succeeds();
    assert!(sandbox.read("again.png") == sandbox.read("all0003.png"));
    sandbox.run(&format!("{turn} --frame-range 3..6 -o x.gif")).fails(2, &["5 frames"]);
    sandbox.run("--frames 10001 -o x.gif").fails(1, &["10000"]);
}

#[test]
fn a_contact_sheet_has_a_labelled_cell_for_every_style() {
    let sandbox = Sandbox::new();
    sandbox.run("models/sphere.obj --style all --resolution 700x440 -o sheet.png").succeeds();
    let (sheet, count) = (sandbox.image("sheet.png"), sandbox.run("list styles").succeeds().lines().count() as u32);
    let piece = |index: u32, top, height| {
        image::imageops::crop_imm(&sheet, index % 7 * 100, index / 7 * 110 + top, 100, height).to_image()
    };
    for index in 1..count {
        let is_drawn = difference(&piece(index, 0, 97), &piece(count, 0, 97)) > 0.03;
        assert!(is_drawn && difference(&piece(index, 97, 13), &piece(index - 1, 97, 13)) > 0.01, "{index}");
    }
}

#[test]
fn every_medium_is_on_one_sheet_and_a_png_keeps_the_view_that_was_chosen() {
    let sandbox = Sandbox::new();
    sandbox.run("models/teapot.obj --look all --resolution 480x260 -o looks.png").succeeds();
    let sheet = sandbox.image("looks.png");
    let cell = |index: u32| image::imageops::crop_imm(&sheet, index % 4 * 120, index / 4 * 130, 120, 110).to_image();
    assert!((1..8).all(|index| difference(&cell(index), &cell(index - 1)) > 0.03));

    sandbox.run("models/vessels.obj --style flat --view top --resolution 64x64 -o top.png").succeeds();
    let text = String::from_utf8_lossy(&sandbox.read("top.png")).into_owned();
    assert!(text.contains("elevation = 90") && !text.contains("view ="));
    sandbox.run("--view sideways -o x.png").fails(2, &["sideways", "turnaround"]);
    sandbox.run("--view sheet -o x.gif").fails(2, &["sheet", "turn"]);
    sandbox.run("--look all").fails(2, &["contact sheet"]);
}

#[test]
fn svg_has_layers_and_names_the_styles_it_can_draw() {
    let sandbox = Sandbox::new();
    sandbox.run("models/bracket.obj -o part.svg").succeeds();
    assert!(String::from_utf8(sandbox.read("part.svg")).unwrap().contains(r#"inkscape:label="creases""#));
    sandbox.run("--style pencil -o part.svg").fails(2, &["pencil", "comic, lines, hatch, hatch-short, stipple, ink"]);
}

#[test]
fn a_page_gives_each_format_its_real_size() {
    let sandbox = Sandbox::new();
    for name in ["a.png", "a.svg", "a.pdf"] {
        sandbox.run(&format!("models/bracket.obj --style lines --page A4-landscape --dpi 50 -o {name}")).succeeds();
    }
    let text = |name| String::from_utf8_lossy(&sandbox.read(name)).into_owned();
    assert_eq!(sandbox.image("a.png").dimensions(), (585, 413));
    assert!(text("a.svg").contains(r#"width="297mm" height="210mm""#) && text("a.pdf").contains("[0 0 841.88"));
    sandbox.run("models/bracket.obj --look a.png --resolution 40x30 -o b.png").succeeds();
    assert_eq!(sandbox.image("b.png").dimensions(), (40, 30));
    sandbox.run("--page A9 -o c.png").fails(2, &["A9", "210x297mm"]);
    sandbox.run("--page A4 --resolution 9x9 -o c.png").fails(2, &["--page", "--resolution"]);
    sandbox.run("--page A0 --dpi 2400 -o c.png").fails(1, &["32768"]);
}

#[test]
fn an_interrupted_or_failed_export_leaves_the_earlier_file_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("old.png", "precious");
    let mut export =
        sandbox.command("models/sphere.obj --style flat --resolution 30000x30000 -o old.png").spawn().unwrap();
    eventually("the temporary file", || (sandbox.files().len() == 2).then_some(()));
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", export.id())]).status().unwrap().success());
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&export.wait().unwrap()), Some(2));

    // A limit on the size of files stands in for a full disk.
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        r#"trap '' XFSZ; ulimit -f 8 && exec "$0" --style pencil --resolution 400x400 -o old.png"#,
        env!("CARGO_BIN_EXE_meshink"),
    ]);
    Outcome::from(sandbox.confine(shell).env("MESA_SHADER_CACHE_DISABLE", "true").output().unwrap())
        .fails(1, &["cannot write old.png"]);
    assert_eq!((sandbox.files(), sandbox.read("old.png")), (vec!["old.png".into()], b"precious".into()));
}

#[test]
fn the_export_page_writes_what_the_window_shows() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/teapot.obj --style ink");
    desktop.press("Right");
    desktop.click(&["Export", "Write the file"]);
    eventually("the file", || sandbox.path("teapot-ink.png").exists().then_some(()));
    desktop.press("Escape");
    desktop.await_picture("the exported picture", &sandbox.image("teapot-ink.png"));
}

#[test]
fn the_thumbnailer_s_command_works() {
    let sandbox = Sandbox::new();
    let entry = std::fs::read_to_string(project_file("docs/linux/meshink.thumbnailer")).unwrap();
    let command = entry.lines().find_map(|line| line.strip_prefix("Exec=meshink")).unwrap();
    sandbox
        .run(&command.replace("%i", "models/rabbit.obj").replace("%o", "thumbnail.png").replace("%s", "96"))
        .succeeds();
    assert_eq!(sandbox.image("thumbnail.png").dimensions(), (96, 96));
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_its_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::new();
    symlink("real.svg", sandbox.path("link.svg")).unwrap();
    sandbox.run("models/sphere.obj -o link.svg").succeeds();
    std::fs::set_permissions(sandbox.path("real.svg"), PermissionsExt::from_mode(0o600)).unwrap();
    sandbox.run("models/sphere.obj -o link.svg").succeeds();
    assert!(sandbox.path("link.svg").is_symlink());
    assert_eq!(sandbox.path("real.svg").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn svg_hatching_survives_an_extreme_shape() {
    let sandbox = Sandbox::new();
    sandbox.run("models/sphere.obj --style stipple --resolution 4000x1 -o wide.svg").succeeds();
}

#[test]
fn stray_specks_spoil_neither_the_framing_nor_a_prepared_file() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.obj", TRIANGLE);
    sandbox.write("far.obj", format!("{TRIANGLE}v 1000 0 0\nf 4 4 4"));
    sandbox.run("plain.obj far.obj --resolution 64x64 -o {model}.png").succeeds();
    assert!(sandbox.image("plain.png") == sandbox.image("far.png"));
    sandbox.write("tiny.obj", "v -1 -1 -1\nv 1 1 1\nv 1 -1 1\nv 0 0 0\nv 1e-13 0 0\nv 0 1e-13 0\nf 1 2 3\nf 4 5 6");
    sandbox.run("prepare tiny.obj -o tiny.npr").succeeds();
    sandbox.run("info tiny.npr").succeeds();
}

#[test]
fn a_shader_may_use_extensions_and_float_suffixes() {
    let sandbox = Sandbox::new();
    let draw = |initial: &str| {
        let body = "out vec4 c; void main() { c = vec4(vec3(k + s_time), 1.0); }";
        sandbox
            .write("own/a.frag", format!("#extension all : warn\nuniform float k = {initial}; // range 0..1\n{body}"));
        sandbox.run("models/sphere.obj --shader own --resolution 16x16 -o out.png")
    };
    draw("0.4f").succeeds();
    assert_eq!(sandbox.image("out.png").get_pixel(8, 8)[0], 102);
    draw("0.5 * 0.5").stderr.find("a.frag:2: an annotated uniform").unwrap();
}

#[test]
fn an_export_goes_on_while_the_window_is_hidden() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --style flat");
    desktop.click(&["Export", "GIF", "½", "Write the file"]);
    desktop.hide();
    eventually("the film", || sandbox.path("sphere-flat.gif").exists().then_some(()));
    desktop.await_idleness();
}
