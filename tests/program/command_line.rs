use crate::sandbox::{Outcome, Sandbox, difference};

const TRIANGLE: &str = "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n";

#[test]
fn the_same_command_gives_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.run("-o a.png --resolution 120,90 --hair --set hair.count=2000").succeeds();
    let piped = sandbox.run("-o - --resolution 120x90 --set hair.show=true --set hair.count=2000");
    assert!(sandbox.read("a.png") == piped.stdout);
    assert_eq!((sandbox.image("a.png").dimensions(), sandbox.files()), ((120, 90), vec!["a.png".into()]));
}

#[test]
fn options_reach_the_picture() {
    let sandbox = Sandbox::new();
    let draw = |options: &str| {
        sandbox.run(&format!("models/teapot.obj -o out.png --resolution 96x96 --style phong {options}")).succeeds();
        sandbox.image("out.png")
    };
    assert_eq!(draw("--background #102030").get_pixel(0, 0).0, [16, 32, 48, 255]);
    assert_eq!(draw("--no-background").get_pixel(0, 0)[3], 0);
    let plain = draw("");
    for options in [
        "--style toon",
        "--azimuth -40",
        "--elevation -20",
        "--zoom 2",
        "--ortho",
        "--up -z",
        "--aa 1",
        "--spikes",
        "--wireframe",
    ] {
        assert!(difference(&plain, &draw(options)) > 0.01, "{options}");
    }
}

#[test]
fn info_gives_the_facts_without_opengl() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obj", format!("mtllib gone.mtl\n{TRIANGLE}"));
    let outcome: Outcome =
        sandbox.command("info t.obj --json").env("MESA_GL_VERSION_OVERRIDE", "2.1").output().unwrap().into();
    let mut facts: serde_json::Value = serde_json::from_str(&outcome.succeeds()).unwrap();
    assert!((facts["area"].take().as_f64().unwrap() - 1.0).abs() < 1e-6);
    let bounds = serde_json::json!({ "min": [0.0, 0.0, 0.0], "max": [2.0, 1.0, 0.0] });
    let wanted = serde_json::json!({
        "triangles": 1, "vertices": 3, "boundary_edges": 3, "area": null, "materials": [],
        "bounds": bounds, "volume": null, "unit": null, "clips": [], "morph_targets": [],
        "parts": [{ "name": "piece-1", "triangles": 1, "bounds": bounds }],
        "warnings": ["material file gone.mtl was not found"],
    });
    assert_eq!(facts, wanted);
}

#[test]
fn lists_put_the_name_first() {
    let sandbox = Sandbox::new();
    for (list, name) in [("styles", "toon"), ("settings", "hair.direction"), ("keys", "F7")] {
        let text = sandbox.run(&format!("list {list}")).succeeds();
        assert!(text.lines().any(|line| line.split(' ').next() == Some(name)), "{text}");
    }
    assert!(sandbox.run("--help").succeeds().contains("Examples:"));
}

#[test]
fn each_mistake_gives_one_clear_message_and_loses_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.obj", format!("{TRIANGLE}f 1 2 9"));
    sandbox.write("old.png", "precious");
    sandbox.run("gone.obj").fails(1, &["gone.obj", "no such file"]);
    sandbox.run("bad.obj -o old.png").fails(1, &["bad.obj", "line 5", "vertex 9"]);
    sandbox.run("-o no/such/folder.png").fails(1, &["no/such/folder.png", "folder does not exist"]);
    sandbox.run("-o old.png --style tooon").fails(2, &["tooon", "did you mean 'toon'"]);
    sandbox.run("-o old.png --set hair.lenght=1").fails(2, &["did you mean 'hair.length'"]);
    sandbox.run("-o old.png --set hair.length=-1").fails(2, &["hair.length", "from 0.002 to 1"]);
    sandbox.run("-o old.png --hair --set hair.count=5000001").fails(1, &["strands", "5000000"]);
    sandbox.run("-o old.png --resolution 40000x10").fails(1, &["32768"]);
    sandbox.run("-o picture.doc").fails(2, &["picture.doc", ".png"]);
    assert_eq!(
        (sandbox.files(), sandbox.read("old.png")),
        (vec!["bad.obj".into(), "old.png".into()], b"precious".into())
    );
}

#[test]
fn an_old_driver_is_named() {
    let sandbox = Sandbox::new();
    for arguments in ["-o out.png", ""] {
        let output = sandbox.command(arguments).env("MESA_GL_VERSION_OVERRIDE", "3.1").output().unwrap();
        Outcome::from(output).fails(1, &["OpenGL 3.3", "3.1"]);
    }
    assert!(sandbox.files().is_empty());
}

#[test]
fn with_no_display_the_picture_goes_to_a_new_file() {
    let sandbox = Sandbox::new();
    sandbox.write("rabbit.png", "precious");
    let outcome = sandbox.run("--resolution 64x48");
    assert!(outcome.stderr.contains("no window") && outcome.stderr.contains("rabbit-2.png"), "{}", outcome.stderr);
    outcome.succeeds();
    assert_eq!(
        (sandbox.image("rabbit-2.png").dimensions(), sandbox.read("rabbit.png")),
        ((64, 48), b"precious".into())
    );
}

#[test]
fn names_from_a_model_cannot_steer_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obj", format!("usemtl a\x1b[2Jb\n{TRIANGLE}"));
    let outcome = sandbox.run("info t.obj");
    let printed = outcome.stderr.clone() + &outcome.succeeds();
    assert!(!printed.contains('\x1b') && printed.contains(r"a\u{1b}[2Jb"), "{printed}");
}

#[test]
fn the_stored_textures_are_what_the_generators_make() {
    let sandbox = Sandbox::new();
    for kind in ["paper", "pencil", "pencil-dense", "hatch", "hatch-short", "stipple"] {
        sandbox.run(&format!("texture {kind} -o made.png")).succeeds();
        let stored = image::open(crate::sandbox::project_file(&format!("textures/{kind}.png"))).unwrap().into_rgba8();
        assert!(difference(&stored, &sandbox.image("made.png")) == 0.0, "{kind}");
    }
}

#[test]
fn prepare_writes_a_file_that_draws_the_same() {
    let sandbox = Sandbox::new();
    sandbox.run("prepare models/bracket.obj -o part.npr").succeeds();
    let [original, prepared] = ["models/bracket.obj", "part.npr"]
        .map(|model| sandbox.run(&format!("{model} --style ink --resolution 99x99 -o -")));
    assert!(original.stdout.len() > 1000 && original.stdout == prepared.stdout);
}

#[test]
fn bench_times_every_case() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obj", TRIANGLE);
    let report: serde_json::Value =
        serde_json::from_str(&sandbox.run("bench t.obj --json --resolution 16x16").succeeds()).unwrap();
    assert!(report["triangles"] == 1 && report["renderer"].is_string() && report["analysis_ms"].is_number());
    let styles = sandbox.run("list styles").succeeds();
    for case in styles.lines().filter_map(|line| line.split(' ').next()).chain([
        "hair",
        "hair-area",
        "spikes",
        "stereo",
        "bare",
    ]) {
        assert!(report["frame_ms"][case].as_f64().is_some_and(|time| time > 0.0), "{case}");
    }
}
