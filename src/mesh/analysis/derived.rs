//! What is worked out from a model only when a style asks for it, on whichever thread asks first.

use std::sync::Arc;

use nalgebra::Matrix3;

use super::backs::{self, Backs};
use super::bvh::Bvh;
use super::features::{Features, WantedFeatures};
use super::grooves::{self, Groove};
use super::ground::Ground;
use super::hatching::Hatching;
use super::outline::Outline;
use super::palette::Palette;
use super::shapes::{self, Shape};
use super::{hull, occupancy, smoothing};
use crate::geometry::{Point, Vector};
use crate::memo::Memo;
use crate::mesh::Mesh;
use crate::progress::Progress;

/// What a picture will ask of the model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Needs {
    /// The radius of [`Mesh::smooth_normals`].
    pub smoothing: Option<f32>,
    pub outline: bool,
    pub grooves: bool,
    pub bvh: bool,
    /// For the dark marks that stay bald.
    pub paint: bool,
    /// `None` if no lines are drawn.
    pub lines: Option<WantedFeatures>,
    /// The radius of [`Mesh::hatching`].
    pub hatching: Option<f32>,
}

#[derive(Debug, Default)]
pub struct Derived {
    smooth_normals: Memo<f32, Vec<Vector>>,
    palette: Memo<(), Palette>,
    cell_centres: Memo<(), Option<Vec<Point>>>,
    hull: Memo<(), Vec<Point>>,
    backs: Memo<(), Vec<Backs>>,
    outline: Memo<(), Outline>,
    shapes: Memo<(), Vec<Shape>>,
    bvh: Memo<(), Bvh>,
    grooves: Memo<(), Vec<Groove>>,
    ground: Memo<Matrix3<f32>, Ground>,
    pub(super) features: Features,
    hatching: Memo<f32, Hatching>,
}

impl Mesh {
    pub fn smooth_normals(&self, radius: f32) -> Arc<Vec<Vector>> {
        self.derived.smooth_normals.get(radius, || smoothing::smooth_normals(self, radius))
    }

    pub fn palette(&self) -> Palette {
        *self.derived.palette.get((), || Palette::of(self))
    }

    pub fn cell_centres(&self) -> Arc<Option<Vec<Point>>> {
        self.derived.cell_centres.get((), || occupancy::cell_centres(self))
    }

    /// Enough points to frame the model by.
    pub fn hull(&self) -> Arc<Vec<Point>> {
        self.derived.hull.get((), || hull::outermost_points(&self.positions))
    }

    /// For each material.
    pub fn backs(&self) -> Arc<Vec<Backs>> {
        self.derived.backs.get((), || backs::choose(self))
    }

    pub fn outline(&self) -> Arc<Outline> {
        self.derived.outline.get((), || Outline::new(self))
    }

    /// For each node of the outline's cut mesh. Smooth enough for suggestive contours, which need third derivatives.
    pub fn shapes(&self) -> Arc<Vec<Shape>> {
        const RADIUS: f32 = 0.022;
        self.derived.shapes.get((), || {
            let cut_mesh = &self.outline().cut_mesh;
            shapes::measure(cut_mesh, &cut_mesh.smooth_normals(RADIUS), 0.6 * RADIUS)
        })
    }

    pub fn bvh(&self) -> Arc<Bvh> {
        self.derived.bvh.get((), || Bvh::new(&self.positions, &self.triangles))
    }

    pub fn grooves(&self) -> Arc<Vec<Groove>> {
        self.derived.grooves.get((), || grooves::find(self))
    }

    pub fn ground(&self, to_upright: Matrix3<f32>) -> Arc<Ground> {
        self.derived.ground.get(to_upright, || Ground::under(self, to_upright))
    }

    pub fn hatching(&self, radius: f32, progress: &Progress) -> Arc<Hatching> {
        self.derived.hatching.get(radius, || Hatching::new(self, radius, progress))
    }

    /// For an analysis that was saved with the model.
    pub fn adopt_hatching(&self, hatching: Hatching) {
        self.derived.hatching.get(hatching.radius, || hatching);
    }

    pub fn is_prepared(&self, needs: Needs) -> bool {
        let derived = &self.derived;
        needs.smoothing.is_none_or(|radius| derived.smooth_normals.peek(&radius).is_some())
            && (!needs.outline || derived.outline.peek(&()).is_some())
            && (!needs.grooves || derived.grooves.peek(&()).is_some())
            && (!needs.bvh || derived.bvh.peek(&()).is_some())
            && (!needs.paint || derived.features.has_paint())
            && needs.lines.is_none_or(|wanted| {
                derived.features.has(wanted) && (!wanted.shapes || derived.shapes.peek(&()).is_some())
            })
            && needs.hatching.is_none_or(|radius| derived.hatching.peek(&radius).is_some())
    }

    pub fn prepare(&self, needs: Needs, progress: &Progress) {
        // Most of the rest is built on these two.
        let first = || (needs.outline || needs.hatching.is_some()).then(|| self.outline());
        rayon::join(first, || needs.bvh.then(|| self.bvh()));
        let for_lines = || {
            rayon::join(
                || needs.lines.map(|wanted| self.prepare_features(wanted)),
                || needs.grooves.then(|| self.grooves()),
            );
            needs.paint.then(|| self.paint());
        };
        rayon::join(
            || (needs.hatching.map(|radius| self.hatching(radius, progress)), self.backs()),
            || rayon::join(for_lines, || needs.smoothing.map(|radius| self.smooth_normals(radius))),
        );
    }
}
