//! What a technical drawing lays under its lines: chosen parts in one flat colour, and a grid.

use std::rc::Rc;

use crate::gpu::{Blend, Buffer, Geometry, Primitive, Recipe, State};
use crate::mesh::Model;
use crate::passes::canvas::Canvas;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::surface::buffers;

#[derive(PartialEq)]
struct AccentKey(String);

pub fn choose(frame: &Frame, model: &Model) -> DrawResult<Rc<Geometry>> {
    let names = &frame.settings.accent.parts;
    frame.pose_cache.get(AccentKey(names.clone()), || {
        let indices = frame.mesh_cache.get(AccentKey(names.clone()), || {
            let triangles = model.mesh.shaded_triangles.iter().zip(model.triangles_named(names));
            let chosen: Vec<_> = triangles.filter_map(|(&triangle, is_named)| is_named.then_some(triangle)).collect();
            Ok(Buffer::new(frame.gpu(), &chosen)?)
        })?;
        let attributes = buffers::plain(frame)?.geometry.attributes().to_vec();
        Ok(Geometry::new(frame.gpu(), attributes, Some(Rc::clone(&indices)))?)
    })
}

pub fn draw(frame: &Frame, canvas: &Canvas) -> DrawResult {
    if let Some(geometry) = &frame.prepared.accent {
        let recipe = Recipe::new("passes/accent.vert", "passes/accent.frag");
        let pass = canvas.draw(|target| frame.begin(&recipe, target, State::solid()))?;
        pass.draw(geometry, Primitive::Triangles, 0..geometry.element_count());
    }
    if frame.settings.paper.grid_side().is_some() && !frame.settings.general.transparent {
        frame.begin_filter(&Recipe::full_screen("passes/grid.frag"), &canvas.colour, Blend::Over)?.fill();
    }
    Ok(())
}
