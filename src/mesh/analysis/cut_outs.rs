//! Where a texture's alpha cuts the surface away, as on a leaf card. Lines follow the leaf, and not the card.

use super::curve::{Curve, Segment, chain};
use crate::asset::{AlphaMode, Map, Material};
use crate::geometry::Point;
use crate::mesh::Mesh;

/// In radii. Finer steps than this would not show.
const FINEST_STEP: f32 = 0.0012;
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

    /// The stretches of a side, which starts at `corner`, that are not cut away.
    pub fn kept_of_side(&self, corner: usize) -> Vec<[Point; 2]> {
        let steps = self.steps();
        let at = |step: usize| {
            Weights::ith(corner, 1.0).lerp(&Weights::ith((corner + 1) % 3, 1.0), step as f32 / steps as f32)
        };
        let mut start = (!self.is_hole(at(0))).then_some(self.positions[corner]);
        let mut kept = Vec::new();
        for crossing in (0..steps).filter_map(|step| self.crossing([step, step + 1].map(|step| self.sample(at(step)))))
        {
            match start.take() {
                Some(start) => kept.push([start, crossing]),
                None => start = Some(crossing),
            }
        }
        kept.extend(start.map(|start| [start, self.positions[(corner + 1) % 3]]));
        kept
    }

    /// Negative in a hole.
    fn solidity(&self, weights: Weights) -> f32 {
        self.map.alpha([0, 1].map(|axis| (0..3).map(|k| weights[k] * self.uvs[k][axis]).sum())) - self.cutoff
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
    fn crossing(&self, [a, b]: [Sample; 2]) -> Option<Point> {
        const HALVINGS: usize = 8;
        if a.is_hole == b.is_hole {
            return None;
        }
        // In one order, so that the cells on both sides find the very same point.
        let [mut hole, mut solid] = if a.is_hole { [a.weights, b.weights] } else { [b.weights, a.weights] };
        for _ in 0..HALVINGS {
            let middle = (hole + solid) / 2.0;
            if self.is_hole(middle) { hole = middle } else { solid = middle }
        }
        Some(Point::from((0..3).map(|k| self.positions[k].coords * solid[k]).sum::<nalgebra::Vector3<f32>>()))
    }

    /// Marching triangles, over a grid of `steps` to a side.
    fn rims(&self, steps: usize) -> Vec<[Point; 2]> {
        let row = |up: usize| -> Vec<Sample> {
            let weights =
                |across: usize| Weights::new((steps - up - across) as f32, across as f32, up as f32) / steps as f32;
            (0..=steps - up).map(|across| self.sample(weights(across))).collect()
        };
        let mut rims = Vec::new();
        let mut lower = row(0);
        for upper in (1..=steps).map(row) {
            let upright = (0..upper.len()).map(|k| [lower[k], lower[k + 1], upper[k]]);
            let hanging = (1..upper.len()).map(|k| [lower[k], upper[k], upper[k - 1]]);
            for [a, b, c] in upright.chain(hanging) {
                let mut crossings = [[a, b], [b, c], [c, a]].into_iter().filter_map(|side| self.crossing(side));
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

/// The edges of all the holes.
pub fn rims(mesh: &Mesh) -> Vec<Curve> {
    let with_holes = mesh.submeshes.iter().filter(|submesh| map_with_holes(mesh.material_of(submesh)).is_some());
    let triangles = with_holes.flat_map(|submesh| submesh.triangles.clone());
    let cut_outs = || triangles.clone().filter_map(|triangle| Some((triangle, CutOut::of(mesh, triangle)?)));
    let cells: f32 = cut_outs().map(|(_, cut_out)| cut_out.steps().pow(2) as f32).sum();
    let coarsening = (MOST_CELLS / cells).sqrt().min(1.0);
    let pieces = |(triangle, cut_out): (usize, CutOut)| {
        let steps = (cut_out.steps() as f32 * coarsening).ceil() as usize;
        cut_out.rims(steps).into_iter().map(move |ends| Segment::between(triangle, ends))
    };
    chain(&cut_outs().flat_map(pieces).collect::<Vec<_>>())
}
