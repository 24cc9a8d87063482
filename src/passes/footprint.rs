//! Where in the target the model can be. Full-screen passes run only there, which on a software renderer is most of
//! their cost.

use nalgebra::Vector2;

use super::frame::Frame;
use crate::gpu::{Rect, Size};
use crate::mesh::analysis::occupancy;

/// Across the target, and at most as many down. A row of blocks then fits the bits of one word.
const BLOCKS: u32 = 128;

/// Rectangles that cover the model, its hair, spikes and ground shadow, and `margin` points round them.
pub fn footprint(frame: &Frame, margin: f32) -> Vec<Rect> {
    let size = frame.tile.size;
    let block = size.longer_side().div_ceil(BLOCKS).next_multiple_of(8);
    let Some(rows) = occupied_blocks(frame, margin, block) else { return vec![size.into()] };
    let mut rects = Vec::new();
    for (row, mut bits) in (0..).zip(rows) {
        while bits != 0 {
            let first = bits.trailing_zeros();
            let count = (bits >> first).trailing_ones();
            bits &= u128::MAX.unbounded_shl(first + count);
            rects.push(Rect {
                x: (first * block) as i32,
                y: row * block as i32,
                size: Size::new(count * block, block),
            });
        }
    }
    rects
}

/// `None` where that cannot be told: for a user's shader, or from very near the model.
fn occupied_blocks(frame: &Frame, margin: f32, block: u32) -> Option<Vec<u128>> {
    let (view, hair) = (&frame.view, &frame.settings.hair);
    let growth = if hair.show {
        2.0 * hair.length * (1.5 + hair.direction.norm() + frame.hair_pull() + hair.gravity + 1.5 * hair.wind)
    } else {
        0.0
    };
    let radius = view.deform.most_stretch() * (occupancy::REACH + growth.max(1.5 * frame.settings.spikes.reach()));
    let half_picture = Vector2::from(frame.picture.to_f32()) / 2.0;
    let offset = half_picture - frame.tile_origin();
    let margin = margin * frame.samples_per_point() + 2.0;

    let mut rows = vec![0; frame.tile.size.height.div_ceil(block) as usize];
    let mut occupy = |low: Vector2<f32>, high: Vector2<f32>| {
        let [low, high] = [low.add_scalar(-margin), high.add_scalar(margin)].map(|corner| corner / block as f32);
        let bits = u128::MAX.unbounded_shl(low.x as u32) & !u128::MAX.unbounded_shl((high.x + 1.0) as u32);
        rows.iter_mut().take((high.y + 1.0) as usize).skip(low.y as usize).for_each(|row| *row |= bits);
    };
    let centres = frame.mesh.cell_centres();
    for &centre in centres.as_ref().as_ref().filter(|_| frame.shader.is_none())? {
        let point = view.place(centre);
        let seen = view.project(point).filter(|_| view.ortho || -point.z > 4.0 * radius)?.coords;
        // Towards the picture's sides, perspective draws a sphere wider.
        let slant = if view.ortho { 0.0 } else { point.coords.xy().norm_squared() / (point.z * point.z) };
        let reach = half_picture.component_div(&view.half_size_at(-point.z - radius)) * radius * (1.0 + slant);
        let middle = seen.component_mul(&half_picture) + offset;
        occupy(middle - reach, middle + reach);
    }
    if let Some(ground) = &frame.prepared.ground {
        let [low, high] = ground.corners.map(|spot| spot * frame.samples_per_point() + offset);
        occupy(low, high);
    }
    Some(rows)
}
