//! Parts, sections, notes and vessels, from the command line and in the window.

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Sandbox, difference};

fn json(sandbox: &Sandbox, arguments: &str) -> serde_json::Value {
    sandbox.run(arguments).succeeds().parse().unwrap()
}

#[test]
fn info_describes_what_would_be_shown() {
    let shown = json(&Sandbox::new(), "info models/pump.obj --only SHAFT --only *bearing --hide inner* --json");
    let names: Vec<_> = shown["parts"].as_array().unwrap().iter().map(|part| part["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["shaft", "outer bearing"]);
    let [low, high] = ["min", "max"].map(|end| shown["bounds"][end][0].as_f64().unwrap());
    assert!((low + 74.0).abs() < 1e-3 && (high - 17.0).abs() < 1e-3, "{shown}");
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let sandbox = Sandbox::new();
    let mistakes: [(&str, i32, &[&str]); 8] = [
        ("models/pump.obj --hide housnig", 2, &["'housnig'", "are housing"]),
        ("models/pump.obj --ghost cover --ghost lid", 2, &["'lid'"]),
        ("models/pump.obj --hide *", 2, &["nothing", "pump.obj"]),
        ("models/pump.obj --section w=0.5", 2, &["w=0.5", "AXIS=SHARE"]),
        ("models/pump.obj --section x=0.1 --section y=0.1 --section z=0.1 --section x=0.9", 2, &["three"]),
        ("models/pump.obj --note 1900,0,0:Far", 2, &["1900,0,0 is far from the model"]),
        ("models/sphere.obj --vessels branch", 1, &["sphere.obj", "tube"]),
        ("models/vessels.obj --branch 999=Vein", 2, &["branch-999", "branch-1 to"]),
    ];
    for (arguments, status, words) in mistakes {
        sandbox.run(&format!("{arguments} -o out.png")).fails(status, words);
    }
    sandbox.run("vessels models/bracket.obj").fails(1, &["bracket.obj", "tube"]);
    assert!(sandbox.files().is_empty());
}

#[test]
fn a_png_carries_its_notes_measures_and_part_choices() {
    let sandbox = Sandbox::new();
    let options = "--section z=0.5 --ghost cover --colour shaft=#ff0000 --note -74,0,0:End --measure -74,0,0:17,0,0";
    for arguments in [&format!("{options} -o made.png"), "--look made.png -o again.png", "-o plain.png"] {
        sandbox.run(&format!("models/pump.obj --resolution 400x300 {arguments}")).succeeds();
    }
    assert!(sandbox.read("made.png") == sandbox.read("again.png"));
    assert!(difference(&sandbox.image("made.png"), &sandbox.image("plain.png")) > 0.1);
    sandbox.run("models/pump.obj --look made.png --style lines -o again.svg").succeeds();
    let svg = String::from_utf8(sandbox.read("again.svg")).unwrap();
    assert!([">End<", ">91<", "#ff0000", "\"ghosts\"", "\"section-hatching\""].iter().all(|word| svg.contains(word)));
}

#[test]
fn vessels_lists_a_tree() {
    let report = json(&Sandbox::new(), "vessels models/vessels.obj --json");
    let branches = report["branches"].as_array().unwrap();
    assert!(branches.len() > 30 && branches[0]["parent"].is_null());
    for (index, branch) in branches.iter().enumerate().skip(1) {
        let parent = branches[..index].iter().find(|other| other["name"] == branch["parent"]).unwrap();
        assert_eq!(parent["points"].as_array().unwrap().last(), Some(&branch["points"][0]));
        assert!(
            branch["radius_min"].as_f64() <= branch["radius_mean"].as_f64() && branch["length"].as_f64() > Some(0.0)
        );
    }
}

#[test]
fn what_is_chosen_and_typed_in_the_window_outlives_a_kill() {
    let sandbox = Sandbox::new();
    let kept = |wanted: &str| {
        eventually(wanted, || {
            let file = std::fs::read_dir(sandbox.home.path().join("meshink/models")).ok()?.flatten().last()?;
            std::fs::read_to_string(file.path()).ok().filter(|text| text.contains(wanted))
        })
    };
    let arguments = "models/pump.obj --style phong --view front";
    let desktop = Desktop::open(&sandbox, arguments);
    let [x, y] = desktop.middle();
    // The pulley.
    desktop.click_at([x - 158, y - 70]);
    desktop.click(&["Hide"]);
    kept("match = \"pulley\"");
    desktop.click(&["Notes", "Note"]);
    desktop.click_at([x + 32, y - 70]);
    desktop.write("Plug");
    kept("text = \"Plug\"");
    drop(desktop);

    sandbox.write("look.toml", kept("Plug"));
    sandbox.run(&format!("{arguments} --look look.toml --resolution 496x600 -o expected.png")).succeeds();
    Desktop::open(&sandbox, arguments).await_picture("the note and the hidden pulley", &sandbox.image("expected.png"));
}
