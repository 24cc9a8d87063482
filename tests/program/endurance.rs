//! Random actions in the real window: a thousand, or as many as `ENDURANCE_ACTIONS` says.
//!
//! Caches fill as styles are first used. So the same actions are played four times, and what is held after the last
//! round is compared with what was held after the second.

use std::fmt::Write;

use crate::desktop::Desktop;
use crate::sandbox::Sandbox;

const ROUNDS: usize = 4;
const USUAL_ACTIONS: usize = 1000;
/// Large enough for the panel and the gizmo.
const WITH_THE_PANEL: [u32; 2] = [560, 520];
const USUAL_SIZE: [u32; 2] = [240, 180];
const SIZES: [[u32; 2]; 7] = [[1, 1], [1, 200], [300, 1], [2, 3], [161, 97], USUAL_SIZE, [520, 300]];
const KEYS: &str = "F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 n n n shift+n shift+n shift+3 p p o g c l x Tab h f Home 1 4 Left w ctrl+z ctrl+z ctrl+y";

/// A torus, coarser or finer by `number`.
fn model(number: usize) -> String {
    let side = 5 + 3 * number;
    let mut text = String::new();
    for (ring, place) in (0..side * side).map(|index| (index / side, index % side)) {
        let [a, b] = [ring, place].map(|step| std::f32::consts::TAU * step as f32 / side as f32);
        writeln!(text, "v {} {} {}", (2.0 + b.cos()) * a.cos(), b.sin(), (2.0 + b.cos()) * a.sin()).unwrap();
    }
    for (ring, place) in (0..side * side).map(|index| (index / side, index % side)) {
        let [a, b, c, d] =
            [[0, 0], [0, 1], [1, 1], [1, 0]].map(|[i, j]| (ring + i) % side * side + (place + j) % side + 1);
        writeln!(text, "f {a} {b} {c} {d}").unwrap();
    }
    text
}

/// Clicks those that are in view. Which are depends on all that went before.
fn click(desktop: &Desktop, names: &[&str]) {
    for name in names {
        desktop.frame().control(name).map(|at| desktop.click_at(at));
    }
}

/// With few strands, which is quicker.
fn reset(desktop: &Desktop) {
    desktop.click(&["Reset", "Fur"]);
    desktop.type_number("Count", "500");
}

/// One gesture of the pointer, or one errand in the panel.
fn use_the_pointer(desktop: &Desktop, random: &mut fastrand::Rng) {
    const PAGES: [&[&str]; 9] = [
        &["Style", "Painted", "pen-and-wash"],
        &["Style", "Line", "ink"],
        &["Style", "Theses", "radman", "Thesis  ×"],
        &["View", "Sheet", "Sheet of views  ×"],
        &["Stereo  ×", "Wireframe  ×", "No surface  ×", "No perspective  ×"],
        &["Fur", "Clear the combing"],
        &["Model", "Cut", "Add a plane", "Undo"],
        &["Top view", "Redo"],
        &["Bring it back (Home)", "Undo"],
    ];
    let ([x, y], step) = (desktop.middle(), [random.i32(-50..50), random.i32(-50..50)]);
    let drag = |name: &str| desktop.frame().control(name).map(|at| desktop.drag(at, step));
    match random.usize(0..16) {
        0 => drop(desktop.drag([x, y], step)),
        1 | 2 => drop(desktop.drag_with("shift", [x - 50, y], step)),
        3 => drop(desktop.drag_with("ctrl", [x, y], step)),
        4 => drop(desktop.input(&format!("mousemove {} {y} click --repeat 2 --delay 1 1", x - 50), 2)),
        5 => {
            desktop.press("ctrl+e");
            drag("Width");
            drag("Top left corner");
            click(desktop, &["Trim to the model", "Window", "Style"]);
        }
        6 => {
            desktop.press("ctrl+o");
            desktop.await_frame("the thumbnails", |frame| frame.report["thumbnails_drawn"] == true);
            click(desktop, &["Card of model.obj"]);
            desktop.press("a BackSpace Return");
            click(desktop, &["model.obj", "Style"]);
        }
        7 => {
            click(desktop, &["Model", "Notes", "Note"]);
            desktop.click_at([x - 50, y]);
            click(desktop, &["×", "Style"]);
        }
        8 => {
            click(desktop, &["Shader", "Editor"]);
            desktop.press("a Return ctrl+z ctrl+Return");
            click(desktop, &["Built-in style", "Style"]);
        }
        9 => {
            if desktop.press("ctrl+s").control("Name of the look").is_some() {
                click(desktop, &["Save the look", "Replace it"]);
            }
            click(desktop, &["View"]);
            drag("Azimuth");
        }
        10 => reset(desktop),
        _ => click(desktop, PAGES[random.usize(0..PAGES.len())]),
    }
}

/// Ends with the model, the size and the settings that it began with.
fn play(sandbox: &Sandbox, desktop: &Desktop, actions: usize) {
    let mut random = fastrand::Rng::with_seed(7);
    let keys: Vec<_> = KEYS.split(' ').collect();
    let load = |number| drop(desktop.settle_after(|| sandbox.write("model.obj", model(number))));
    let mut size = None;
    let mut resize = |new| {
        if size.replace(new) != Some(new) && desktop.size() != new {
            desktop.xdotool("mousemove 0 0");
            desktop.resize(new);
            desktop.press("Shift_L");
        }
    };
    let show_the_panel = || {
        if desktop.frame().control("Undo").is_none() {
            desktop.press("Tab");
        }
        desktop.click(&["Style"]);
    };
    for _ in 0..actions {
        match random.usize(0..24) {
            0 | 1 => resize(SIZES[random.usize(0..SIZES.len())]),
            2 => load(random.usize(0..4)),
            3 => drop(desktop.press(&format!("u {} shift+u", keys[random.usize(0..10)]))),
            4..=6 => {
                resize(WITH_THE_PANEL);
                show_the_panel();
                use_the_pointer(desktop, &mut random);
                resize(USUAL_SIZE);
            }
            _ => drop(desktop.press(keys[random.usize(0..keys.len())])),
        }
    }
    resize(WITH_THE_PANEL);
    show_the_panel();
    reset(desktop);
    resize(USUAL_SIZE);
    load(0);
    desktop.await_idleness();
    // Render targets of other sizes and styles are let go after a few pictures.
    ["F1", "shift+2", "F1", "shift+2", "F1", "shift+2", "F1"].into_iter().for_each(|key| drop(desktop.press(key)));
}

#[test]
fn random_actions_leave_no_error_and_no_growth() {
    let actions = std::env::var("ENDURANCE_ACTIONS").map_or(USUAL_ACTIONS, |count| count.parse().unwrap());
    let sandbox = Sandbox::new();
    sandbox.write("model.obj", model(0));
    let desktop = Desktop::open(&sandbox, "model.obj --watch --style phong --aa 1 --set hair.count=500");
    let mut held = Vec::new();
    for _ in 0..ROUNDS {
        play(&sandbox, &desktop, actions / ROUNDS);
        held.push((desktop.frame().report["gl"].clone(), desktop.resident_kib()));
        held.last().iter().for_each(|(census, kib)| println!("{census} {kib} KiB"));
    }
    let [(early, early_kib), (late, late_kib)] = [&held[1], &held[ROUNDS - 1]];
    assert_eq!(late["errors"], 0);
    // Two actions may share a frame, so a cache can still gain an entry late. A leak on every model load, the rarest
    // action, would add some twenty-five.
    for kind in ["textures", "buffers", "programs", "shaders"] {
        assert!(late[kind].as_u64().unwrap() <= early[kind].as_u64().unwrap() + 12, "{kind}: {early} grew to {late}");
    }
    assert!(late["textures"] != 0 && late["buffers"] != 0 && late["programs"] != 0);
    // The allocator's free lists come and go.
    assert!(*late_kib < early_kib + early_kib / 10, "{early_kib} KiB grew to {late_kib}");
    assert_eq!(desktop.quit(), Some(0));
}
