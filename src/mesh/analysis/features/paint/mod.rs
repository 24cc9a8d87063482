//! What is painted on the surface: strong borders of colour in textures and vertex colours, and small dark shapes.

mod dark_marks;
mod edges;
mod layout;
mod linking;
mod mosaic;
mod pen_lines;

use std::sync::Arc;

use rayon::prelude::*;

use super::accents::{Accents, Sphere};
use super::borders::colour_distance;
use crate::geometry::Vector;
use crate::mesh::analysis::curve::{Curve, CurvePoint, Segment, chain, key_of};
use crate::mesh::{Mesh, disjoint};
use layout::Layout;

/// A place in a texture, in texels, with y up.
type Texel = nalgebra::Vector2<f32>;

#[derive(Debug)]
pub struct Paint {
    pub curves: Vec<Curve>,
    /// Between the patches of a mosaic.
    pub joints: Vec<Curve>,
    /// On the mesh at rest.
    pub accents: Arc<Accents>,
}

struct OfTexture {
    material: usize,
    curves: Vec<Curve>,
    joints: Vec<Curve>,
    mask: image::GrayImage,
    spheres: Vec<Sphere>,
}

impl OfTexture {
    fn new(material: usize, layout: &Layout) -> Self {
        let picture = layout.picture();
        let marks = dark_marks::find(&picture, layout.texel_size);
        let joints = mosaic::find(&picture).map_or_else(Vec::new, |joints| layout.on_surface(&joints));
        let mut curves = Vec::new();
        if joints.is_empty() {
            let mut found = pen_lines::find(&picture);
            found.extend(pen_lines::clear_of(&found, edges::find(&picture)));
            curves = layout.on_surface(&found);
        }
        Self { material, curves, joints, spheres: layout.spheres(&marks.circles), mask: marks.mask }
    }
}

impl Paint {
    pub(super) fn new(mesh: &Mesh) -> Self {
        let mut triangles = vec![Vec::new(); mesh.materials.len()];
        for submesh in mesh.submeshes.iter().filter(|submesh| mesh.material_of(submesh).maps.base.is_some()) {
            triangles[submesh.material].extend(submesh.triangles.clone());
        }
        let layouts = |(material, triangles): (usize, Vec<usize>)| {
            let of = |triangles: &[usize]| Layout::new(mesh, &mesh.materials[material], triangles);
            let first = of(&triangles);
            // An eye often has much of a texture to itself.
            let second = first.as_ref().and_then(|first| of(&first.finer));
            [first, second].into_iter().flatten().map(move |layout| OfTexture::new(material, &layout))
        };
        let textures: Vec<OfTexture> = triangles.into_par_iter().enumerate().flat_map_iter(layouts).collect();
        let has_accents = !is_a_scene(mesh);
        let mut accents = if has_accents { Accents::of_pieces(mesh) } else { Accents::default() };
        let mut curves = in_vertex_colours(mesh);
        let mut joints = Vec::new();
        for texture in textures {
            joints.extend(texture.joints);
            curves.extend(texture.curves);
            if has_accents && !texture.spheres.is_empty() {
                accents.spheres.extend(texture.spheres);
                accents.masks.entry(texture.material).or_default().push(texture.mask);
            }
        }
        Self { curves, joints, accents: accents.into() }
    }
}

/// It is made of many things. A few that chance to be dark would be blots among them, and not eyes.
fn is_a_scene(mesh: &Mesh) -> bool {
    const MOST_PIECES: usize = 1000;
    disjoint::pieces(mesh.positions.len(), &mesh.triangles).count > MOST_PIECES
}

/// Through the middles of the short edges whose ends differ strongly.
fn in_vertex_colours(mesh: &Mesh) -> Vec<Curve> {
    const LEAST_STEP: f32 = 0.25;
    /// In radii. Along a longer edge the change is a gradient.
    const LONGEST_EDGE: f32 = 0.04;
    const SHORTEST_CURVE: f32 = 0.06;
    let in_triangle = |triangle: usize| {
        let vertices = mesh.shaded_triangles[triangle].map(|index| &mesh.vertices[index as usize]);
        if vertices.iter().all(|vertex| vertex.colour == vertices[0].colour) {
            return None;
        }
        let colour = |k: usize| Vector::from_fn(|channel, _| f32::from(vertices[k].colour[channel]) / 255.0);
        let mut steps = (0..3).map(|k| [k, (k + 1) % 3]).filter(|&[a, b]| {
            colour_distance(&colour(a), &colour(b)) > LEAST_STEP
                && (vertices[a].position - vertices[b].position).norm() < LONGEST_EDGE
        });
        let sides = [steps.next()?, steps.next()?];
        let ends = |[a, b]: [usize; 2]| [a, b].map(|k| mesh.triangles[triangle][k]);
        Some(Segment {
            keys: sides.map(ends).map(|[a, b]| key_of([a.min(b), a.max(b)])),
            points: sides.map(|[a, b]| CurvePoint::on(triangle, vertices[a].position.lerp(&vertices[b].position, 0.5))),
        })
    };
    let mut curves = chain(&(0..mesh.triangles.len()).filter_map(in_triangle).collect::<Vec<_>>());
    curves.retain(|curve| curve.length() > SHORTEST_CURVE);
    curves
}
