//! The features that must stay crisp, as small closed meshes in the head's space.

use super::head::{EYE_RADII, Head};
use crate::field::Field;
use crate::mesh::Mesh;
use crate::obj::{Material, Part, WHITE};
use crate::space::{Colour, Frame, Vec2, Vec3, heading, rgb, xy, xyz};
use crate::sphere::icosphere;
use crate::spline::{Knot, Spline, knot};
use crate::sweep::{Ring, cord, skin};

const SIDES: [f64; 2] = [1.0, -1.0];

pub fn parts(head: &Head) -> Vec<Part> {
    let pair = |feature: &dyn Fn(f64) -> Mesh| Mesh::merged(SIDES.map(feature));
    let eyes = pair(&|side| icosphere(3).warped(|p| on_eye(head, side, p.component_mul(&EYE_RADII))));
    let irises = pair(&|side| spot(head, side, xy(0.0, -0.014), xy(0.077, 0.087), 1.0));
    let pupils = pair(&|side| spot(head, side, xy(0.0, 0.014), xy(0.073, 0.081), 2.0));
    // Both eyes catch the light on the same side, or the rabbit squints.
    let glints = pair(&|side| spot(head, side, xy(-0.022, 0.042), xy(0.029, 0.032), 3.0));
    let sparks = pair(&|side| spot(head, side, xy(0.034, -0.034), xy(0.013, 0.013), 3.0));
    let lines = [pair(&|side| lash(head, side)), pair(&|side| brow(head, side)), Mesh::merged(mouth(head))];
    vec![
        glossy("eye", rgb(0.11, 0.06, 0.05), Mesh::merged([eyes, pupils])),
        glossy("iris", rgb(0.45, 0.24, 0.11), irises),
        glossy("catchlight", WHITE, Mesh::merged([glints, sparks])),
        glossy("nose", rgb(0.93, 0.47, 0.5), nose(head)),
        glossy("tooth", WHITE, pair(&|side| tooth(head, side))),
        glossy("line", rgb(0.33, 0.17, 0.12), Mesh::merged(lines)),
    ]
}

fn glossy(name: &'static str, diffuse: Colour, mesh: Mesh) -> Part {
    Part::new(mesh, Material { name, diffuse, specular: 0.8, shininess: 250.0 })
}

fn sided(side: f64, p: Vec3) -> Vec3 {
    xyz(side * p.x, p.y, p.z)
}

/// Carries a point from either eye's space to the head's, mirroring twice so that nothing turns inside out.
fn on_eye(head: &Head, side: f64, p: Vec3) -> Vec3 {
    head.eye.parent(sided(side, p)).component_mul(&xyz(side, 1.0, 1.0))
}

/// An oval that follows the curve of the eye, over those of lower layers. Its back closes inside the eye.
fn spot(head: &Head, side: f64, centre: Vec2, radii: Vec2, layer: f64) -> Mesh {
    let ring = |radius, height| Ring { centre: Vec3::y() * height, axis: Vec3::y(), radius };
    let rings = [ring(0.0, -0.5 * radii.x.min(0.04)), ring(1.0, 0.0), ring(0.75, 0.0), ring(0.4, 0.0), ring(0.0, 0.0)];
    skin(&rings, if radii.x > 0.02 { 24 } else { 14 }).warped(|p| {
        let across = centre + p.zx().component_mul(&radii);
        let height = EYE_RADII.z * (1.0 - across.component_div(&EYE_RADII.xy()).norm_squared()).sqrt();
        on_eye(head, side, across.push(height + 0.0013 * layer + p.y))
    })
}

fn tooth(head: &Head, side: f64) -> Mesh {
    let gum = head.exit(xyz(side * 0.023, -0.25, 0.0), Vec3::z());
    // Dividing by the 4-norm inflates the sphere into a rounded box.
    icosphere(2).warped(|p| gum + xyz(0.023 * p.x, 0.036 * p.y - 0.006, 0.014 * p.z) / p.lp_norm(4))
}

/// A rounded triangle, point downwards.
fn nose(head: &Head) -> Mesh {
    let frame = Frame::at(head.exit(xyz(0.0, -0.085, 0.0), Vec3::z())).pitch(-18.0);
    icosphere(3).warped(|p| frame.parent(xyz(0.066 * p.x * (1.0 + 0.5 * p.y), 0.046 * p.y - 0.004, 0.036 * p.z)))
}

fn lash(head: &Head, side: f64) -> Mesh {
    let around = |degrees: f64, reach: f64, radius: f64| {
        let rim = heading(degrees.to_radians()).component_mul(&EYE_RADII.xy()) * reach;
        Knot { centre: sided(side, head.project(head.eye.parent(rim.push(0.0)))), radius }
    };
    let knots = [
        around(175.0, 1.0, 0.0055),
        around(145.0, 1.04, 0.007),
        around(115.0, 1.04, 0.01),
        around(85.0, 1.04, 0.012),
        around(55.0, 1.04, 0.013),
        around(28.0, 1.1, 0.012),
        around(24.0, 1.42, 0.0055),
    ];
    cord(&Spline::new(&knots), 20)
}

fn brow(head: &Head, side: f64) -> Mesh {
    stroke(head, side, &[knot(0.14, 0.25, 0.0, 0.006), knot(0.19, 0.275, 0.0, 0.013), knot(0.255, 0.243, 0.0, 0.0055)])
}

fn mouth(head: &Head) -> [Mesh; 3] {
    let philtrum = [knot(0.0, -0.11, 0.0, 0.007), knot(0.0, -0.2, 0.0, 0.007)];
    let smile = [
        knot(0.0, -0.195, 0.0, 0.007),
        knot(0.025, -0.238, 0.0, 0.008),
        knot(0.085, -0.252, 0.0, 0.008),
        knot(0.15, -0.228, 0.0, 0.008),
        knot(0.185, -0.175, 0.0, 0.006),
    ];
    [stroke(head, 1.0, &philtrum), stroke(head, 1.0, &smile), stroke(head, -1.0, &smile)]
}

/// Lays a line, drawn as seen from the front, half sunk into the face.
fn stroke(head: &Head, side: f64, knots: &[Knot]) -> Mesh {
    const STEPS: u32 = 16;
    let drawing = Spline::new(knots);
    let laid = (0..=STEPS).map(|step| {
        let Knot { centre, radius } = drawing.at(f64::from(step) / f64::from(STEPS));
        Knot { centre: head.exit(sided(side, centre), Vec3::z()), radius }
    });
    cord(&Spline::new(&laid.collect::<Vec<_>>()), 3 * knots.len() + 2)
}
