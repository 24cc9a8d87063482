//! What one eye sees at any spot of the picture, found by rays against the exact geometry.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use nalgebra::{IsometryMatrix3, Point3, Vector3};

use super::bins::{Bins, Extent, Patch};
use super::{POINTS_HIGH, Spot};
use crate::asset::Material;
use crate::camera::View;
use crate::geometry::{Point, Triangle, Vector, area_normal};
use crate::mesh::Mesh;
use crate::mesh::analysis::backs::DrawnSides;
use crate::mesh::analysis::bvh::{Bvh, Ray, RayHit};
use crate::mesh::analysis::scatter::SurfacePoint;

/// What is less opaque than this is not there.
const FAINTEST: f32 = 0.02;
/// Glass that is more opaque than this hides what is behind it.
const LEAST_HIDING: f32 = 0.75;
/// A surface hides a line only if it is this many points in front of it.
const THICKNESS: f32 = 0.25;

pub struct Sight<'a> {
    pub mesh: &'a Mesh,
    pub view: View,
    /// Of the picture.
    pub half_size: Spot,
    /// For each submesh.
    sides: Vec<DrawnSides>,
    /// All of it, as most models are.
    is_opaque: bool,
    /// Off where the surface is not drawn.
    hides: bool,
    /// Deformed.
    positions: Cow<'a, [Point]>,
    bvh: Arc<Bvh>,
    bins: OnceLock<Option<Bins>>,
    view_to_model: IsometryMatrix3<f64>,
}

#[derive(Clone, Copy)]
pub struct Hit {
    pub point: SurfacePoint,
    /// In front of the eye.
    pub depth: f32,
    pub is_outside: bool,
    pub opacity: f32,
}

impl<'a> Sight<'a> {
    pub fn new(mesh: &'a Mesh, view: View, sides: Vec<DrawnSides>, hides: bool) -> Self {
        let (positions, bvh) = if view.deform.is_none() {
            (Cow::from(&mesh.positions), mesh.bvh())
        } else {
            let positions: Vec<Point> = mesh.positions.iter().map(|&point| view.deform.apply(point)).collect();
            let bvh = Arc::new(Bvh::new(&positions, &mesh.triangles));
            (Cow::from(positions), bvh)
        };
        let half_size = view.half_size * (POINTS_HIGH / 2.0 / view.half_size.y);
        let back = view.model_to_view.cast::<f64>().inverse();
        let view_to_model = IsometryMatrix3::from_parts(back.translation, back.rotation.to_rotation_matrix());
        let is_opaque = mesh.materials.iter().all(Material::is_opaque);
        Self { mesh, view, half_size, sides, is_opaque, hides, positions, bvh, bins: OnceLock::new(), view_to_model }
    }

    /// Makes later rays quicker, for the price of about one ray for every twenty triangles.
    pub fn expect_many_rays(&self) {
        /// In radii, for each radius from the eye.
        const ROUNDING: f32 = 4e-6;
        /// In points. Lines are followed a little beyond the picture.
        const MARGIN: f32 = 8.0;
        self.bins.get_or_init(|| {
            let turn = self.view.model_to_view.rotation.to_rotation_matrix();
            let (shift, is_too_near) = (self.view.centre().coords, |point: Point| -point.z < self.view.near);
            let rounding = ROUNDING * (1.0 + shift.norm());
            let seen = |&point: &Point| match turn * point + shift {
                point if is_too_near(point) => None,
                point => Some(Patch {
                    extent: Extent::round(self.spot(point), Spot::repeat(rounding / self.point_size(-point.z))),
                    nearest: -point.z - rounding,
                }),
            };
            let corners: Vec<Option<Patch>> = self.positions.iter().map(seen).collect();
            let patch_of = |[a, b, c]: Triangle| match [a, b, c].map(|corner| corners[corner as usize]) {
                [Some(a), Some(b), Some(c)] => a.union(b).union(c),
                [None, None, None] => Patch::NOWHERE,
                _ => Patch::EVERYWHERE,
            };
            Bins::new(&self.mesh.triangles, patch_of, Extent::round(Spot::zeros(), self.half_size.add_scalar(MARGIN)))
        });
    }

    /// The same surfaces, from another place.
    pub fn through(&self, view: View) -> Self {
        Self::new(self.mesh, view, self.sides.clone(), self.hides)
    }

    pub fn contains(&self, spot: Spot) -> bool {
        spot.abs() <= self.half_size
    }

    /// Of a point that is in front of the eye.
    pub fn spot(&self, point_view: Point) -> Spot {
        point_view.coords.xy() / self.point_size(-point_view.z) + self.middle()
    }

    /// The point in view space that is seen at a spot, at some depth.
    pub fn point_at(&self, spot: Spot, depth: f32) -> Point {
        ((spot - self.middle()) * self.point_size(depth)).push(-depth).into()
    }

    /// Where the eye's axis meets the picture.
    fn middle(&self) -> Spot {
        Spot::new(self.view.lens_shift * self.half_size.x, 0.0)
    }

    /// The length in model space that covers one point of the picture.
    pub fn point_size(&self, depth: f32) -> f32 {
        self.view.half_size_at(depth).y / self.half_size.y
    }

    /// The low and high corners of the part of the picture in which anything can be hit.
    pub fn covered(&self) -> [Spot; 2] {
        let [mut low, mut high] = [self.half_size, -self.half_size];
        for point in self.positions.iter().map(|point| self.view.model_to_view * point) {
            if -point.z < self.view.near {
                return [-self.half_size, self.half_size];
            }
            low = low.inf(&self.spot(point));
            high = high.sup(&self.spot(point));
        }
        [low.sup(&-self.half_size), high.inf(&self.half_size)]
    }

    /// False for the wall of a room that the eye looks in through, whose lines would hang in the air.
    pub fn draws(&self, triangle: usize) -> bool {
        match self.sides[self.mesh.submesh_of(triangle)] {
            DrawnSides::Both => true,
            sides => {
                let normal = area_normal(&self.mesh.positions, self.mesh.triangles[triangle]);
                sides.include(normal.dot(&self.view.to_eye(self.mesh.centroid(triangle))) > 0.0)
            }
        }
    }

    /// From any direction.
    pub fn ever_draws(&self, triangle: usize) -> bool {
        self.sides[self.mesh.submesh_of(triangle)] != DrawnSides::Neither
    }

    /// The nearest surface, glass included.
    pub fn hit(&self, spot: Spot) -> Option<Hit> {
        self.nearest(spot, |hit| hit.opacity >= FAINTEST)
    }

    /// The nearest surface that hides what is behind it.
    pub fn solid_hit(&self, spot: Spot) -> Option<Hit> {
        self.nearest(spot, |hit| hit.opacity >= LEAST_HIDING).filter(|_| self.hides)
    }

    /// The nearest surface, leaving out glass that is nearer than `depth`.
    pub fn hit_past_glass(&self, spot: Spot, depth: f32) -> Option<Hit> {
        self.nearest(spot, |hit| hit.opacity >= if hit.depth < depth { LEAST_HIDING } else { FAINTEST })
    }

    fn nearest(&self, spot: Spot, counts: impl Fn(&Hit) -> bool) -> Option<Hit> {
        let mut nearest = None;
        self.cast(spot, self.view.far, self.ray(spot, self.view.near, self.view.far), |triangle, ray| {
            let Some(met) = self.meeting(ray, triangle) else { return };
            let hit = Hit { depth: self.view.near + met.depth, ..met };
            if counts(&hit) {
                (ray.length, nearest) = (met.depth.into(), Some(hit));
            }
        });
        nearest
    }

    /// The share of light from a point that reaches the eye: 1 in the open, less behind glass, and 0 if it is hidden.
    /// `blocker` remembers the last triangle that hid one, which is likely to hide the next.
    pub fn clearness(&self, spot: Spot, depth: f32, blocker: &mut Option<usize>) -> f32 {
        if !self.hides {
            return 1.0;
        }
        let start = depth - THICKNESS * self.point_size(depth);
        let ray = self.ray(spot, start, self.view.near);
        if blocker.and_then(|triangle| self.meeting(&ray, triangle)).is_some_and(|hit| hit.opacity >= LEAST_HIDING) {
            return 0.0;
        }
        let mut clearness = 1.0;
        self.cast(spot, start.max(self.view.near), ray, |triangle, ray| {
            let Some(hit) = self.meeting(ray, triangle) else { return };
            // Even the clearest glass is a reason to draw lightly.
            const LEAST_DIMMING: f32 = 0.1;
            clearness *= 1.0 - if hit.opacity < FAINTEST { 0.0 } else { hit.opacity.max(LEAST_DIMMING) };
            if clearness <= 1.0 - LEAST_HIDING {
                (clearness, ray.length, *blocker) = (0.0, 0.0, Some(triangle));
            }
        });
        clearness
    }

    /// As [`Bvh::cast`], for a ray that is seen at `spot` and is nowhere deeper than `furthest`.
    fn cast(&self, spot: Spot, furthest: f32, mut ray: Ray, mut visit: impl FnMut(usize, &mut Ray)) {
        let Some(triangles) = self.bins.get().and_then(|bins| bins.as_ref()?.at(spot, furthest)) else {
            return self.bvh.cast(ray, visit);
        };
        for triangle in triangles {
            visit(triangle, &mut ray);
            if ray.length == 0.0 {
                break;
            }
        }
    }

    /// Distances along it are changes of depth.
    fn ray(&self, spot: Spot, from_depth: f32, to_depth: f32) -> Ray {
        let sideways = (spot - self.middle()).cast::<f64>() * f64::from(self.point_size(1.0));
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
    #[inline(always)]
    fn meeting(&self, ray: &Ray, triangle: usize) -> Option<Hit> {
        let ([a, b, c], positions) = (self.mesh.triangles[triangle], &*self.positions);
        let met = ray.meets([positions[a as usize], positions[b as usize], positions[c as usize]])?;
        self.hit_of(met, ray, triangle)
    }

    fn hit_of(&self, met: RayHit, ray: &Ray, triangle: usize) -> Option<Hit> {
        let point = SurfacePoint::on(self.mesh, triangle, met.weights);
        let sides = self.sides[point.submesh];
        let is_outside = met.is_outside == self.points_away(ray);
        sides.include(is_outside).then(|| Hit {
            point,
            depth: met.distance as f32,
            is_outside,
            opacity: if self.is_opaque { 1.0 } else { point.opacity(self.mesh, is_outside) },
        })
    }

    fn points_away(&self, ray: &Ray) -> bool {
        let away: Vector = -self.view.view_to_model.column(2).xyz();
        ray.direction.cast().dot(&away) > 0.0
    }
}

impl Hit {
    pub fn colour(&self, mesh: &Mesh) -> Option<Vector> {
        self.point.inside_colour(mesh).filter(|_| !self.is_outside).or_else(|| self.point.colour(mesh))
    }
}
