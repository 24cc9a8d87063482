//! The shadow on the ground: a flat shape, or level strokes. The levels are those of `glsl/styles/*_ground.frag`.

use crate::artwork::{Layer, Path, Shape};
use crate::geometry::mix;
use crate::lines::{Sight, Spot, regions};
use crate::params::Colour;
use crate::passes::light::ground::GroundShadow;
use crate::scene::Settings;
use crate::styles::Style;

pub fn layer(sight: &Sight, settings: &Settings) -> Option<Layer> {
    const FLAT_START: f32 = 0.3;
    const FLAT_OPACITY: f32 = 0.62;
    /// The shade at which each of two rows in turn begins.
    const ROW_STARTS: [f32; 2] = [0.16, 0.45];
    const ROW_SPACING: f32 = 2.6;
    const ROW_WIDTH: f32 = 0.8;

    let common = &settings.common;
    let shadow = settings
        .has_ground_shadow()
        .then(|| GroundShadow::new(sight.mesh, &sight.view, common.light.direction_view()))??;
    let deeper_than = |least: f32| {
        let is_within = |spot: Spot| (shadow.at(spot) > least && sight.solid_hit(spot).is_none()).then_some(());
        regions::trace(shadow.corners, 1.5, 0.0, is_within).into_values()
    };
    let shapes = if settings.picture.style == Style::Comic {
        let [paper, tint] = [common.general.background, settings.styles.comic.shadow_tint].map(|colour| colour.0);
        let colour = Colour([0, 1, 2].map(|k| paper[k] * mix(1.0, tint[k], FLAT_OPACITY)));
        deeper_than(FLAT_START).map(|region| Shape::area(&region, colour)).collect()
    } else {
        let spacing = ROW_SPACING * settings.styles.hatch.scale;
        let rows = |parity: usize| {
            let rows = deeper_than(ROW_STARTS[parity]).flat_map(move |region| region.scanlines(spacing));
            rows.filter(move |ends| (ends[0].y / spacing).round().rem_euclid(2.0) as usize == parity)
        };
        (0..2)
            .flat_map(rows)
            .map(|ends| Shape::line(Path::fitted(&ends, 0.0), common.lines.colour, ROW_WIDTH))
            .collect()
    };
    Some(Layer { name: "ground", shapes })
}
