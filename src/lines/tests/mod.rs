mod kinds;
mod outline;
mod pen;
mod reference;
mod valleys;

use image::RgbaImage;
use serde_json::json;

use super::*;
use crate::mesh::Model;
use crate::scene::Scene;
use crate::testing::gltf::{Gltf, with};
use crate::testing::{CUBE_FACES, obj, scene, with_painter};

/// A unit of a model with a radius of 1 is then 360 points.
const FRONT: &str = "camera.azimuth=0 camera.elevation=0 camera.ortho=true camera.tight=false";

fn rays_of(scene: &Scene) -> RayCaster<'_> {
    scene.settings.common.surface.ray_caster(&scene.model.mesh, scene.view(1.0))
}

fn drawing_of(scene: &Scene) -> Drawing {
    with_painter(|painter| painter.lines(scene, 1.0, scene.drawn_settings().lines().unwrap()).unwrap())
}

fn drawing(model: Model, assignments: &str) -> Drawing {
    let mut scene = scene(model, &format!("style=lines {assignments}"));
    scene.prepare(&Default::default()).unwrap();
    drawing_of(&scene)
}

impl Stroke {
    fn length(&self) -> f32 {
        polyline::length(self.points.iter().map(|point| point.spot))
    }

    fn middle_width(&self) -> f32 {
        self.points[self.points.len() / 2].width
    }
}

impl Drawing {
    fn of_kind(&self, kind: LineKind) -> Vec<&Stroke> {
        self.strokes.iter().filter(|stroke| stroke.kind == kind).collect()
    }

    fn length_of(&self, kind: LineKind) -> f32 {
        self.of_kind(kind).iter().map(|stroke| stroke.length()).sum()
    }

    fn inner(&self) -> Vec<&Stroke> {
        self.strokes.iter().filter(|stroke| stroke.role == Role::Inner).collect()
    }
}

/// Each is given by its low and high corners.
fn boxes(corners: &[[[f32; 3]; 2]]) -> Model {
    let one = |corners: &[[f32; 3]; 2]| {
        let vertex = |n: usize| format!("v {} {} {}\n", corners[n >> 2][0], corners[n >> 1 & 1][1], corners[n & 1][2]);
        let from_the_end = |word: &str| word.parse().map_or(word.into(), |index: i32| (index - 9).to_string());
        let face = |line: &str| line.split(' ').map(from_the_end).collect::<Vec<_>>().join(" ") + "\n";
        (0..8).map(vertex).chain(CUBE_FACES.lines().map(face)).collect::<String>()
    };
    obj(&corners.iter().map(one).collect::<String>())
}

/// In points, of a card of side 2 from the front.
const CARD_SIDE: f32 = 720.0 / std::f32::consts::SQRT_2;

fn is_near(found: f32, wanted: f32, share: f32) -> bool {
    (found / wanted - 1.0).abs() < share
}

/// `texel` is given the distance from the middle, in sides.
fn painted_card(material: serde_json::Value, mut texel: impl FnMut(f32) -> [u8; 4]) -> Gltf {
    let image = RgbaImage::from_fn(256, 256, |x, y| texel((x as f32 - 127.5).hypot(y as f32 - 127.5) / 256.0).into());
    let mut gltf = Gltf::new();
    let texture = gltf.texture(&image, json!({}));
    gltf.with_card(0.0, with(material, json!({ "pbrMetallicRoughness": { "baseColorTexture": texture } })))
}
