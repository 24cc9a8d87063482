//! A posed model is drawn as one that was made in that pose, and its marks go with it.

use image::{RgbaImage, imageops};
use serde_json::json;

use crate::mesh::Model;
use crate::styles::TABLE;
use crate::testing::gltf::{Facing, Gltf, paint};
use crate::testing::{Studio, bundled, share_differing};

/// A small cube over a large one. It is moved and turned by a clip, or else stands so in the file.
fn stack(by_a_clip: bool) -> Model {
    let (place, turn) = ([0.6, 1.3, 0.4], [0.0, 0.382_683_4, 0.0, 0.923_879_5]);
    let mut gltf = Gltf::new().with_cube(1.0, Facing::Out, paint([0.8, 0.8, 0.8, 1.0]));
    let cube = gltf.cube(0.5, Facing::Out, paint([0.9, 0.3, 0.2, 1.0]));
    let node = gltf.show(
        cube,
        if by_a_clip { json!({ "translation": [0, 4, 0] }) } else { json!({ "translation": place, "rotation": turn }) },
    );
    let channels = [
        gltf.channel(node, "translation", "STEP", &[0.0], &[place]),
        gltf.channel(node, "rotation", "STEP", &[0.0], &[turn]),
    ];
    gltf.clip("land", channels);
    gltf.model()
}

#[test]
fn shadows_lines_and_stereo_follow_the_pose() {
    let [mut moved, mut made] = [true, false].map(|by_a_clip| Studio::new(stack(by_a_clip), 160));
    for look in ["style=phong stereo.mode=anaglyph", "style=comic", "style=lines", "style=flat wireframe.show=true"] {
        let wanted = made.draw(look);
        let [posed, at_rest] =
            ["land", ""].map(|clip| share_differing(&moved.draw(&format!("{look} clip.name={clip}")), &wanted, 40));
        assert!(posed < 0.01 && at_rest > 0.02, "{look}: {posed} {at_rest}");
    }
}

#[test]
fn every_style_draws_a_pose_with_hair_and_spikes() {
    let mut studio = Studio::new(stack(true), 48);
    for row in TABLE.iter() {
        let look = format!("style={} hair.show=true hair.count=300 spikes.show=true spikes.spacing=0.4", row.name);
        let posed = studio.draw(&format!("{look} clip.name=land texture.kind=perlin"));
        assert!(share_differing(&posed, &studio.draw(&look), 16) > 0.03, "{}", row.name);
    }
}

#[test]
fn marks_travel_with_the_body() {
    let mut gltf = Gltf::new();
    let cube = gltf.cube(1.0, Facing::Out, paint([0.8, 0.8, 0.8, 1.0]));
    let node = gltf.show(cube, json!({}));
    let channel = gltf.channel(node, "translation", "LINEAR", &[0.0, 1.0], &[[0.0; 3], [1.0, 0.0, 0.0]]);
    gltf.clip("slide", [channel]);
    let mut studio = Studio::new(gltf.model(), 400);
    let looks = [
        "style=pencil pencil.grain=0 paper.strength=0",
        "style=hatch",
        "style=flat texture.kind=worley",
        "style=phong hair.show=true hair.lag=0 hair.count=3000 hair.width=12",
    ];
    for look in looks {
        let mut at = |time: f32| {
            let camera = "camera.ortho=true camera.azimuth=0 camera.elevation=0 light.azimuth=110 tone.ground=off";
            studio.draw(&format!("{look} {camera} clip.name=slide clip.frame_all=true time={time}"));
            let [mesh_x, half_width] = [studio.scene.mesh().positions[0].x, studio.scene.view(1.0).half_size.x];
            (studio.image(), mesh_x / half_width * 200.0)
        };
        let (first, start) = at(0.0);
        let pixels_a_second = (at(0.5).1 - start) * 2.0;
        let later = at(20.0 / pixels_a_second).0;
        let patch = |image: &RgbaImage, left: u32| imageops::crop_imm(image, left, 160, 80, 80).to_image();
        assert!(share_differing(&patch(&first, 120), &patch(&later, 140), 12) < 0.02, "{look}");
        assert!(share_differing(&patch(&first, 120), &patch(&first, 140), 12) > 0.03, "{look}");
    }
}

#[test]
fn a_boiling_line_is_drawn_afresh_at_its_rate() {
    let mut studio = Studio::new(bundled("bracket"), 200);
    for style in ["lines", "comic", "pencil", "watercolor", "hatch"] {
        let [first, same, next] =
            [0.0, 0.1, 0.125].map(|time| studio.draw(&format!("style={style} film.boil=8 time={time}")));
        assert!(first == same && share_differing(&first, &next, 8) > 0.003, "{style}");
    }
}

#[test]
fn a_posed_picture_has_no_seam_between_tiles() {
    let mut studio = Studio::new(bundled("rabbit-hop"), 200);
    let look = "style=pencil clip.name=Hop time=0.4 hair.show=true hair.count=2000 hair.length=0.1";
    let whole = studio.draw(look);
    studio.renderer.tile_side = 256;
    assert!(share_differing(&whole, &studio.draw(look), 24) < 0.002);
}
