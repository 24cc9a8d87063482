//! Catmull-Clark subdivision of triangles (Catmull and Clark 1978; Žagar 2012). Each becomes three quads.

use std::array::from_fn;

use super::analysis::cut_mesh::{CutMesh, Cuts};
use super::motion::Motion;
use super::{BuildError, Mesh, Model, Sides};
use crate::asset::{Asset, Corner, Face, Soup};
use crate::geometry::{Point, Triangle, Vector};
use crate::params::{choice, settings};
use crate::progress::Progress;

choice! {
    pub enum Rule: "rule" {
        Midpoint = "midpoint",
        Soft = "soft",
    }
}

settings! {
    pub struct Subdivision: "subdivide." {
        /// How many times the model is subdivided. Each gives six times the triangles.
        levels: u32 = 0, range 0..=12;
        /// Move vertices by the edges' midpoints, or by the new edge points, which shrinks the model more.
        rule: Rule = Rule::Midpoint, classic Rule::Soft;
        /// Keep creases sharp.
        creases: bool = false;
    }
}

impl Subdivision {
    /// Refuses before any work is done.
    pub fn check(&self, mesh: &Mesh) -> Result<(), BuildError> {
        Ok(Soup::check_size(mesh.triangles.len().saturating_mul(6usize.saturating_pow(self.levels)))?)
    }

    /// One level. The finer model keeps its parts, and moves as the coarser one does.
    pub fn apply(&self, model: &Model, progress: &Progress) -> Result<Model, BuildError> {
        let cuts = self.creases.then(|| CutMesh::new(&model.mesh, Cuts::ShadingAndFolds).is_cut);
        let scheme = Scheme { rule: self.rule, cuts };
        let Quads { soup, cut_from } = self.quads(model, &scheme.new_points(&model.mesh, &model.mesh.positions));
        let asset = Asset {
            unit: model.facts.unit,
            is_z_up: model.is_z_up,
            faces_back: model.faces_back,
            ..Asset::of_one_mesh(soup, model.mesh.materials.clone(), model.facts.warnings.clone())
        };
        let mut finer = Model::build(model.name.clone(), asset, progress)?;
        for (part, coarse) in finer.parts.list.iter_mut().zip(&model.parts.list) {
            part.node = coarse.node;
        }
        let motion = Motion::refined(model, &finer, scheme, &cut_from);
        if finer.facings != model.facings {
            // Both are wound outward, so a finer triangle faced as the one that it was cut from did.
            let facing = |&polygon: &u32| model.facings.of(cut_from[polygon as usize] as usize);
            finer.facings = finer.mesh.polygons.iter().map(facing).collect();
            finer.facts.volume =
                finer.mesh.volume(&finer.facings).map(|volume| volume * finer.normalising.radius.powi(3));
        }
        Ok(Model { rig: model.rig.clone(), motion, files: model.files.clone(), ..finer })
    }

    /// In the file's own units and winding. Equal positions are welded again later.
    fn quads(&self, model: &Model, points: &NewPoints) -> Quads {
        let mesh = &model.mesh;
        let mut cut_from = Vec::new();
        let mut soup = Soup {
            origin: model.normalising.centre,
            groups: model.parts.list.iter().map(|part| part.name.clone()).collect(),
            is_smooth: !self.creases,
            ..Soup::default()
        };
        for submesh in &mesh.submeshes {
            for triangle in submesh.triangles.clone() {
                let places = points
                    .of_triangle(mesh, triangle)
                    .map(|place| Point::from(place * model.normalising.radius as f32));
                let mut add_side = |vertices: Triangle, material: usize, is_inside: bool| {
                    let face = Face { group: model.parts.part_of(triangle), ..Face::of_material(material as u32) };
                    add_quads(&mut soup, mesh, vertices, places, face, is_inside);
                    if model.motion.is_possible() {
                        soup.bonds.extend(point_numbers(mesh, triangle));
                    }
                    cut_from.resize(soup.faces.len(), triangle as u32);
                };
                let vertices = mesh.shaded_triangles[triangle];
                add_side(vertices, submesh.material, submesh.sides == Sides::Inside);
                if let Some((back, material)) = mesh.inside_of(submesh, triangle) {
                    add_side(back, material, true);
                } else if submesh.sides == Sides::Both && mesh.material_of(submesh).is_single_sided {
                    add_side(vertices, submesh.material, true);
                }
            }
        }
        Quads { soup, cut_from }
    }
}

struct Quads {
    soup: Soup,
    /// The triangle of each face.
    cut_from: Vec<u32>,
}

/// The rules for one mesh.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub rule: Rule,
    /// For each side, whether it stays sharp.
    pub cuts: Option<Vec<bool>>,
}

impl Scheme {
    /// `positions` are the mesh's, in any pose.
    pub(super) fn new_points(&self, mesh: &Mesh, positions: &[Point]) -> NewPoints {
        let middle = |corners: &Triangle| corners.iter().map(|&at| positions[at as usize].coords).sum::<Vector>() / 3.0;
        let faces: Vec<Vector> = mesh.triangles.iter().map(middle).collect();
        let mut edges = vec![Vector::zeros(); 3 * faces.len()];
        let mut stars = vec![Star::default(); positions.len()];
        for side in 0..edges.len() {
            let [from, to] = mesh.ends(side);
            let midpoint = (positions[from].coords + positions[to].coords) / 2.0;
            let is_crease = self.cuts.as_ref().is_some_and(|cuts| cuts[side]);
            let twin = mesh.adjacency.twin(side);
            // Sums of two are the same from either side, so both get the very same point.
            edges[side] = twin
                .filter(|_| !is_crease)
                .map_or(midpoint, |twin| (midpoint + (faces[side / 3] + faces[twin / 3]) / 2.0) / 2.0);

            stars[to].is_pinned |= twin.is_none();
            let star = &mut stars[from];
            star.is_pinned |= twin.is_none();
            star.valence += 1.0;
            star.faces += faces[side / 3];
            star.edges += if self.rule == Rule::Soft { edges[side] } else { midpoint };
            if is_crease {
                star.crease_count += 1;
                star.crease_ends += positions[to].coords;
            }
        }
        let vertices = stars.iter().zip(positions).map(|(star, position)| star.moved(position.coords)).collect();
        NewPoints { vertices, edges, faces }
    }
}

/// A number for each of a triangle's new points, which its neighbours give them too.
fn point_numbers(mesh: &Mesh, triangle: usize) -> [u32; 7] {
    let [a, b, c] = mesh.triangles[triangle];
    let of_side = |side: usize| mesh.adjacency.twin(side).map_or(side, |twin| twin.min(side)) as u32;
    let [ab, bc, ca] = [0, 1, 2].map(|k| of_side(3 * triangle + k));
    [a, b, c, ab, bc, ca, triangle as u32]
}

/// The corners of a triangle that each of its seven new points lies between: the corners, the sides and the middle.
pub(super) const BETWEEN: [&[usize]; 7] = [&[0], &[1], &[2], &[0, 1], &[1, 2], &[2, 0], &[0, 1, 2]];

/// The three quads of one side of a triangle. UVs and colours are interpolated.
fn add_quads(soup: &mut Soup, mesh: &Mesh, vertices: Triangle, places: [Point; 7], face: Face, is_inside: bool) {
    let first = soup.positions.len() as u32;
    soup.positions.extend(places);
    for between in BETWEEN {
        let mean = |value: &dyn Fn(usize) -> f32| {
            between.iter().map(|&k| value(vertices[k] as usize)).sum::<f32>() / between.len() as f32
        };
        soup.uvs.push(from_fn(|axis| mean(&|vertex| mesh.vertices[vertex].uv[axis])));
        soup.colours
            .push(from_fn(|channel| mean(&|vertex| mesh.vertices[vertex].colour[channel].into()).round() as u8));
        if !mesh.second_uvs.is_empty() {
            soup.second_uvs.push(from_fn(|axis| mean(&|vertex| mesh.second_uvs[vertex][axis])));
        }
    }
    for k in 0..3 {
        let [after, middle, before] = [3 + k, 6, 3 + (k + 2) % 3];
        let quad = if is_inside { [k, before, middle, after] } else { [k, after, middle, before] };
        soup.push_face(quad.map(|point| Corner::of_vertex(first + point)), face);
    }
}

pub(super) struct NewPoints {
    /// For each position.
    vertices: Vec<Vector>,
    /// For each side.
    edges: Vec<Vector>,
    faces: Vec<Vector>,
}

impl NewPoints {
    /// In the order of [`BETWEEN`].
    pub(super) fn of_triangle(&self, mesh: &Mesh, triangle: usize) -> [Vector; 7] {
        let [a, b, c] = mesh.triangles[triangle].map(|corner| self.vertices[corner as usize]);
        let [ab, bc, ca] = [0, 1, 2].map(|k| self.edges[3 * triangle + k]);
        [a, b, c, ab, bc, ca, self.faces[triangle]]
    }
}

/// Sums over what surrounds a vertex.
#[derive(Clone, Default)]
struct Star {
    valence: f32,
    faces: Vector,
    edges: Vector,
    crease_count: u32,
    crease_ends: Vector,
    /// On a boundary, which must not shrink.
    is_pinned: bool,
}

impl Star {
    fn moved(&self, position: Vector) -> Vector {
        let n = self.valence;
        match self.crease_count {
            _ if self.is_pinned || n < 3.0 => position,
            0 | 1 => (self.faces / n + 2.0 * self.edges / n + (n - 3.0) * position) / n,
            2 => (self.crease_ends + 6.0 * position) / 8.0,
            _ => position,
        }
    }
}
