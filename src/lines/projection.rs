//! Strokes as a pen draws them: in view space, with a width and a tremor.

use nalgebra::{Point3, Vector2, Vector3};

use super::{LineKind, LineSettings, Stroke, StrokePoint};
use crate::camera::View;
use crate::textures::noise::perlin;

/// Widths in settings are in points: pixels of a picture this high.
pub const POINTS_HIGH: f32 = 720.0;
/// A line that is to bend needs a point at least this often.
const LONGEST_STEP: f32 = 0.02;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
pub struct PenPoint {
    pub position_view: Point3<f32>,
    /// In points.
    pub width: f32,
    /// Along the stroke in the picture, in points. For dashes.
    pub travelled: f32,
    pub slack: f32,
    /// Moves the ink, in points, but not the place whose visibility counts.
    pub tremor: Vector2<f32>,
}

pub struct Pen<'a> {
    pub view: &'a View,
    pub settings: &'a LineSettings,
    pub light_view: Vector3<f32>,
    pub seed: u32,
}

impl Pen<'_> {
    pub fn trace(&self, stroke: &Stroke) -> Vec<PenPoint> {
        let is_outer = matches!(stroke.kind, LineKind::Silhouette | LineKind::Boundary);
        let width = self.settings.width * if is_outer { 1.0 } else { self.settings.inner_width };
        let swell = if stroke.kind == LineKind::Silhouette { self.settings.swell } else { 0.0 };
        let (mut travelled, mut last) = (0.0, None);
        let to_pen = |point: StrokePoint| {
            let position_view = self.view.place(point.position);
            let seen = self.view.project(position_view).map(|seen| self.in_points(seen.coords));
            travelled += seen.zip(std::mem::replace(&mut last, seen)).map_or(0.0, |(here, last)| (here - last).norm());
            let shade = -(self.view.model_to_view * point.normal).dot(&self.light_view);
            PenPoint {
                position_view,
                width: width * point.weight * (1.0 + swell * shade),
                travelled,
                slack: point.slack,
                tremor: self.tremor(point),
            }
        };
        let steps = |pair: &[StrokePoint]| {
            let (from, to) = (pair[0], pair[1]);
            let count = if self.settings.tremor > 0.0 || self.view.deform.twist_radians != 0.0 {
                ((to.position - from.position).norm() / LONGEST_STEP) as usize + 1
            } else {
                1
            };
            (1..=count).map(move |step| StrokePoint {
                position: from.position.lerp(&to.position, step as f32 / count as f32),
                ..to
            })
        };
        stroke.points[..1].iter().copied().chain(stroke.points.windows(2).flat_map(steps)).map(to_pen).collect()
    }

    /// From the picture's centre, with y up.
    pub fn in_points(&self, seen: Vector2<f32>) -> Vector2<f32> {
        seen.component_mul(&self.view.half_size) * (POINTS_HIGH / 2.0 / self.view.half_size.y)
    }

    /// Fixed to the mesh, so that it does not crawl as that turns and lines that meet stay joined.
    fn tremor(&self, point: StrokePoint) -> Vector2<f32> {
        if self.settings.tremor == 0.0 {
            return Vector2::zeros();
        }
        let p = point.position;
        let (u, v) = (p.x + 0.6 * p.z, p.y + 0.37 * p.z);
        let wave =
            |cells: i32, axis: usize| perlin(u / 8.0, v / 8.0, [8 * cells; 2], 2 * u64::from(self.seed) + axis as u64);
        Vector2::from_fn(|axis, _| 2.0 * wave(6, axis) + wave(17, axis)) * self.settings.tremor
    }
}
