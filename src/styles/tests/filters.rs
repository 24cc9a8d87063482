//! The GPU's image filters against plain versions on the CPU.

use image::{Rgba, RgbaImage};

use crate::gpu::{PixelFormat, Recipe, Sampling, State, Target, Texture};
use crate::passes::frame::Frame;
use crate::passes::media::kuwahara::{self, Spread};
use crate::testing::{Studio, cube};

const SIDE: i32 = 40;

fn random_image() -> RgbaImage {
    let mut random = fastrand::Rng::with_seed(7);
    RgbaImage::from_fn(SIDE as u32, SIDE as u32, |_, _| Rgba([random.u8(..), random.u8(..), random.u8(..), 255]))
}

/// Runs a probe shader over `source`. Rows come back in the order they went in.
fn probe(
    source: &RgbaImage,
    define: &'static str,
    prepare: impl Fn(&Frame, Texture) -> std::rc::Rc<Texture>,
) -> RgbaImage {
    let studio = Studio::new(cube(), SIDE as u32);
    let result = studio.renderer.with_frame(&studio.scene, studio.size, |frame| {
        let input = prepare(frame, Texture::from_image(frame.gpu(), source, Sampling::CLAMPED)?);
        let output = frame.target(PixelFormat::Rgba8)?;
        let recipe = Recipe::full_screen("passes/probe.frag").defining([define]);
        let pass = frame.begin(&recipe, Target::colours(&[&output]), State::default())?;
        pass.texture("u_image", &input).texture("u_squares", &input).set("u_radius_px", 3).fill();
        Ok(output.read()?)
    });
    image::imageops::flip_vertical(&result.unwrap())
}

fn interior(margin: i32) -> impl Iterator<Item = [i32; 2]> {
    (margin..SIDE - margin).flat_map(move |y| (margin..SIDE - margin).map(move |x| [x, y]))
}

#[test]
fn each_edge_detector_matches_its_definition() {
    let source = random_image();
    let found = probe(&source, "DETECTORS", |_, texture| texture.into());
    for [x, y] in interior(1) {
        let at = |dx: i32, dy: i32| f32::from(source.get_pixel((x + dx) as u32, (y + dy) as u32)[0]);
        let across = at(1, -1) + 2.0 * at(1, 0) + at(1, 1) - at(-1, -1) - 2.0 * at(-1, 0) - at(-1, 1);
        let down = at(-1, 1) + 2.0 * at(0, 1) + at(1, 1) - at(-1, -1) - 2.0 * at(0, -1) - at(1, -1);
        let opposite = [[1, 0], [0, 1], [1, 1], [1, -1]].map(|[dx, dy]| (at(dx, dy) - at(-dx, -dy)).abs());
        let block: Vec<f32> = (0..9).map(|n| at(n % 3 - 1, n / 3 - 1)).collect();
        let range = block.iter().copied().fold(0.0, f32::max) - block.iter().copied().fold(255.0, f32::min);
        let wanted = [across.hypot(down) / 5.0, opposite.iter().sum::<f32>() / 4.0, range];
        let got = found.get_pixel(x as u32, y as u32);
        assert!((0..3).all(|k| (f32::from(got[k]) - wanted[k]).abs() <= 0.6), "{got:?} for {wanted:?}");
    }
}

#[test]
fn kuwahara_takes_the_mean_of_the_calmest_quadrant() {
    let source = random_image();
    for (spread, define) in [(Spread::Variance, "BY_VARIANCE"), (Spread::Range, "BY_RANGE")] {
        let found = probe(&source, define, |frame, texture| {
            kuwahara::squares(frame, &texture, 3, spread, &[frame.tile]).unwrap()
        });
        for [x, y] in interior(3) {
            let quadrants = [[-1, -1], [1, -1], [-1, 1], [1, 1]].map(|[sx, sy]| {
                let pixels: Vec<_> = (0..16)
                    .map(|n| source.get_pixel((x + sx * (n % 4)) as u32, (y + sy * (n / 4)) as u32).0.map(f32::from))
                    .collect();
                let greys: Vec<f32> = pixels.iter().map(|p| 0.2126 * p[0] + 0.7152 * p[1] + 0.0722 * p[2]).collect();
                let mean = greys.iter().sum::<f32>() / 16.0;
                let unrest = match spread {
                    Spread::Variance => greys.iter().map(|grey| (grey - mean).powi(2)).sum::<f32>() / 16.0,
                    Spread::Range => {
                        greys.iter().copied().fold(0.0, f32::max) - greys.iter().copied().fold(255.0, f32::min)
                    }
                };
                (unrest, [0, 1, 2].map(|k| pixels.iter().map(|pixel| pixel[k]).sum::<f32>() / 16.0))
            });
            // The sums have 16 bits, so quadrants within this much of each other tie.
            let calm_enough = quadrants.iter().map(|quadrant| quadrant.0).fold(f32::MAX, f32::min) + 3.0;
            let got = found.get_pixel(x as u32, y as u32);
            let is_match = |(unrest, mean): &(f32, [f32; 3])| {
                *unrest <= calm_enough && (0..3).all(|k| (f32::from(got[k]) - mean[k]).abs() <= 0.6)
            };
            assert!(quadrants.iter().any(is_match), "{spread:?}: {got:?} for {quadrants:?}");
        }
    }
}
