//! Trims a model's backdrop to a round patch of floor under its subject, which fades out as an illustrator's does.

use std::f32::consts::TAU;

use nalgebra::Vector2;

use super::patchwork::{Face, Patchwork};
use crate::geometry::{Point, Side, Vector, ease};
use crate::mesh::backdrop::{Backdrop, Staging};

/// The patch is a polygon of this many sides.
const SIDES: usize = 16;
/// As shares of the subject's reach: where the fading begins, where its slope changes, and where it ends.
const RINGS: [f32; 3] = [1.0, 1.45, 1.8];

pub struct Vignette {
    top: Side,
    centre: Vector2<f32>,
    reach: f32,
}

impl Vignette {
    pub fn trim(patchwork: &mut Patchwork, backdrop: &Backdrop) -> Self {
        let vignette = Self::round(backdrop);
        vignette.cut(patchwork, backdrop);
        vignette
    }

    fn round(backdrop: &Backdrop) -> Self {
        /// Leaves room for the shadow of what is tall.
        const HEIGHT_SHARE: f32 = 0.4;
        let (top, size) = (backdrop.top, backdrop.subject.size().cast::<f32>());
        let reach = (top.across(size).max() / 2.0).max(HEIGHT_SHARE * size[top.axis]);
        Self { top, centre: top.across(backdrop.subject.centre().cast()), reach }
    }

    /// The unit normals of the polygon's sides.
    fn normals(&self) -> impl Iterator<Item = Vector> {
        let axes = [1, 2].map(|step| Vector::ith((self.top.axis + step) % 3, 1.0));
        let angles = (0..SIDES).map(|side| (TAU * side as f32 / SIDES as f32).sin_cos());
        angles.map(move |(sin, cos)| axes[0] * cos + axes[1] * sin)
    }

    /// In the unit of [`RINGS`].
    fn distance(&self, point: Point) -> f32 {
        let offset = self.top.across(point.coords) - self.centre;
        self.normals().map(|normal| self.top.across(normal).dot(&offset)).fold(0.0, f32::max) / self.reach
    }

    /// Of the floor at a place in the whole's model space.
    pub fn opacity(&self, point: Point) -> f32 {
        ease(RINGS[2], RINGS[0], self.distance(point))
    }

    fn cut(&self, patchwork: &mut Patchwork, backdrop: &Backdrop) {
        let role = |face: &Face| backdrop.roles[face.source as usize];
        let mut floor = Vec::from_iter(patchwork.faces.iter().copied().filter(|face| role(face) == Staging::Floor));
        patchwork.faces.retain(|face| role(face) == Staging::Subject);
        for ring in RINGS.into_iter().rev() {
            for normal in self.normals() {
                let level = self.top.across(normal).dot(&self.centre) + ring * self.reach;
                floor = patchwork.split(floor, normal, |_| level);
                let middle = |face: &Face| face.corners.iter().map(|&it| patchwork.at(it).coords).sum::<Vector>() / 3.0;
                floor.retain(|face| ring < RINGS[2] || normal.dot(&middle(face)) < level);
            }
        }
        patchwork.faces.extend(floor.into_iter().map(|face| Face { is_floor: true, ..face }));
    }
}
