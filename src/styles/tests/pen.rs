//! What is promised of lines and hatching.

use image::RgbaImage;

use crate::testing::{Studio, circle, cube, grid};

const FRONT: &str = "camera.azimuth=0 camera.elevation=0 camera.ortho=true background=#ffffff lines.colour=#000000";

/// Of the middle of the picture, from the structure tensor; in degrees anticlockwise from level.
fn stroke_angle(image: &RgbaImage, reach: u32) -> f32 {
    // Differences across strokes only a few pixels wide would lean towards 45°.
    let image = &image::imageops::blur(image, 2.0);
    let (middle, grey) = (image.width() / 2, |x: u32, y: u32| f32::from(image.get_pixel(x, y)[0]));
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (x, y) in (middle - reach..middle + reach).flat_map(|x| (middle - reach..middle + reach).map(move |y| (x, y))) {
        let (right, up) = (grey(x + 1, y) - grey(x - 1, y), grey(x, y - 1) - grey(x, y + 1));
        (real, imaginary) = (real + up * up - right * right, imaginary - 2.0 * right * up);
    }
    imaginary.atan2(real).to_degrees() / 2.0
}

/// The widths in pixels of the dark runs down the middle column.
fn runs(image: &RgbaImage) -> Vec<f32> {
    let ink: Vec<f32> =
        (0..image.height()).map(|y| 1.0 - f32::from(image.get_pixel(image.width() / 2, y)[0]) / 255.0).collect();
    ink.split(|&ink| ink < 0.2).filter(|run| !run.is_empty()).map(|run| run.iter().sum()).collect()
}

#[test]
fn strokes_run_round_a_tilted_cylinder() {
    let (sin, cos) = 30f32.to_radians().sin_cos();
    let model = grid(48, 24, |u, v| {
        [0.5 * circle(u)[0] * cos - 2.0 * v * sin, 0.5 * circle(u)[0] * sin + 2.0 * v * cos, 0.5 * circle(u)[1]]
    });
    let mut studio = Studio::new(model, 500);
    for style in ["hatch hatch.modelled=false", "ink", "hatch-short"] {
        let angle = stroke_angle(&studio.draw(&format!("style={style} hatch.scale=3.8 light.azimuth=-70 {FRONT}")), 30);
        assert!((angle - 30.0).abs() < 3.0, "{style}: {angle}");
    }
}

#[test]
fn engraved_strokes_rise_to_the_right_from_every_side() {
    let mut studio = Studio::new(cube(), 500);
    for azimuth in [0, 90, 180, 270] {
        let image =
            studio.draw(&format!("style=hatch hatch.scale=3.8 light.azimuth=-80 {FRONT} camera.azimuth={azimuth}"));
        assert!((stroke_angle(&image, 60) - 40.0).abs() < 4.0, "{azimuth}: {}", stroke_angle(&image, 60));
    }
}

#[test]
fn zooming_brings_new_strokes_and_not_fatter_ones() {
    let mut studio = Studio::new(cube(), 720);
    let [near, nearer, nearest] = [1.5, 6.0, 48.0].map(|zoom| {
        let widths =
            runs(&studio.draw(&format!("style=hatch hatch.scale=3 light.azimuth=-95 camera.zoom={zoom} {FRONT}")));
        assert!(widths.len() > 25);
        widths.iter().sum::<f32>() / widths.len() as f32
    });
    assert!((near / nearer - 1.0).abs() < 0.25 && (near / nearest - 1.0).abs() < 0.25, "{near} {nearer} {nearest}");
}

#[test]
fn lines_have_the_width_asked_for_with_no_supersampling() {
    let mut studio = Studio::new(cube(), 720);
    for width in [0.8, 3.0, 14.0] {
        let widths = runs(&studio.draw(&format!("style=lines aa=1 lines.width={width} {FRONT}")));
        assert!(widths.len() == 2 && widths.iter().all(|found| (found - width).abs() < 0.45), "{widths:?} for {width}");
    }
}

#[test]
fn hidden_lines_show_only_when_asked_and_then_as_dashes() {
    let mut studio = Studio::new(cube(), 720);
    // From here the middle column runs down the far upright edge and then the near one.
    let view = format!("style=lines {FRONT} camera.azimuth=45 camera.elevation=45");
    let [plain, dashed] =
        [false, true].map(|hidden| runs(&studio.draw(&format!("{view} lines.hidden={hidden}"))).len());
    assert!(plain == 2 && dashed > 20, "{plain} {dashed}");
}
