//! A sitting storybook rabbit.

mod body;
mod ear;
mod face;
mod head;
pub mod hop;
mod lock;

use crate::contour::contour;
use crate::field::{Blend, Field};
use crate::obj::{Material, Model, Part, WHITE};
use crate::remesh::{Remesher, Sizing};
use crate::space::{Colour, Frame, Vec3, rgb, smoothstep, xyz};
use body::Body;
use head::Head;

const CARAMEL: Colour = rgb(0.87, 0.61, 0.35);
const TOFFEE: Colour = rgb(0.69, 0.43, 0.24);
const CREAM: Colour = rgb(1.0, 0.95, 0.85);
const PINK: Colour = rgb(0.97, 0.64, 0.63);

const HEAD_SCALE: f64 = 1.1;

pub fn model() -> Model {
    let rabbit = Rabbit::new();
    // Colour lives on the vertices, so the borders between colours need small triangles as much as curves do.
    let longest = |p| 0.054 / (1.0 + 0.16 * rabbit.colour_slope(p)).min(2.25);
    let rough = contour(&rabbit, xyz(0.0, 0.6, 0.0), 0.02);
    let mut remesher = Remesher::new(&rabbit, &rough, Sizing { shortest: 0.0135, longest: &longest, turn: 0.395 });
    remesher.refine();
    let mesh = remesher.into_mesh();

    let colours = mesh.positions.iter().map(|&p| rabbit.colour(p)).collect();
    let coat = Material { name: "coat", diffuse: WHITE, specular: 0.04, shininess: 8.0 };
    let mut parts = vec![Part { colours, ..Part::new(mesh, coat) }];
    parts.extend(face::parts(&rabbit.head).into_iter().map(|part| Part {
        colours: vec![WHITE; part.mesh.positions.len()],
        mesh: part.mesh.warped(|p| rabbit.head_frame.parent(p * HEAD_SCALE)),
        ..part
    }));
    Model { parts, texture: None }
}

/// How much of a patch of colour covers a point, given the signed distance to the patch.
fn patch(distance: f64, softness: f64) -> f64 {
    smoothstep(softness, -softness, distance)
}

struct Rabbit {
    body: Body,
    body_frame: Frame,
    head: Head,
    head_frame: Frame,
}

impl Field for Rabbit {
    fn distance(&self, p: Vec3) -> f64 {
        self.body.distance(self.body_frame.local(p)).join(self.head.distance(self.on_head(p)), 0.08)
    }
}

impl Rabbit {
    fn new() -> Self {
        // The body turns away from the default camera to show the tail, and the head looks back towards it.
        Self {
            body: Body::new(),
            body_frame: Frame::at(Vec3::zeros()).yaw(-12.0),
            head: Head::new(),
            head_frame: Frame::at(xyz(-0.03, 1.41, 0.17)).yaw(18.0).pitch(-3.0).roll(8.0),
        }
    }

    fn on_head(&self, p: Vec3) -> Vec3 {
        self.head_frame.local(p) / HEAD_SCALE
    }

    fn colour(&self, p: Vec3) -> Colour {
        let [on_body, on_head] = [self.body_frame.local(p), self.on_head(p)];
        let headness = patch(self.head.distance(on_head) - self.body.distance(on_body), 0.04);
        self.body.colour(on_body).lerp(&self.head.colour(on_head), headness)
    }

    fn colour_slope(&self, p: Vec3) -> f64 {
        const STEP: f64 = 0.015;
        let here = self.colour(p);
        Vec3::from_fn(|axis, _| (self.colour(p + Vec3::ith(axis, STEP)) - here).norm()).norm() / STEP
    }
}
