//! How far each patch of a posed model has moved across the picture, so that marks on the paper can go with it.
//!
//! A patch is what lies in one cell of a grid at rest. Its marks move as a whole, and so are never stretched.

use image::{Rgba, RgbaImage};

use crate::geometry::{Point, Vector};
use crate::gpu::{Sampling, Texture};
use crate::lines::{POINTS_HIGH, Vec2};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

/// Along each side of the grid, and the steps in which a byte pair counts points. As in `lib/travel.glsl`.
const CELLS: usize = 8;
const STEPS_PER_POINT: f32 = 16.0;

pub struct Travel {
    /// A texel for each cell, as `lib/travel.glsl` reads it.
    pub of_patches: Texture,
    /// In points.
    pub of_the_whole: Vec2,
}

/// Sums over positions.
#[derive(Clone, Copy, Default)]
struct Patch {
    at_rest: Vector,
    now: Vector,
    count: f32,
}

impl Travel {
    /// `None` at rest.
    pub fn of(frame: &Frame) -> DrawResult<Option<Self>> {
        let Some(posing) = &frame.mesh.posing else { return Ok(None) };
        let mut patches = [Patch::default(); CELLS.pow(3)];
        let mut whole = Patch::default();
        for (rest, now) in posing.rest.positions.iter().zip(&frame.mesh.positions) {
            let cell = rest.coords.map(|value| (((value + 1.0) / 2.0 * CELLS as f32) as usize).min(CELLS - 1));
            for patch in [&mut patches[(cell.z * CELLS + cell.y) * CELLS + cell.x], &mut whole] {
                patch.at_rest += rest.coords;
                patch.now += now.coords;
                patch.count += 1.0;
            }
        }
        // Without perspective, since the rest pose may be behind the eye.
        let view = frame.view;
        let points_per_radius = POINTS_HIGH / 2.0 / view.half_size_at((-view.centre().z).max(1.0)).y;
        let travel = |patch: &Patch| {
            let from = posing.root.to_model((patch.at_rest / patch.count).cast());
            (view.place(Point::from(patch.now / patch.count)) - view.place(from)).xy() * points_per_radius
        };
        let image = RgbaImage::from_fn((CELLS * CELLS) as u32, CELLS as u32, |x, z| {
            // The middle of a large triangle may be in a cell that has no corner.
            let patch = nearest(&patches, [x as usize % CELLS, x as usize / CELLS, z as usize]).unwrap_or(&whole);
            let [right, up]: [f32; 2] = (travel(patch) * STEPS_PER_POINT).into();
            let [[a, b], [c, d]] = [right, up].map(|steps| ((steps + 32768.0) as u16).to_be_bytes());
            Rgba([a, b, c, d])
        });
        let of_patches = Texture::from_image(frame.gpu(), &image, Sampling::NEAREST)?;
        Ok(Some(Self { of_patches, of_the_whole: travel(&whole) }))
    }
}

/// The cell's own patch, or one beside it.
fn nearest(patches: &[Patch], [x, y, z]: [usize; 3]) -> Option<&Patch> {
    let near = |at: usize| [at, at.saturating_sub(1), (at + 1).min(CELLS - 1)];
    let cells = (0..27).map(|n| (near(z)[n / 9] * CELLS + near(y)[n / 3 % 3]) * CELLS + near(x)[n % 3]);
    cells.map(|cell| &patches[cell]).find(|patch| patch.count > 0.0)
}
