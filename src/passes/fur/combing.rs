//! The combing as a grid of directions round the model at rest, so that a strand needs two lookups however many
//! touches there were. `hair_grow.geom` reads it.

use std::rc::Rc;

use image::{Rgba, RgbaImage};

use crate::geometry::{Point, Vector, ease};
use crate::gpu::{Sampling, Texture};
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

/// Along each axis. The slices lie one under another in the texture, eight abreast.
const CELLS: u32 = 64;
const ABREAST: u32 = 8;
/// In radii. A smaller touch would fall between the cells.
const RADII: [f32; 2] = [0.05, 0.5];
/// How far one touch turns the strands under its middle.
const GRIP: f32 = 0.75;

/// One touch of the comb, in the model space of the rest pose.
#[derive(Clone, Copy, PartialEq)]
pub struct Dab {
    pub centre: Point,
    pub radius: f32,
    pub along: Vector,
}

pub fn texture(frame: &Frame) -> DrawResult<Rc<Texture>> {
    frame.mesh_cache.get(frame.combing.to_vec(), || {
        let image = if frame.combing.is_empty() { RgbaImage::new(1, 1) } else { grid(frame.combing) };
        Ok(Texture::from_image(frame.gpu(), &image, Sampling::CLAMPED)?)
    })
}

fn grid(dabs: &[Dab]) -> RgbaImage {
    let index = |[x, y, z]: [u32; 3]| ((z * CELLS + y) * CELLS + x) as usize;
    let cell_at = |place: f32| (((place + 1.0) / 2.0 * CELLS as f32) as u32).min(CELLS - 1);
    let middle_of = |cell: u32| (cell as f32 + 0.5) / CELLS as f32 * 2.0 - 1.0;
    let mut directions = vec![Vector::zeros(); CELLS.pow(3) as usize];
    for dab in dabs {
        let radius = dab.radius.clamp(RADII[0], RADII[1]);
        let reach = |axis: usize| cell_at(dab.centre[axis] - radius)..=cell_at(dab.centre[axis] + radius);
        for cell in reach(2).flat_map(|z| reach(1).flat_map(move |y| reach(0).map(move |x| [x, y, z]))) {
            let distance = (Point::from(cell.map(middle_of)) - dab.centre).norm();
            let direction = &mut directions[index(cell)];
            *direction = direction.lerp(&dab.along, GRIP * ease(radius, 0.3 * radius, distance));
        }
    }
    RgbaImage::from_fn(ABREAST * CELLS, CELLS / ABREAST * CELLS, |column, row| {
        let direction = directions[index([column % CELLS, row % CELLS, row / CELLS * ABREAST + column / CELLS])];
        Rgba(direction.map(|part| (128.0 + 127.0 * part).round() as u8).push(255).into())
    })
}
