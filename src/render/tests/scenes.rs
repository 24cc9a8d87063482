//! Alpha, glass, maps and sides, as they reach the picture.

use image::RgbaImage;
use nalgebra::Vector3;
use serde_json::{Value, json};

use crate::styles::TABLE;
use crate::testing::gltf::{Facing, Gltf, SQUARE_UVS, paint, room, with};
use crate::testing::{Studio, share_differing};

const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];
const BLUE: [f32; 4] = [0.0, 0.0, 1.0, 1.0];
const WHITE: [f32; 4] = [1.0; 4];

/// The bounding sphere then fills the picture exactly.
const FRONT: &str = "camera.azimuth=0 camera.elevation=0 camera.ortho=true camera.tight=false";

struct Shot {
    studio: Studio,
    image: RgbaImage,
}

impl Shot {
    fn of(gltf: &Gltf, assignments: &str) -> Self {
        let mut studio = Studio::new(gltf.model(), 128);
        let image = studio.draw(&format!("{FRONT} style=flat background=#000000 {assignments}"));
        Self { studio, image }
    }

    /// The colour over a place in the file.
    fn at(&self, x: f64, y: f64) -> [u8; 3] {
        let normalising = self.studio.scene.model.normalising;
        let place = (Vector3::new(x, y, 0.0) - normalising.centre) / normalising.radius;
        let [column, row] =
            [place.x, -place.y].map(|share| ((share + 1.0) / 2.0 * f64::from(self.image.width())) as u32);
        *self.image.get_pixel(column, row).0.first_chunk().unwrap()
    }

    #[track_caller]
    fn assert_at(&self, x: f64, y: f64, wanted: [u8; 3]) {
        let found = self.at(x, y);
        assert!((0..3).all(|channel| found[channel].abs_diff(wanted[channel]) <= 3), "{found:?}, not {wanted:?}");
    }
}

fn halves(left: [u8; 4], right: [u8; 4]) -> RgbaImage {
    RgbaImage::from_fn(16, 16, |x, _| if x < 8 { left } else { right }.into())
}

/// A card with one texture, which `material` puts in its place.
fn card_with(image: &RgbaImage, sampler: Value, material: impl FnOnce(Value) -> Value) -> Gltf {
    let mut gltf = Gltf::new();
    let texture = gltf.texture(image, sampler);
    gltf.with_card(0.0, material(texture))
}

fn textured(texture: Value) -> Value {
    json!({ "pbrMetallicRoughness": { "baseColorTexture": texture } })
}

fn veil(colour: [f32; 4], alpha: f32) -> Value {
    with(paint([colour[0], colour[1], colour[2], alpha]), json!({ "alphaMode": "BLEND" }))
}

fn glass(colour: [f32; 4]) -> Value {
    json!({
        "pbrMetallicRoughness": { "baseColorFactor": colour, "metallicFactor": 0, "roughnessFactor": 0 },
        "extensions": { "KHR_materials_transmission": { "transmissionFactor": 1 } },
    })
}

/// Every style draws the two differently.
#[track_caller]
fn assert_shows_in_every_style(without: &Gltf, with: &Gltf, except: &[&str]) {
    let mut studio = Studio::new(without.model(), 96);
    let styles = || TABLE.iter().map(|row| row.name).filter(|name| !except.contains(name));
    // The card is then half lit, and can get lighter or darker.
    let draw_all = |studio: &mut Studio| {
        styles().map(|name| studio.draw(&format!("style={name} light.elevation=50"))).collect::<Vec<_>>()
    };
    let before = draw_all(&mut studio);
    studio.scene.replace_model(with.model());
    let shares =
        draw_all(&mut studio).into_iter().zip(before).map(|(after, before)| share_differing(&before, &after, 8));
    let blind: Vec<_> = styles().zip(shares).filter(|(_, share)| *share < 0.005).collect();
    assert!(blind.is_empty(), "{blind:?}");
}

#[test]
fn each_alpha_mode_is_drawn_as_it_says() {
    let shot = |mode: Value| {
        let image = halves([255, 255, 255, 51], [255, 255, 255, 153]);
        Shot::of(&card_with(&image, json!({}), |texture| with(textured(texture), mode)), "")
    };
    for (mode, wanted) in [
        (json!({}), [255, 255]),
        (json!({ "alphaMode": "MASK" }), [0, 255]),
        (json!({ "alphaMode": "MASK", "alphaCutoff": 0.1 }), [255, 255]),
        (json!({ "alphaMode": "BLEND" }), [51, 153]),
    ] {
        let shot = shot(mode);
        shot.assert_at(-0.5, 0.0, [wanted[0]; 3]);
        shot.assert_at(0.5, 0.0, [wanted[1]; 3]);
    }
}

#[test]
fn the_alpha_of_vertices_blends() {
    let mut gltf = Gltf::new();
    let mut card = gltf.card(0.0, veil(WHITE, 1.0));
    card["attributes"]["COLOR_0"] = gltf.floats(&[[1.0, 1.0, 1.0, 0.4]; 4]).into();
    gltf.show(card, json!({}));
    Shot::of(&gltf, "").assert_at(0.0, 0.0, [102; 3]);
}

#[test]
fn translucent_layers_are_drawn_in_order_of_depth_and_not_of_the_file() {
    let layers = [(0.5, veil(RED, 0.5)), (0.0, veil(GREEN, 0.5)), (-0.5, veil(BLUE, 0.5))];
    for order in [[0, 1, 2], [2, 1, 0], [1, 0, 2]] {
        let gltf =
            order.iter().fold(Gltf::new(), |gltf, &layer| gltf.with_card(layers[layer].0, layers[layer].1.clone()));
        Shot::of(&gltf, "").assert_at(0.3, 0.1, [128, 64, 32]);
    }
}

#[test]
fn what_is_inside_glass_shows_in_every_style() {
    let boxed = |gltf: Gltf| gltf.with_cube(1.0, Facing::Out, glass(WHITE));
    let full = boxed(Gltf::new().with_cube(0.5, Facing::Out, paint(RED)));
    let [red, green, _] = Shot::of(&full, "").at(0.0, 0.1);
    assert!(red > 200 && green < 90, "{red} {green}");
    assert_shows_in_every_style(&boxed(Gltf::new()), &full, &[]);
}

#[test]
fn a_hole_in_a_mask_shows_in_every_style() {
    let card = |alpha: u8| {
        let image = halves([200, 60, 60, alpha], [200, 60, 60, 255]);
        card_with(&image, json!({}), |texture| with(textured(texture), json!({ "alphaMode": "MASK" })))
    };
    assert_shows_in_every_style(&card(255), &card(0), &[]);
}

#[test]
fn samplers_repeat_clamp_and_mirror() {
    let image = halves([255, 0, 0, 255], [0, 255, 0, 255]);
    let twice =
        |texture| textured(with(texture, json!({ "extensions": { "KHR_texture_transform": { "scale": [2, 1] } } })));
    let [red, green] = [[255, 0, 0], [0, 255, 0]];
    for (wrap, third, fourth) in [(10497, red, green), (33071, green, green), (33648, green, red)] {
        let shot = Shot::of(&card_with(&image, json!({ "wrapS": wrap }), twice), "");
        shot.assert_at(0.25, 0.0, third);
        shot.assert_at(0.75, 0.0, fourth);
    }
}

#[test]
fn a_nearest_sampler_keeps_texels_square() {
    let image = RgbaImage::from_fn(2, 1, |x, _| [255 * x as u8, 0, 0, 255].into());
    let red_near_the_middle =
        |filter| Shot::of(&card_with(&image, json!({ "magFilter": filter }), textured), "").at(0.1, 0.0)[0];
    assert!(red_near_the_middle(9728) == 255 && red_near_the_middle(9729) < 180);
}

#[test]
fn emission_shows_in_every_style() {
    let dark = || paint([0.02, 0.02, 0.02, 1.0]);
    let image = halves([255, 128, 0, 255], [0, 0, 0, 255]);
    let glowing = card_with(&image, json!({}), |texture| {
        with(dark(), json!({ "emissiveFactor": [1, 1, 1], "emissiveTexture": texture }))
    });
    let shot = Shot::of(&glowing, "style=phong light.azimuth=180");
    assert!(shot.at(-0.5, 0.0)[0] > 240 && shot.at(0.5, 0.0)[0] < 40);
    // `lines` draws no colour of the model's.
    assert_shows_in_every_style(&Gltf::new().with_card(0.0, dark()), &glowing, &["lines"]);
}

#[test]
fn a_normal_map_turns_the_surface_with_green_up() {
    let tilted = |left, right| {
        card_with(&halves(left, right), json!({}), |texture| with(paint(WHITE), json!({ "normalTexture": texture })))
    };
    let sideways = Shot::of(
        &tilted([37, 128, 218, 255], [218, 128, 218, 255]),
        "style=diffuse light.azimuth=60 light.elevation=0",
    );
    assert!(sideways.at(0.5, 0.0)[0] > sideways.at(-0.5, 0.0)[0].saturating_add(100));
    let upright = Shot::of(
        &tilted([128, 37, 218, 255], [128, 218, 218, 255]),
        "style=diffuse light.azimuth=0 light.elevation=60",
    );
    assert!(upright.at(0.5, 0.0)[0] > upright.at(-0.5, 0.0)[0].saturating_add(100));
}

#[test]
fn a_normal_map_shows_in_every_style_that_has_light() {
    let grey = || paint([0.4, 0.4, 0.4, 1.0]);
    // Far enough down and up to cross into another band of light.
    let image = halves([128, 37, 218, 255], [128, 218, 218, 255]);
    let bent = card_with(&image, json!({}), |texture| with(grey(), json!({ "normalTexture": texture })));
    assert_shows_in_every_style(&Gltf::new().with_card(0.0, grey()), &bent, &["flat", "lines"]);
}

#[test]
fn the_glass_style_shows_what_is_inside_a_thick_glass() {
    // Seen from behind, this pane is a back face in front of the contents, as the inner wall of a vase is.
    let jar = |gltf: Gltf| gltf.with_cube(1.0, Facing::Out, glass(WHITE)).with_card(-0.8, glass(WHITE));
    let contents = [Gltf::new(), Gltf::new().with_cube(0.5, Facing::Out, paint(RED))];
    let [empty, full] = contents.map(|gltf| Shot::of(&jar(gltf), "style=glass camera.azimuth=180").image);
    assert!(share_differing(&empty, &full, 4) > 0.02);
}

#[test]
fn an_occlusion_map_darkens_on_its_own_uv_set() {
    let mut gltf = Gltf::new();
    let texture = with(gltf.texture(&halves([0, 0, 0, 255], [255; 4]), json!({})), json!({ "texCoord": 1 }));
    let base = gltf.texture(&halves([255; 4], [255; 4]), json!({}));
    let mut card = gltf.card(0.0, with(textured(base), json!({ "occlusionTexture": texture })));
    card["attributes"]["TEXCOORD_1"] = gltf.floats(&SQUARE_UVS.map(|[u, v]| [1.0 - u, v])).into();
    gltf.show(card, json!({}));
    for style in ["phong", "comic", "toon"] {
        let shot = Shot::of(&gltf, &format!("style={style}"));
        assert!(shot.at(-0.5, 0.0)[0] > shot.at(0.5, 0.0)[0].saturating_add(15), "{style}");
    }
}

#[test]
fn a_room_is_seen_into_in_every_style() {
    let shot = Shot::of(&room(), "");
    shot.assert_at(0.0, 0.1, [255, 0, 0]);
    shot.assert_at(0.8, 0.1, [0, 0, 255]);
    Shot::of(&room(), "surface.backs=show").assert_at(0.0, 0.1, [0, 0, 255]);
    assert_shows_in_every_style(&Gltf::new().with_cube(1.0, Facing::In, paint(BLUE)), &room(), &[]);
}

#[test]
fn an_outline_shell_stays_behind_what_it_outlines() {
    let shot =
        Shot::of(&Gltf::new().with_cube(1.0, Facing::In, paint(GREEN)).with_cube(0.9, Facing::Out, paint(RED)), "");
    shot.assert_at(0.0, 0.1, [255, 0, 0]);
    shot.assert_at(0.95, 0.1, [0, 255, 0]);
}

#[test]
fn a_lone_single_sided_card_is_seen_from_behind_unless_backs_are_hidden() {
    let card = Gltf::new().with_card(0.0, paint(RED));
    Shot::of(&card, "camera.azimuth=180").assert_at(0.0, 0.1, [255, 0, 0]);
    Shot::of(&card, "camera.azimuth=180 surface.backs=hide").assert_at(0.0, 0.1, [0, 0, 0]);
}

#[test]
fn each_side_of_a_doubled_face_has_its_own_material() {
    let mut gltf = Gltf::new().with_card(0.0, paint(RED));
    let back = gltf.card(0.0, paint(GREEN));
    gltf.show(back, json!({ "rotation": [0, 1, 0, 0] }));
    Shot::of(&gltf, "").assert_at(0.3, 0.1, [255, 0, 0]);
    Shot::of(&gltf, "camera.azimuth=180").assert_at(0.3, 0.1, [0, 255, 0]);
}
