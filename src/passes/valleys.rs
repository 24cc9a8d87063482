//! Measures the valleys of the reference picture, for `lines::valleys` to trace.
//!
//! The tone's second derivatives are taken first and blurred afterwards, so that only the first pass need mind the steps
//! in depth. The blur has a sharp peak and wide tails, which finds a fine groove and a broad one without a choice of
//! scale that could flicker. The last pass averages along the valley, as Kang and others 2007 do.

use std::rc::Rc;

use super::error::DrawResult;
use super::footprint::footprint;
use super::frame::Frame;
use crate::gpu::{Blend, Pass, PixelFormat, Recipe, Target, Texture};
use crate::lines::Tone;

/// Those that have valleys somewhere on the model.
pub fn tones_of(frame: &Frame) -> DrawResult<Rc<Vec<Tone>>> {
    #[derive(PartialEq)]
    struct TonesKey;
    frame.mesh_cache.get(TonesKey, || {
        let (mesh, outline) = (frame.mesh, frame.mesh.outline());
        let counts = |tone: &Tone| (0..mesh.triangles.len()).any(|triangle| tone.counts_on(mesh, &outline, triangle));
        Ok([Tone::Shading, Tone::Paint].into_iter().filter(counts).collect())
    })
}

/// `frame` is the reference picture's own, and `source` its texture that has the tone.
pub fn measure(frame: &Frame, tone: Tone, source: &Texture, depth: &Texture) -> DrawResult<Rc<Texture>> {
    let covered = footprint(frame, 0.0);
    let filter = |fragment, defines: &[&'static str], format, bind: &dyn Fn(&Pass)| -> DrawResult<_> {
        let output = frame.target(format)?;
        Target::colours(&[&output]).clear(frame.gpu(), &[[0.0; 4]]);
        let recipe = Recipe::full_screen(fragment).defining(defines.iter().copied());
        let pass = frame.begin_filter(&recipe, &output, Blend::Replace)?;
        bind(&pass);
        pass.fill_within(&covered);
        Ok(output)
    };
    let of_tone: &[_] = if tone == Tone::Paint { &["PAINT"] } else { &[] };
    let mut bends = filter("passes/hessian.frag", of_tone, PixelFormat::Rgba16F, &|pass| {
        pass.texture("u_source", source).texture("u_depth", depth).set("u_lightest", frame.mesh.palette().lightest);
    })?;
    for axis in [&[][..], &["UPWARDS"]] {
        bends = filter("passes/hessian_blur.frag", &[of_tone, axis].concat(), PixelFormat::Rgba16F, &|pass| {
            _ = pass.texture("u_hessian", &bends)
        })?;
    }
    filter("passes/valleys.frag", of_tone, PixelFormat::Rgba8, &|pass| _ = pass.texture("u_hessian", &bends))
}
