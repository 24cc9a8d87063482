//! How the lines are inked.

use super::*;
use crate::testing::{bundled, circle, grid};

/// A bar across the front of a plate, in front of a larger plate.
fn stack() -> Model {
    boxes(&[
        [[-1.0, -1.0, -0.5], [1.0, 1.0, -0.4]],
        [[-0.4, -0.4, -0.1], [0.4, 0.4, 0.0]],
        [[-0.7, -0.1, 0.3], [0.7, 0.1, 0.4]],
    ])
}

#[test]
fn outline_overlap_and_crease_weigh_about_three_two_and_one() {
    let widths = |found: &Drawing, role| {
        found.strokes.iter().filter(|stroke| stroke.role == role).map(Stroke::middle_width).fold(0.0, f32::max)
    };
    let (stack, cube) = (drawing(stack(), FRONT), drawing(crate::testing::cube(), ""));
    let thirds = [widths(&stack, Role::Outline), widths(&stack, Role::Inner), widths(&cube, Role::Inner)]
        .map(|width| width / 2.2 * 3.0);
    assert!(thirds.iter().zip([3.0, 2.0, 1.0]).all(|(found, wanted)| (found - wanted).abs() < 0.2), "{thirds:?}");
}

#[test]
fn a_line_stops_short_of_the_one_that_it_passes_behind() {
    let clearance = |gap: f32| {
        let found = drawing(stack(), &format!("{FRONT} lines.gap={gap}"));
        let (bar, behind): (Vec<&Stroke>, Vec<&Stroke>) =
            found.inner().into_iter().partition(|stroke| stroke.is_closed);
        let heights = |strokes: Vec<&Stroke>| {
            strokes.iter().flat_map(|stroke| stroke.spots()).map(|spot| spot.y.abs()).collect::<Vec<_>>()
        };
        heights(behind).into_iter().fold(f32::MAX, f32::min) - heights(bar).into_iter().fold(0.0, f32::max)
    };
    assert!(clearance(0.0).abs() < 0.3 && (clearance(4.0) - 5.5).abs() < 0.7, "{} {}", clearance(0.0), clearance(4.0));
}

#[test]
fn crowded_fins_are_drawn_finer_and_then_fewer() {
    let fins = |count: usize| {
        let fin = |x: f32| [[x, -0.3, 0.0], [x + 0.5 / count as f32, 0.3, 0.2]];
        let fins = (0..count).map(|n| fin(n as f32 / count as f32 - 0.5));
        let found = drawing(boxes(&fins.chain([[[-1.0, -1.0, -0.1], [1.0, 1.0, 0.0]]]).collect::<Vec<_>>()), FRONT);
        let steps = found.inner().into_iter().flat_map(|stroke| stroke.points.windows(2));
        let crossing = steps.filter(|pair| (pair[0].spot.y > 0.01) != (pair[1].spot.y > 0.01));
        crossing.map(|pair| pair[0].width).collect::<Vec<f32>>()
    };
    let [few, many, too_many] = [5, 50, 300].map(fins);
    assert!(few.len() == 10 && many.len() == 100 && (40..250).contains(&too_many.len()), "{}", too_many.len());
    // The fins span 254 points.
    assert!(many[50] < 0.6 * few[5] && too_many.iter().sum::<f32>() < 0.45 * 254.0);
}

#[test]
fn a_thin_tube_is_one_line() {
    let found = drawing(grid(8, 1, |u, v| [0.0006 * circle(u)[0], v, 0.0006 * circle(u)[1]]), FRONT);
    let length: f32 = found.strokes.iter().map(Stroke::length).sum();
    assert!((700.0..760.0).contains(&length), "{length}");
}

#[test]
fn a_free_end_tapers() {
    let [tapered, blunt] = ["", "lines.taper=0"].map(|assignments| drawing(bundled("rabbit"), assignments));
    let pairs = Vec::from_iter(tapered.of_kind(LineKind::Ridge).into_iter().zip(blunt.of_kind(LineKind::Ridge)));
    let tips = pairs.iter().map(|(tapered, blunt)| tapered.points[0].width / blunt.points[0].width);
    assert!(tips.fold(1.0, f32::min) < 0.3);
    assert!(pairs.iter().all(|(tapered, blunt)| tapered.middle_width() > 0.8 * blunt.middle_width()));
}

#[test]
fn a_small_turn_adds_or_takes_little_ink() {
    for name in ["rabbit", "bracket"] {
        let mut scene = scene(bundled(name), "style=lines camera.turntable=true");
        let ink = |_| {
            scene.settings.camera.spin(0.5);
            let strokes = drawing_of(&scene).strokes;
            let steps = strokes.iter().flat_map(|stroke| stroke.points.windows(2));
            steps.map(|pair| (pair[1].spot - pair[0].spot).norm() * pair[0].width).sum::<f32>()
        };
        let inks: Vec<f32> = (0..16).map(ink).collect();
        assert!(inks.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.025), "{name}: {inks:?}");
    }
}
