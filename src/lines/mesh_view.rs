//! A mesh as one eye sees it: the projection to points of the picture, and which faces are drawn.

use nalgebra::{Matrix3, Vector4};
use rayon::prelude::*;

use super::polyline::bounds;
use super::{POINTS_HIGH, Vec2};
use crate::camera::View;
use crate::geometry::{Point, Vector};
use crate::mesh::Mesh;
use crate::mesh::analysis::backs::DrawnSides;
use crate::mesh::analysis::scatter::SurfacePoint;

/// What is less opaque than this is not there.
pub(super) const FAINTEST: f32 = 0.02;
/// Glass that is more opaque than this hides what is behind it.
pub(super) const LEAST_HIDING: f32 = 0.75;
/// Even the clearest glass is a reason to draw lightly.
pub(super) const LEAST_DIMMING: f32 = 0.1;
/// A surface hides a line only if it is this many points in front of it.
pub(super) const THICKNESS: f32 = 0.25;

#[derive(Clone)]
pub struct MeshView<'a> {
    pub mesh: &'a Mesh,
    pub view: View,
    /// Of the picture.
    pub half_size: Vec2,
    /// For each submesh.
    pub(super) sides: Vec<DrawnSides>,
    /// Off where the surface is not drawn.
    pub(super) hides: bool,
    /// The view's rotation. A matrix is quicker to apply than its quaternion.
    rotation: Matrix3<f32>,
    /// In model space, and homogeneous. `None` if the model is deformed.
    eye: Option<Vector4<f32>>,
    /// The length that covers one point: at a depth of 1 in perspective, and at any depth without.
    unit: f32,
    /// Where the eye's axis meets the picture.
    pub(super) middle: Vec2,
}

/// Where a surface is seen.
#[derive(Clone, Copy)]
pub struct Hit {
    pub point: SurfacePoint,
    /// In front of the eye.
    pub depth: f32,
    pub is_outside: bool,
    pub opacity: f32,
}

/// The mesh's positions in the picture.
pub struct Projected {
    /// The spot times w, then w, then the depth. Unlike spots, these hold for positions behind the eye too.
    pub(super) positions: Vec<Vector4<f32>>,
    /// The low and high corners of the part of the picture that the mesh can be in.
    pub covered: [Vec2; 2],
}

impl<'a> MeshView<'a> {
    pub fn new(mesh: &'a Mesh, view: View, sides: Vec<DrawnSides>, hides: bool) -> Self {
        let half_size = view.half_size * (POINTS_HIGH / 2.0 / view.half_size.y);
        Self {
            rotation: view.model_to_view.rotation.to_rotation_matrix().into_inner(),
            eye: view.deform.is_none().then(|| view.view_to_model.column(if view.ortho { 2 } else { 3 }).into()),
            unit: view.half_size.y / half_size.y,
            middle: Vec2::new(view.lens_shift * half_size.x, 0.0),
            mesh,
            view,
            half_size,
            sides,
            hides,
        }
    }

    pub fn contains(&self, spot: Vec2) -> bool {
        spot.abs() <= self.half_size
    }

    /// As [`View::place`].
    #[inline]
    pub fn place(&self, point: Point) -> Point {
        self.rotation * if self.eye.is_none() { self.view.deform.apply(point) } else { point }
            + self.view.centre().coords
    }

    /// Of a point that is in front of the eye.
    #[inline]
    pub fn spot(&self, point_view: Point) -> Vec2 {
        Vec2::new(point_view.x, point_view.y) * self.point_size(-point_view.z).recip() + self.middle
    }

    /// The point in view space that is seen at a spot, at some depth.
    #[inline]
    pub fn point_at(&self, spot: Vec2, depth: f32) -> Point {
        let across = (spot - self.middle) * self.point_size(depth);
        Point::new(across.x, across.y, -depth)
    }

    /// The length in model space that covers one point of the picture.
    #[inline]
    pub fn point_size(&self, depth: f32) -> f32 {
        if self.view.ortho { self.unit } else { self.unit * depth }
    }

    pub fn project(&self) -> Projected {
        const LEAST_FOR_A_THREAD: usize = 1 << 14;
        let project = |&position: &Point| {
            let point = self.place(position);
            let w = self.point_size(-point.z);
            Vector4::new(point.x + self.middle.x * w, point.y, w, -point.z)
        };
        let positions: Vec<_> = self.mesh.positions.par_iter().with_min_len(LEAST_FOR_A_THREAD).map(project).collect();
        let [mut low, mut high] = [self.half_size, -self.half_size];
        for position in &positions {
            if position.w < self.view.near {
                [low, high] = [-self.half_size, self.half_size];
                break;
            }
            let spot = Vec2::new(position.x, position.y) / position.z;
            [low, high] = bounds(low, high, spot);
        }
        Projected { positions, covered: [low.sup(&-self.half_size), high.inf(&self.half_size)] }
    }

    /// As [`View::to_eye`], but of any length.
    #[inline]
    pub fn towards_eye(&self, point: Point) -> Vector {
        match self.eye {
            Some(eye) => eye.xyz() - point.coords * eye.w,
            None => self.view.to_eye(point),
        }
    }

    /// From any direction.
    pub fn ever_draws(&self, triangle: usize) -> bool {
        self.sides[self.mesh.submesh_of(triangle)] != DrawnSides::Neither
    }
}

impl Hit {
    pub fn colour(&self, mesh: &Mesh) -> Option<Vector> {
        self.point.colour_of_side(mesh, self.is_outside)
    }
}
