//! Finds where the camera must stand for the model to fill the picture.

use std::collections::BTreeMap;

use nalgebra::{Point3, UnitQuaternion, Vector2, Vector3};

use super::{Camera, Deform, DeformSettings, Up, fly};
use crate::geometry::Point;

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
    /// Kept clear for labels, in heights of the picture: at the left and the foot, and at the right and the top.
    pub margins: [Vector2<f32>; 2],
}

pub struct Framing {
    /// Relative to the model's centre, in the axes of the view.
    pub eye: Point3<f32>,
    /// Half the picture's height at the depth of the model's centre.
    pub half_height: f32,
}

impl Camera {
    /// `usual` is the file's up axis.
    pub fn to_upright(&self, usual: Up) -> UnitQuaternion<f32> {
        if self.up == Up::Auto { usual } else { self.up }.to_upright()
    }

    pub(super) fn framing(&self, subject: &Subject, aspect: f32) -> Framing {
        let [low, high] = if self.fly { [Vector2::zeros(); 2] } else { subject.margins };
        let room = Vector2::new(aspect, 1.0) - low - high;
        let Framing { eye, half_height } = self.framing_within(subject, room.x / room.y);
        let half_height = half_height / room.y;
        Framing { eye: eye - ((low - high) * half_height).push(0.0), half_height }
    }

    fn framing_within(&self, subject: &Subject, aspect: f32) -> Framing {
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
        let (rotation, to_upright) = (self.framed_orientation().to_rotation_matrix(), self.to_upright(subject.up));
        // At the start of its swing, so that the camera stands still.
        let deform = subject.deform.at(to_upright, 0.0);
        let upright = |deform: Deform| subject.hull.iter().map(move |&point| to_upright * deform.apply(point).coords);
        let points: Vec<_> = if self.turntable {
            let swings = if subject.deform.swing > 0.0 { &[1.0, 0.0, -1.0][..] } else { &[1.0] };
            swept(
                swings
                    .iter()
                    .flat_map(|share| upright(Deform { twist_radians: share * deform.twist_radians, ..deform })),
            )
            .map(|point| rotation * point)
            .collect()
        } else {
            upright(deform).map(|point| rotation * point).collect()
        };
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

/// Rings that enclose the points however far they are turned about y.
fn swept(points: impl Iterator<Item = Vector3<f32>>) -> impl Iterator<Item = Vector3<f32>> {
    const SLAB: f32 = 0.02;
    let mut radii: BTreeMap<i32, f32> = BTreeMap::new();
    for point in points {
        let radius = radii.entry((point.y / SLAB).round() as i32).or_default();
        *radius = radius.max(point.xz().norm());
    }
    let round = |step: u8| (f32::from(step) * std::f32::consts::TAU / 48.0).sin_cos();
    radii.into_iter().flat_map(move |(slab, radius)| {
        (0..48).map(round).map(move |(sin, cos)| Vector3::new(radius * cos, slab as f32 * SLAB, radius * sin))
    })
}
