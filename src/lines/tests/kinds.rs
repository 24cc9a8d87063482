//! Which lines exist.

use std::f32::consts::TAU;

use image::RgbaImage;
use serde_json::json;

use super::*;
use crate::testing::gltf::{Facing, Gltf, paint, with};
use crate::testing::{CUBE_POSITIONS, cube, lathe};

#[test]
fn a_cube_with_split_normals_has_three_creases_within_its_outline() {
    let normals = "vn -1 0 0\nvn 1 0 0\nvn 0 -1 0\nvn 0 1 0\nvn 0 0 -1\nvn 0 0 1\n";
    let face = |(number, line): (usize, &str)| {
        let corners: String = line.split(' ').skip(1).map(|index| format!(" {index}//{}", number + 1)).collect();
        format!("f{corners}\n")
    };
    let text = format!("{CUBE_POSITIONS}{normals}{}", CUBE_FACES.lines().enumerate().map(face).collect::<String>());
    let edges = |assignments: &str| {
        let found = drawing(obj(&text), &format!("{FRONT} camera.azimuth=45 camera.elevation=35.264 {assignments}"));
        let edge = 360.0 * 8f32.sqrt() / 3.0;
        [LineKind::Silhouette, LineKind::Crease, LineKind::Boundary].map(|kind| (found.length_of(kind) / edge).round())
    };
    assert_eq!([edges(""), edges("classic=true"), edges("lines.crease_angle=90")], [[6.0, 3.0, 0.0]; 3]);
    assert_eq!([edges("lines.crease_angle=89"), edges("lines.creases=false")], [[6.0, 0.0, 0.0]; 2]);
}

#[test]
fn a_polygon_s_diagonal_is_never_a_crease() {
    let folded = obj("v 0 0 0\nv 1 0 1\nv 1 1 0\nv 0 1 1\nf 1 2 3 4");
    let found = drawing(folded, &format!("{FRONT} lines.crease_angle=170"));
    assert!(found.strokes.len() == 1 && found.strokes[0].is_closed && found.strokes[0].kind == LineKind::Boundary);
}

#[test]
fn a_peg_has_a_line_where_it_enters_a_plate() {
    let model = || boxes(&[[[-1.0, -0.1, -1.0], [1.0, 0.0, 1.0]], [[-0.3, -0.05, -0.3], [0.3, 0.4, 0.3]]]);
    let length = |assignments: &str| {
        let found = drawing(model(), &format!("{FRONT} camera.azimuth=45 camera.elevation=35.264 {assignments}"));
        found.inner().iter().map(|stroke| stroke.length()).sum::<f32>()
    };
    // Two sides of the peg's foot, each foreshortened.
    let wanted = 2.0 * 0.6 * (2f32 / 3.0).sqrt() * 360.0 / 1.436;
    let added = length("") - length("lines.intersections=false");
    assert!(is_near(added, wanted, 0.05), "{added} for {wanted}");
}

#[test]
fn two_colours_in_one_plane_have_a_border() {
    let halves = |right: [f32; 4]| {
        let mut gltf = Gltf::new();
        for (x, colour) in [(-1.0, [1.0, 0.0, 0.0, 1.0]), (0.0, right)] {
            let half =
                gltf.quads(&[[x, -1.0, 0.0], [x + 1.0, -1.0, 0.0], [x + 1.0, 1.0, 0.0], [x, 1.0, 0.0]], paint(colour));
            gltf.show(half, json!({}));
        }
        drawing(gltf.model(), FRONT).inner().iter().map(|stroke| stroke.length()).sum::<f32>()
    };
    assert!(is_near(halves([0.0, 0.0, 1.0, 1.0]), CARD_SIDE, 0.02));
    assert_eq!(halves([1.0, 0.0, 0.0, 1.0]), 0.0);
}

#[test]
fn a_fillet_is_one_line() {
    let found = drawing(crate::testing::filleted_wall(), &format!("{FRONT} camera.azimuth=45"));
    let [line] = found.inner()[..] else { panic!("{} lines", found.inner().len()) };
    assert!(
        line.kind == LineKind::Ridge
            && line.length() > 300.0
            && line.points.iter().all(|point| point.spot.x.abs() < 2.0)
    );
}

#[test]
fn an_octagonal_roof_has_hips_and_a_round_one_has_none() {
    let hips = |sides: u32| {
        let roof = lathe(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.02], [0.2, 0.5], [0.0, 0.5]], sides);
        let found = drawing(roof, &format!("{FRONT} camera.zoom=0.9"));
        // Half way up the slope.
        let crossings = |stroke: &&Stroke| {
            stroke
                .points
                .windows(2)
                .filter(|pair| (pair[0].spot.norm() < 190.0) != (pair[1].spot.norm() < 190.0))
                .count()
        };
        found.inner().iter().map(crossings).sum::<usize>()
    };
    assert_eq!([hips(8), hips(12)], [8, 0]);
}

#[test]
fn a_leaf_is_outlined_and_not_the_card_that_it_is_cut_from() {
    let leaf = painted_card(json!({ "alphaMode": "MASK" }), |radius| [0, 160, 0, if radius < 0.25 { 255 } else { 0 }]);
    let found = drawing(leaf.model(), FRONT);
    let [rim] = &found.strokes[..] else { panic!("{} strokes", found.strokes.len()) };
    assert!(rim.is_closed && rim.role == Role::Outline && is_near(rim.length(), TAU * CARD_SIDE / 4.0, 0.02));
}

#[test]
fn the_lead_of_a_stained_window_is_one_line_between_each_two_panes() {
    const PANES: u32 = 16;
    let mut random = fastrand::Rng::with_seed(1);
    let glass = [[230, 40, 30], [250, 220, 60], [40, 90, 230], [60, 190, 80]];
    let panes: Vec<[u8; 3]> = (0..PANES * PANES).map(|_| glass[random.usize(..4)]).collect();
    let image = RgbaImage::from_fn(16 * PANES, 16 * PANES, |x, y| {
        let is_glass = [x, y].iter().all(|place| (2..14).contains(&(place % 16)));
        let [r, g, b] = if is_glass { panes[(y / 16 * PANES + x / 16) as usize] } else { [50; 3] };
        [r, g, b, 255].into()
    });
    let mut gltf = Gltf::new();
    let texture = gltf.texture(&image, json!({}));
    let window = gltf.with_card(0.0, json!({ "pbrMetallicRoughness": { "baseColorTexture": texture } }));
    let length: f32 = drawing(window.model(), FRONT).inner().iter().map(|stroke| stroke.length()).sum();
    assert!(is_near(length, 2.0 * (PANES - 1) as f32 * CARD_SIDE, 0.1), "{length}");
}

#[test]
fn a_large_dark_glossy_thing_is_not_filled() {
    let gloss = json!({ "pbrMetallicRoughness": { "baseColorFactor": [0, 0, 0, 1], "roughnessFactor": 0.05 } });
    assert!(drawing(Gltf::new().with_cube(1.0, Facing::Out, gloss).model(), "").fills.is_empty());
}

#[test]
fn what_is_behind_glass_is_drawn_lightly() {
    let widest_within = |cover: serde_json::Value| {
        let model = Gltf::new().with_cube(0.3, Facing::Out, paint([1.0; 4])).with_card(0.5, cover).model();
        drawing(model, FRONT).inner().iter().map(|stroke| stroke.middle_width()).fold(0.0, f32::max)
    };
    let behind_glass = widest_within(with(paint([1.0, 1.0, 1.0, 0.2]), json!({ "alphaMode": "BLEND" })));
    assert!((0.3..0.7).contains(&behind_glass), "{behind_glass}");
    assert_eq!(widest_within(paint([1.0; 4])), 0.0);
}

#[test]
fn nothing_leaks_through_a_thin_plate() {
    let model = boxes(&[[[-1.0, -1.0, 0.0], [1.0, 1.0, 0.002]], [[-0.5, -0.5, -0.006], [0.5, 0.5, -0.002]]]);
    assert!(drawing(model, FRONT).inner().is_empty());
}

#[test]
fn from_inside_a_room_its_corners_run_off_the_picture() {
    let found =
        drawing(cube(), "camera.fly=true camera.azimuth=0 camera.elevation=0 camera.pan=0,0,3.8 camera.fov=100");
    let reaches_the_edge = |stroke: &&Stroke| stroke.points.iter().any(|point| point.spot.amax() >= 360.0);
    assert!(found.strokes.iter().all(|stroke| stroke.points.iter().all(|point| point.spot.amax() < 365.0)));
    assert!(found.strokes.iter().filter(reaches_the_edge).count() >= 2);
}

#[test]
fn parts_that_touch_keep_their_outlines_and_one_surface_in_parts_gets_none() {
    let inner_length = |model: Model| drawing(model, FRONT).inner().iter().map(|stroke| stroke.length()).sum::<f32>();
    let plates = |names: [&'static str; 2], top: f32| {
        crate::testing::boxes(&[
            (names[0], [-1.0, -1.0, 0.0], [0.0, 1.0, 0.01]),
            (names[1], [0.0, -1.0, 0.0], [1.0, top, 0.01]),
        ])
    };
    assert!(is_near(inner_length(plates(["left", "right"], 1.0)), CARD_SIDE, 0.02));
    assert!(is_near(inner_length(plates(["left", "right"], 0.0)), CARD_SIDE / 2.0, 0.02));
    assert_eq!(inner_length(plates(["one", ""], 1.0)), 0.0);
    let cracked = "o a\nv -1 -1 0\nv 0 -1 0\nv 0 1 0\nv -1 1 0\nf 1 2 3 4\no b\nv 0 -1 0\nv 1 -1 0\nv 1 1 0\nv 0 1 0\nv 0 0 0\nf 5 6 7 8 9";
    assert_eq!(inner_length(obj(cracked)), 0.0);
}
