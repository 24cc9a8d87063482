//! An asset that is ready to draw: its surface at rest, and all that it takes to find, name and move the parts of that.

use std::path::PathBuf;
use std::sync::Arc;

use nalgebra::{Matrix4, Vector3};

use super::arrange::Arranged;
use super::motion::Motion;
use super::scan::Scan;
use super::{Facings, Facts, Mesh, Parts};
use crate::asset::{Rig, SourceVertex};
use crate::geometry::{Bounds, Point};

#[derive(Debug)]
pub struct Model {
    /// The file's name, without its folder.
    pub name: String,
    /// At rest.
    pub mesh: Arc<Mesh>,
    pub parts: Parts,
    pub facings: Facings,
    pub rig: Arc<Rig>,
    /// For each of the mesh's vertices. Empty if the model cannot move.
    pub sources: Vec<SourceVertex>,
    pub motion: Motion,
    pub normalising: Normalising,
    pub facts: Facts,
    /// Its format usually has +Z up, and not +Y.
    pub is_z_up: bool,
    /// The file says that its front is -Z, and not +Z.
    pub faces_back: bool,
    /// The canonical paths of its file, and of every other that this names.
    pub files: Vec<PathBuf>,
    /// If it is only the coarsest copy of one.
    pub scan: Option<Arc<Scan>>,
    /// If it is another with parts hidden, moved, cut or coloured.
    pub arranged: Option<Arc<Arranged>>,
}

impl Model {
    /// The low and high corners of its file's bounds, in model space.
    pub fn corners(&self) -> [Point; 2] {
        [self.facts.bounds.min, self.facts.bounds.max].map(|corner| self.normalising.to_model(corner.into()))
    }

    /// In the file's unit, for a length in the model space of the whole.
    pub fn in_file(&self, length: f32) -> f64 {
        f64::from(length) * self.whole().normalising.radius
    }
}

/// The root transform, from the file's space and unit to model space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normalising {
    /// Where model space's origin is in the file.
    pub centre: Vector3<f64>,
    /// Model space's unit, in the file's.
    pub radius: f64,
}

impl Normalising {
    /// For a soup's points. `origin` is what they lack of their place in the file.
    pub(super) fn round<'a>(points: impl Iterator<Item = &'a Point> + Clone, origin: Vector3<f64>) -> Self {
        let centre = Bounds::of(points.clone()).centre();
        let radius = points.map(|point| (point.coords.cast() - centre).norm_squared()).fold(0.0, f64::max).sqrt();
        Self { centre: origin + centre, radius }
    }

    /// For points that lack `origin`.
    pub(super) fn without(self, origin: Vector3<f64>) -> Self {
        Self { centre: self.centre - origin, ..self }
    }

    /// From the file to a space that `root` leads to from this one's model space.
    pub fn after(self, root: Self) -> Self {
        Self { centre: self.centre + root.centre * self.radius, radius: self.radius * root.radius }
    }

    pub fn matrix(self) -> Matrix4<f64> {
        Matrix4::new_translation(&-self.centre).append_scaling(1.0 / self.radius)
    }

    pub fn to_file(self, point: Point) -> Vector3<f64> {
        self.centre + point.coords.cast() * self.radius
    }

    pub fn to_model(self, place: Vector3<f64>) -> Point {
        ((place - self.centre) / self.radius).cast().into()
    }

    /// For a model of which only the bounds in both spaces are known.
    pub fn between(in_file: Bounds, in_model: Bounds) -> Self {
        Self { centre: in_file.centre(), radius: in_file.size().norm() / in_model.size().norm() }
    }
}
