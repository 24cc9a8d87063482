//! Points of the published methods that are not bands of light, read back from the picture.

use image::{Rgba, RgbaImage};

use crate::mesh::Model;
use crate::mesh::analysis::cut_mesh::{CutMesh, Cuts};
use crate::scene::Action;
use crate::testing::{
    self, FILLING_SPHERE, Studio, bundled, circle, cube, grid, settings, share_differing, sphere_pixels,
};

fn share_of(image: &RgbaImage, is_wanted: impl Fn(&Rgba<u8>) -> bool) -> f32 {
    image.pixels().filter(|pixel| is_wanted(pixel)).count() as f32 / image.pixels().len() as f32
}

fn is_black(pixel: &Rgba<u8>) -> bool {
    pixel.0 == [0, 0, 0, 255]
}

#[test]
fn a_flat_face_at_a_grazing_angle_is_no_edge() {
    let mut studio = Studio::new(cube(), 720);
    for [style, key] in [["toon", "toon.spare_slopes"], ["cel-depth", "cel.spare_slopes"]] {
        let mut ink = |spares| {
            share_of(&studio.draw(&format!("style={style} aa=1 camera.elevation=13 {key}={spares}")), is_black)
        };
        let [spared, published] = [true, false].map(&mut ink);
        assert!((0.005..0.015).contains(&spared) && published > 1.5 * spared, "{style}: {spared} {published}");
    }
}

/// An open tube of twelve sides, whose faces meet at 150°.
fn prism() -> Model {
    grid(12, 1, |u, v| [circle(u)[0], 2.0 * v, circle(u)[1]])
}

#[test]
fn the_crease_angle_splits_computed_normals_and_not_given_ones() {
    let vertex_count = |model, angle: u32| {
        let mut scene = testing::scene(model, &format!("style=phong lines.crease_angle={angle}"));
        scene.prepare(&Default::default()).unwrap();
        let normals = scene
            .model
            .mesh
            .vertices
            .iter()
            .map(|vertex| (vertex.position.coords.map(f32::to_bits), vertex.normal.map(f32::to_bits)));
        normals.collect::<std::collections::HashSet<_>>().len()
    };
    assert_eq!([135, 149, 150].map(|angle| vertex_count(prism(), angle)), [24, 24, 48]);
    assert_eq!([90, 89].map(|angle| vertex_count(cube(), angle)), [24, 8]);
    assert_eq!(vertex_count(bundled("bracket"), 30), vertex_count(bundled("bracket"), 135));
}

#[test]
fn the_hatching_field_stops_at_the_crease_angle() {
    // How many nodes the field has, and whether any patch reaches into another.
    let analysis = |angle: u32| {
        let mut scene = testing::scene(prism(), &format!("style=hatch lines.crease_angle={angle}"));
        scene.prepare(&Default::default()).unwrap();
        let mesh = &scene.model.mesh;
        let cut_mesh = CutMesh::new(mesh, Cuts::ShadingAndFolds);
        let hatching = mesh.hatching(0.2, &Default::default());
        (cut_mesh.places.len(), hatching.vertices.iter().any(|vertex| vertex.other_share > 0.0))
    };
    assert_eq!([135, 150].map(analysis), [(24, true), (48, false)]);
}

#[test]
fn the_red_marks_stand_on_vertices_and_follow_the_greater_curvature() {
    let tube = || grid(24, 8, |u, v| [circle(u)[0], 3.0 * v, circle(u)[1]]);
    let mut studio = Studio::new(tube(), 720);
    let is_red = |pixel: &Rgba<u8>| pixel[0] > 150 && pixel[1] < 120;
    for smoothed in [false, true] {
        let view = format!("{FILLING_SPHERE} style=flat surface.colour=#ffffff camera.azimuth=0 camera.elevation=0");
        let image =
            studio.draw(&format!("{view} overlay.directions=true overlay.smoothed={smoothed} overlay.length=0.1"));
        let rings: Vec<f32> = studio.scene.model.mesh.positions.iter().map(|point| 360.0 * (1.0 - point.y)).collect();
        let rows: Vec<f32> =
            image.enumerate_pixels().filter(|(.., pixel)| is_red(pixel)).map(|(_, y, _)| y as f32 + 0.5).collect();
        assert!(
            rows.len() > 500 && rows.iter().all(|row| rings.iter().any(|ring| (ring - row).abs() < 2.0)),
            "{smoothed}: {}",
            rows.len()
        );
    }
}

#[test]
fn wavering_moves_strokes_and_keeps_the_tone() {
    let mut studio = Studio::new(bundled("sphere"), 360);
    let [straight, wavy] = [0, 1].map(|waver| studio.draw(&format!("style=hatch hatch.waver={waver}")));
    let tone = |image: &RgbaImage| image.pixels().map(|pixel| f32::from(pixel[0])).sum::<f32>();
    assert!(share_differing(&straight, &wavy, 20) > 0.05 && (tone(&wavy) / tone(&straight) - 1.0).abs() < 0.02);
}

#[test]
fn classic_cutout_is_the_unlit_texel_with_the_red_cut_away() {
    let mut studio = Studio::new(bundled("lantern"), 256);
    let [flat, cut] =
        ["flat", "cutout"].map(|style| studio.draw(&format!("style={style} classic=true aa=1 transparent=true")));
    let pairs = || flat.pixels().zip(cut.pixels());
    let kept: Vec<_> = pairs().filter(|(flat, _)| flat[3] == 255 && flat[0] < 250).collect();
    assert!(kept.len() > 20_000 && kept.iter().all(|(flat, cut)| flat == cut));
    assert!(pairs().filter(|(flat, cut)| flat[0] == 255 && cut[3] == 0).count() > 500);
}

#[test]
fn a_classic_ramp_is_the_output_colour() {
    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    image::RgbImage::from_pixel(32, 1, [10, 200, 90].into()).save(file.path()).unwrap();
    let ramp =
        format!("{FILLING_SPHERE} style=cel classic=true surface.colour=#804020 cel.ramp={}", file.path().display());
    let image = Studio::new(bundled("sphere"), 32).draw(&ramp);
    assert_eq!(image.get_pixel(16, 16).0, [10, 200, 90, 255]);
}

#[test]
fn unlit_hair_has_an_ambient_of_0_32() {
    let card = testing::obj("v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4");
    let hair =
        "hair.show=true hair.soft=false hair.count=20000 hair.width=20 hair.direction=1,0,0 surface.colour=#ffffff";
    let image = Studio::new(card, 128)
        .draw(&format!("style=phong {hair} camera.azimuth=0 light.azimuth=180 light.elevation=0"));
    assert!(image.get_pixel(64, 64)[0].abs_diff((0.32f32 * 255.0).round() as u8) <= 1, "{:?}", image.get_pixel(64, 64));
}

#[test]
fn c_leaves_only_the_edges_in_classic() {
    let mut studio = Studio::new(cube(), 360);
    let mut cover = |assignments: &str| {
        studio.scene.settings = settings(&format!("style=phong transparent=true wireframe.width=3 {assignments}"));
        studio.scene.apply(&Action::Toggle { key: "wireframe.show", label: "" }, 1.0).unwrap();
        share_of(&studio.image(), |pixel| pixel[3] > 128)
    };
    let [filled, bare, spiked] = ["", "classic=true", "classic=true spikes.show=true"].map(&mut cover);
    assert!(
        filled > 0.4 && (0.02..0.08).contains(&bare) && (1.3 * bare..0.2).contains(&spiked),
        "{filled} {bare} {spiked}"
    );
}

#[test]
fn with_no_highlight_keys_3_to_5_and_0_are_equally_bright() {
    let mut studio = Studio::new(bundled("sphere"), 64);
    let [ambient, rest @ ..] =
        ["ambient", "blinn", "phong", "fixed"].map(|style| studio.draw(&format!("style={style} lighting.specular=0")));
    assert!(rest.iter().all(|image| share_differing(&ambient, image, 3) == 0.0));
}

#[test]
fn classic_pencil_strokes_turn_with_the_model() {
    let mut studio = Studio::new(bundled("sphere"), 400);
    // With the light at the eye, a sphere that is rolled differs only in its strokes.
    let mut draw = |roll: u32| {
        let view = format!("{FILLING_SPHERE} light.azimuth=0 light.elevation=0 paper.strength=0 camera.roll={roll}");
        studio.draw(&format!("style=pencil classic=true pencil.outline_width=0 {view}"))
    };
    let [upright, rolled] = [0, 180].map(&mut draw);
    let turned_back = image::imageops::rotate180(&rolled);
    let [with_model, with_paper] = [&turned_back, &rolled].map(|image| share_differing(&upright, image, 10));
    assert!(with_model < 0.02 && with_paper > 0.1, "{with_model} {with_paper}");
}

#[test]
fn classic_styles_use_benda_s_detector() {
    let mut studio = Studio::new(bundled("bracket"), 200);
    for (style, key) in [("cel-edge", "cel.detector"), ("cel-depth", "cel.detector"), ("pencil", "pencil.detector")] {
        let classic = studio.draw(&format!("style={style} classic=true"));
        let mut with = |detector: &str| {
            studio.scene.settings = settings(&format!("style={style} classic=true light.elevation=45")).in_effect();
            studio.scene.settings.common.general.classic = false;
            studio.scene.settings.set(key, detector).unwrap();
            studio.image()
        };
        assert!(classic == with("opposite") && classic != with("sobel"), "{style}");
    }
}

#[test]
fn classic_watercolour_leaves_a_grey_model_grey() {
    let mut studio = Studio::new(bundled("sphere"), 128);
    let mut bluest = |classic: bool| {
        let image = studio.draw(&format!(
            "{FILLING_SPHERE} style=watercolor classic={classic} surface.colour=#a0a0a0 background=#ffffff"
        ));
        sphere_pixels(&image).map(|(_, [red, _, blue, _])| i32::from(blue) - i32::from(red)).max().unwrap()
    };
    assert!(bluest(true) < 6 && bluest(false) > 40);
}
