//! A pierced lantern. Its openings are the only texels whose red is full, which is where `cutout` discards.

use std::f64::consts::{PI, TAU};

use crate::canvas::Canvas;
use crate::mesh::Mesh;
use crate::obj::{Material, Model, Part, WHITE};
use crate::space::{Colour, Vec2, rgb, xy, xyz};

const COLUMNS: usize = 72;
const ROWS: usize = 40;
/// The latitude of each rim, in radians.
const RIM: f64 = 0.39 * PI;
/// Of the texture, in the canvas's units: round the equator, and from rim to rim.
const GIRTH: f64 = TAU;
const HEIGHT: f64 = 2.0 * RIM;
const PANELS: usize = 8;

const ENAMEL: Colour = rgb(0.42, 0.08, 0.12);
const BRASS: Colour = rgb(0.85, 0.62, 0.2);
const OPENING: Colour = rgb(1.0, 0.86, 0.45);

pub fn model() -> Model {
    let mut mesh = Mesh::default();
    for row in 0..=ROWS {
        let latitude = RIM * (2.0 * row as f64 / ROWS as f64 - 1.0);
        for column in 0..COLUMNS {
            let (sin, cos) = (TAU * column as f64 / COLUMNS as f64).sin_cos();
            mesh.add_vertex(xyz(sin * latitude.cos(), latitude.sin(), cos * latitude.cos()));
        }
    }
    let mut uvs = Vec::new();
    for (row, column) in (0..ROWS).flat_map(|row| (0..COLUMNS).map(move |column| (row, column))) {
        for corners in [[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]] {
            mesh.triangles.push(corners.map(|[right, up]| (row + up) * COLUMNS + (column + right) % COLUMNS));
            uvs.extend(
                corners
                    .map(|[right, up]| xy((column + right) as f64 / COLUMNS as f64, (row + up) as f64 / ROWS as f64)),
            );
        }
    }
    let material = Material { name: "enamel", diffuse: WHITE, specular: 0.35, shininess: 60.0 };
    Model { parts: vec![Part { uvs, ..Part::new(mesh, material) }], texture: Some(decoration().into_image()) }
}

fn decoration() -> Canvas {
    let mut canvas = Canvas::new(xy(GIRTH, HEIGHT), ENAMEL);
    let equator = HEIGHT / 2.0;
    for (offset, half_width) in [(0.46, 0.02), (0.97, 0.015), (RIM, 0.1)] {
        for y in [equator - offset, equator + offset] {
            canvas.fill(xy(GIRTH / 2.0, y), xy(GIRTH / 2.0, half_width), BRASS, |p| p.y.abs() - half_width);
        }
    }
    let width = GIRTH / PANELS as f64;
    for panel in 0..PANELS {
        let middle = xy((panel as f64 + 0.5) * width, equator);
        for petal in 0..6 {
            let (sin, cos) = (TAU * f64::from(petal) / 6.0).sin_cos();
            pierce(&mut canvas, middle + xy(sin, cos) * 0.06, middle + xy(sin, cos) * 0.37, 0.5);
        }
        canvas.dot(middle, 0.035, BRASS);
        for (across, side) in [-0.25, 0.25].into_iter().flat_map(|across| [(across, -1.0), (across, 1.0)]) {
            pierce(
                &mut canvas,
                middle + xy(across * width, side * 0.56),
                middle + xy(across * width, side * 0.88),
                0.7,
            );
        }
    }
    canvas
}

/// A leaf-shaped opening with a brass edge.
fn pierce(canvas: &mut Canvas, stalk: Vec2, tip: Vec2, plumpness: f64) {
    let edge = (tip - stalk).normalize() * 0.035;
    canvas.leaf(stalk - edge, tip + edge, plumpness, BRASS);
    canvas.leaf(stalk, tip, plumpness, OPENING);
}
