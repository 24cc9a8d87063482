//! What is promised of tone in every medium.

use image::RgbaImage;
use serde_json::json;

use crate::geometry::Point;
use crate::testing::gltf::{Facing, Gltf, paint};
use crate::testing::{Studio, bundled, circle, cube, grid, share_differing};

const MEDIA: [&str; 9] =
    ["comic", "pencil", "watercolor", "hatch", "hatch-short", "stipple", "ink", "screentone", "clay"];
const FRONT: &str = "camera.azimuth=0 camera.elevation=0 camera.ortho=true";

/// A comic has flat shapes, and leaves small relief to its lines.
fn shaded_media() -> impl Iterator<Item = &'static str> {
    MEDIA.into_iter().filter(|&style| style != "comic")
}

/// The mean green, from 0 to 1, within `reach` pixels of where a point of the model is seen.
fn lightness_at(studio: &Studio, image: &RgbaImage, point: [f32; 3], reach: u32) -> f32 {
    let view = studio.scene.view(1.0);
    let seen = view.project(view.place(Point::from(point))).unwrap();
    let [x, y] = [seen.x, -seen.y].map(|share| ((share + 1.0) / 2.0 * image.width() as f32) as u32 - reach);
    let patch = image::imageops::crop_imm(image, x, y, 2 * reach, 2 * reach).to_image();
    patch.pixels().map(|pixel| f32::from(pixel[1]) / 255.0).sum::<f32>() / (4 * reach * reach) as f32
}

#[test]
fn a_cast_shadow_lands_away_from_the_light() {
    // The cube stands half as far in front of the card as the card is wide, so its shadow is as far to the side.
    let mut gltf = Gltf::new().with_card(0.0, paint([1.0; 4]));
    let block = gltf.cube(0.2, Facing::Out, paint([1.0; 4]));
    gltf.show(block, json!({ "translation": [0.0, 0.0, 0.6] }));
    let mut studio = Studio::new(gltf.model(), 300);
    for style in MEDIA {
        let mut beside = |azimuth: f32| {
            let image = studio.draw(&format!("style={style} {FRONT} light.azimuth={azimuth} light.elevation=0"));
            [-0.42, 0.42].map(|x| lightness_at(&studio, &image, [x, 0.0, -0.27], 14))
        };
        let [from_left, from_right] = [beside(-45.0), beside(45.0)];
        assert!(
            from_left[1] < from_left[0] - 0.05 && from_right[0] < from_right[1] - 0.05,
            "{style}: {from_left:?} {from_right:?}"
        );
    }
}

#[test]
fn the_ground_shadow_lies_at_the_foot_on_the_side_away_from_the_light() {
    let mut studio = Studio::new(cube(), 300);
    let level = -(1f32 / 3.0).sqrt();
    for style in MEDIA {
        let view = format!(
            "style={style} camera.azimuth=0 camera.elevation=50 camera.ortho=true camera.zoom=0.6 light.azimuth=-80"
        );
        let [with, without] = ["auto", "off"].map(|choice| studio.draw(&format!("{view} tone.ground={choice}")));
        let darkening = |point| lightness_at(&studio, &without, point, 4) - lightness_at(&studio, &with, point, 4);
        let [away, towards, far] = [[0.68, level, 0.1], [-0.75, level, 0.1], [0.0, level, 1.2]].map(darkening);
        assert!(away > 0.04 && towards < 0.01 && far < 0.005, "{style}: {away} {towards} {far}");
    }
}

#[test]
fn the_ground_shadow_fades_before_the_edge_and_shows_only_from_above_or_when_asked() {
    let mut studio = Studio::new(cube(), 160);
    let mut has_one = |look: &str| {
        let with = studio.draw(look);
        let without = studio.draw(&format!("{look} tone.ground=off"));
        assert!(
            with.enumerate_pixels()
                .all(|(x, y, pixel)| x % 159 != 0 && y % 159 != 0 || pixel == without.get_pixel(x, y)),
            "{look}"
        );
        with != without
    };
    for look in [
        "style=comic",
        "style=phong tone.ground=on",
        "style=comic transparent=true tone.ground=on",
        "camera.elevation=60",
    ] {
        assert!(has_one(look), "{look}");
    }
    for look in [
        "style=lines",
        "style=phong",
        "style=comic transparent=true",
        "camera.elevation=-25",
        "style=pencil classic=true",
    ] {
        assert!(!has_one(look), "{look}");
    }
}

#[test]
fn a_box_casts_a_polygon_and_land_and_what_hangs_cast_nothing() {
    let shadow = |model| {
        let mut studio = Studio::new(model, 300);
        let view = "style=comic camera.elevation=89 camera.azimuth=0 camera.ortho=true camera.zoom=0.6";
        let [with, without] = ["auto", "off"].map(|choice| studio.draw(&format!("{view} tone.ground={choice}")));
        let differing = with.enumerate_pixels().filter(|&(x, y, pixel)| pixel[1].abs_diff(without[(x, y)][1]) > 12);
        Vec::from_iter(differing.map(|(x, y, _)| [x, y]))
    };
    // From above, it fills its bounds into their far corner.
    let of_a_box = shadow(cube());
    let far = of_a_box.iter().fold([0; 2], |[x, y], pixel| [pixel[0].max(x), pixel[1].max(y)]);
    assert!(of_a_box.len() > 500 && of_a_box.iter().any(|[x, y]| far[0] - x + far[1] - y <= 3));
    assert!(shadow(grid(30, 30, |u, v| [v, 0.1 * circle(u)[0] * circle(v)[1], u])).is_empty());
    let hook =
        crate::testing::boxes(&[("tip", [0.0, 0.0, 0.0], [0.1, 1.0, 0.1]), ("arm", [0.0, 1.0, 0.0], [3.0, 1.5, 1.0])]);
    assert!(shadow(hook).is_empty());
}

#[test]
fn hills_that_all_face_the_light_get_a_shadow_side() {
    let hills = grid(80, 80, |u, v| [v, 0.07 * circle(2.0 * u)[0] * circle(2.0 * v)[1], u]);
    let mut studio = Studio::new(hills, 200);
    let [with, without] = ["", "comic.shadow_size=-1"]
        .map(|more| studio.draw(&format!("style=comic transparent=true camera.elevation=40 {more}")));
    let covered = with.pixels().filter(|pixel| pixel[3] > 0).count() as f32 / (200.0 * 200.0);
    let share = share_differing(&with, &without, 25) / covered;
    assert!((0.15..0.45).contains(&share), "{share}");
}

#[test]
fn a_photograph_loses_its_grain_and_keeps_its_lettering_and_clean_artwork_is_left_alone() {
    let drawn = |grain: u8, style: &str| {
        let mut random = fastrand::Rng::with_seed(1);
        let image = RgbaImage::from_fn(256, 256, |x, y| {
            let light = (y / 12) as u8 + random.u8(..=grain);
            if (126..130).contains(&x) { [20, 20, 20, 255] } else { [170 + light, 120 + light, 40 + light, 255] }.into()
        });
        let mut gltf = Gltf::new();
        let texture = gltf.texture(&image, json!({}));
        let card = gltf.with_card(0.0, json!({ "pbrMetallicRoughness": { "baseColorTexture": texture } }));
        let plain = "comic.extra_tones=0 comic.shadow_size=-1 form.brighten=0";
        Studio::new(card.model(), 400).draw(&format!("style={style} {FRONT} {plain}"))
    };
    let patch = |image: &RgbaImage| image::imageops::crop_imm(image, 60, 120, 100, 160).to_image();
    let photograph = drawn(16, "comic");
    let flat = RgbaImage::from_pixel(100, 160, photograph[(100, 200)]);
    assert!(share_differing(&patch(&photograph), &flat, 2) < 0.02 && photograph[(200, 200)][0] < 50);
    assert!(share_differing(&patch(&drawn(16, "flat")), &flat, 2) > 0.5);
    assert_eq!(share_differing(&patch(&drawn(0, "comic")), &patch(&drawn(0, "flat")), 1), 0.0);
}

#[test]
fn a_hollow_is_darker_than_a_bump() {
    let model = grid(120, 60, |u, v| {
        let [x, y] = [2.0 * u - 1.0, v - 0.5];
        let knob = |middle: f32| 0.22 * (-((x - middle).hypot(y) / 0.14).powi(4)).exp();
        [x, y, knob(0.45) - knob(-0.45)]
    });
    let mut studio = Studio::new(model, 400);
    for style in shaded_media() {
        // Both face the lamp squarely.
        let image = studio.draw(&format!("style={style} {FRONT} light.azimuth=0 light.elevation=0"));
        let [hollow, bump] = [-0.4, 0.4].map(|x| lightness_at(&studio, &image, [x, 0.0, 0.0], 9));
        assert!(hollow < bump - 0.04, "{style}: {hollow} {bump}");
    }
}

#[test]
fn a_fine_groove_shows_even_in_shadow() {
    let model = grid(200, 60, |u, v| {
        [u - 0.5, v - 0.5, 0.1 * circle(u / 2.0)[1] - 0.012 * (-((u - 0.5) / 0.012).powi(2)).exp()]
    });
    let mut studio = Studio::new(model, 400);
    for style in shaded_media() {
        let view = format!("style={style} {FRONT} light.azimuth=110 lines.ridges=false tone.occlusion=0");
        let [with, without] = [1, 0].map(|relief| studio.draw(&format!("{view} tone.relief={relief}")));
        let darkening =
            |y| lightness_at(&studio, &without, [0.0, y, 0.0], 2) - lightness_at(&studio, &with, [0.0, y, 0.0], 2);
        let mean = [-0.4, -0.2, 0.0, 0.2, 0.4].map(darkening).iter().sum::<f32>() / 5.0;
        assert!(mean > 0.04, "{style}: {mean}");
    }
}

#[test]
fn a_dark_material_is_a_mid_tone_with_light_lit_planes() {
    let mut gltf = Gltf::new().with_cube(1.0, Facing::Out, paint([0.01, 0.01, 0.02, 1.0]));
    let tag = gltf.cube(0.1, Facing::Out, paint([1.0; 4]));
    gltf.show(tag, json!({ "translation": [0.0, -1.05, 0.0] }));
    let mut studio = Studio::new(gltf.model(), 300);
    for style in ["pencil", "hatch"] {
        let image = studio.draw(&format!("style={style} camera.elevation=35"));
        let [top, side] = [[0.0, 0.57, 0.0], [0.55, 0.0, 0.0]].map(|point| lightness_at(&studio, &image, point, 14));
        assert!(top > 0.75 && (0.35..top - 0.1).contains(&side), "{style}: {top} {side}");
    }
}

#[test]
fn only_a_shiny_material_has_a_highlight() {
    for (model, is_shiny) in [("sphere", false), ("teapot", true)] {
        let mut studio = Studio::new(bundled(model), 200);
        assert_eq!(studio.draw("style=comic") != studio.draw("style=comic comic.highlight=0"), is_shiny, "{model}");
    }
}

#[test]
fn a_bare_model_is_ivory_unless_it_is_given_a_colour() {
    let mut studio = Studio::new(cube(), 100);
    for style in ["comic", "watercolor"] {
        let [r, g, b, _] = studio.draw(&format!("style={style} {FRONT}")).get_pixel(50, 50).0;
        assert!(r > g && g > b && r - b < 80, "{style}: {r} {g} {b}");
        let [r, _, b, _] = studio.draw(&format!("style={style} {FRONT} surface.colour=#3050ff")).get_pixel(50, 50).0;
        assert!(b > r + 60, "{style}");
    }
}

#[test]
fn by_default_the_model_fills_86_percent_and_only_it_is_opaque() {
    let mut studio = Studio::new(bundled("teapot"), 300);
    let flat = studio.draw("style=flat transparent=true");
    let columns = || flat.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 127).map(|(x, ..)| x);
    assert_eq!([columns().min(), columns().max()], [Some(21), Some(278)]);
    let near = image::imageops::blur(&flat, 2.0);
    for style in MEDIA {
        let image = studio.draw(&format!("style={style} transparent=true"));
        let wrong = near
            .pixels()
            .zip(image.pixels())
            .filter(|(near, pixel)| near[3] % 255 == 0 && near[3].abs_diff(pixel[3]) > 8);
        assert!(wrong.count() < 20, "{style}");
    }
}

#[test]
fn screentone_repeats_in_whole_pixels_at_any_size() {
    let mut studio = Studio::new(cube(), 1);
    for side in [333, 500, 911] {
        studio.size = crate::gpu::Size::new(side, side);
        let image = studio.draw(&format!("style=screentone {FRONT} light.azimuth=100"));
        let patch = |shift: u32| image::imageops::crop_imm(&image, side / 3 + shift, side / 3, 60, 60).to_image();
        assert!(patch(0) != patch(1) && (2..12).any(|period| patch(0) == patch(period)), "{side}");
    }
}

#[test]
fn a_small_turn_changes_little_of_any_medium() {
    let mut studio = Studio::new(bundled("rabbit"), 240);
    for style in MEDIA {
        let [first, second] = [0.0, 0.2]
            .map(|turn| image::imageops::blur(&studio.draw(&format!("style={style} camera.turn=0,{turn},0")), 1.0));
        let share = share_differing(&first, &second, 24);
        assert!(share < 0.006, "{style}: {share}");
    }
}

#[test]
fn fur_leaves_a_painted_eye_clear() {
    let face = RgbaImage::from_fn(256, 256, |x, y| {
        if (x as f32 - 127.5).hypot(y as f32 - 127.5) < 10.0 { [0, 0, 0, 255] } else { [255; 4] }.into()
    });
    let mut gltf = Gltf::new();
    let texture = gltf.texture(&face, json!({}));
    let mut studio = Studio::new(
        gltf.with_card(0.0, json!({ "pbrMetallicRoughness": { "baseColorTexture": texture } })).model(),
        300,
    );
    let [spared, covered] = [true, false].map(|spare| {
        let image = studio.draw(&format!(
            "style=flat {FRONT} hair.show=true hair.length=0.12 hair.count=20000 hair.spare_eyes={spare}"
        ));
        lightness_at(&studio, &image, [0.0; 3], 4)
    });
    assert!(spared < 0.05 && covered > 0.3, "{spared} {covered}");
}
