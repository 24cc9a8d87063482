//! Moves a subdivided mesh: the coarser one is posed, and its new points are worked out again.

use std::sync::Arc;

use nalgebra::Matrix3;

use super::{Method, Motion, Movement, Mover};
use crate::asset::Pose;
use crate::geometry::Point;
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
struct Origin {
    /// Of the coarser mesh.
    triangle: u32,
    /// An index into [`BETWEEN`].
    point: u8,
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
        let body = |origin: &Origin| {
            origin.parents(&coarse.mesh).map(|parent| mover.bodies[parent]).reduce(|a, b| a.filter(|_| a == b))?
        };
        Self::of(Mover {
            rig: mover.rig.clone(),
            bodies: origins.iter().map(body).collect(),
            method: Method::Refined(Refinement {
                coarse: mover.clone(),
                coarse_mesh: coarse.mesh.clone(),
                scheme,
                normalisings: [coarse.normalising, finer.normalising],
                origins,
            }),
        })
    }
}

impl Refinement {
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
