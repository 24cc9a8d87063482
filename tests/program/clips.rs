//! Stills, films and sprite sheets of a clip, and playing one in the window.

use std::io::Cursor;

use image::{AnimationDecoder, RgbaImage, imageops};
use serde_json::Value;

use crate::desktop::{Desktop, eventually};
use crate::sandbox::{Sandbox, difference};

const HOP: &str = "models/rabbit-hop.glb --clip hop --style flat --resolution 60x80";

/// The first and last rows that hold anything.
fn rows_drawn(image: &RgbaImage) -> [u32; 2] {
    let rows = || image.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 0).map(|(_, y, _)| y);
    [rows().min().unwrap(), rows().max().unwrap()]
}

#[test]
fn an_unknown_clip_is_a_mistake_but_a_look_s_is_only_a_warning() {
    let sandbox = Sandbox::new();
    for command in ["info models/rabbit-hop.glb --clip Walk", "models/rabbit-hop.glb --clip 1 -o out.png"] {
        sandbox.run(command).fails(2, &["rabbit-hop.glb", "its clips are Hop"]);
    }
    sandbox.run("models/sphere.obj --clip Hop -o out.png").fails(2, &["it has none"]);
    assert!(sandbox.files().is_empty());
    sandbox.run(&format!("{HOP} --time 0.4 -o hop.png")).succeeds();
    sandbox.run("models/rabbit-hop.glb --look hop.png --resolution 60x80 -o again.png").succeeds();
    assert!(sandbox.read("hop.png") == sandbox.read("again.png"));
    let other = sandbox.run("models/sphere.obj --look hop.png --resolution 20x20 -o other.png");
    assert!(other.status == 0 && other.stderr.contains("no clip 'hop'"), "{}", other.stderr);
}

#[test]
fn info_measures_the_pose() {
    let lowest = |pose: &str| {
        let report = Sandbox::new().run(&format!("info models/rabbit-hop.glb --json {pose}")).succeeds();
        serde_json::from_str::<Value>(&report).unwrap()["bounds"]["min"][1].as_f64().unwrap()
    };
    assert!(lowest("").abs() < 0.02 && lowest("--clip Hop --time 0.42") > 0.25);
}

#[test]
fn a_film_covers_the_clip_once_from_a_still_camera_that_never_crops() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{HOP} --fps 10 --no-background -o hop.apng")).succeeds();
    let decoder = image::codecs::png::PngDecoder::new(Cursor::new(sandbox.read("hop.apng"))).unwrap();
    let frames = decoder.apng().unwrap().into_frames().collect_frames().unwrap();
    let rows: Vec<[u32; 2]> = frames.iter().map(|frame| rows_drawn(frame.buffer())).collect();
    assert!(rows.len() == 8 && rows.iter().all(|&[top, bottom]| top > 0 && bottom < 79), "{rows:?}");
    assert!(rows[0][1].abs_diff(rows[7][1]) <= 2 && rows[4][1] + 4 < rows[0][1], "{rows:?}");
    sandbox.run(&format!("{HOP} --frame-range 15..30 -o {{frame}}.png")).fails(2, &["the clip has 20 frames"]);
}

#[test]
fn a_range_of_furry_frames_has_the_bytes_of_the_whole_run() {
    let sandbox = Sandbox::new();
    let film = format!(
        "{HOP} --style pencil --hair --set hair.count=2000 --set hair.length=0.2 --set film.boil=8 --spin --frames 5"
    );
    sandbox.run(&format!("{film} -o all-{{frame}}.png")).succeeds();
    sandbox.run(&format!("{film} --frame-range 3..4 -o one-{{frame}}.png")).succeeds();
    assert!(sandbox.read("all-0003.png") == sandbox.read("one-0003.png"));
    assert!(difference(&sandbox.image("all-0002.png"), &sandbox.image("all-0003.png")) > 0.05);
}

#[test]
fn a_held_drawing_is_repeated() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{HOP} --frames 6 --set film.hold=2 -o {{frame}}.png")).succeeds();
    let frames = [2, 3, 4].map(|number| sandbox.image(&format!("{number:04}.png")));
    assert!(frames[0] == frames[1] && frames[1] != frames[2]);
}

#[test]
fn svg_shows_the_pose() {
    let sandbox = Sandbox::new();
    let [crouching, flying] = ["0.14", "0.42"].map(|time| {
        sandbox.run(&format!("models/rabbit-hop.glb --clip Hop --time {time} -o pose.svg")).succeeds();
        sandbox.read("pose.svg")
    });
    assert!(crouching != flying && flying.len() > 2000);
}

#[test]
fn sprites_stand_on_one_spot_in_every_cell() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{HOP} --sprites 4 --frames 3 --elevation 0 --ortho -o hop.png")).succeeds();
    let (sheet, cells) =
        (sandbox.image("hop.png"), serde_json::from_slice::<Value>(&sandbox.read("hop.json")).unwrap());
    assert_eq!((sheet.dimensions(), cells["cells"].as_array().unwrap().len(), sheet[(0, 0)][3]), ((180, 320), 12, 0));
    assert_eq!(
        [&cells["cells"][4]["x"], &cells["cells"][4]["y"], &cells["pivot"]["x"]].map(Value::as_f64),
        [60.0, 80.0, 30.0].map(Some)
    );
    let standing = [0, 1, 2, 3].map(|row| imageops::crop_imm(&sheet, 0, 80 * row, 60, 80).to_image());
    let floor = cells["pivot"]["y"].as_f64().unwrap();
    assert!(standing.iter().all(|cell| (f64::from(rows_drawn(cell)[1]) - floor).abs() < 1.5));
    assert!(difference(&standing[0], &standing[2]) > 0.05);

    sandbox.run(&format!("{HOP} --sprites 4 -o hop.gif")).fails(2, &["sprite sheet"]);
    sandbox.run(&format!("{HOP} --sprites 4 --frames 1000 -o wide.png")).fails(2, &["60000x320"]);
    assert_eq!(sandbox.files(), ["hop.json", "hop.png"]);
}

#[test]
fn the_window_plays_pauses_and_scrubs() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open(&sandbox, "models/rabbit-hop.glb --style flat --azimuth 30");
    let picture = || imageops::crop_imm(&desktop.screenshot(), 0, 0, 496, 500).to_image();
    desktop.press("m");
    for _ in 0..3 {
        let before = picture();
        eventually("another pose", || (difference(&before, &picture()) > 0.01).then_some(()));
    }
    desktop.press("m");
    desktop.await_idleness();
    let [x, y] = desktop.find("Timeline");
    let [early, late] = [x - 80, x + 10].map(|x| {
        desktop.drag([x, y], [4, 0]);
        desktop.await_idleness();
        picture()
    });
    assert!(difference(&early, &late) > 0.05);
    assert_eq!(desktop.quit(), Some(0));
}
