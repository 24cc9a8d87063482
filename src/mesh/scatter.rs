//! Chooses where things grow on a surface.

use std::array::from_fn;

use rustc_hash::FxHashMap;

use super::{Model, Part, Point, Vector, Vertex};

/// A run of triangle numbers for each of the model's parts. A number may repeat.
pub type Picks = Vec<Vec<u32>>;

/// Which parts are small and glossy, like the eyes and nose of a toy.
pub fn glossy_details(model: &Model) -> Vec<bool> {
    let area = |part: &Part| part.triangles.clone().map(|triangle| model.triangle_area(triangle)).sum::<f32>();
    let glossy_area: f32 = model.parts.iter().filter(|part| part.material.is_glossy()).map(area).sum();
    let are_details = glossy_area > 0.0 && glossy_area < 0.15 * model.parts.iter().map(area).sum::<f32>();
    model.parts.iter().map(|part| are_details && part.material.is_glossy()).collect()
}

/// For each of the model's vertices, roughly how far the nearest `marked` part is; infinite if there is none.
pub fn distances_to_parts(model: &Model, marked: &[bool]) -> Vec<f32> {
    const SAMPLES: usize = 400;
    let parts = model.parts.iter().zip(marked).filter(|(_, marked)| **marked);
    let triangles: Vec<usize> = parts.flat_map(|(part, _)| part.triangles.clone()).collect();
    let stride = triangles.len().div_ceil(SAMPLES).max(1);
    let samples: Vec<Point> = triangles.iter().step_by(stride).map(|&triangle| model.centroid(triangle)).collect();
    let nearest =
        |point: Point| samples.iter().map(|sample| (sample - point).norm_squared()).fold(f32::INFINITY, f32::min);
    model.vertices.iter().map(|vertex| nearest(vertex.position).sqrt()).collect()
}

pub fn every_triangle(model: &Model) -> Picks {
    model.parts.iter().map(|part| (part.triangles.start as u32..part.triangles.end as u32).collect()).collect()
}

/// `count` picks at equal steps of area, so that each triangle gets its share to within one.
pub fn by_area(model: &Model, count: usize, skipped_parts: &[bool]) -> Picks {
    let triangles_of = |part: usize| if skipped_parts[part] { 0..0 } else { model.parts[part].triangles.clone() };
    let area = |triangle: usize| f64::from(model.triangle_area(triangle));
    let total: f64 = (0..model.parts.len()).flat_map(triangles_of).map(area).sum();
    let (mut covered, mut picked) = (0.0, 0);
    let pick_in_part = |part: usize| {
        let mut picks = Vec::new();
        for triangle in triangles_of(part) {
            covered += area(triangle);
            let due = (covered / total * count as f64).round() as usize;
            picks.extend(std::iter::repeat_n(triangle as u32, due - picked));
            picked = due;
        }
        picks
    };
    (0..model.parts.len()).map(pick_in_part).collect()
}

/// A point on the surface.
#[derive(Clone, Copy, Debug)]
pub struct SurfacePoint {
    pub part: usize,
    pub triangle: usize,
    /// The weights of the triangle's three corners.
    pub weights: [f32; 3],
}

impl SurfacePoint {
    /// The base colour, if the file gives its part any.
    pub fn colour(&self, model: &Model) -> Option<Vector> {
        let (material, vertex) = (&model.parts[self.part].material, self.vertex(model));
        let texel = material.texture.as_ref().map_or([255; 4], |image| {
            let [u, v] = [0, 1]
                .map(|axis| (vertex.uv[axis] * material.uv_scale[axis] + material.uv_offset[axis]).rem_euclid(1.0));
            let at = |share: f32, side: u32| ((share * side as f32) as u32).min(side - 1);
            image.get_pixel(at(u, image.width()), at(1.0 - v, image.height())).0
        });
        material.colour.map(|colour| {
            Vector::from_fn(|k, _| colour.0[k] * f32::from(texel[k]) * f32::from(vertex.colour[k]) / (255.0 * 255.0))
        })
    }

    pub fn vertex(&self, model: &Model) -> Vertex {
        let corners = model.shaded_triangles[self.triangle].map(|index| model.vertices[index as usize]);
        let mix = |value: &dyn Fn(&Vertex) -> f32| (0..3).map(|k| value(&corners[k]) * self.weights[k]).sum::<f32>();
        Vertex {
            position: Point::from(from_fn(|axis| mix(&|corner| corner.position[axis]))),
            normal: Vector::from(from_fn(|axis| mix(&|corner| corner.normal[axis]))),
            uv: from_fn(|axis| mix(&|corner| corner.uv[axis])),
            colour: from_fn(|channel| mix(&|corner| corner.colour[channel].into()).round() as u8),
        }
    }
}

/// Spots no nearer to one another than `spacing`, by dart throwing (Cook 1986), in the order of the parts.
pub fn spaced_spots(
    model: &Model,
    spacing: f32,
    skipped_parts: &[bool],
    random: &mut fastrand::Rng,
) -> Vec<SurfacePoint> {
    const MOST_DARTS: f32 = 2e6;
    let area: f32 = (0..model.triangles.len()).map(|triangle| model.triangle_area(triangle)).sum();
    let dart_count = (12.0 * area / (spacing * spacing)).clamp(1.0, MOST_DARTS) as usize;
    let mut darts = Vec::with_capacity(dart_count);
    for (part, picks) in by_area(model, dart_count, skipped_parts).into_iter().enumerate() {
        darts.extend(picks.into_iter().map(|triangle| {
            let (a, b) = (random.f32(), random.f32());
            let (a, b) = if a + b > 1.0 { (1.0 - a, 1.0 - b) } else { (a, b) };
            SurfacePoint { part, triangle: triangle as usize, weights: [a, b, 1.0 - a - b] }
        }));
    }
    random.shuffle(&mut darts);

    let mut grid: FxHashMap<[i32; 3], Vec<Point>> = FxHashMap::default();
    darts.retain(|dart| {
        let point = dart.vertex(model).position;
        let [x, y, z] = [point.x, point.y, point.z].map(|value| (value / spacing).floor() as i32);
        let mut near = (0..27).filter_map(|n| grid.get(&[x + n % 3 - 1, y + n / 3 % 3 - 1, z + n / 9 - 1])).flatten();
        let is_clear = near.all(|other| (other - point).norm_squared() >= spacing * spacing);
        if is_clear {
            grid.entry([x, y, z]).or_default().push(point);
        }
        is_clear
    });
    darts.sort_by_key(|spot| spot.part);
    darts
}
