//! How much of the sky the model takes from the plane that it stands on.

use image::{ImageBuffer, Luma, imageops};
use nalgebra::{Matrix3, Point3, Vector2};
use rayon::prelude::*;

use super::bvh::Ray;
use super::scatter::SurfacePoint;
use crate::geometry::{Vector, mix};
use crate::mesh::Mesh;

/// In radii from the middle, and the map's cells along a side.
const REACH: f32 = 1.25;
const CELLS: u32 = 160;
const CELL_SIZE: f32 = 2.0 * REACH / CELLS as f32;
/// Less than this does not change a byte of the picture.
const FAINTEST: f32 = 5e-4;
/// In radii: the heights at which a surface counts for about a third, and the deviations of the blurs.
const CONTACT_HEIGHT: f32 = 0.1;
const OVERHANG_HEIGHT: f32 = 0.6;
const CONTACT_BLUR: f32 = 0.03;
const OVERHANG_BLUR: f32 = 0.055;

/// In upright space, where places on the ground are x and z.
#[derive(Debug)]
pub struct Ground {
    pub level: f32,
    /// Of the model.
    pub height: f32,
    /// The low and high corners of where either map shows.
    pub extent: [Vector2<f32>; 2],
    contact: Map,
    overhang: Map,
}

type Map = ImageBuffer<Luma<f32>, Vec<f32>>;

impl Ground {
    pub fn under(mesh: &Mesh, to_upright: Matrix3<f32>) -> Self {
        let up: Vector = to_upright.row(1).transpose();
        let heights = mesh.positions.iter().map(|point| point.coords.dot(&up));
        let [bottom, top] =
            heights.fold([f32::MAX, f32::MIN], |[low, high], height| [low.min(height), high.max(height)]);
        // A jump leaves the floor where it is.
        let level = mesh.posing.as_ref().map_or(bottom, |posing| posing.foot.coords.dot(&up));
        let bvh = mesh.bvh();
        let clearance = |cell: u32| {
            /// So that a flat base is met.
            const BELOW: f32 = 1e-3;
            let [x, z] = middle_of(cell).into();
            let origin = to_upright.transpose() * Point3::new(x, bottom - BELOW, z);
            let mut nearest = f32::INFINITY;
            bvh.cast(Ray { origin: origin.cast(), direction: up.cast(), length: 2.0 }, |triangle, ray| {
                let is_there = |weights| SurfacePoint::on(mesh, triangle, weights).opacity(mesh, true) > 0.0;
                if let Some(hit) = ray.meets(mesh.corners(triangle)).filter(|hit| is_there(hit.weights)) {
                    (ray.length, nearest) = (hit.distance, hit.distance as f32);
                }
            });
            (nearest + (bottom - level)).max(0.0)
        };
        let clearances: Vec<f32> = (0..CELLS * CELLS).into_par_iter().map(clearance).collect();
        let map = |height: f32, blur: f32| {
            let sharp =
                Map::from_fn(CELLS, CELLS, |x, y| Luma([(-clearances[(y * CELLS + x) as usize] / height).exp()]));
            imageops::fast_blur(&sharp, blur / CELL_SIZE)
        };
        let (contact, overhang) = (map(CONTACT_HEIGHT, CONTACT_BLUR), map(OVERHANG_HEIGHT, OVERHANG_BLUR));
        let shaded = (0..CELLS * CELLS)
            .filter(|&cell| [&contact, &overhang].iter().any(|map| map.as_raw()[cell as usize] > FAINTEST));
        let nowhere = [REACH, -REACH].map(Vector2::repeat);
        let [low, high] = shaded.map(middle_of).fold(nowhere, |[low, high], place| [low.inf(&place), high.sup(&place)]);
        let extent = [low.add_scalar(-CELL_SIZE), high.add_scalar(CELL_SIZE)];
        Self { level, height: top - level, extent, contact, overhang }
    }

    /// From 0 to 1, where the model nearly touches.
    pub fn contact(&self, place: Vector2<f32>) -> f32 {
        sample(&self.contact, place)
    }

    /// From 0 to 1, under any of it.
    pub fn overhang(&self, place: Vector2<f32>) -> f32 {
        sample(&self.overhang, place)
    }
}

fn middle_of(cell: u32) -> Vector2<f32> {
    Vector2::new(cell % CELLS, cell / CELLS).map(|index| (index as f32 + 0.5) * CELL_SIZE - REACH)
}

fn sample(map: &Map, place: Vector2<f32>) -> f32 {
    // By hand, since the `image` crate's sampler is several times slower.
    if place.amax() > REACH {
        return 0.0;
    }
    let cell = |value: f32| {
        let at = ((value + REACH) * (1.0 / CELL_SIZE) - 0.5).clamp(0.0, CELLS as f32 - 1.001);
        (at as u32 as usize, at - at as u32 as f32)
    };
    let ((x, right), (y, up)) = (cell(place.x), cell(place.y));
    let row = |y: usize| {
        let texels = &map.as_raw()[y * CELLS as usize + x..];
        mix(texels[0], texels[1], right)
    };
    mix(row(y), row(y + 1), up)
}
