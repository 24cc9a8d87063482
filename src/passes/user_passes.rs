//! Draws a user's shader that names no style, and so makes the whole picture itself.

use std::rc::Rc;

use super::canvas::Canvas;
use super::error::DrawResult;
use super::frame::Frame;
use super::geometry::{FAR_AWAY, draw_growth};
use super::shading::Shading;
use super::surface::draw;
use super::surface::peeling;
use super::user_shader::{PassKind, UserShader};
use crate::gpu::{Blend, PixelFormat, Recipe, State, Target, Texture, Wrapper};

/// Each pass draws a fresh canvas, and reads the colour of the one before and the depth of the last model pass.
pub fn draw(frame: &Frame, shader: &UserShader) -> DrawResult<Canvas> {
    let mut canvas = Canvas::new(frame)?;
    let mut distances = frame.target(PixelFormat::R32F)?;
    Target::colours(&[&distances]).clear(frame.gpu(), &[[FAR_AWAY; 4]]);
    let passes = &shader.program.passes;
    for (number, kind) in passes.iter().enumerate() {
        let before = std::mem::replace(&mut canvas, Canvas::new(frame)?);
        let shading = Shading::new("styles/phong.frag")
            .setting("pass", number)
            .sampling("u_shaded", before.colour.clone())
            .sampling("u_depth", distances.clone());
        if *kind == PassKind::Screen {
            let shading = shading.written_by(shader).defining("SCREEN_PASS").wrapped_in(Wrapper::ScreenPass);
            shading.begin(frame, Target::colours(&[&canvas.colour]), State::default())?.fill();
            canvas = Canvas { colour: canvas.colour, ..before };
            continue;
        }
        if shader.program.state.blends {
            canvas.draw(|target| draw::as_glass(frame, &shading, target))?;
        } else {
            canvas.draw(|target| draw::solids(frame, &shading, target))?;
            canvas.glass = peeling::draw(frame, &shading, &canvas.colour, &canvas.depth, &[])?;
        }
        if number + 1 < passes.len() {
            distances = distances_in(frame, &canvas)?;
        }
    }
    canvas.draw(|target| draw_growth(frame, &Shading::growth(), target))?;
    Ok(canvas)
}

/// From the eye to the nearest surface, glass included.
fn distances_in(frame: &Frame, canvas: &Canvas) -> DrawResult<Rc<Texture>> {
    let distances = frame.target(PixelFormat::R32F)?;
    frame
        .begin_filter(&Recipe::full_screen("passes/distance.frag"), &distances, Blend::Replace)?
        .texture("u_depth_buffer", &canvas.depth)
        .texture("u_glass_depth", canvas.glass.as_ref().map_or(&canvas.depth, |glass| &glass.nearest_depth))
        .set("u_unprojection", frame.projection().try_inverse().unwrap_or_default())
        .fill();
    Ok(distances)
}
