//! Where in the target the model can be. Full-screen passes run only there, which on a software renderer is most of
//! their cost.

use super::blocks::Blocks;
use super::frame::Frame;
use crate::gpu::Rect;
use crate::lines::{POINTS_HIGH, Spot};
use crate::mesh::analysis::occupancy;

/// Rectangles that cover the model, its hair and spikes, and `margin` points round them.
pub fn footprint(frame: &Frame, margin: f32) -> Vec<Rect> {
    of_the_model(frame, margin).unwrap_or_else(|| Blocks::all(frame)).rects()
}

/// The same, with its shadow on the ground.
pub fn grounded_footprint(frame: &Frame, margin: f32) -> Blocks {
    let mut blocks = of_the_model(frame, margin).unwrap_or_else(|| Blocks::all(frame));
    frame.prepared.ground.iter().for_each(|ground| ground.add_to(&mut blocks, margin));
    blocks
}

/// `None` where that cannot be told: for a user's shader, or from very near the model.
fn of_the_model(frame: &Frame, margin: f32) -> Option<Blocks> {
    let (view, hair) = (&frame.view, &frame.settings.hair);
    let growth = if hair.show {
        2.0 * hair.length * (1.5 + hair.direction.norm() + frame.hair_pull() + hair.gravity + 1.5 * hair.wind)
    } else {
        0.0
    };
    let growth = growth.max(1.5 * frame.settings.spikes.reach());
    let half_picture = Spot::new(frame.picture.aspect(), 1.0) * POINTS_HIGH / 2.0;

    let mut blocks = Blocks::none(frame);
    let balls = frame.mesh.balls();
    for &occupancy::Ball { centre, radius } in balls.as_ref().as_ref().filter(|_| frame.shader.is_none())? {
        let (point, radius) = (view.place(centre), view.deform.most_stretch() * (radius + growth));
        let seen = view.project(point).filter(|_| view.ortho || -point.z > 4.0 * radius)?.coords;
        // Towards the picture's sides, perspective draws a sphere wider.
        let slant = if view.ortho { 0.0 } else { point.coords.xy().norm_squared() / (point.z * point.z) };
        let reach = half_picture.component_div(&view.half_size_at(-point.z - radius)) * radius * (1.0 + slant);
        let middle = seen.component_mul(&half_picture);
        blocks.cover([middle - reach, middle + reach], margin);
    }
    Some(blocks)
}
