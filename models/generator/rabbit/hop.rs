//! The rabbit's skeleton, and a hop on the spot.

use std::f64::consts::TAU;

use nalgebra::{Unit, UnitQuaternion};

use super::{HEAD_SCALE, Rabbit, patch};
use crate::field::Field;
use crate::glb::{Joint, Move, Skinned};
use crate::obj::Model;
use crate::space::{Frame, Vec3, smoothstep, xyz};

const SECONDS: f64 = 0.8;
const STEPS: u32 = 40;
/// The shares of the hop at which it leaves the ground and lands.
const TAKE_OFF: f64 = 0.27;
const LANDING: f64 = 0.77;
const HEIGHT: f64 = 0.62;

const GROUND: usize = 0;
const HIPS: usize = 1;
const CHEST: usize = 2;
const HEAD: usize = 3;
const TAIL: usize = 4;
/// Each of these is followed by its twin.
const PAWS: usize = 5;
const FEET: usize = 7;
const EARS: usize = 9;
const EAR_TIPS: usize = 11;
const JOINTS: usize = 13;

pub fn skinned(model: Model) -> Skinned {
    let rabbit = Rabbit::new();
    let on_the_head: Vec<f64> = (0..JOINTS).map(|joint| f64::from(joint == HEAD)).collect();
    let mut weights: Vec<Vec<_>> =
        model.parts.iter().map(|part| vec![on_the_head.clone(); part.mesh.positions.len()]).collect();
    weights[0] = model.parts[0].mesh.positions.iter().map(|&p| rabbit.weights(p)).collect();
    let keys = (0..=STEPS).map(|step| rabbit.moves(f64::from(step % STEPS) / f64::from(STEPS))).collect();
    Skinned { model, joints: rabbit.joints(), weights, clip: "Hop", seconds: SECONDS, keys }
}

impl Rabbit {
    fn joints(&self) -> Vec<Joint> {
        let in_body =
            |name, parent, x, y, z| Joint { name, parent: Some(parent), place: self.body_frame.parent(xyz(x, y, z)) };
        let in_ear = |name, parent, ear: usize, height: f64| {
            let place = self.head.ears[ear].root.parent(Vec3::y() * height);
            Joint { name, parent: Some(parent), place: self.head_frame.parent(place * HEAD_SCALE) }
        };
        vec![
            Joint { name: "ground", parent: None, place: Vec3::zeros() },
            in_body("hips", GROUND, 0.0, 0.25, -0.1),
            in_body("chest", HIPS, 0.0, 0.65, 0.0),
            in_body("head", CHEST, 0.0, 1.1, 0.12),
            in_body("tail", HIPS, 0.15, 0.37, -0.6),
            in_body("left paw", CHEST, 0.22, 0.6, 0.23),
            in_body("right paw", CHEST, -0.22, 0.6, 0.23),
            in_body("left foot", HIPS, 0.42, 0.12, -0.05),
            in_body("right foot", HIPS, -0.42, 0.12, -0.05),
            in_ear("right ear", HEAD, 0, 0.1),
            in_ear("left ear", HEAD, 1, 0.1),
            in_ear("right ear tip", EARS, 0, 0.5),
            in_ear("left ear tip", EARS + 1, 1, 0.5),
        ]
    }

    /// Each joint takes a share of what the ones before it have.
    fn weights(&self, p: Vec3) -> Vec<f64> {
        let [on_body, on_head] = [self.body_frame.local(p), self.on_head(p)];
        let mut weights = vec![0.0; JOINTS];
        let mut give = |joint: usize, share: f64| {
            weights.iter_mut().for_each(|weight| *weight *= 1.0 - share);
            weights[joint] += share;
        };
        let limbs = self.body.limbs(on_body);
        let side = usize::from(on_body.x < 0.0);
        give(HIPS, 1.0);
        give(CHEST, smoothstep(0.35, 0.95, on_body.y));
        give(TAIL, limbs.tail);
        give(FEET + side, limbs.foot);
        give(PAWS + side, limbs.foreleg);
        give(HEAD, patch(self.head.distance(on_head) - self.body.distance(on_body), 0.12));
        let ear = usize::from(self.head.ears[1].distance(on_head) < self.head.ears[0].distance(on_head));
        let along = self.head.ears[ear].straightened(on_head).y;
        let is_ear = patch(self.head.ears[ear].distance(on_head) - 0.06, 0.05);
        give(EARS + ear, is_ear * smoothstep(0.02, 0.3, along));
        give(EAR_TIPS + ear, is_ear * smoothstep(0.3, 0.72, along));
        weights
    }

    /// `phase` runs from 0 to 1.
    fn moves(&self, phase: f64) -> Vec<Move> {
        /// From the heel to the toes, which stay down until the heel has risen by the second.
        const FOOT_LENGTH: f64 = 0.66;
        const TIPTOE: f64 = 0.34;
        let flight = ((phase - TAKE_OFF) / (LANDING - TAKE_OFF)).clamp(0.0, 1.0);
        let height = 4.0 * HEIGHT * flight * (1.0 - flight);
        // A swell round one moment of the loop.
        let at = |moment: f64, width: f64| (((TAU * (phase - moment)).cos() - 1.0) / (TAU * width).powi(2)).exp();
        let stretch =
            1.0 - 0.15 * at(0.17, 0.065) + 0.1 * at(0.33, 0.06) + 0.05 * at(0.71, 0.05) - 0.14 * at(0.85, 0.055);
        let trailing = |delay: f64| at(0.17 + delay, 0.07) * 0.5 - at(0.37 + delay, 0.09) + at(0.85 + delay, 0.075);
        let tiptoe = (TIPTOE * (height / TIPTOE).tanh() / FOOT_LENGTH).asin().to_degrees();

        let about = |frame: Frame, axis: Vec3, degrees: f64| {
            let axis = Unit::new_normalize(frame.parent(axis) - frame.parent(Vec3::zeros()));
            Move::turning(UnitQuaternion::from_axis_angle(&axis, degrees.to_radians()))
        };
        let forward = |degrees: f64| about(self.body_frame, Vec3::x(), degrees);
        let paw = forward(-52.0 * smoothstep(0.0, 0.6, height) * (1.0 - 0.3 * flight));
        let foot = |side: f64| about(self.body_frame.yaw(17.0 * side), Vec3::x(), tiptoe * (1.0 - 0.75 * flight));
        let squash = xyz(stretch.powf(-0.5), stretch, stretch.powf(-0.5));
        vec![
            Move { shift: Vec3::y() * height, scale: squash, ..forward(0.0) },
            forward(height * (22.0 * flight - 9.0)),
            forward(5.0 * trailing(0.0) - 6.0 * height),
            about(self.head_frame, Vec3::x(), 7.0 * trailing(0.03)),
            forward(26.0 * trailing(0.04)),
            paw,
            paw,
            foot(1.0),
            foot(-1.0),
            about(self.head_frame, xyz(1.0, 0.0, 0.3), 20.0 * trailing(0.04)),
            about(self.head_frame, xyz(1.0, 0.0, 0.4), 15.0 * trailing(0.05)),
            about(self.head_frame, Vec3::x(), 26.0 * trailing(0.1)),
            about(
                self.head_frame,
                xyz(-0.5, 0.0, 1.0),
                34.0 * (at(0.68, 0.11) - at(0.38, 0.08) * 0.6 - at(0.92, 0.06) * 0.6),
            ),
        ]
    }
}
