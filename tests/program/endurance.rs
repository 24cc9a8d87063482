//! A thousand random actions in the real window.
//!
//! Caches fill as styles are first used. So the same actions are played four times, and what is held after the last
//! round is compared with what was held after the second.

use std::fmt::Write;

use crate::desktop::Desktop;
use crate::sandbox::Sandbox;

const ROUNDS: usize = 4;
const ACTIONS_A_ROUND: usize = 250;
const USUAL_SIZE: [u32; 2] = [240, 180];
const SIZES: [[u32; 2]; 7] = [[1, 1], [1, 200], [300, 1], [2, 3], [161, 97], USUAL_SIZE, [520, 300]];
const KEYS: &str = "F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 n n n shift+n shift+n shift+3 p p o g c l x Tab h f Home 1 4 Left w";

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

/// Ends with the model, the size and the switches that it began with.
fn play(sandbox: &Sandbox, desktop: &Desktop) {
    let mut random = fastrand::Rng::with_seed(7);
    let keys: Vec<_> = KEYS.split(' ').collect();
    let mut pressed = Vec::new();
    let press = |key: &str| drop(desktop.settle_after(|| desktop.press(key)));
    let load = |number| drop(desktop.settle_after(|| sandbox.write("model.obj", model(number))));
    let mut size = USUAL_SIZE;
    let mut resize = |new| {
        if std::mem::replace(&mut size, new) != new {
            desktop.settle_after(|| desktop.resize(new));
        }
    };
    for _ in 0..ACTIONS_A_ROUND {
        match random.usize(0..20) {
            0 | 1 => resize(SIZES[random.usize(0..SIZES.len())]),
            2 => load(random.usize(0..4)),
            3 => ["u", keys[random.usize(0..10)], "shift+u"].into_iter().for_each(press),
            _ => {
                pressed.push(keys[random.usize(0..keys.len())]);
                press(pressed[pressed.len() - 1]);
            }
        }
    }
    resize(USUAL_SIZE);
    load(0);
    for switch in ["p", "o", "g", "c", "l", "x", "Tab", "f"] {
        if pressed.iter().filter(|key| **key == switch).count() % 2 == 1 {
            press(switch);
        }
    }
    // Render targets of other sizes and styles are let go after a few pictures.
    ["Home", "F1", "shift+2", "F1", "shift+2", "F1", "shift+2", "F1"].into_iter().for_each(press);
}

#[test]
fn a_thousand_random_actions_leave_no_error_and_no_growth() {
    let sandbox = Sandbox::new();
    sandbox.write("model.obj", model(0));
    let desktop = Desktop::open_with_census(&sandbox, "model.obj --watch --style phong --aa 1 --set hair.count=500");
    desktop.settle_after(|| desktop.resize(USUAL_SIZE));
    let mut held = Vec::new();
    for _ in 0..ROUNDS {
        play(&sandbox, &desktop);
        held.push((desktop.settle_after(|| desktop.press("F1")), desktop.resident_kib()));
    }
    held.iter().for_each(|(census, kib)| println!("{census} {kib} KiB"));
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
    // The first Esc may only close the help.
    desktop.press("Escape");
    assert_eq!(desktop.quit(), Some(0));
}
