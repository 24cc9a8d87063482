use std::process::Command;

use image::RgbaImage;
use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::artwork::{Path, Step};
use crate::export::tests::exported;
use crate::export::{Content, OutputFormat};
use crate::gpu::Size;
use crate::lines::{Vec2, polyline};
use crate::testing::gltf::{Facing, Gltf, paint};
use crate::testing::{self, Studio, any_faceted_solid, any_view, bundled, circle, cube, scene, share_differing};

/// The file as librsvg or Poppler draws it, at the studio's size.
fn printed(studio: &Studio, format: OutputFormat) -> RgbaImage {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, exported(studio, format, Content::Still)).unwrap();
    let Size { width, height } = studio.size;
    let words = match format {
        OutputFormat::Svg => format!("rsvg-convert -w {width} -h {height}"),
        _ => format!("pdftoppm -png -scale-to-x {width} -scale-to-y {height}"),
    };
    let mut words = words.split(' ');
    let output = Command::new(words.next().unwrap()).args(words).arg(file.path()).output().expect("it is installed");
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    image::load_from_memory(&output.stdout).unwrap().into_rgba8()
}

/// The share of the ink in each that has some within a pixel in the other; the lower of the two.
fn agreement(a: &RgbaImage, b: &RgbaImage) -> f32 {
    let share = |a: &RgbaImage, b: &RgbaImage| {
        let is_inked = |x: u32, y: u32| b.get_pixel_checked(x, y).is_some_and(|pixel| pixel[1] < 220);
        let is_matched =
            |x: u32, y: u32| (0..9).any(|n| is_inked((x + n % 3).wrapping_sub(1), (y + n / 3).wrapping_sub(1)));
        let ink: Vec<bool> =
            a.enumerate_pixels().filter(|(.., pixel)| pixel[1] < 150).map(|(x, y, _)| is_matched(x, y)).collect();
        assert!(ink.len() > 200);
        ink.iter().filter(|&&is_matched| is_matched).count() as f32 / ink.len() as f32
    };
    share(a, b).min(share(b, a))
}

fn artwork(scene: &Scene) -> Artwork {
    testing::with_painter(|painter| draw(painter, scene, 1.0, StrokeForm::Pen).unwrap())
}

fn paths(scene: &Scene, name: &str) -> Vec<Path> {
    let layers = artwork(scene).layers.into_iter().filter(|layer| name.is_empty() || layer.name == name);
    layers.flat_map(|layer| layer.shapes).flat_map(|shape| shape.paths).collect()
}

fn flattened(path: &Path) -> Vec<Vec2> {
    let mut spots = vec![path.start];
    for step in &path.steps {
        let from = spots[spots.len() - 1];
        match *step {
            Step::Line(end) => spots.push(end),
            Step::Curve([a, b, end]) => {
                spots.extend((1..=64).map(|n| polyline::bezier([from, a, b, end], n as f32 / 64.0)))
            }
        }
    }
    spots
}

#[test]
fn a_cube_is_exactly_its_nine_visible_edges() {
    // The second view puts far edges exactly behind near ones and behind diagonals.
    for camera in
        ["", "camera.ortho=true camera.azimuth=45 camera.elevation=35.26439", "camera.azimuth=200 camera.elevation=-40"]
    {
        let scene = scene(cube(), &format!("style=lines {camera}"));
        let view = scene.view(1.0);
        let corners: Vec<_> =
            scene.model.mesh.positions.iter().map(|&point| view.project(view.place(point)).unwrap()).collect();
        let is_corner = |spot: Vec2| {
            corners.iter().any(|corner| (360.0 * corner.x - spot.x).hypot(360.0 * corner.y - spot.y) < 0.05)
        };
        let all = paths(&scene, "");
        assert!(all.len() <= 3 && all.iter().flat_map(flattened).all(is_corner), "{camera}: {all:?}");
        assert_eq!(all.iter().map(|path| path.steps.len()).sum::<usize>(), 9, "{camera}");
    }
}

#[test]
fn hidden_lines_are_a_pattern_or_real_dashes() {
    let mut studio = Studio::new(cube(), 720);
    let picture = studio.draw("style=lines lines.hidden=true");
    assert_eq!(paths(&studio.scene, "hidden").iter().map(|path| path.steps.len()).sum::<usize>(), 3);
    assert!(agreement(&picture, &printed(&studio, OutputFormat::Svg)) > 0.9);
    studio.scene.settings.vector.real_dashes = true;
    let text = String::from_utf8(exported(&studio, OutputFormat::Svg, Content::Still)).unwrap();
    assert!(!text.contains("dasharray") && paths(&studio.scene, "hidden").len() > 80);
    assert!(agreement(&picture, &printed(&studio, OutputFormat::Svg)) > 0.995);
}

#[test]
fn a_circle_is_one_closed_path_of_a_few_curves() {
    let tube = testing::grid(96, 1, |u, v| [circle(u)[0], 0.2 * v, circle(u)[1]]);
    let found = paths(&scene(tube, "style=lines camera.elevation=90 camera.ortho=true"), "");
    let [ring] = &found[..] else { panic!("{} paths", found.len()) };
    let radii: Vec<f32> = flattened(ring).iter().map(Vec2::norm).collect();
    assert!(
        ring.is_closed && ring.steps.len() <= 24 && radii.iter().all(|radius| (radius - radii[0]).abs() < 0.3),
        "{ring:?}"
    );
}

#[test]
fn the_pen_travels_less_than_it_draws() {
    for style in ["lines", "hatch"] {
        let all = paths(&scene(bundled("bracket"), &format!("style={style}")), "");
        let drawn: f32 = all.iter().map(|path| polyline::length(flattened(path).into_iter())).sum();
        let lifted: f32 = all.windows(2).map(|pair| (pair[1].start - pair[0].end()).norm()).sum();
        assert!(lifted < 0.5 * drawn, "{style}: {lifted} to {drawn}");
    }
}

#[test]
fn svg_and_pdf_show_the_screen_s_lines_through_cut_outs_and_from_inside() {
    let mut fence = Gltf::new().with_cube(0.6, Facing::Out, paint([1.0; 4]));
    let bars = RgbaImage::from_fn(64, 64, |x, _| [99, 99, 99, if x % 16 < 8 { 255 } else { 0 }].into());
    let texture = fence.texture(&bars, json!({}));
    let fence =
        fence.with_card(0.9, json!({ "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": texture } }));
    let inside = "camera.fly=true camera.azimuth=0 camera.elevation=0 camera.pan=0,0,3.8 camera.fov=100";
    let mut studio = Studio::new(cube(), 720);
    for (model, camera) in [(bundled("bracket"), ""), (bundled("rabbit"), ""), (fence.model(), ""), (cube(), inside)] {
        studio.scene.replace_model(model);
        let picture = studio.draw(&format!("style=lines {camera}"));
        for format in [OutputFormat::Svg, OutputFormat::Pdf] {
            let share = agreement(&picture, &printed(&studio, format));
            assert!(share > 0.99, "{} as {format:?}: {share}", studio.scene.model.name);
        }
        studio.scene.settings.vector.strokes = StrokeForm::Brush;
        let share = share_differing(&picture, &printed(&studio, OutputFormat::Svg), 80);
        assert!(share < 0.0005, "{} by brush: {share}", studio.scene.model.name);
    }
}

#[test]
fn vector_comic_has_the_picture_s_colours_in_layers() {
    let mut studio = Studio::new(cube(), 360);
    for model in ["teapot", "rabbit"] {
        studio.scene.replace_model(bundled(model));
        let picture = studio.draw("style=comic");
        let artwork = artwork(&studio.scene);
        let names: Vec<&str> = artwork.layers.iter().map(|layer| layer.name).collect();
        assert!(
            names.starts_with(&["ground", "colours", "shadows", "lights", "silhouettes"])
                && artwork.layers[1].shapes.len() < 20
        );
        for format in [OutputFormat::Svg, OutputFormat::Pdf] {
            let share = share_differing(&picture, &printed(&studio, format), 40);
            assert!(share < 0.055, "{model} as {format:?}: {share}");
        }
    }
}

#[test]
fn a_pdf_holds_the_picture_where_shapes_cannot() {
    let mut studio = Studio::new(bundled("teapot"), 400);
    // Poppler resamples a picture, even at its own size.
    let soft = |image: &RgbaImage| image::imageops::blur(image, 3.0);
    for (look, is_picture) in
        [("style=watercolor", true), ("style=comic hair.show=true hair.count=900", true), ("style=ink", false)]
    {
        let picture = studio.draw(look);
        let bytes = exported(&studio, OutputFormat::Pdf, Content::Still);
        assert_eq!(memchr::memmem::find(&bytes, b"/Subtype /Image").is_some(), is_picture, "{look}");
        assert!(
            !is_picture || share_differing(&soft(&picture), &soft(&printed(&studio, OutputFormat::Pdf)), 32) < 0.005,
            "{look}"
        );
    }
    studio.draw("style=flat transparent=true background=#000000");
    assert_eq!(printed(&studio, OutputFormat::Pdf).get_pixel(1, 1).0, [255; 4]);
}

#[test]
fn vector_hatching_is_as_dark_as_the_picture_everywhere() {
    let mut studio = Studio::new(bundled("rabbit"), 720);
    let soft = |image: &RgbaImage| image::imageops::fast_blur(image, 6.0);
    let ink = |image: &RgbaImage| image.pixels().map(|pixel| f64::from(255 - pixel[1])).sum::<f64>();
    for (style, format) in [("hatch", OutputFormat::Pdf), ("stipple", OutputFormat::Pdf), ("ink", OutputFormat::Svg)] {
        let picture = studio.draw(&format!("style={style} background=#ffffff hatch.darkness=1.4 vector.strokes=brush"));
        let print = match format {
            // Poppler widens every stroke to a pixel.
            OutputFormat::Pdf => {
                studio.size = studio.size.times(4);
                let large = printed(&studio, format);
                studio.size = Size::new(720, 720);
                image::imageops::thumbnail(&large, 720, 720)
            }
            _ => printed(&studio, format),
        };
        let (ratio, differing) = (ink(&print) / ink(&picture), share_differing(&soft(&picture), &soft(&print), 25));
        assert!((0.88..1.12).contains(&ratio) && differing < 0.02, "{style}: {ratio} {differing}");
    }
}

#[test]
fn vector_hatching_is_denser_and_crossed_in_shadow() {
    let scene = scene(bundled("sphere"), "style=hatch light.azimuth=-70 light.elevation=0");
    let lengths = |layer| {
        let mut halves = [0.0; 2];
        for spots in paths(&scene, layer).iter().map(flattened) {
            spots.windows(2).for_each(|pair| halves[usize::from(pair[0].x > 0.0)] += (pair[1] - pair[0]).norm());
        }
        halves
    };
    let ([lit, shaded], [lit_crossing, shaded_crossing]) = (lengths("hatching"), lengths("cross-hatching"));
    assert!(
        lit > 100.0 && shaded > 2.0 * lit && shaded_crossing > 5000.0 && lit_crossing < 0.1 * shaded_crossing,
        "{lit} {shaded} {lit_crossing} {shaded_crossing}"
    );
}

#[test]
fn svg_matches_the_picture_of_any_faceted_solid() {
    let studio = std::cell::RefCell::new(Studio::new(cube(), 540));
    proptest!(testing::seeded(30), |(solid in any_faceted_solid(), view in any_view())| {
        let mut studio = studio.borrow_mut();
        studio.scene.replace_model(solid.model());
        let share = agreement(&studio.draw(&format!("style=lines {view}")), &printed(&studio, OutputFormat::Svg));
        prop_assert!(share > 0.995, "{share}");
    });
}

proptest! {
    #![proptest_config(testing::seeded(200))]

    #[test]
    fn a_fitted_path_passes_every_spot(turns in prop::collection::vec(prop_oneof![9 => -0.2..0.2f32, 1 => -3.0..3.0f32], 1..200)) {
        let (mut spot, mut heading) = (Vec2::zeros(), 0.0);
        let step = |turn: &f32| {
            heading += turn;
            spot += Vec2::new(heading.cos(), heading.sin()) * 1.5;
            spot
        };
        let spots: Vec<Vec2> = turns.iter().map(step).collect();
        let path = flattened(&Path::fitted(&spots, 0.1));
        for spot in spots {
            prop_assert!(path.windows(2).any(|pair| polyline::distance_to_segment(spot, [pair[0], pair[1]]) < 0.11));
        }
    }
}
