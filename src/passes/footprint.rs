//! Where in the target the model can be. Full-screen passes run only there, which on a software renderer is most of
//! their cost.

use super::blocks::Blocks;
use super::frame::Frame;
use crate::gpu::Rect;
use crate::lines::Vec2;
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

    let mut blocks = Blocks::none(frame);
    let balls = frame.mesh.balls();
    let (seen, stretch) =
        (frame.settings.surface.mesh_view(frame.mesh, frame.view.clone()), view.deform.most_stretch());
    // Side by side, each eye's picture may be squeezed into half of one.
    let squeeze = Vec2::new(frame.picture.aspect() * seen.half_size.y / seen.half_size.x, 1.0);
    for &occupancy::Ball { centre, radius } in balls.as_ref().as_ref().filter(|_| frame.shader.is_none())? {
        let (point, radius) = (seen.place(centre), stretch * (radius + growth));
        if -point.z < view.near || !view.ortho && -point.z <= 4.0 * radius {
            return None;
        }
        // Towards the picture's sides, perspective draws a sphere wider.
        let slant = if view.ortho { 0.0 } else { (point.x * point.x + point.y * point.y) / (point.z * point.z) };
        let (middle, reach) = (seen.spot(point), radius * (1.0 + slant) / seen.point_size(-point.z - radius));
        blocks.cover([-reach, reach].map(|reach| middle.add_scalar(reach).component_mul(&squeeze)), margin);
    }
    Some(blocks)
}
