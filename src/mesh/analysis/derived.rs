//! What is worked out from a model only when a style asks for it, on whichever thread asks first.
//!
//! A posed mesh has the one at rest work it out, and carries that along.

use std::sync::Arc;

use nalgebra::Matrix3;

use super::backs::{self, Backs};
use super::bvh::Bvh;
use super::colour_modes::{self, Modes};
use super::features::{Features, WantedFeatures};
use super::grooves::{self, Groove};
use super::ground::Ground;
use super::hatching::Hatching;
use super::occupancy::{self, Ball};
use super::outline::Outline;
use super::palette::Palette;
use super::survey::Survey;
use super::{hull, smoothing};
use crate::geometry::{Point, Vector};
use crate::memo::Memo;
use crate::mesh::Mesh;
use crate::mesh::backdrop::Backdrop;
use crate::mesh::vessels::Tree;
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
    positions_of_vertices: Memo<(), Vec<u32>>,
    vertices_at_nodes: Memo<(), Vec<u32>>,
    palette: Memo<(), Palette>,
    balls: Memo<(), Option<Vec<Ball>>>,
    hull: Memo<(), Vec<Point>>,
    backs: Memo<(), Vec<Backs>>,
    outline: Memo<(), Outline>,
    colour_modes: Memo<(), Vec<Modes>>,
    bvh: Memo<(), Bvh>,
    grooves: Memo<(), Vec<Groove>>,
    ground: Memo<Matrix3<f32>, Ground>,
    survey: Memo<(), Survey>,
    pub(in crate::mesh) backdrop: Memo<(), Option<Backdrop>>,
    pub(super) features: Features,
    hatching: Memo<f32, Hatching>,
    pub(in crate::mesh) vessels: Memo<(), Tree>,
}

impl Mesh {
    /// `find` is given the mesh at rest, and `carry` what `get` has of that.
    pub(super) fn found_or_carried<T>(
        &self,
        find: impl FnOnce(&Self) -> T,
        get: impl FnOnce(&Self) -> Arc<T>,
        carry: impl FnOnce(&T) -> T,
    ) -> T {
        self.posing.as_ref().map_or_else(|| find(self), |posing| carry(&get(&posing.rest)))
    }

    pub fn smooth_normals(&self, radius: f32) -> Arc<Vec<Vector>> {
        self.derived.smooth_normals.get(radius, || {
            let find = |mesh: &Self| smoothing::smooth_normals(mesh, radius);
            self.found_or_carried(find, |rest| rest.smooth_normals(radius), |normals| self.carry_normals(normals))
        })
    }

    /// [`Self::positions_of_vertices`], kept for every pose.
    pub fn known_positions_of_vertices(&self) -> Arc<Vec<u32>> {
        let rest = self.at_rest();
        rest.derived.positions_of_vertices.get((), || rest.positions_of_vertices())
    }

    /// For each node of the outline's cut mesh, a vertex there.
    pub fn vertices_at_nodes(&self) -> Arc<Vec<u32>> {
        let rest = self.at_rest();
        rest.derived.vertices_at_nodes.get((), || {
            let cut_mesh = &rest.outline().cut_mesh;
            let mut vertices = vec![0; cut_mesh.places.len()];
            let corners = cut_mesh.triangles.as_flattened().iter().zip(rest.shaded_triangles.as_flattened());
            corners.for_each(|(&node, &vertex)| vertices[node as usize] = vertex);
            vertices
        })
    }

    pub fn palette(&self) -> Palette {
        let rest = self.at_rest();
        *rest.derived.palette.get((), || Palette::of(rest))
    }

    pub fn balls(&self) -> Arc<Option<Vec<Ball>>> {
        self.derived.balls.get((), || occupancy::balls(self))
    }

    /// Enough points to frame the model by.
    pub fn hull(&self) -> Arc<Vec<Point>> {
        match &self.posing {
            Some(posing) => posing.hull.clone(),
            None => self.derived.hull.get((), || hull::outermost_points(&self.positions)),
        }
    }

    /// For each material.
    pub fn backs(&self) -> Arc<Vec<Backs>> {
        let rest = self.at_rest();
        rest.derived.backs.get((), || backs::choose(rest))
    }

    pub fn outline(&self) -> Arc<Outline> {
        let carry = |outline: &Outline| self.carry_outline(outline);
        self.derived.outline.get((), || self.found_or_carried(Outline::new, Self::outline, carry))
    }

    /// For each material.
    pub fn colour_modes(&self) -> Arc<Vec<Modes>> {
        let rest = self.at_rest();
        rest.derived.colour_modes.get((), || colour_modes::find(rest))
    }

    pub fn bvh(&self) -> Arc<Bvh> {
        let find = |mesh: &Self| Bvh::new(&mesh.positions, &mesh.triangles);
        let carry = |bvh: &Bvh| bvh.refitted(&self.positions, &self.triangles);
        self.derived.bvh.get((), || self.found_or_carried(find, Self::bvh, carry))
    }

    pub fn grooves(&self) -> Arc<Vec<Groove>> {
        let carry = |grooves: &Vec<Groove>| self.carry_grooves(grooves);
        self.derived.grooves.get((), || self.found_or_carried(grooves::find, Self::grooves, carry))
    }

    pub fn ground(&self, to_upright: Matrix3<f32>) -> Arc<Ground> {
        self.derived.ground.get(to_upright, || match &self.posing {
            None => Ground::under(self, to_upright),
            // A jump leaves the floor where it is.
            Some(posing) => {
                let Ground { height, is_stood_on, .. } = *posing.rest.ground(to_upright);
                Ground { level: (to_upright * posing.foot.coords).y, height: height * self.scale(), is_stood_on }
            }
        })
    }

    pub fn survey(&self) -> Arc<Survey> {
        self.derived.survey.get((), || Survey::of(self))
    }

    pub fn hatching(&self, radius: f32, progress: &Progress) -> Arc<Hatching> {
        self.derived.hatching.get(radius, || {
            let find = |mesh: &Self| Hatching::new(mesh, radius, progress);
            self.found_or_carried(find, |rest| rest.hatching(radius, progress), |found| self.carry_hatching(found))
        })
    }

    /// For an analysis that was saved with the model.
    pub fn adopt_hatching(&self, hatching: Hatching) {
        self.derived.hatching.get(hatching.radius, || hatching);
    }

    /// For a mesh that is framed as another is, or by only some of itself.
    pub(in crate::mesh) fn adopt_hull(&self, hull: &[Point]) {
        self.derived.hull.get((), || hull.to_vec());
    }

    /// For a mesh that is part of another, and might no longer be told for a room.
    pub(in crate::mesh) fn adopt_backs(&self, backs: Vec<Backs>) {
        self.derived.backs.get((), || backs);
    }

    pub fn is_prepared(&self, needs: Needs) -> bool {
        let derived = &self.derived;
        needs.smoothing.is_none_or(|radius| derived.smooth_normals.peek(&radius).is_some())
            && (!needs.outline || derived.outline.peek(&()).is_some())
            && (!needs.grooves || derived.grooves.peek(&()).is_some())
            && (!needs.bvh || derived.bvh.peek(&()).is_some())
            && (!needs.paint || derived.features.has_paint())
            && needs.lines.is_none_or(|wanted| derived.features.has(wanted))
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
