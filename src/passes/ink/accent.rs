//! What a technical drawing lays under its lines: chosen parts in flat colours, and a grid.

use std::rc::Rc;

use crate::geometry::Vector;
use crate::gpu::{Blend, Buffer, Geometry, Primitive, Recipe, State};
use crate::mesh::Model;
use crate::passes::canvas::Canvas;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::prepared::Accent;
use crate::passes::surface::buffers;

#[derive(PartialEq)]
struct AccentKey(String);

/// The triangles of the parts that `accent.parts` names. `None` if it names none.
pub fn choose(frame: &Frame, model: &Model) -> DrawResult<Option<Rc<Geometry>>> {
    let names = &frame.settings.accent.parts;
    let choose = || {
        let indices = frame.mesh_cache.get(AccentKey(names.clone()), || {
            let triangles = model.mesh.shaded_triangles.iter().zip(model.triangles_named(names));
            let chosen: Vec<_> = triangles.filter_map(|(&triangle, is_named)| is_named.then_some(triangle)).collect();
            Ok(Buffer::new(frame.gpu(), &chosen)?)
        })?;
        let attributes = buffers::plain(frame)?.geometry.attributes().to_vec();
        Ok(Geometry::new(frame.gpu(), attributes, Some(Rc::clone(&indices)))?)
    };
    (!names.is_empty()).then(|| frame.pose_cache.get(AccentKey(names.clone()), choose)).transpose()
}

pub fn draw(frame: &Frame, canvas: &Canvas) -> DrawResult {
    if let Some(Accent { named }) = &frame.prepared.accent {
        let recipe = Recipe::new("passes/accent.vert", "passes/accent.frag");
        let whole = buffers::plain(frame)?;
        let pass = canvas.draw(|target| frame.begin(&recipe, target, State::solid()))?;
        if let Some(geometry) = named {
            pass.set("u_colour", Vector::from(frame.settings.accent.colour.0)).set("u_vertex_share", 0.0);
            pass.draw(geometry, Primitive::Triangles, 0..geometry.element_count());
        }
        for submesh in &frame.mesh.submeshes {
            let material = frame.mesh.material_of(submesh);
            if let Some(colour) = material.colour.filter(|_| material.is_marked) {
                pass.set("u_colour", Vector::from(colour.0)).set("u_vertex_share", 1.0);
                pass.draw(
                    &whole.geometry,
                    Primitive::Triangles,
                    3 * submesh.triangles.start..3 * submesh.triangles.end,
                );
            }
        }
    }
    if frame.settings.paper.grid_side().is_some() && !frame.settings.general.transparent {
        frame.begin_filter(&Recipe::full_screen("passes/grid.frag"), &canvas.colour, Blend::Over)?.fill();
    }
    Ok(())
}
