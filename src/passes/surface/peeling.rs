//! Translucent surfaces by depth peeling (Everitt 2001): the nearest layer, then the nearest behind that, and so on.
//!
//! Nothing is sorted, so layers may nest and cross, and they come out the same from any view and in any tile.

use std::rc::Rc;

use super::draw;
use crate::gpu::{Blend, Depth, PixelFormat, Recipe, State, Target, Texture, Wrapper};
use crate::passes::canvas::Glass;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::layers::Switch;
use crate::passes::shading::Shading;

/// What lies behind this many is left out.
const MOST_LAYERS: usize = 8;

pub fn is_needed(frame: &Frame) -> bool {
    // Numbers cannot be blended.
    frame.switch != Some(Switch::Tone)
        && frame.settings.surface.show
        && frame.mesh.materials.iter().any(|material| material.is_translucent() && !material.is_invisible())
}

/// Blends the layers that are in front of `solid_depth` over `colour`. The nearest is also written to `nearest`, the
/// shading's other outputs. `None` if the tile shows none.
pub fn draw(
    frame: &Frame,
    shading: &Shading,
    colour: &Texture,
    solid_depth: &Rc<Texture>,
    nearest: &[&Texture],
) -> DrawResult<Option<Glass>> {
    if !is_needed(frame) {
        return Ok(None);
    }
    let shading = shading.clone().wrapped_in(Wrapper::Peeling).sampling("u_solid_depth", solid_depth.clone());
    // Draws the nearest layer behind the one whose depth is `peeled`. Returns its own, if there is any of it.
    let peel = |colours: &[&Texture], peeled: Option<Rc<Texture>>| -> DrawResult<_> {
        let depth = frame.target(PixelFormat::Depth32F)?;
        let target = Target::Textures { colours, depth: Some(&depth) };
        target.clear(frame.gpu(), if peeled.is_none() { &[[0.0; 4]] } else { &[] });
        let shading = shading.clone().setting("u_is_first_layer", peeled.is_none());
        let shading = shading.sampling("u_peeled_depth", peeled.unwrap_or(solid_depth.clone()));
        let is_seen = frame.gpu().any_sample_passes(|| draw::clear_parts(frame, &shading, target))?;
        Ok(is_seen.then_some(depth))
    };
    // The deeper layers are a few specks. To blend the whole of each would cost more than all the rest of a frame.
    let blend = |source: &Texture, depth: &Texture, onto: &Texture, blend: Blend| -> DrawResult {
        let target = Target::Textures { colours: &[onto], depth: Some(depth) };
        let state = State { depth: Depth::WhereDrawn, blend, ..State::default() };
        let pass = frame.begin(&Recipe::full_screen("passes/copy.frag"), target, state)?;
        pass.texture("u_image", source).set("u_offset", [0.0; 2]).fill();
        Ok(())
    };

    let layers = frame.target(PixelFormat::Rgba8)?;
    let Some(nearest_depth) = peel(&[&[layers.as_ref()], nearest].concat(), None)? else { return Ok(None) };
    let layer = frame.target(PixelFormat::Rgba8)?;
    let mut peeled = nearest_depth.clone();
    for _ in 1..MOST_LAYERS {
        let Some(depth) = peel(&[&layer], Some(peeled))? else { break };
        blend(&layer, &depth, &layers, Blend::Under)?;
        peeled = depth;
    }
    blend(&layers, &nearest_depth, colour, Blend::Over)?;
    Ok(Some(Glass { colour: layers, nearest_depth }))
}
