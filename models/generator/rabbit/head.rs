//! The rabbit's head, centred on the origin and facing +Z.

use super::ear::Ear;
use super::lock::Lock;
use super::{CARAMEL, CREAM, PINK, TOFFEE, patch};
use crate::field::{Bend, Blend, Field, ball, ellipsoid, mirror};
use crate::space::{Colour, Frame, Vec3, smoothstep, xyz};

pub const EYE_RADII: Vec3 = xyz(0.096, 0.116, 0.052);

pub struct Head {
    /// The centre of the eye on the +X side, looking along +Z.
    pub eye: Frame,
    pub ears: [Ear; 2],
    forelocks: [Lock; 2],
}

impl Head {
    pub fn new() -> Self {
        let surface = skull.exit(xyz(0.0, 0.045, 0.0), xyz(0.57, 0.0, 0.82));
        let gaze = xyz(0.55, 0.17, 0.82).normalize();
        let upright = Ear {
            root: Frame::at(xyz(-0.17, 0.33, -0.05)).roll(8.0).pitch(-13.0),
            bend: Bend { height: 0.2, radius: 3.0, degrees: 18.0 },
            twist: 2.0,
        };
        let flopped = Ear {
            root: Frame::at(xyz(0.17, 0.33, -0.05)).roll(-21.0).pitch(-8.0).yaw(52.0),
            bend: Bend { height: 0.5, radius: 0.22, degrees: 100.0 },
            twist: -20.0,
        };
        let lock = |root, lean: f64, length, radius, curl_degrees| Lock {
            root: Frame::at(root).roll(lean).yaw(-90.0),
            length,
            radius,
            curl_degrees,
        };
        Self {
            eye: Frame::facing(surface - gaze * 0.024, gaze).roll(5.0),
            ears: [upright, flopped],
            forelocks: [
                lock(xyz(0.03, 0.37, 0.17), -8.0, 0.22, 0.095, 75.0),
                lock(xyz(0.07, 0.37, 0.18), -30.0, 0.17, 0.075, 60.0),
            ],
        }
    }

    pub fn colour(&self, p: Vec3) -> Colour {
        let side = mirror(p, 0.01);
        let jowls = ellipsoid(side, xyz(0.14, -0.34, 0.24), xyz(0.48, 0.255, 0.44));
        let muzzle = ellipsoid(p, xyz(0.0, -0.18, 0.47), xyz(0.21, 0.15, 0.2));
        let eye_ring = ellipsoid(self.eye.local(side), xyz(0.004, 0.006, 0.0), xyz(0.13, 0.155, 0.2));
        let face = CARAMEL
            .lerp(&TOFFEE, 0.5 * smoothstep(0.1, -0.5, p.z))
            .lerp(&CREAM, patch(jowls.join(muzzle, 0.08), 0.025).max(patch(eye_ring, 0.022)))
            .lerp(&PINK, 0.7 * patch(ball(side, xyz(0.36, -0.135, 0.35), 0.08), 0.07));
        let [upright, flopped] = &self.ears;
        let ear = if upright.distance(p) < flopped.distance(p) { upright } else { flopped };
        face.lerp(&ear.colour(p), patch(ear.distance(p) - skull(p), 0.04))
    }
}

impl Field for Head {
    fn distance(&self, p: Vec3) -> f64 {
        let side = mirror(p, 0.008);
        let socket = ellipsoid(self.eye.local(side), xyz(0.0, 0.0, 0.05), xyz(0.098, 0.118, 0.05));
        let pads = ellipsoid(side, xyz(0.078, -0.165, 0.43), xyz(0.12, 0.098, 0.115));
        let chin = ellipsoid(p, xyz(0.0, -0.265, 0.34), xyz(0.13, 0.095, 0.12));
        let face = skull(p).carve(socket, 0.06).join(chin, 0.1).join(pads, 0.06).join(tuft(&self.forelocks, p), 0.05);
        self.ears.iter().fold(face, |head, ear| head.join(ear.distance(p), 0.09))
    }
}

fn skull(p: Vec3) -> f64 {
    let cranium = ellipsoid(p, xyz(0.0, 0.06, 0.0), xyz(0.455, 0.41, 0.42));
    let cheeks = ellipsoid(mirror(p, 0.05), xyz(0.225, -0.16, 0.09), xyz(0.305, 0.235, 0.3));
    let bridge = ellipsoid(p, xyz(0.0, -0.07, 0.28), xyz(0.16, 0.17, 0.23));
    cranium.join(cheeks, 0.16).join(bridge, 0.16)
}

fn tuft([first, second]: &[Lock; 2], p: Vec3) -> f64 {
    first.distance(p).join(second.distance(p), 0.03)
}
