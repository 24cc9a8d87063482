//! Places the border of light and shadow so that about a third of what is seen is in shadow, as an illustrator would.
//!
//! Each place for it is given a cost, which also keeps it off a large flat face, where it would wander with the least
//! bump. The answer is a soft minimum of those, so it moves smoothly as the model turns. It is worked out from a sample of
//! the model's normals and not from the picture, so zooming and tiling leave it alone.

use std::rc::Rc;

use crate::geometry::{Vector, ease};
use crate::mesh::analysis::scatter;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

/// The N·L at which the shaders' shadows begin.
const USUAL: f32 = 0.12;
const BINS: usize = 50;

/// What to take off N·L.
pub fn shift(frame: &Frame) -> DrawResult<f32> {
    /// Cast shadows make up the rest.
    const SHADOW_SHARE: f32 = 0.26;
    const SHIFTS: [f32; 2] = [-0.25, 0.65];
    /// In N·L.
    const SOFTNESS: f32 = 0.1;
    /// Beside the square of the share that is missed: for that of the share near the border, and of the shift.
    const FLAT_COST: f32 = 0.6;
    const SHIFT_COST: f32 = 0.03;
    /// So much is near the border on a round form too.
    const ROUND_SHARE: f32 = 0.2;
    /// Places whose costs differ by about this are blended.
    const TEMPERATURE: f32 = 0.008;
    let to_model = frame.view.model_to_view.rotation.inverse();
    let (eye, light) = (to_model * Vector::z(), to_model * frame.settings.light.direction_view());
    // The area that is seen, by its N·L.
    let mut areas = [1e-6; BINS + 1];
    for normal in normals(frame)?.iter() {
        areas[((normal.dot(&light) + 1.0) / 2.0 * BINS as f32).round() as usize] += normal.dot(&eye).max(0.0);
    }
    let total: f32 = areas.iter().sum();
    let share_under = |limit: f32| {
        let is_under = |bin: usize| ease(SOFTNESS, -SOFTNESS, 2.0 * bin as f32 / BINS as f32 - 1.0 - limit);
        areas.iter().enumerate().map(|(bin, area)| area * is_under(bin)).sum::<f32>() / total
    };
    let (mut sum, mut weights) = (0.0, f32::MIN_POSITIVE);
    for shift in (0..=BINS).map(|step| SHIFTS[0] + (SHIFTS[1] - SHIFTS[0]) * step as f32 / BINS as f32) {
        let [below, at, above] = [-SOFTNESS, 0.0, SOFTNESS].map(|offset| share_under(USUAL + shift + offset));
        let cost = (at - SHADOW_SHARE).powi(2)
            + FLAT_COST * (above - below - ROUND_SHARE).max(0.0).powi(2)
            + SHIFT_COST * shift * shift;
        let weight = (-cost / TEMPERATURE).exp();
        (sum, weights) = (sum + weight * shift, weights + weight);
    }
    Ok(sum / weights)
}

/// Of the mesh at rest, evenly over its area.
fn normals(frame: &Frame) -> DrawResult<Rc<Vec<Vector>>> {
    const COUNT: usize = 1024;
    #[derive(PartialEq)]
    struct NormalsKey;
    frame.mesh_cache.get(NormalsKey, || {
        let mesh = frame.mesh.at_rest();
        Ok(scatter::evenly(mesh, COUNT).filter_map(|point| mesh.face_normal(point.triangle)).collect())
    })
}
