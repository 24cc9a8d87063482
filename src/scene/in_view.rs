//! What of the model a picture shows: where it lies, whether it is there at all, and how near.

use nalgebra::Vector2;

use super::Scene;
use super::margins::Margins;
use crate::camera::{Eye, PicturePoint, View};
use crate::geometry::Point;
use crate::lines::Vec2;

/// Part of a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crop {
    pub low: PicturePoint,
    pub high: PicturePoint,
}

impl Crop {
    pub const WHOLE: Self = Self { low: PicturePoint::new(-1.0, -1.0), high: PicturePoint::new(1.0, 1.0) };

    /// `None` if there are no points.
    fn round(points: &[PicturePoint]) -> Option<Self> {
        let first = Self { low: *points.first()?, high: points[0] };
        Some(points.iter().fold(first, |crop, point| Self { low: crop.low.inf(point), high: crop.high.sup(point) }))
    }

    /// As shares of the picture's sides.
    pub fn size(self) -> Vector2<f32> {
        (self.high - self.low) / 2.0
    }
}

impl Scene {
    pub fn eye_view(&self, eye: Eye, aspect: f32) -> View {
        /// Of rays, along each side.
        const COUNT: u8 = 7;
        let (view, camera) = (self.view(aspect), &self.settings.camera);
        let is_close = camera.zoom > 1.0 || camera.pan.z > 0.0 || camera.fly;
        if eye == Eye::Both || !is_close || view.focus.is_some() || self.cell.is_some() {
            return view.through(eye, &self.settings.stereo);
        }
        let mesh = self.mesh();
        let rays = self.settings.common.surface.ray_caster(&mesh, view.clone());
        let across = |step: u8| f32::from(2 * step + 1) / f32::from(COUNT) - 1.0;
        let spots = (0..COUNT * COUNT).map(|index| Vec2::new(across(index % COUNT), across(index / COUNT)));
        let depths = spots.filter_map(|spot| Some(rays.hit(spot.component_mul(&rays.half_size))?.depth));
        let [nearest, furthest] = depths.fold([f32::MAX, f32::MIN], |[low, high], at| [low.min(at), high.max(at)]);
        let view = if nearest <= furthest { view.focused_on(nearest, furthest) } else { view };
        view.through(eye, &self.settings.stereo)
    }

    /// Just the model, with its fur, its labels and a little air. `None` if some of it is behind the eye.
    pub fn trimmed(&self, aspect: f32) -> Option<Crop> {
        /// As shares of the model's longer side. A ground shadow needs more.
        const AIR: f32 = 0.025;
        const FOR_A_SHADOW: f32 = 0.05;
        let (view, mesh, settings) = (self.view(aspect), self.mesh(), self.drawn_settings());
        let seen: Option<Vec<_>> = mesh.hull().iter().map(|&point| view.project(view.place(point))).collect();
        let tight = Crop::round(&seen.filter(|_| !settings.camera.view.has_panels())?)?;
        // From here on in heights of the picture.
        let size = tight.size().component_mul(&Vector2::new(aspect, 1.0));
        let fur = settings.common.reach() / (2.0 * view.half_size_at(-view.centre().z).y);
        let air = fur + size.max() * if settings.has_ground_shadow() { AIR + FOR_A_SHADOW } else { AIR };
        let [before, after] = Margins::new(&settings.explanation, &self.model, aspect).in_heights();
        let height = (size.y + 2.0 * air) / (1.0 - before.y - after.y);
        let room = |labels: Vector2<f32>| (labels * height).add_scalar(air).component_div(&Vector2::new(aspect, 1.0));
        Some(Crop { low: tight.low - 2.0 * room(before), high: tight.high + 2.0 * room(after) })
    }

    /// Nothing of it is in the picture, or only a speck.
    pub fn has_lost_the_model(&self, aspect: f32) -> bool {
        /// As a share of the picture's side.
        const SPECK: f32 = 0.012;
        if self.settings.camera.view.has_panels() {
            return false;
        }
        let (view, mesh) = (self.view(aspect), self.mesh());
        // A bit for each side of the picture that a point is beyond, and one for behind the eye.
        let beyond = |point: &Point| {
            let place = view.place(*point);
            let half = view.half_size_at(-place.z);
            let sides =
                [place.x > half.x, -place.x > half.x, place.y > half.y, -place.y > half.y, -place.z < view.near];
            sides.into_iter().fold(0, |bits, is_beyond| bits << 1 | u8::from(is_beyond))
        };
        let is_outside = |points: &[Point]| points.iter().fold(u8::MAX, |bits, point| bits & beyond(point)) != 0;
        let hull = mesh.hull();
        if hull.iter().any(|point| beyond(point) == 0) {
            let seen: Option<Vec<_>> = hull.iter().map(|&point| view.project(view.place(point))).collect();
            return seen.and_then(|seen| Crop::round(&seen)).is_some_and(|crop| crop.size().max() < SPECK);
        }
        is_outside(&hull) || (0..mesh.triangles.len()).all(|triangle| is_outside(&mesh.corners(triangle)))
    }
}
