//! What `passes::ink::accent` draws: chosen parts in flat colours, and a grid.

use super::Tracer;
use super::flats::Flats;
use crate::artwork::{Layer, Path, Shape};
use crate::lines::Vec2;
use crate::passes::DrawResult;
use crate::passes::layers::PictureLayer;
use crate::passes::settings::Common;

pub fn accent(tracer: &Tracer) -> DrawResult<Layer> {
    /// For colours that blend.
    const MOST_SWATCHES: usize = 24;
    /// In square points.
    const LEAST_AREA: f32 = 2.0;
    let (plate, paper) = (tracer.plate(PictureLayer::Colours)?, tracer.settings.common.general.background);
    let flats = Flats::new(plate, &tracer.mesh, MOST_SWATCHES, paper, |colour| colour != paper.bytes());
    Ok(Layer { name: "accent", shapes: flats.shapes(LEAST_AREA) })
}

pub fn grid(common: &Common, half_size: Vec2) -> Option<Layer> {
    /// As in `glsl/passes/grid.frag`.
    const WIDTH: f32 = 0.6;
    const OPACITY: f32 = 0.14;
    let side = common.paper.grid_side().filter(|_| !common.general.transparent)?;
    let colour = common.general.background.mixed(common.lines.colour, OPACITY);
    let lines_across = |axis: usize| {
        let (count, along) = ((half_size[axis] / side) as i32, Vec2::ith(1 - axis, half_size[1 - axis]));
        (-count..=count).map(move |number| [-along, along].map(|end| end + Vec2::ith(axis, number as f32 * side)))
    };
    let shapes = (0..2).flat_map(lines_across).map(|ends| Shape::line(Path::fitted(&ends, 0.0), colour, WIDTH));
    Some(Layer { name: "grid", shapes: shapes.collect() })
}
