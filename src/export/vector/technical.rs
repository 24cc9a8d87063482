//! What `passes::ink::accent` draws: chosen parts in one colour, and a grid.

use super::path::Path;
use super::{Layer, Shape};
use crate::geometry::mix;
use crate::lines::{Sight, Spot, regions};
use crate::mesh::Model;
use crate::params::Colour;
use crate::passes::settings::Common;
use crate::passes::settings::surface::AccentSettings;

pub fn accent(sight: &Sight, model: &Model, accent: &AccentSettings) -> Layer {
    let is_named = model.triangles_named(&accent.parts);
    let regions =
        regions::trace(sight.covered(), 1.0, 0.0, |spot| is_named[sight.solid_hit(spot)?.point.triangle].then_some(()));
    Layer { name: "accent", shapes: regions.values().map(|region| Shape::area(region, accent.colour)).collect() }
}

pub fn grid(common: &Common, half_size: Spot) -> Option<Layer> {
    /// As in `glsl/passes/grid.frag`.
    const WIDTH: f32 = 0.6;
    const OPACITY: f32 = 0.14;
    let side = common.paper.grid_side().filter(|_| !common.general.transparent)?;
    let colour = Colour([0, 1, 2].map(|k| mix(common.general.background.0[k], common.lines.colour.0[k], OPACITY)));
    let lines_across = |axis: usize| {
        let (count, along) = ((half_size[axis] / side) as i32, Spot::ith(1 - axis, half_size[1 - axis]));
        (-count..=count).map(move |number| [-along, along].map(|end| end + Spot::ith(axis, number as f32 * side)))
    };
    let shapes = (0..2).flat_map(lines_across).map(|ends| Shape::line(Path::fitted(&ends, 0.0), colour, WIDTH));
    Some(Layer { name: "grid", shapes: shapes.collect() })
}
