//! The lines that are found in the picture.

use std::f32::consts::TAU;

use super::*;
use crate::testing::{bundled, circle, grid};

fn inner_length(drawing: &Drawing) -> f32 {
    drawing.inner().iter().map(|stroke| stroke.length()).sum()
}

#[test]
fn a_narrow_groove_is_drawn_and_a_soft_hollow_is_not() {
    let ridge_length = |width: f32, depth: f32| {
        let model = grid(160, 80, |u, v| {
            let [x, y] = [2.0 * u - 1.0, v - 0.5];
            [x, y, -0.3 * (x * x + y * y) - depth * (-(x / width).powi(2)).exp()]
        });
        drawing(model, FRONT).length_of(LineKind::Ridge)
    };
    assert!(ridge_length(0.025, 0.01) > 280.0);
    assert_eq!(ridge_length(0.3, 0.1), 0.0);
}

#[test]
fn suggestive_contours_lie_on_the_far_slope_s_inflection() {
    let model = grid(240, 40, |u, v| [2.0 * u - 1.0, v - 0.5, 0.02 * circle(8.0 * u)[0]]);
    let found = drawing(model, &format!("{FRONT} camera.azimuth=45 lines.ridges=false"));
    let points: Vec<&PenPoint> =
        found.of_kind(LineKind::Suggestive).into_iter().flat_map(|stroke| &stroke.points).collect();
    let along_the_wave = |point: &PenPoint| point.spot.x / 360.0 * 1.25f32.sqrt() * 2f32.sqrt() * 4.0;
    let phases = Vec::from_iter(points.into_iter().map(|point| along_the_wave(point).rem_euclid(1.0)));
    assert!(phases.len() > 400 && phases.iter().all(|phase| (phase - 0.75).abs() < 0.12), "{phases:?}");
}

#[test]
fn paint_is_outlined_a_pupil_is_filled_and_grain_is_left_out() {
    let mut random = fastrand::Rng::with_seed(1);
    let eye = painted_card(json!({}), |radius| {
        let grey = random.u8(..30) + [10, 110, 220][usize::from(radius > 0.03) + usize::from(radius > 0.3)];
        [grey, grey, grey, 255]
    });
    let found = drawing(eye.model(), FRONT);
    assert!(
        is_near(found.length_of(LineKind::Painted), TAU * 0.33 * CARD_SIDE, 0.04),
        "{}",
        found.length_of(LineKind::Painted)
    );
    let [pupil] = &found.fills[..] else { panic!("{} fills", found.fills.len()) };
    assert!(pupil.region.loops.iter().flatten().all(|spot| is_near(spot.norm(), 0.03 * CARD_SIDE, 0.15)));
}

#[test]
fn a_thin_painted_line_is_one_stroke_along_its_middle() {
    for grey in [20, 170] {
        let ink = |radius: f32| (1.25 - (radius - 0.3).abs() * 256.0).clamp(0.0, 1.0);
        let ring = painted_card(json!({}), |radius| {
            let grey = (230.0 + (grey as f32 - 230.0) * ink(radius)) as u8;
            [grey, grey, grey, 255]
        });
        let length = drawing(ring.model(), FRONT).length_of(LineKind::Painted);
        assert!(is_near(length, TAU * 0.3 * CARD_SIDE, 0.05), "{grey}: {length}");
    }
}

#[test]
fn a_groove_in_a_normal_map_is_one_line() {
    let image = RgbaImage::from_fn(256, 256, |x, _| {
        let across = (x as f32 - 127.5) / 2.0;
        [(127.5 - 150.0 * across * (-across * across).exp()) as u8, 128, 240, 255].into()
    });
    let mut gltf = Gltf::new();
    let texture = gltf.texture(&image, json!({}));
    let found = drawing(gltf.with_card(0.0, json!({ "normalTexture": texture })).model(), FRONT);
    let [line] = found.inner()[..] else { panic!("{} lines", found.inner().len()) };
    assert!(is_near(line.length(), CARD_SIDE, 0.05) && line.points.iter().all(|point| point.spot.x.abs() < 3.0));
}

#[test]
fn a_busy_pattern_is_left_out_and_one_motif_of_it_is_drawn() {
    let rings = |reach: f32| {
        let card = painted_card(json!({}), |radius| {
            let grey = if radius < reach && (radius * 50.0).fract() < 0.4 { 40 } else { 220 };
            [grey, grey, grey, 255]
        });
        inner_length(&drawing(card.model(), FRONT))
    };
    assert!(rings(0.05) > 150.0 && rings(1.0) == 0.0, "{} and {}", rings(0.05), rings(1.0));
}

#[test]
fn detail_runs_from_a_bare_outline_to_ever_more_lines() {
    let drawings = [0.0, 0.2, 0.5, 1.0].map(|detail| drawing(bundled("rabbit"), &format!("detail={detail}")));
    assert!(drawings[0].inner().is_empty() && drawings[0].fills.is_empty() && !drawings[0].strokes.is_empty());
    let lengths = drawings.each_ref().map(inner_length);
    assert!(lengths.windows(2).all(|pair| pair[1] > 1.15 * pair[0]), "{lengths:?}");
}
