//! Where a texture's alpha cuts the surface away, as on a leaf card. Lines follow the leaf, and not the card.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::curve::{Curve, Segment, chain};
use crate::asset::{AlphaMode, Map, Material};
use crate::geometry::Point;
use crate::mesh::Mesh;

/// In radii. Finer steps than this would not show.
const FINEST_STEP: f32 = 0.002;
/// Along a side of one triangle.
const MOST_STEPS: usize = 1536;
/// Over the whole model. A forest gets coarser outlines, and takes no longer.
const MOST_CELLS: f32 = 6e6;

/// One triangle of a material with holes.
#[derive(Clone, Copy)]
pub struct CutOut<'a> {
    map: &'a Map,
    /// The texture's alpha under which it is cut away.
    cutoff: f32,
    positions: [Point; 3],
    uvs: [[f32; 2]; 3],
}

/// Of a triangle's corners.
type Weights = nalgebra::Vector3<f32>;

fn map_with_holes(material: &Material) -> Option<(&Map, f32)> {
    let map = material.maps.base.as_ref().filter(|_| material.alpha_mode != AlphaMode::Opaque)?;
    let cutoff = material.least_visible_alpha() / material.opacity;
    (f32::from(map.image.least_alpha) < 255.0 * cutoff && !material.is_invisible()).then_some((map, cutoff))
}

impl<'a> CutOut<'a> {
    pub fn of(mesh: &'a Mesh, triangle: usize) -> Option<Self> {
        let (map, cutoff) = map_with_holes(mesh.material_at(triangle))?;
        let vertices = mesh.shaded_triangles[triangle].map(|vertex| mesh.vertices[vertex as usize]);
        Some(Self {
            map,
            cutoff,
            positions: vertices.map(|vertex| vertex.position),
            uvs: vertices.map(|vertex| vertex.uv),
        })
    }

    pub fn is_hole(&self, weights: Weights) -> bool {
        self.solidity(weights) < 0.0
    }

    /// How high the stairs in a hole's edge are, in radii: a texel, unless those are meant to show.
    pub fn grain(&self) -> f32 {
        let longest = (0..3).max_by(|&a, &b| self.texels_along(a).total_cmp(&self.texels_along(b))).unwrap_or(0);
        if self.map.sampler.is_nearest { 0.0 } else { self.side_length(longest) / self.texels_along(longest).max(1.0) }
    }

    /// The stretches of a side, which starts at `corner`, that are not cut away, as shares of its length.
    fn kept_of_side(&self, corner: usize) -> Vec<[f32; 2]> {
        let (steps, next) = (self.steps(), (corner + 1) % 3);
        let at = |step: usize| {
            self.sample(Weights::ith(corner, 1.0).lerp(&Weights::ith(next, 1.0), step as f32 / steps as f32))
        };
        let samples = Vec::from_iter((0..=steps).map(at));
        let crossings = samples.windows(2).filter_map(|pair| Some(self.crossing([pair[0], pair[1]])?[next]));
        let [first, last] = [0, steps].map(|step| (!samples[step].is_hole).then_some(step as f32 / steps as f32));
        Vec::from_iter(first.into_iter().chain(crossings).chain(last)).as_chunks().0.to_vec()
    }

    /// Negative in a hole.
    fn solidity(&self, weights: Weights) -> f32 {
        let along =
            |axis: usize| weights.x * self.uvs[0][axis] + weights.y * self.uvs[1][axis] + weights.z * self.uvs[2][axis];
        self.map.alpha([along(0), along(1)]) - self.cutoff
    }

    fn sample(&self, weights: Weights) -> Sample {
        Sample { weights, is_hole: self.is_hole(weights) }
    }

    fn side_length(&self, corner: usize) -> f32 {
        (self.positions[corner] - self.positions[(corner + 1) % 3]).norm()
    }

    fn texels_along(&self, corner: usize) -> f32 {
        let (width, height) = self.map.image.pixels.dimensions();
        let span = |axis: usize| (self.uvs[corner][axis] - self.uvs[(corner + 1) % 3][axis]) * self.map.uv_scale[axis];
        f32::hypot(span(0) * width as f32, span(1) * height as f32)
    }

    /// Enough to meet every texel that is large enough to see.
    fn steps(&self) -> usize {
        let of_side = |corner: usize| (2.0 * self.texels_along(corner)).min(self.side_length(corner) / FINEST_STEP);
        ((0..3).map(of_side).fold(0.0, f32::max).ceil() as usize).clamp(1, MOST_STEPS)
    }

    /// Where the edge of a hole lies between two samples, by bisection.
    fn crossing(&self, [a, b]: [Sample; 2]) -> Option<Weights> {
        const HALVINGS: usize = 5;
        if a.is_hole == b.is_hole {
            return None;
        }
        // In one order, so that the cells on both sides find the very same point.
        let [mut hole, mut solid] = if a.is_hole { [a.weights, b.weights] } else { [b.weights, a.weights] };
        for _ in 0..HALVINGS {
            let middle = (hole + solid) / 2.0;
            if self.is_hole(middle) { hole = middle } else { solid = middle }
        }
        Some((hole + solid) / 2.0)
    }

    /// Marching triangles, over a grid of `steps` to a side.
    fn rims(&self, steps: usize) -> Vec<[Point; 2]> {
        let row = |up: usize| -> Vec<Sample> {
            let weights =
                |across: usize| Weights::new((steps - up - across) as f32, across as f32, up as f32) / steps as f32;
            (0..=steps - up).map(|across| self.sample(weights(across))).collect()
        };
        let place =
            |weights: Weights| Point::from((0..3).map(|k| self.positions[k].coords * weights[k]).sum::<Weights>());
        let mut rims = Vec::new();
        let mut lower = row(0);
        for upper in (1..=steps).map(row) {
            let upright = (0..upper.len()).map(|k| [lower[k], lower[k + 1], upper[k]]);
            let hanging = (1..upper.len()).map(|k| [lower[k], upper[k], upper[k - 1]]);
            for [a, b, c] in upright.chain(hanging).filter(|[a, b, c]| a.is_hole != b.is_hole || b.is_hole != c.is_hole)
            {
                let mut crossings =
                    [[a, b], [b, c], [c, a]].into_iter().filter_map(|side| self.crossing(side)).map(place);
                rims.extend(crossings.next().zip(crossings.next()).map(<[Point; 2]>::from));
            }
            lower = upper;
        }
        rims
    }
}

#[derive(Clone, Copy)]
struct Sample {
    weights: Weights,
    is_hole: bool,
}

fn all(mesh: &Mesh) -> Vec<(usize, CutOut<'_>)> {
    let with_holes = mesh.submeshes.iter().filter(|submesh| map_with_holes(mesh.material_of(submesh)).is_some());
    let triangles = with_holes.flat_map(|submesh| submesh.triangles.clone());
    triangles.filter_map(|triangle| Some((triangle, CutOut::of(mesh, triangle)?))).collect()
}

/// For each side that is not whole, the stretches that are left of it, as shares of its length.
pub type CutSides = FxHashMap<u32, Vec<[f32; 2]>>;

pub fn cut_sides(mesh: &Mesh) -> CutSides {
    let of =
        |(triangle, cut_out): (usize, CutOut)| [0, 1, 2].map(|k| ((3 * triangle + k) as u32, cut_out.kept_of_side(k)));
    all(mesh).into_par_iter().flat_map_iter(of).filter(|(_, kept)| kept[..] != [[0.0, 1.0]]).collect()
}

/// The edges of all the holes.
pub fn rims(mesh: &Mesh) -> Vec<Curve> {
    let cut_outs = all(mesh);
    let cells: f32 = cut_outs.iter().map(|(_, cut_out)| cut_out.steps().pow(2) as f32).sum();
    let coarsening = (MOST_CELLS / cells).sqrt().min(1.0);
    let pieces = |(triangle, cut_out): (usize, CutOut)| {
        let steps = (cut_out.steps() as f32 * coarsening).ceil() as usize;
        cut_out.rims(steps).into_iter().map(move |ends| Segment::between(triangle, ends))
    };
    let mut curves = chain(&cut_outs.into_par_iter().flat_map_iter(pieces).collect::<Vec<_>>());
    // Marching leaves several points to a step, and each would cost time in every picture.
    for curve in &mut curves {
        let last = curve.points[curve.points.len() - 1];
        curve.points.pop();
        curve.points.dedup_by(|point, kept| (point.position - kept.position).norm() < FINEST_STEP);
        curve.points.push(last);
    }
    curves
}
