//! Small dark shapes, such as pupils, which an inker fills in. A dark eye would look blind as an outline.

use image::{GrayImage, imageops};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::{Bounds, Point};
use crate::mesh::Mesh;
use crate::mesh::adjacency::next_side;
use crate::mesh::analysis::palette::grey_of;
use crate::mesh::analysis::scatter::SurfacePoint;
use crate::mesh::disjoint::DisjointSets;

/// The grey under which a colour is dark.
pub(super) const DARK: f32 = 0.24;
/// The same for the brightest channel of a glossy material, which is likely to be an eye.
const GLOSSY_DARK: f32 = 0.45;
/// A colour with a channel above this is deep, and not dark.
const VIVID: f32 = 0.4;
/// Of a dark piece's longest side, in radii; and of a glossy one's.
const LARGEST_PIECE: f32 = 0.16;
const LARGEST_GLOSSY_PIECE: f32 = 0.3;
/// More matt ones than this are the colour of things, and not accents.
const MOST_PIECES: usize = 12;
/// Of the whole surface.
const LARGEST_SHARE: f32 = 0.04;

#[derive(Debug, Default)]
pub struct Accents {
    /// Each accent is within one of these.
    pub spheres: Vec<Sphere>,
    /// Those that are dark all over.
    triangles: FxHashSet<u32>,
    /// By material: over its base map, with v up, and above the middle value in an accent.
    pub(super) masks: FxHashMap<usize, Vec<GrayImage>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Sphere {
    pub centre: Point,
    pub radius: f32,
    /// It moves with this one.
    pub triangle: usize,
}

impl Accents {
    /// Those that are made of whole triangles.
    pub(super) fn of_pieces(mesh: &Mesh) -> Self {
        let is_dark: Vec<bool> = (0..mesh.triangles.len()).map(|triangle| is_dark(mesh, triangle)).collect();
        let mut sets = DisjointSets::new(mesh.triangles.len());
        let mut fades = Vec::new();
        let shaded = mesh.shaded_triangles.as_flattened();
        for (side, twin) in mesh.adjacency.inner_edges() {
            let [a, b] = [side / 3, twin / 3];
            if is_dark[a] && is_dark[b] {
                sets.join(a, b);
            } else if is_dark[a] != is_dark[b]
                && shaded[side] == shaded[next_side(twin)]
                && std::ptr::eq(mesh.material_at(a), mesh.material_at(b))
            {
                fades.push(if is_dark[a] { a } else { b });
            }
        }
        let labels = sets.into_labels();
        let mut pieces = std::collections::BTreeMap::<u32, Vec<usize>>::new();
        (0..is_dark.len()).filter(|&t| is_dark[t]).for_each(|t| pieces.entry(labels.of[t]).or_default().push(t));
        // Where the dark fades within a triangle, it is paint, and has a shape of its own.
        fades.into_iter().for_each(|triangle| drop(pieces.remove(&labels.of[triangle])));

        let bounds_of = |piece: &[usize]| Bounds::of(&piece.iter().flat_map(|&t| mesh.corners(t)).collect::<Vec<_>>());
        let is_glossy = |piece: &[usize]| mesh.material_at(piece[0]).is_glossy();
        let largest = |piece: &[usize]| if is_glossy(piece) { LARGEST_GLOSSY_PIECE } else { LARGEST_PIECE };
        let mut small: Vec<Vec<usize>> = pieces.into_values().collect();
        small.retain(|piece| bounds_of(piece).size().max() < largest(piece).into());
        if small.iter().filter(|piece| !is_glossy(piece)).count() > MOST_PIECES {
            small.retain(|piece| is_glossy(piece));
        }
        let dark_area: f32 = small.iter().flatten().map(|&triangle| mesh.triangle_area(triangle)).sum();
        let area: f32 = (0..is_dark.len()).map(|triangle| mesh.triangle_area(triangle)).sum();
        if small.len() > 3 * MOST_PIECES || dark_area > LARGEST_SHARE * area {
            return Self::default();
        }
        let sphere = |piece: &Vec<usize>| {
            let bounds = bounds_of(piece);
            Sphere {
                centre: bounds.centre().cast().into(),
                radius: bounds.size().norm() as f32 / 2.0,
                triangle: piece[0],
            }
        };
        Self {
            spheres: small.iter().map(sphere).collect(),
            triangles: small.iter().flatten().map(|&triangle| triangle as u32).collect(),
            masks: FxHashMap::default(),
        }
    }

    pub fn covers(&self, mesh: &Mesh, point: SurfacePoint) -> bool {
        let material = mesh.submeshes[point.submesh].material;
        let is_painted = |mask: &GrayImage| {
            let map = mesh.materials[material].maps.base.as_ref()?;
            let placed = map.placed(point.vertex(mesh).uv);
            let [u, v] = [0, 1].map(|axis| map.sampler.wrap[axis].apply(placed[axis]));
            Some(imageops::sample_bilinear(mask, u, v)?[0] > 127)
        };
        self.triangles.contains(&(point.triangle as u32))
            || self.masks.get(&material).into_iter().flatten().any(|mask| is_painted(mask) == Some(true))
    }
}

fn is_dark(mesh: &Mesh, triangle: usize) -> bool {
    const NEAR_CORNERS: [[f32; 3]; 3] = [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [0.1, 0.1, 0.8]];
    let material = mesh.material_at(triangle);
    let is_dark_at = |weights: [f32; 3]| {
        let colour = SurfacePoint::on(mesh, triangle, weights).colour(mesh);
        colour.is_some_and(|colour| {
            grey_of(&colour) < DARK && colour.max() < VIVID || material.is_glossy() && colour.max() < GLOSSY_DARK
        })
    };
    material.may_be_solid() && NEAR_CORNERS.into_iter().all(is_dark_at)
}
