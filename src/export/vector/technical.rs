//! What `passes::ink::accent` draws: chosen parts in flat colours, and a grid.

use crate::artwork::{Layer, Path, Shape};
use crate::lines::{Sight, Spot, regions};
use crate::mesh::Model;
use crate::params::Colour;
use crate::passes::settings::Common;
use crate::passes::settings::surface::AccentSettings;

pub fn accent(sight: &Sight, model: &Model, accent: &AccentSettings) -> Layer {
    /// Colours that blend are traced in steps of this many levels.
    const STEP: f32 = 24.0 / 255.0;
    const LEAST_AREA: f32 = 2.0;
    let (mesh, is_named) = (sight.mesh, model.triangles_named(&accent.parts));
    let colour_at = |spot: Spot| {
        let point = sight.solid_hit(spot)?.point;
        let material = mesh.material_at(point.triangle);
        let colour = match material.colour.filter(|_| material.is_marked) {
            _ if is_named[point.triangle] => accent.colour,
            Some(Colour::WHITE) => {
                Colour(point.colour(mesh)?.map(|value| ((value / STEP).round() * STEP).min(1.0)).into())
            }
            colour => colour?,
        };
        Some(colour.bytes())
    };
    let regions = regions::trace(sight.covered(), 1.0, LEAST_AREA, colour_at);
    let shapes = regions.iter().map(|(&colour, region)| Shape::area(region, Colour::from_bytes(colour)));
    Layer { name: "accent", shapes: shapes.collect() }
}

pub fn grid(common: &Common, half_size: Spot) -> Option<Layer> {
    /// As in `glsl/passes/grid.frag`.
    const WIDTH: f32 = 0.6;
    const OPACITY: f32 = 0.14;
    let side = common.paper.grid_side().filter(|_| !common.general.transparent)?;
    let colour = common.general.background.mixed(common.lines.colour, OPACITY);
    let lines_across = |axis: usize| {
        let (count, along) = ((half_size[axis] / side) as i32, Spot::ith(1 - axis, half_size[1 - axis]));
        (-count..=count).map(move |number| [-along, along].map(|end| end + Spot::ith(axis, number as f32 * side)))
    };
    let shapes = (0..2).flat_map(lines_across).map(|ends| Shape::line(Path::fitted(&ends, 0.0), colour, WIDTH));
    Some(Layer { name: "grid", shapes: shapes.collect() })
}
