//! Under default settings a file leaks nothing, replaces nothing, and holds all that was asked for.

use std::process::{Command, Stdio};

use image::AnimationDecoder;

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Outcome, Sandbox, difference};

const SMALL: &str = "--style flat --resolution 200x200";

fn look_in(sandbox: &Sandbox, name: &str) -> Option<String> {
    let png = png::Decoder::new(std::io::Cursor::new(sandbox.read(name))).read_info().unwrap();
    png.info().utf8_text.first().map(|chunk| chunk.get_text().unwrap())
}

fn text_of(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8_lossy(&sandbox.read(name)).into()
}

#[test]
fn a_png_tells_only_what_it_shows_and_still_draws_itself_again() {
    let sandbox = Sandbox::new();
    let rules = "[[part]]\nmatch = 'impeller'\nname = 'Secret'\n[[part]]\nmatch = 'shaft,Secret'\ncolour = '#ff0000'";
    sandbox.write("rules.toml", rules);
    let notes = "--note 42,12,-1:Public --note -71,1,6:Secret-of-the-shaft";
    for (options, is_told) in [
        (format!("{notes} --hide shaft,pulley"), true),
        (format!("{notes} --section x=0.5,flip"), true),
        (format!("{notes} --set labels.notes=false"), false),
        ("--look rules.toml --hide sha*,pulley".into(), false),
        ("--set paper.image=rules.toml --only cover,Secret".into(), false),
    ] {
        sandbox.run(&format!("models/pump.obj {SMALL} {options} -o a.png")).succeeds();
        let look = look_in(&sandbox, "a.png").unwrap();
        assert!(["Secret", "shaft", "sha*", "pulley", "rules"].iter().all(|word| !look.contains(word)), "{look}");
        assert_eq!(look.contains("Public"), is_told, "{look}");
        sandbox.run("models/pump.obj --look a.png --resolution 200x200 -o b.png").succeeds();
        assert!(difference(&sandbox.image("a.png"), &sandbox.image("b.png")) < 0.01, "{options}");
    }
    sandbox.run(&format!("models/pump.obj {SMALL} --no-metadata -o a.png")).succeeds();
    assert_eq!(look_in(&sandbox, "a.png"), None);
}

#[test]
fn another_model_s_picture_brings_no_notes() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("models/sphere.obj {SMALL} --note 0,0,1:Crack -o a.png")).succeeds();
    for (model, is_shown) in [("sphere", true), ("teapot", false)] {
        let outcome = sandbox.run(&format!("models/{model}.obj --look a.png --style lines -o b.svg"));
        assert_eq!((text_of(&sandbox, "b.svg").contains("Crack"), outcome.stderr.is_empty()), (is_shown, is_shown));
    }
}

#[test]
fn a_folder_can_be_allowed_for_any_command_and_in_the_window() {
    let sandbox = Sandbox::new();
    sandbox.write("a/b/m.obj", "mtllib ../../private/m.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    sandbox.write("private/m.mtl", "newmtl a\nKd 0 1 0");
    for command in ["info a/b/m.obj", "prepare a/b/m.obj -o m.npr", "a/b/m.obj -o m.svg"] {
        assert!(sandbox.run(command).stderr.contains("--allow-folder"));
        assert_eq!(sandbox.run(&format!("{command} --allow-folder private")).stderr, "");
    }
    let desktop = Desktop::open(&sandbox, "a/b/m.obj --style flat");
    desktop.click(&["Read them"]);
    desktop.await_words("Reloaded m.obj");
}

#[test]
fn notes_that_cannot_be_kept_are_saved_as_a_look_on_quitting() {
    let sandbox = Sandbox::new();
    std::fs::write(sandbox.home.path().join("meshink"), "a file in the folder's place").unwrap();
    let desktop = Desktop::open(&sandbox, "models/sphere.obj --style flat --note 0,0,1:Crack");
    desktop.press("Escape");
    desktop.await_words("could not be kept");
    assert_eq!(desktop.quit(), Some(0));
    assert!(text_of(&sandbox, "sphere-notes.toml").contains("Crack"));
}

#[test]
fn a_sprite_sheet_replaces_only_the_cells_of_another() {
    let sandbox = Sandbox::new();
    let command = "models/sphere.obj --sprites 1 --style flat --resolution 16x16 -o hero.png";
    sandbox.run(command).succeeds();
    sandbox.run(command).succeeds();
    sandbox.write("hero.json", r#"{ "health": 100 }"#);
    sandbox.run(command).fails(1, &["hero.json", "something other"]);
    assert!(text_of(&sandbox, "hero.json").contains("health"));
}

#[test]
fn a_closed_terminal_leaves_no_file() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.confine(Command::new("env"));
    command.args(["--default-signal=HUP", env!("CARGO_BIN_EXE_meshink"), "--frames", "9000", "-o", "turn.gif"]);
    let mut child = command.spawn().unwrap();
    eventually("the temporary file", || sandbox.files().pop());
    Command::new("kill").args(["-HUP", &child.id().to_string()]).status().unwrap();
    assert!(!child.wait().unwrap().success() && sandbox.files().is_empty());
}

#[test]
fn a_film_of_any_number_of_frames_lasts_as_long_as_its_clip() {
    let sandbox = Sandbox::new();
    let clip: serde_json::Value = sandbox.run("info models/rabbit-hop.glb --json").succeeds().parse().unwrap();
    for (frames, speed) in [(2, 0.1), (7, 0.25), (30, 4.0)] {
        let wanted = 1000.0 * clip["clips"][0]["seconds"].as_f64().unwrap() / speed;
        for name in ["hop.gif", "hop.png"] {
            let film = format!("--clip Hop --frames {frames} --set clip.speed={speed} --style flat --resolution 16x16");
            sandbox.run(&format!("models/rabbit-hop.glb {film} -o {name}")).succeeds();
            let file = std::io::Cursor::new(sandbox.read(name));
            let frames = match name {
                "hop.gif" => image::codecs::gif::GifDecoder::new(file).unwrap().into_frames(),
                _ => image::codecs::png::PngDecoder::new(file).unwrap().apng().unwrap().into_frames(),
            };
            let lasts: f64 = frames.map(|frame| std::time::Duration::from(frame.unwrap().delay()).as_secs_f64()).sum();
            assert!((1000.0 * lasts - wanted).abs() < 10.0, "{name}: {lasts} s for {wanted} ms");
        }
    }
}

#[test]
fn a_paper_image_is_the_right_way_up() {
    let sandbox = Sandbox::new();
    // Darker towards its foot, so that the only leap is from one repeat to the next.
    image::GrayImage::from_fn(64, 64, |_, y| [250 - 2 * y as u8].into()).save(sandbox.path("ramp.png")).unwrap();
    let paper = "--set paper.image=ramp.png --set paper.strength=1";
    sandbox.run(&format!("models/sphere.obj --style pencil {paper} --resolution 200x100 -o a.png")).succeeds();
    let picture = sandbox.image("a.png");
    assert!(picture.get_pixel(2, 70)[1] > picture.get_pixel(2, 95)[1] + 10);
}

#[test]
fn a_pdf_keeps_within_the_largest_page() {
    let sandbox = Sandbox::new();
    sandbox.run("models/sphere.obj --style lines --resolution 30000x300 -o a.pdf").succeeds();
    assert!(text_of(&sandbox, "a.pdf").contains("/MediaBox [0 0 14400 144"));
    sandbox.run("models/sphere.obj --style lines --resolution 3000x300 --dpi 10 -o a.pdf").fails(1, &["300", "200"]);
}

#[test]
fn what_is_asked_for_is_done_or_refused() {
    let sandbox = Sandbox::new();
    let pump = "models/pump.obj --unit mm";
    let bar_of = |options: &str| {
        sandbox.run(&format!("{pump} --scale-bar {options} -o a.svg")).succeeds();
        let svg = text_of(&sandbox, "a.svg");
        svg[svg.find("id=\"text\"").unwrap()..]
            .split("\">")
            .filter(|text| text.contains(" mm<"))
            .map(|text| text.split('<').next().unwrap().to_string())
            .collect::<Vec<_>>()
    };
    // A model that is drawn twice as large is framed alike, and has the same scale.
    assert!(
        bar_of("").len() == 1 && bar_of("") == bar_of("--ortho") && bar_of("--set deform.scale=2,2,2") == bar_of("")
    );
    sandbox.run(&format!("{pump} --view front --measure 0,0,-10:0,0,20 -o a.svg")).succeeds();
    assert!(text_of(&sandbox, "a.svg").contains("30 mm deep"));
    for (options, word) in [
        ("--scale-bar --set deform.scale=1,2,1 -o b.png", "scale bar"),
        ("--hair -o b.svg", "hair"),
        ("--stereo anaglyph -o b.svg", "stereo"),
        ("--note 9000,0,0:Lost -o b.svg", "far from"),
        ("--set accent.parts=nothing -o b.svg", "nothing"),
        ("--sprites 2 -o -", "JSON"),
        ("--format png -o b.svg", "--format"),
    ] {
        sandbox.run(&format!("{pump} {options}")).fails(2, &[word]);
    }
    sandbox.run("prepare models/pump.obj --set parts.hide=shaft -o b.npr").fails(2, &["whole"]);
    assert_eq!(sandbox.files(), ["a.svg"]);
}

#[test]
fn a_hidden_leader_alone_is_dashed() {
    let sandbox = Sandbox::new();
    sandbox.run("models/sphere.obj --view front --note -0.6,0,-0.8:Behind --note 0.6,0,0.8:Before -o a.svg").succeeds();
    let svg = text_of(&sandbox, "a.svg");
    let mut leaders = svg[svg.find("id=\"leaders\"").unwrap()..].lines().take_while(|line| *line != "</g>");
    assert!(!leaders.next().unwrap().contains("dasharray"));
    assert_eq!(leaders.filter(|line| line.contains("dasharray")).count(), 1);
}

#[test]
fn a_section_s_outline_takes_the_place_of_the_lines_along_it() {
    let sandbox = Sandbox::new();
    sandbox.run("models/sphere.obj --view front --section z=0.5 -o a.svg").succeeds();
    let svg = text_of(&sandbox, "a.svg");
    assert!(svg.contains("id=\"section-outlines\"") && !svg.contains("id=\"silhouettes\""));
}

#[test]
fn a_squeezed_half_squeezes_its_measures_too() {
    let sandbox = Sandbox::new();
    let width = |more: &str| {
        let stereo = "--stereo side-by-side --set stereo.squeeze=true --view front --zoom 0.6 --no-background";
        sandbox
            .run(&format!("models/sphere.obj --style flat {stereo} --resolution 400x200 {more} -o a.png"))
            .succeeds();
        let picture = sandbox.image("a.png");
        (0..200).filter(|&x| (0..200).any(|y| picture.get_pixel(x, y)[3] > 20)).count()
    };
    assert!(width("--measure -1,0,0:1,0,0") < width("") + 6);
}

#[test]
fn a_format_can_be_named_and_a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("models/sphere.obj {SMALL} --format png -o thumbnail")).succeeds();
    assert!(sandbox.read("thumbnail").starts_with(b"\x89PNG"));
    for kind in ["png", "jpg", "gif --frames 2", "svg", "pdf"] {
        let mut command = sandbox.command(&format!("models/teapot.obj --resolution 200x200 -o - --format {kind}"));
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = Outcome::from(command.stdout(writer).stderr(Stdio::piped()).output().unwrap());
        assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{kind}");
    }
}

#[test]
fn json_escapes_what_a_terminal_would_obey() {
    let sandbox = Sandbox::new();
    let name = "a\u{9b}2J\u{202e}b\u{7f}c";
    sandbox.write("m.obj", format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\no {name}\nf 1 2 3\no d\nf 1 2 4"));
    let json = sandbox.run("info m.obj --json").succeeds();
    assert!(json.is_ascii() && !json.contains('\u{7f}'));
    assert_eq!(json.parse::<serde_json::Value>().unwrap()["parts"][0]["name"], name);
}
