//! The plane that a model stands on, and whether it does.

use nalgebra::Matrix3;

use crate::geometry::Vector;
use crate::mesh::Mesh;

/// In upright space, where y is up.
#[derive(Debug)]
pub struct Ground {
    pub level: f32,
    /// Of the model.
    pub height: f32,
    /// False for what flies or hangs, and for what is or has its own ground.
    pub is_stood_on: bool,
}

impl Ground {
    pub fn under(mesh: &Mesh, to_upright: Matrix3<f32>) -> Self {
        /// A closed surface faces down as much as up. An open one that faces up by this much on the whole is land,
        /// if it covers this share of its bounds. Leaves cover less.
        const LAND_FACING: f32 = 0.55;
        const LAND_COVER: f32 = 0.5;
        /// In radii: what is this near the bottom bears the weight, which may lean this far beyond it.
        const FOOT_HEIGHT: f32 = 0.12;
        const MOST_LEAN: f32 = 0.3;
        let places = || mesh.positions.iter().map(|point| to_upright * point.coords);
        let bounds = |places: &mut dyn Iterator<Item = Vector>| {
            places.fold([f32::MAX, f32::MIN].map(Vector::repeat), |[low, high], it| [low.inf(&it), high.sup(&it)])
        };
        let [least, most] = bounds(&mut places());
        let (size, [low, high]) = (most - least, bounds(&mut places().filter(|place| place.y < least.y + FOOT_HEIGHT)));

        let (mut area, mut facing, mut moment) = (f32::MIN_POSITIVE, Vector::zeros(), Vector::zeros());
        for [a, b, c] in (0..mesh.triangles.len()).map(|triangle| mesh.corners(triangle)) {
            let normal = (b - a).cross(&(c - a));
            area += normal.norm();
            facing += normal;
            moment += (a.coords + b.coords + c.coords) * (normal.norm() / 3.0);
        }
        let centre = to_upright * moment / area;
        let is_balanced = (low - centre).sup(&(centre - high)).xz().max() < MOST_LEAN;
        let upwards = (to_upright * facing).y.abs();
        let is_land = upwards > LAND_FACING * area && upwards / 2.0 > LAND_COVER * size.x * size.z;
        let has_a_floor = mesh.materials.iter().any(|material| material.is_backdrop);
        Self { level: least.y, height: size.y, is_stood_on: is_balanced && !is_land && !has_a_floor }
    }
}
