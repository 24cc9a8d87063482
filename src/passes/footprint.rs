//! Where in the target the model can be. Full-screen passes run only there, which on a software renderer is most of
//! their cost.

use nalgebra::Matrix4;

use super::blocks::Blocks;
use super::frame::Frame;
use super::prepared::GroundMap;
use crate::gpu::Rect;
use crate::lines::Vec2;
use crate::mesh::analysis::occupancy;

/// Rectangles that cover the model, its hair and spikes, and `margin` points round them.
pub fn footprint(frame: &Frame, margin: f32) -> Vec<Rect> {
    of_the_model(frame, margin).rects()
}

/// The same, with its shadow on the ground.
pub fn grounded_footprint(frame: &Frame, margin: f32) -> Blocks {
    let mut blocks = of_the_model(frame, margin);
    frame.prepared.ground.iter().for_each(|ground| _ = blocks.add(&of_the_shadow(frame, ground, margin)));
    blocks
}

fn of_the_model(frame: &Frame, margin: f32) -> Blocks {
    of_balls(frame, &Matrix4::identity(), 1.0, margin).unwrap_or_else(|| Blocks::all(frame))
}

/// Wherever a style may mark the shadow, and `margin` points round that.
pub fn of_the_shadow(frame: &Frame, ground: &GroundMap, margin: f32) -> Blocks {
    /// In points: how far from a mark its shade may be read.
    const MARK_REACH: f32 = 24.0;
    /// A ball's shadow is longer than the ball.
    const MOST_STRETCH: f32 = 1.2;
    of_balls(frame, &ground.to_ground, MOST_STRETCH, MARK_REACH + margin).unwrap_or_else(|| Blocks::all(frame))
}

/// The balls that hold the model, moved in view space and swollen. `None` for a user's shader, or from very near.
fn of_balls(frame: &Frame, moving: &Matrix4<f32>, swelling: f32, margin: f32) -> Option<Blocks> {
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
        let (point, radius) = (moving.transform_point(&seen.place(centre)), swelling * stretch * (radius + growth));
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
