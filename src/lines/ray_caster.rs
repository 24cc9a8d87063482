//! What one eye sees at a spot, by an exact ray through the mesh's bounding volume hierarchy.
//!
//! It needs no picture, and suits the few questions of picking, labels and framing. Lines ask a [`super::Reference`],
//! which asks this only about what is thinner than its samples.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use nalgebra::{IsometryMatrix3, Point3, Vector3};

use super::mesh_view::{FAINTEST, LEAST_DIMMING, LEAST_HIDING, THICKNESS};
use super::{Hit, MeshView, Vec2};
use crate::asset::Material;
use crate::geometry::{Point, Vector};
use crate::mesh::analysis::bvh::{Bvh, Ray};
use crate::mesh::analysis::scatter::SurfacePoint;

pub struct RayCaster<'a> {
    seen: MeshView<'a>,
    /// All of it, as most models are.
    is_opaque: bool,
    /// Deformed.
    positions: Cow<'a, [Point]>,
    bvh: Arc<Bvh>,
    view_to_model: IsometryMatrix3<f64>,
}

impl<'a> Deref for RayCaster<'a> {
    type Target = MeshView<'a>;

    fn deref(&self) -> &Self::Target {
        &self.seen
    }
}

impl<'a> RayCaster<'a> {
    pub fn new(seen: MeshView<'a>) -> Self {
        let (mesh, view) = (seen.mesh, &seen.view);
        let (positions, bvh) = if view.deform.is_none() {
            (Cow::from(&mesh.positions), mesh.bvh())
        } else {
            let positions: Vec<Point> = mesh.positions.iter().map(|&point| view.deform.apply(point)).collect();
            let bvh = Arc::new(Bvh::new(&positions, &mesh.triangles));
            (Cow::from(positions), bvh)
        };
        let back = view.model_to_view.cast::<f64>().inverse();
        let view_to_model = IsometryMatrix3::from_parts(back.translation, back.rotation.to_rotation_matrix());
        Self { is_opaque: mesh.materials.iter().all(Material::is_opaque), seen, positions, bvh, view_to_model }
    }

    /// The nearest surface, glass included.
    pub fn hit(&self, spot: Vec2) -> Option<Hit> {
        self.nearest(spot, FAINTEST)
    }

    /// The nearest surface that hides what is behind it.
    pub fn solid_hit(&self, spot: Vec2) -> Option<Hit> {
        self.nearest(spot, LEAST_HIDING).filter(|_| self.hides)
    }

    fn nearest(&self, spot: Vec2, least_opacity: f32) -> Option<Hit> {
        let mut nearest = None;
        self.bvh.cast(self.ray(spot, self.view.near, self.view.far), |triangle, ray| {
            if let Some(hit) = self.meeting(ray, triangle).filter(|hit| hit.opacity >= least_opacity) {
                (ray.length, nearest) = (hit.depth.into(), Some(Hit { depth: self.view.near + hit.depth, ..hit }));
            }
        });
        nearest
    }

    /// The share of light from a point that reaches the eye: 1 in the open, less behind glass, and 0 if it is hidden.
    /// `blocker` remembers the last triangle that hid one, which is likely to hide the next.
    pub fn clearness(&self, spot: Vec2, depth: f32, blocker: &mut Option<usize>) -> f32 {
        if !self.hides {
            return 1.0;
        }
        let ray = self.ray(spot, depth - THICKNESS * self.point_size(depth), self.view.near);
        if blocker.and_then(|triangle| self.meeting(&ray, triangle)).is_some_and(|hit| hit.opacity >= LEAST_HIDING) {
            return 0.0;
        }
        let mut clearness = 1.0;
        self.bvh.cast(ray, |triangle, ray| {
            let Some(hit) = self.meeting(ray, triangle) else { return };
            clearness *= 1.0 - if hit.opacity < FAINTEST { 0.0 } else { hit.opacity.max(LEAST_DIMMING) };
            if clearness <= 1.0 - LEAST_HIDING {
                (clearness, ray.length, *blocker) = (0.0, 0.0, Some(triangle));
            }
        });
        clearness
    }

    /// Distances along it are changes of depth.
    fn ray(&self, spot: Vec2, from_depth: f32, to_depth: f32) -> Ray {
        let sideways = (spot - self.middle).cast::<f64>() * f64::from(self.point_size(1.0));
        let (start, away) = if self.view.ortho {
            (Point3::from(sideways.push(0.0)), -Vector3::z())
        } else {
            (Point3::origin(), sideways.push(-1.0))
        };
        let length = f64::from(to_depth - from_depth);
        Ray {
            origin: self.view_to_model * (start + away * f64::from(from_depth)),
            direction: self.view_to_model * (away * length.signum()),
            length: length.abs(),
        }
    }

    /// Its depth is counted from the ray's start.
    fn meeting(&self, ray: &Ray, triangle: usize) -> Option<Hit> {
        let met = ray.meets(self.mesh.triangles[triangle].map(|corner| self.positions[corner as usize]))?;
        let point = SurfacePoint::on(self.mesh, triangle, met.weights);
        let away: Vector = -self.view.view_to_model.column(2).xyz();
        let is_outside = met.is_outside == (ray.direction.cast().dot(&away) > 0.0);
        self.sides[point.submesh].include(is_outside).then(|| Hit {
            point,
            depth: met.distance as f32,
            is_outside,
            opacity: if self.is_opaque { 1.0 } else { point.opacity(self.mesh, is_outside) },
        })
    }
}
