//! Moves a subdivided mesh: the coarser one is posed, and its new points are worked out again.

use std::sync::Arc;

use nalgebra::Matrix3;

use super::{Method, Motion, Movement, Mover};
use crate::asset::{Pose, Rig, SourceVertex};
use crate::geometry::{Point, Triangle, is_finite};
use crate::mesh::subdivide::{BETWEEN, Scheme};
use crate::mesh::{Mesh, Model, Normalising};

#[derive(Debug)]
pub struct Refinement {
    coarse: Arc<Mover>,
    coarse_mesh: Arc<Mesh>,
    scheme: Scheme,
    /// Of the coarser model, and of the finer.
    normalisings: [Normalising; 2],
    /// For each of the finer mesh's positions.
    origins: Vec<Origin>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// Of the coarser mesh.
    pub triangle: u32,
    /// An index into [`BETWEEN`].
    pub point: u8,
}

/// All that a subdivided model's motion is made from, as a file can hold it.
#[derive(Default)]
pub struct Lineage {
    /// For each position of the coarsest mesh.
    pub sources: Vec<SourceVertex>,
    /// The coarsest first.
    pub ancestors: Vec<Ancestor>,
}

/// A mesh that was subdivided once.
pub struct Ancestor {
    pub positions: Vec<Point>,
    pub triangles: Vec<Triangle>,
    pub normalising: Normalising,
    pub scheme: Scheme,
    /// For each position of the mesh that this gave.
    pub origins: Vec<Origin>,
}

impl Origin {
    /// The positions of the coarser mesh that it lies between.
    fn parents(self, mesh: &Mesh) -> impl ExactSizeIterator<Item = usize> {
        let corners = mesh.triangles[self.triangle as usize];
        BETWEEN[usize::from(self.point)].iter().map(move |&corner| corners[corner] as usize)
    }
}

impl Motion {
    /// `cut_from` has the coarser triangle of each of the finer model's polygons.
    pub(in crate::mesh) fn refined(coarse: &Model, finer: &Model, scheme: Scheme, cut_from: &[u32]) -> Self {
        let Some(mover) = &coarse.motion.mover else { return Self::default() };
        let points = scheme.new_points(&coarse.mesh, &coarse.mesh.positions);
        let mut origins = vec![Origin::default(); finer.mesh.positions.len()];
        for (corners, &polygon) in finer.mesh.triangles.iter().zip(&finer.mesh.polygons) {
            let triangle = cut_from[polygon as usize];
            let places = points.of_triangle(&coarse.mesh, triangle as usize);
            for &corner in corners {
                let place =
                    coarse.normalising.to_model(finer.normalising.to_file(finer.mesh.positions[corner as usize]));
                let distance = |point: &u8| (places[usize::from(*point)] - place.coords).norm_squared();
                let point = (0..BETWEEN.len() as u8).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
                origins[corner as usize] = Origin { triangle, point };
            }
        }
        let normalisings = [coarse.normalising, finer.normalising];
        Self::of(
            Refinement { coarse: mover.clone(), coarse_mesh: coarse.mesh.clone(), scheme, normalisings, origins }
                .mover(),
        )
    }

    /// Empty unless it is that of a subdivided model.
    pub fn lineage(&self) -> Lineage {
        let (mut ancestors, mut method) = (Vec::new(), self.mover.as_ref().map(|mover| &mover.method));
        while let Some(Method::Refined(Refinement { coarse, coarse_mesh, scheme, normalisings, origins })) = method {
            let (positions, triangles) = (coarse_mesh.positions.clone(), coarse_mesh.triangles.clone());
            let normalising = normalisings[0];
            ancestors.insert(
                0,
                Ancestor { positions, triangles, normalising, scheme: scheme.clone(), origins: origins.clone() },
            );
            method = Some(&coarse.method);
        }
        match method {
            Some(Method::Rigged(rigging)) if !ancestors.is_empty() => Lineage { sources: rigging.sources(), ancestors },
            _ => Lineage::default(),
        }
    }

    /// For the finest mesh of the lineage, in its model space. `None` if its lists do not fit together.
    pub fn descended(
        Lineage { sources, ancestors }: Lineage,
        rig: &Arc<Rig>,
        mesh: &Mesh,
        normalising: Normalising,
    ) -> Option<Self> {
        let coarsest = ancestors.first()?;
        let mut mover = Mover::rigged(&coarsest.positions, rig, &sources, coarsest.normalising)?;
        let finer_spaces: Vec<Normalising> =
            ancestors[1..].iter().map(|ancestor| ancestor.normalising).chain([normalising]).collect();
        for (Ancestor { positions, triangles, normalising, scheme, origins }, finer) in
            ancestors.into_iter().zip(finer_spaces)
        {
            let is_there = |origin: &Origin| {
                (origin.triangle as usize) < triangles.len() && usize::from(origin.point) < BETWEEN.len()
            };
            let fits = mover.bodies.len() == positions.len()
                && positions.iter().all(is_finite)
                && origins.iter().all(is_there)
                && scheme.cuts.as_ref().is_none_or(|cuts| cuts.len() == 3 * triangles.len());
            let coarse_mesh = fits.then(|| Mesh::bare(positions, triangles))??.into();
            mover =
                Refinement { coarse: mover.into(), coarse_mesh, scheme, normalisings: [normalising, finer], origins }
                    .mover();
        }
        (mover.bodies.len() == mesh.positions.len()).then(|| Self::of(mover))
    }
}

impl Refinement {
    fn mover(self) -> Mover {
        let body = |origin: &Origin| {
            let bodies = origin.parents(&self.coarse_mesh).map(|parent| self.coarse.bodies[parent]);
            bodies.reduce(|a, b| a.filter(|_| a == b))?
        };
        let bodies = self.origins.iter().map(body).collect();
        Mover { rig: self.coarse.rig.clone(), bodies, method: Method::Refined(self) }
    }

    pub fn movement(&self, pose: &Pose) -> Movement {
        let mesh = &*self.coarse_mesh;
        let coarse = self.coarse.movement(pose);
        let points = self.scheme.new_points(mesh, &coarse.positions);
        let [from, to] = self.normalisings;
        let position = |origin: &Origin| {
            let place = points.of_triangle(mesh, origin.triangle as usize)[usize::from(origin.point)];
            to.to_model(from.to_file(Point::from(place)))
        };
        let gradient = |origin: &Origin| {
            let parents = origin.parents(mesh);
            let count = parents.len() as f32;
            parents.map(|parent| coarse.gradients[parent]).sum::<Matrix3<f32>>() / count
        };
        Movement {
            positions: self.origins.iter().map(position).collect(),
            gradients: self.origins.iter().map(gradient).collect(),
            is_reshaped: true,
        }
    }
}
