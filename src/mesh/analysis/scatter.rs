//! Points on the surface, and where things grow on it.

use std::array::from_fn;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::backs::{BackFaces, DrawnSides};
use crate::asset::{AlphaMode, Map, Material, UvSet};
use crate::geometry::{Point, Triangle, Vector};
use crate::mesh::{Mesh, Submesh, Vertex};
use crate::params::Colour;

/// A run of triangle numbers for each of the mesh's submeshes. A number may repeat.
pub type Picks = Vec<Vec<u32>>;

/// Which submeshes are small and glossy, like the eyes and nose of a toy.
pub fn glossy_details(mesh: &Mesh) -> Vec<bool> {
    const LARGEST_SHARE: f32 = 0.15;
    let area = |submesh: &Submesh| submesh.triangles.clone().map(|triangle| mesh.triangle_area(triangle)).sum::<f32>();
    let is_glossy = |submesh: &Submesh| mesh.material_of(submesh).is_glossy();
    let glossy_area: f32 = mesh.submeshes.iter().filter(|submesh| is_glossy(submesh)).map(area).sum();
    let are_details = glossy_area > 0.0 && glossy_area < LARGEST_SHARE * mesh.submeshes.iter().map(area).sum::<f32>();
    mesh.submeshes.iter().map(|submesh| are_details && is_glossy(submesh)).collect()
}

/// Which submeshes nothing grows on, since it would hide the model: rooms, domes, shells and what is not drawn.
/// And those that are meant to be bald.
pub fn surroundings(mesh: &Mesh) -> Vec<bool> {
    let sides = mesh.drawn_sides(BackFaces::Auto, true);
    let has_a_subject = sides.contains(&DrawnSides::Both);
    let is_around = |sides: DrawnSides| match sides {
        DrawnSides::Both => false,
        DrawnSides::Outside => has_a_subject,
        DrawnSides::Inside | DrawnSides::Neither => true,
    };
    let is_bald = mesh.submeshes.iter().map(|submesh| mesh.material_of(submesh).is_bald);
    sides.into_iter().zip(is_bald).map(|(sides, is_bald)| is_bald || is_around(sides)).collect()
}

/// The surroundings, and any of `more`.
pub fn bald_submeshes(mesh: &Mesh, more: &[bool]) -> Vec<bool> {
    surroundings(mesh).into_iter().zip(more).map(|(is_around, &is_spared)| is_around || is_spared).collect()
}

/// For each of the mesh's vertices, roughly how far the nearest `marked` submesh is; infinite if there is none.
pub fn distances_to_submeshes(mesh: &Mesh, marked: &[bool]) -> Vec<f32> {
    const SAMPLES: usize = 400;
    let submeshes = mesh.submeshes.iter().zip(marked).filter(|(_, marked)| **marked);
    let triangles: Vec<usize> = submeshes.flat_map(|(submesh, _)| submesh.triangles.clone()).collect();
    let stride = triangles.len().div_ceil(SAMPLES).max(1);
    let samples: Vec<Point> = triangles.iter().step_by(stride).map(|&triangle| mesh.centroid(triangle)).collect();
    let nearest =
        |point: Point| samples.iter().map(|sample| (sample - point).norm_squared()).fold(f32::INFINITY, f32::min);
    mesh.vertices.iter().map(|vertex| nearest(vertex.position).sqrt()).collect()
}

fn triangles_of(mesh: &Mesh, submesh: usize, skipped: &[bool]) -> Range<usize> {
    if skipped[submesh] { 0..0 } else { mesh.submeshes[submesh].triangles.clone() }
}

/// Over all that is visible.
pub fn evenly(mesh: &Mesh, count: usize) -> impl Iterator<Item = SurfacePoint> {
    /// Of the R2 sequence, any run of whose points covers the unit square evenly.
    const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
    let invisible = Vec::from_iter(mesh.submeshes.iter().map(|submesh| mesh.material_of(submesh).is_invisible()));
    let picks = by_area(mesh, count, &invisible).into_iter().enumerate();
    let picks = picks.flat_map(|(submesh, picks)| picks.into_iter().map(move |triangle| (submesh, triangle as usize)));
    // Spread within each triangle too, since one may carry a whole texture.
    picks.enumerate().map(|(index, (submesh, triangle))| {
        SurfacePoint::within(submesh, triangle, STEPS.map(|step| (0.5 + step * index as f64).fract() as f32))
    })
}

pub fn every_triangle(mesh: &Mesh, skipped: &[bool]) -> Picks {
    (0..skipped.len())
        .map(|submesh| triangles_of(mesh, submesh, skipped).map(|triangle| triangle as u32).collect())
        .collect()
}

/// `count` picks at equal steps of area, so that each triangle gets its share to within one.
pub fn by_area(mesh: &Mesh, count: usize, skipped: &[bool]) -> Picks {
    let area = |triangle: usize| f64::from(mesh.triangle_area(triangle));
    let total: f64 = (0..skipped.len()).flat_map(|submesh| triangles_of(mesh, submesh, skipped)).map(area).sum();
    let mut covered = 0.0;
    let mut picked = 0;
    let pick_in_submesh = |submesh: usize| {
        let mut picks = Vec::new();
        for triangle in triangles_of(mesh, submesh, skipped) {
            covered += area(triangle);
            let due = (covered / total * count as f64).round() as usize;
            picks.extend(std::iter::repeat_n(triangle as u32, due - picked));
            picked = due;
        }
        picks
    };
    (0..skipped.len()).map(pick_in_submesh).collect()
}

/// A point that sticks to the surface, however that moves.
#[derive(Clone, Copy, Debug)]
pub struct SurfacePoint {
    pub submesh: usize,
    pub triangle: usize,
    /// The weights of the triangle's three corners.
    pub weights: [f32; 3],
}

impl SurfacePoint {
    pub fn on(mesh: &Mesh, triangle: usize, weights: [f32; 3]) -> Self {
        Self { submesh: mesh.submesh_of(triangle), triangle, weights }
    }

    /// Folds a place in the unit square into the triangle.
    pub fn within(submesh: usize, triangle: usize, [a, b]: [f32; 2]) -> Self {
        let [a, b] = if a + b > 1.0 { [1.0 - a, 1.0 - b] } else { [a, b] };
        Self { submesh, triangle, weights: [a, b, 1.0 - a - b] }
    }

    pub fn vertex(&self, mesh: &Mesh) -> Vertex {
        self.vertex_in(mesh, mesh.shaded_triangles[self.triangle])
    }

    /// Of the outside. `None` if the file gives it none, or it is cut away here.
    pub fn colour(&self, mesh: &Mesh) -> Option<Vector> {
        colour_at(mesh.material_of(&mesh.submeshes[self.submesh]), &self.vertex(mesh))
    }

    /// `None` unless the face is doubled.
    pub fn inside_colour(&self, mesh: &Mesh) -> Option<Vector> {
        let (back, material) = mesh.inside_of(&mesh.submeshes[self.submesh], self.triangle)?;
        colour_at(&mesh.materials[material], &self.vertex_in(mesh, back))
    }

    pub fn colour_of_side(&self, mesh: &Mesh, is_outside: bool) -> Option<Vector> {
        self.inside_colour(mesh).filter(|_| !is_outside).or_else(|| self.colour(mesh))
    }

    /// How much of what is behind it is covered: 0 in a hole, and a little for clear glass.
    pub fn opacity(&self, mesh: &Mesh, of_outside: bool) -> f32 {
        const CLEAR_GLASS: f32 = 0.15;
        let submesh = &mesh.submeshes[self.submesh];
        let inside = mesh.inside_of(submesh, self.triangle).filter(|_| !of_outside);
        let (corners, material) = inside.unwrap_or((mesh.shaded_triangles[self.triangle], submesh.material));
        let material = &mesh.materials[material];
        if material.is_opaque() {
            return 1.0;
        }
        let vertex = self.vertex_in(mesh, corners);
        let texel_alpha = material.maps.base.as_ref().map_or(1.0, |map| map.alpha(vertex.uv));
        let alpha = material.opacity * texel_alpha * f32::from(vertex.colour[3]) / 255.0;
        let cover = match material.alpha_mode {
            _ if alpha < material.least_visible_alpha() => 0.0,
            AlphaMode::Blend => alpha,
            _ => 1.0,
        };
        let passed = material.maps.transmission.as_ref().map_or(1.0, |map| map.texel(vertex.uv)[0]);
        cover * (1.0 - (1.0 - CLEAR_GLASS) * material.transmission * passed)
    }

    pub fn colours_of_both_sides(self, mesh: &Mesh) -> impl Iterator<Item = Vector> {
        self.colour(mesh).into_iter().chain(self.inside_colour(mesh))
    }

    fn vertex_in(&self, mesh: &Mesh, triangle: Triangle) -> Vertex {
        let ([a, b, c], [u, v, w]) = (triangle, self.weights);
        let (a, b, c) = (&mesh.vertices[a as usize], &mesh.vertices[b as usize], &mesh.vertices[c as usize]);
        let channel = |k: usize| f32::from(a.colour[k]) * u + f32::from(b.colour[k]) * v + f32::from(c.colour[k]) * w;
        Vertex {
            position: Point::from(a.position.coords * u + b.position.coords * v + c.position.coords * w),
            normal: a.normal * u + b.normal * v + c.normal * w,
            uv: from_fn(|axis| a.uv[axis] * u + b.uv[axis] * v + c.uv[axis] * w),
            colour: from_fn(|k| (channel(k) + 0.5) as u8),
        }
    }
}

/// The base colour with its glow and sheen, as it looks on the whole.
fn colour_at(material: &Material, vertex: &Vertex) -> Option<Vector> {
    /// How much of its sheen a cloth shows, over all the angles it is seen at.
    const MEAN_SHEEN: f32 = 0.5;
    let texel = |map: &Option<Map>| match map {
        None => [1.0; 4],
        Some(map) if map.uv_set == UvSet::First => map.texel(vertex.uv),
        Some(map) => map.image.mean,
    };
    let [base_texel, emission_texel] = [&material.maps.base, &material.maps.emission].map(texel);
    let painted = |channel: usize| base_texel[channel] * f32::from(vertex.colour[channel]) / 255.0;
    if material.opacity * painted(3) < material.least_visible_alpha() {
        return None;
    }
    let glows = material.emission != Colour::BLACK;
    let colour = material.colour.or(glows.then_some(Colour::BLACK))?;
    Some(Vector::from_fn(|k, _| {
        let base = colour.0[k] * painted(k);
        let with_sheen = base + (1.0 - base) * MEAN_SHEEN * material.sheen.0[k];
        with_sheen.hypot(material.emission.0[k] * emission_texel[k]).min(1.0)
    }))
}

/// Points no nearer to one another than `spacing`, by dart throwing (Cook 1986), in the order of the submeshes.
pub fn spaced_points(mesh: &Mesh, spacing: f32, skipped: &[bool], random: &mut fastrand::Rng) -> Vec<SurfacePoint> {
    const DARTS_PER_SPACING_SQUARED: f32 = 12.0;
    const MOST_DARTS: f32 = 2e6;
    let area: f32 = (0..mesh.triangles.len()).map(|triangle| mesh.triangle_area(triangle)).sum();
    let dart_count = (DARTS_PER_SPACING_SQUARED * area / (spacing * spacing)).clamp(1.0, MOST_DARTS) as usize;
    let mut darts = Vec::with_capacity(dart_count);
    for (submesh, picks) in by_area(mesh, dart_count, skipped).into_iter().enumerate() {
        darts.extend(
            picks
                .into_iter()
                .map(|triangle| SurfacePoint::within(submesh, triangle as usize, [random.f32(), random.f32()])),
        );
    }
    random.shuffle(&mut darts);

    let mut grid: FxHashMap<[i32; 3], Vec<Point>> = FxHashMap::default();
    darts.retain(|dart| {
        let point = dart.vertex(mesh).position;
        let [x, y, z] = [point.x, point.y, point.z].map(|value| (value / spacing).floor() as i32);
        let mut near = (0..27).filter_map(|n| grid.get(&[x + n % 3 - 1, y + n / 3 % 3 - 1, z + n / 9 - 1])).flatten();
        let is_clear = near.all(|other| (other - point).norm_squared() >= spacing * spacing);
        if is_clear {
            grid.entry([x, y, z]).or_default().push(point);
        }
        is_clear
    });
    darts.sort_by_key(|point| point.submesh);
    darts
}
