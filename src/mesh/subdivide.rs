//! Catmull-Clark subdivision of triangles (Catmull and Clark 1978; Žagar 2012). Each becomes three quads.

use super::adjacency::next_side;
use super::cut_mesh::{CutMesh, Cuts};
use super::{Bounds, BuildError, Corner, Model, Point, Soup, Vector};
use crate::params::{choice, settings};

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
    pub fn check(&self, model: &Model) -> Result<(), BuildError> {
        Soup::check_size(model.triangles.len().saturating_mul(6usize.saturating_pow(self.levels)))
    }

    /// One level.
    pub fn apply(&self, model: &Model) -> Result<Model, BuildError> {
        let points = self.new_points(model);
        let mut finer = Model::build(model.name.clone(), self.quads(model, &points))?;
        finer.facts.warnings.clone_from(&model.facts.warnings);
        Ok(finer)
    }

    fn new_points(&self, model: &Model) -> NewPoints {
        let faces: Vec<Vector> = (0..model.triangles.len()).map(|triangle| model.centroid(triangle).coords).collect();
        let cuts = self.creases.then(|| CutMesh::new(model, Cuts::ShadingAndFolds).is_cut);
        let mut edges = vec![Vector::zeros(); 3 * faces.len()];
        let mut stars = vec![Star::default(); model.positions.len()];
        for side in 0..edges.len() {
            let [from, to] = model.ends(side);
            let midpoint = (model.positions[from].coords + model.positions[to].coords) / 2.0;
            let is_crease = cuts.as_ref().is_some_and(|cuts| cuts[side]);
            let twin = model.adjacency.twin(side);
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
                star.crease_ends += model.positions[to].coords;
            }
        }
        let vertices = stars.iter().zip(&model.positions).map(|(star, position)| star.moved(position.coords)).collect();
        NewPoints { vertices, edges, faces }
    }

    /// In the file's own units. UVs and colours are interpolated, and equal positions are welded again later.
    fn quads(&self, model: &Model, points: &NewPoints) -> Soup {
        let (in_file, in_model) = (model.facts.bounds, Bounds::of(&model.positions));
        let radius = (in_file.size().norm() / in_model.size().norm()) as f32;
        let materials = model.parts.iter().map(|part| part.material.clone()).collect();
        let mut soup = Soup {
            origin: in_file.centre(),
            materials,
            is_z_up: model.is_z_up,
            is_smooth: !self.creases,
            ..Soup::default()
        };
        for (material, triangle) in
            (0..).zip(&model.parts).flat_map(|(index, part)| part.triangles.clone().map(move |t| (index, t)))
        {
            let corners = model.shaded_triangles[triangle].map(|index| model.vertices[index as usize]);
            let mut add = |place: Vector, between: &[usize]| {
                let mean = |value: &dyn Fn(usize) -> f32| {
                    between.iter().map(|&k| value(k)).sum::<f32>() / between.len() as f32
                };
                soup.positions.push(Point::from(place * radius));
                soup.uvs.push(std::array::from_fn(|axis| mean(&|k| corners[k].uv[axis])));
                soup.colours
                    .push(std::array::from_fn(|channel| mean(&|k| corners[k].colour[channel].into()).round() as u8));
                Corner { uv: soup.uvs.len() as u32 - 1, ..Corner::at(soup.positions.len() as u32 - 1) }
            };
            let middle = add(points.faces[triangle], &[0, 1, 2]);
            let at_corners = [0, 1, 2].map(|k| add(points.vertices[model.triangles[triangle][k] as usize], &[k]));
            let on_sides = [0, 1, 2].map(|k| add(points.edges[3 * triangle + k], &[k, next_side(k)]));
            for k in 0..3 {
                soup.push_face([at_corners[k], on_sides[k], middle, on_sides[(k + 2) % 3]], material);
            }
        }
        soup
    }
}

struct NewPoints {
    /// For each position.
    vertices: Vec<Vector>,
    /// For each side.
    edges: Vec<Vector>,
    faces: Vec<Vector>,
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
