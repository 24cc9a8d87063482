//! Finds where the camera must stand for the model to fill the picture.

use nalgebra::{Point3, UnitQuaternion, Vector2, Vector3};

use super::{Camera, DeformSettings, Up, fly};
use crate::mesh::Point;

/// The share of the picture's width or height that a tightly framed model takes.
const FILL: f32 = 0.86;

/// What the camera looks at.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub hull: &'a [Point],
    /// How far hair or spikes stand off the surface.
    pub reach: f32,
    /// The file's usual up axis.
    pub up: Up,
    pub deform: &'a DeformSettings,
    pub seconds: f32,
}

pub struct Framing {
    /// Relative to the model's centre, in the axes of the view.
    pub eye: Point3<f32>,
    /// Half the picture's height at the depth of the model's centre.
    pub half_height: f32,
}

impl Camera {
    pub fn to_upright(&self, subject: &Subject) -> UnitQuaternion<f32> {
        if self.up == Up::Auto { subject.up } else { self.up }.to_upright()
    }

    pub(super) fn framing(&self, subject: &Subject, aspect: f32) -> Framing {
        let tan_y = (self.fov.to_radians() / 2.0).tan();
        if self.fly {
            return Framing {
                eye: Point3::new(0.0, 0.0, fly::START_DISTANCE),
                half_height: fly::START_DISTANCE * tan_y,
            };
        }
        let tangents = Vector2::new(tan_y * aspect, tan_y);
        let radius = subject.deform.scale.max() * (1.0 + subject.reach);
        let sphere_distance = radius / tangents.min().atan().sin();
        if !self.tight {
            let half_height = if self.ortho { radius / aspect.min(1.0) } else { sphere_distance * tan_y };
            return Framing { eye: Point3::new(0.0, 0.0, sphere_distance), half_height };
        }

        // A side plane of the frustum touches the model where ±x + z·slope is greatest.
        let slopes = if self.ortho { Vector2::zeros() } else { tangents * FILL };
        let rotation = (self.framed_orientation() * self.to_upright(subject)).to_rotation_matrix();
        // At the start of its swing, so that the camera stands still.
        let deform = subject.deform.at(self.to_upright(subject), 0.0);
        let points: Vec<_> = subject.hull.iter().map(|&point| rotation * deform.apply(point).coords).collect();
        let (mut high, mut low, mut front) = (Vector2::repeat(f32::MIN), Vector2::repeat(f32::MIN), f32::MIN);
        for point in &points {
            high = high.sup(&(slopes * point.z + point.xy()));
            low = low.sup(&(slopes * point.z - point.xy()));
            front = front.max(point.z);
        }
        let mut centre = (high - low) / 2.0;
        // A flat model seen edge on, or a needle end on, still gets some room.
        let half_size = ((high + low) / 2.0).add_scalar(subject.reach).sup(&Vector2::repeat(1e-3));
        let distance = half_size.component_div(&(tangents * FILL)).max();
        let eye_distance = if self.ortho { sphere_distance } else { distance.max(front + subject.reach + 0.1) };
        // In perspective, the axis with room to spare is not centred yet. A few rounds bring it close.
        for _ in 0..if self.ortho { 0 } else { 4 } {
            let seen = points.iter().map(|point| (point.xy() - centre) / (eye_distance - point.z));
            let nothing = [Vector2::repeat(f32::MAX), Vector2::repeat(f32::MIN)];
            let [low, high] = seen.fold(nothing, |[low, high], point| [low.inf(&point), high.sup(&point)]);
            centre += (low + high) / 2.0 * (eye_distance - front);
        }
        let half_height = if self.ortho { distance } else { eye_distance } * tan_y;
        Framing { eye: Vector3::new(centre.x, centre.y, eye_distance).into(), half_height }
    }
}
