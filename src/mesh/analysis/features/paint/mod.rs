//! Of what is painted on the surface, what the picture's valleys cannot tell: the joints of a mosaic, and small dark shapes.

mod dark_marks;
mod layout;
mod mosaic;

use std::sync::Arc;

use rayon::prelude::*;

use super::accents::{Accents, Sphere};
use crate::mesh::analysis::curve::Curve;
use crate::mesh::{Mesh, disjoint};
use layout::Layout;

/// A place in a texture, in texels, with y up.
type Texel = nalgebra::Vector2<f32>;

#[derive(Debug)]
pub struct Paint {
    /// Between the patches of a mosaic.
    pub joints: Vec<Curve>,
    /// The materials that have those.
    pub mosaics: Vec<usize>,
    /// On the mesh at rest.
    pub accents: Arc<Accents>,
}

struct OfTexture {
    material: usize,
    joints: Vec<Curve>,
    mask: image::GrayImage,
    spheres: Vec<Sphere>,
}

impl OfTexture {
    fn new(material: usize, layout: &Layout) -> Self {
        let picture = layout.picture();
        let marks = dark_marks::find(&picture, layout.texel_size);
        let joints = mosaic::find(&picture).map_or_else(Vec::new, |joints| layout.on_surface(&joints));
        Self { material, joints, spheres: layout.spheres(&marks.circles), mask: marks.mask }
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
        let (mut joints, mut mosaics) = (Vec::new(), Vec::new());
        for texture in textures {
            mosaics.extend((!texture.joints.is_empty()).then_some(texture.material));
            joints.extend(texture.joints);
            if has_accents && !texture.spheres.is_empty() {
                accents.spheres.extend(texture.spheres);
                accents.masks.entry(texture.material).or_default().push(texture.mask);
            }
        }
        Self { joints, mosaics, accents: accents.into() }
    }
}

/// It is made of many things. A few that chance to be dark would be blots among them, and not eyes.
fn is_a_scene(mesh: &Mesh) -> bool {
    const MOST_PIECES: usize = 1000;
    disjoint::pieces(mesh.positions.len(), &mesh.triangles).count > MOST_PIECES
}
