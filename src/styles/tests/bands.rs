//! Reads each style's published tones back from a lit sphere.

use nalgebra::Vector3;

use crate::testing::{FILLING_SPHERE, Studio, bundled, sphere_pixels};

/// The red of the sphere's colour, dark enough that three times it still fits.
const BASE: f32 = 80.0;

struct Sample {
    normal: Vector3<f32>,
    light: Vector3<f32>,
    /// As a multiple of the base colour.
    tone: f32,
}

impl Sample {
    fn n_dot_l(&self) -> f32 {
        self.normal.dot(&self.light)
    }
}

fn lit_sphere(assignments: &str) -> Vec<Sample> {
    let mut studio = Studio::new(bundled("sphere"), 256);
    let image = studio.draw(&format!("{FILLING_SPHERE} surface.colour=#505050 {assignments}"));
    let light = studio.scene.settings.common.light.direction_view();
    sphere_pixels(&image).map(|(normal, pixel)| Sample { normal, light, tone: f32::from(pixel[0]) / BASE }).collect()
}

/// The samples that a check is about. There must be enough of them for it to mean something.
#[track_caller]
fn at_least(count: usize, samples: &[Sample], is_wanted: impl Fn(&Sample) -> bool) -> Vec<&Sample> {
    let wanted: Vec<_> = samples.iter().filter(|sample| is_wanted(sample)).collect();
    assert!(wanted.len() >= count, "only {} samples were chosen", wanted.len());
    wanted
}

/// `bands` are the upper limit of N·L and the tone, in rising order. Each must be found, and nothing else.
fn assert_bands(assignments: &str, bands: &[[f32; 2]]) {
    let mut counts = vec![0; bands.len()];
    for Sample { normal, light, tone } in lit_sphere(assignments) {
        let t = normal.dot(&light);
        if bands.iter().all(|[limit, _]| (t - limit).abs() > 0.01) {
            let band = bands.iter().position(|[limit, _]| t <= *limit).unwrap();
            assert!((tone - bands[band][1]).abs() <= 1.0 / BASE, "{assignments}: {tone} at N·L = {t}");
            counts[band] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{assignments}: {counts:?}");
}

#[test]
fn toon_has_its_four_tones() {
    assert_bands("style=toon light.azimuth=-70", &[[-0.6, 0.5], [0.1, 0.7], [0.97, 1.0], [2.0, 3.0]]);
}

#[test]
fn the_lighting_stages_follow_their_formulas() {
    let terms = "lighting.ambient=0.2 lighting.diffuse=0.6 lighting.specular=0.2 lighting.shininess=6";
    let strength = 0.2 * 255.0 / BASE;
    for style in ["flat", "gouraud", "diffuse", "ambient", "blinn", "phong", "fixed"] {
        let samples = lit_sphere(&format!("style={style} {terms}"));
        // The highlight fades in over the first tenth of the light.
        let lit = at_least(20_000, &samples, |sample| sample.n_dot_l() >= 0.15);
        let unlit = at_least(5_000, &samples, |sample| sample.n_dot_l() < -0.05);
        for &Sample { normal, light, tone } in lit.into_iter().chain(unlit) {
            let d = normal.dot(&light).max(0.0);
            let highlight = |cosine: f32| if d > 0.0 { strength * cosine.max(0.0).powi(6) } else { 0.0 };
            let blinn = highlight(normal.dot(&(light + Vector3::z()).normalize()));
            let wanted = match style {
                "flat" => 1.0,
                "gouraud" | "diffuse" => 0.6 * d,
                "ambient" => 0.2 + 0.6 * d,
                "blinn" | "fixed" => 0.2 + 0.6 * d + blinn,
                _ => 0.2 + 0.6 * d + highlight((2.0 * d * normal - light).z),
            };
            assert!((tone - wanted).abs() < 0.02, "{style}: {tone} for {wanted} at {normal}");
        }
    }
}

#[test]
fn toon_outlines_a_sphere_and_leaves_its_face_clean() {
    let mut studio = Studio::new(bundled("sphere"), 720);
    let edges = studio.draw("style=toon toon.layer=edges aa=1 camera.ortho=true background=#ffffff");
    let radii: Vec<f32> = edges
        .enumerate_pixels()
        .filter(|(_, _, pixel)| pixel[0] == 0)
        .map(|(x, y, _)| (x as f32 - 359.5).hypot(y as f32 - 359.5) / (0.86 * 360.0))
        .collect();
    assert!(radii.len() > 2 * 1900 && radii.iter().all(|radius| (0.98..1.01).contains(radius)));
}

#[test]
fn the_cel_styles_have_their_published_bands() {
    let classic = "classic=true cel.highlight=0 cel.outline=wire";
    assert_bands(&format!("style=cel {classic}"), &[[0.2, 0.2], [0.5, 0.4], [0.8, 0.6], [2.0, 1.0]]);
    assert_bands(&format!("style=cel-rim {classic}"), &[[0.25, 0.0], [0.5, 0.25], [0.75, 0.5], [2.0, 0.75]]);
    assert_bands(&format!("style=cel-edge {classic}"), &[[0.165, 0.0], [0.495, 0.33], [0.83, 0.66], [2.0, 1.0]]);
    assert_bands(&format!("style=cel-depth {classic}"), &[[0.15, 0.0], [0.5, 0.35], [0.85, 0.7], [2.0, 1.0]]);
}

#[test]
fn a_ramp_replaces_the_bands() {
    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    image::GrayImage::from_fn(32, 1, |x, _| [[255, 51, 153, 102][x as usize / 8]].into()).save(file.path()).unwrap();
    assert_bands(
        &format!("style=cel cel.ramp={}", file.path().display()),
        &[[0.25, 1.0], [0.5, 0.2], [0.75, 0.6], [2.0, 0.4]],
    );
}

#[test]
fn cel_rim_inks_what_turns_away_and_halves_the_highlight() {
    let samples = lit_sphere("style=cel-rim classic=true cel.rim_limit=0.5 cel.highlight=0.4");
    // Where it is lit, or the darkest band would pass for ink.
    at_least(1_000, &samples, |sample| sample.normal.z < 0.49 && sample.n_dot_l() > 0.3);
    assert!(at_least(5_000, &samples, |sample| sample.normal.z < 0.49).iter().all(|sample| sample.tone == 0.0));

    let highlight = |sample: &Sample| {
        let mirrored = 2.0 * sample.n_dot_l() * sample.normal - sample.light;
        0.5 * 0.4 * mirrored.z.max(0.0).powi(32) * 255.0 / BASE
    };
    let is_in_top_band = |sample: &Sample| sample.normal.z > 0.51 && sample.n_dot_l() > 0.76;
    at_least(100, &samples, |sample| is_in_top_band(sample) && highlight(sample) > 0.3);
    for sample in at_least(3_000, &samples, is_in_top_band) {
        assert!((sample.tone - 0.75 * (1.0 + highlight(sample))).abs() < 0.04, "{} at {}", sample.tone, sample.normal);
    }
}

#[test]
fn cel_edge_draws_a_line_between_bands() {
    let samples = lit_sphere("style=cel-edge classic=true cel.outline_width=6");
    let near = |n_dot_l: f32| at_least(11, &samples, |sample| (sample.n_dot_l() - n_dot_l).abs() < 0.001);
    assert!(near(0.495).iter().all(|sample| sample.tone == 0.0));
    assert!(near(0.66).iter().all(|sample| sample.tone > 0.6));
}
