//! Triangles that can be split and added to, in the model space of the whole.

use std::array::from_fn;

use rustc_hash::FxHashMap;

use super::treatment::{Presence, Treatment};
use super::walls;
use crate::geometry::{Point, Triangle, Vector};
use crate::mesh::adjacency::Adjacency;
use crate::mesh::analysis::scatter::SurfacePoint;
use crate::mesh::build::orient;
use crate::mesh::disjoint::DisjointSets;
use crate::mesh::{Facing, Mesh, Model, Sides, Vertex};

pub struct Patchwork {
    pub positions: Vec<Point>,
    /// For each of those, the nearest position of the whole, which it moves with.
    pub origins: Vec<u32>,
    /// Their own positions mean nothing.
    pub vertices: Vec<Vertex>,
    pub second_uvs: Vec<[f32; 2]>,
    pub faces: Vec<Face>,
}

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: Triangle,
    pub shaded: Triangle,
    /// The vertices of its inside, if it is doubled.
    pub back: Option<Triangle>,
    /// The triangle of the whole that it has its part and material from.
    pub source: u32,
    /// If it is doubled, as its source has it.
    pub drawn_sides: Sides,
    pub facing: Facing,
    pub cap: Option<u32>,
    pub is_ghost: bool,
    /// Of a vignette.
    pub is_floor: bool,
}

#[derive(Clone, Copy)]
struct Corner {
    position: u32,
    vertex: u32,
    back: Option<u32>,
}

impl Face {
    fn corner(&self, k: usize) -> Corner {
        Corner { position: self.corners[k], vertex: self.shaded[k], back: self.back.map(|back| back[k]) }
    }

    fn with(self, corners: [Corner; 3]) -> Self {
        Self {
            corners: corners.map(|corner| corner.position),
            shaded: corners.map(|corner| corner.vertex),
            back: self.back.map(|_| corners.map(|corner| corner.back.unwrap_or_default())),
            ..self
        }
    }

    /// In the middle of its source. `None` if the file gives none.
    pub fn colour(&self, whole: &Mesh) -> Option<Vector> {
        SurfacePoint::on(whole, self.source as usize, [1.0 / 3.0; 3]).colour(whole)
    }

    pub fn sides(&self) -> [[u32; 2]; 3] {
        from_fn(|k| [self.corners[k], self.corners[(k + 1) % 3]])
    }
}

/// What has been made where a plane crosses edges, so that the faces on both sides share it.
#[derive(Default)]
struct Crossings {
    /// By the ends of the edge, and the plane's level.
    positions: FxHashMap<[u32; 3], u32>,
    /// By the vertices at the ends, and the new position.
    vertices: FxHashMap<[u32; 3], u32>,
}

impl Patchwork {
    /// Parts that only touch get positions of their own. Those that are one surface stay so, unless they `will_part`.
    pub fn new(model: &Model, treatments: &[Treatment], will_part: bool) -> Self {
        let (mesh, parts) = (&model.mesh, &model.parts);
        let mut patchwork = Self {
            positions: Vec::new(),
            origins: Vec::new(),
            vertices: mesh.vertices.clone(),
            second_uvs: mesh.second_uvs.clone(),
            faces: Vec::with_capacity(mesh.triangles.len()),
        };
        for submesh in &mesh.submeshes {
            patchwork.faces.extend(submesh.triangles.clone().map(|triangle| Face {
                corners: mesh.triangles[triangle],
                shaded: mesh.shaded_triangles[triangle],
                back: mesh.inside_of(submesh, triangle).map(|(back, _)| back),
                source: triangle as u32,
                drawn_sides: submesh.sides,
                facing: model.facings.of(triangle),
                cap: None,
                is_ghost: false,
                is_floor: false,
            }));
        }
        walls::share_out(&mut patchwork, model);

        let mut families = DisjointSets::new(parts.list.len());
        for (side, twin) in mesh.adjacency.inner_edges().filter(|_| !will_part) {
            families.join(parts.part_of(side / 3) as usize, parts.part_of(twin / 3) as usize);
        }
        let families = families.into_labels();
        let mut numbers = FxHashMap::default();
        let Self { faces, positions, origins, .. } = &mut patchwork;
        faces.retain(|face| treatments[face.source as usize].presence != Presence::Hidden);
        for face in faces {
            let family = families.of[parts.part_of(face.source as usize) as usize];
            face.is_ghost = treatments[face.source as usize].presence == Presence::Ghost;
            face.corners = face.corners.map(|old| {
                *numbers.entry([old, family]).or_insert_with(|| {
                    positions.push(mesh.positions[old as usize]);
                    origins.push(old);
                    origins.len() as u32 - 1
                })
            });
        }
        if (0..3 * mesh.triangles.len()).any(|side| mesh.adjacency.is_junction(side)) {
            patchwork.wind_outward();
        }
        patchwork
    }

    /// Where parts shared edges, clean-up could wind each one only a sheet at a time, and took a bore for a shaft.
    fn wind_outward(&mut self) {
        let triangles: Vec<Triangle> = self.faces.iter().map(|face| face.corners).collect();
        let adjacency = Adjacency::new(&triangles, self.positions.len());
        let mut opposites = FxHashMap::default();
        for (index, is_inward) in orient(&self.positions, &triangles, &adjacency).into_iter().enumerate() {
            let face = self.faces[index];
            if !is_inward || face.back.is_some() {
                continue;
            }
            let mut turned = face.with([0, 2, 1].map(|k| face.corner(k)));
            turned.shaded = turned.shaded.map(|old| {
                *opposites.entry(old).or_insert_with(|| self.add_vertex(old, -self.vertices[old as usize].normal))
            });
            turned.drawn_sides = match face.drawn_sides {
                Sides::Outside => Sides::Inside,
                Sides::Inside => Sides::Outside,
                sides => sides,
            };
            turned.facing = face.facing.reversed();
            self.faces[index] = turned;
        }
    }

    pub fn at(&self, position: u32) -> Point {
        self.positions[position as usize]
    }

    /// A new position: that one, moved along an axis to a level.
    pub fn add_projected(&mut self, position: u32, axis: usize, level: f32) -> u32 {
        let mut point = self.at(position);
        point[axis] = level;
        self.positions.push(point);
        self.origins.push(self.origins[position as usize]);
        self.positions.len() as u32 - 1
    }

    /// A vertex that is painted as another is, and faces its own way.
    pub fn add_vertex(&mut self, like: u32, normal: Vector) -> u32 {
        self.vertices.push(Vertex { normal, ..self.vertices[like as usize] });
        self.second_uvs.extend(self.second_uvs.get(like as usize).copied());
        self.vertices.len() as u32 - 1
    }

    /// No face then crosses its level along that unit normal. Along an axis, the new positions are at that level exactly.
    pub fn split(&mut self, faces: Vec<Face>, normal: Vector, level_of: impl Fn(&Face) -> f32) -> Vec<Face> {
        let mut crossings = Crossings::default();
        let mut split = Vec::with_capacity(faces.len());
        for face in faces {
            let level = level_of(&face);
            let heights = face.corners.map(|corner| self.at(corner).coords.dot(&normal) - level);
            if heights.iter().all(|&height| height >= 0.0) || heights.iter().all(|&height| height <= 0.0) {
                split.push(face);
                continue;
            }
            let (mut under, mut over) = (Vec::new(), Vec::new());
            for (k, next) in [(0, 1), (1, 2), (2, 0)] {
                under.extend((heights[k] <= 0.0).then(|| face.corner(k)));
                over.extend((heights[k] >= 0.0).then(|| face.corner(k)));
                if heights[k].min(heights[next]) < 0.0 && heights[k].max(heights[next]) > 0.0 {
                    let between = self.crossing([face.corner(k), face.corner(next)], normal, level, &mut crossings);
                    under.push(between);
                    over.push(between);
                }
            }
            for polygon in [under, over] {
                split.extend(polygon[1..].windows(2).map(|pair| face.with([polygon[0], pair[0], pair[1]])));
            }
        }
        split
    }

    fn crossing(&mut self, mut ends: [Corner; 2], normal: Vector, level: f32, known: &mut Crossings) -> Corner {
        ends.sort_by_key(|end| end.position);
        let [a, b] = ends;
        let [from, to] = ends.map(|end| self.at(end.position));
        let share = (level - from.coords.dot(&normal)) / (to - from).dot(&normal);
        let position = *known.positions.entry([a.position, b.position, level.to_bits()]).or_insert_with(|| {
            // In this form a coordinate that both ends share comes out the same.
            let point = from + (to - from) * share;
            self.positions.push(point - normal * point.coords.dot(&normal) + normal * level);
            self.origins.push(self.origins[if share < 0.5 { a } else { b }.position as usize]);
            self.positions.len() as u32 - 1
        });
        let mut between = |[a, b]: [u32; 2]| {
            *known.vertices.entry([a, b, position]).or_insert_with(|| self.add_between([a, b], share))
        };
        Corner {
            position,
            vertex: between([a.vertex, b.vertex]),
            back: a.back.zip(b.back).map(|(a, b)| between([a, b])),
        }
    }

    fn add_between(&mut self, ends: [u32; 2], share: f32) -> u32 {
        let mix = |from: f32, to: f32| crate::geometry::mix(from, to, share);
        let [a, b] = ends.map(|end| self.vertices[end as usize]);
        self.vertices.push(Vertex {
            position: a.position,
            normal: a.normal.lerp(&b.normal, share).try_normalize(1e-6).unwrap_or(a.normal),
            uv: from_fn(|k| mix(a.uv[k], b.uv[k])),
            colour: from_fn(|k| mix(a.colour[k].into(), b.colour[k].into()).round() as u8),
        });
        if !self.second_uvs.is_empty() {
            let [a, b] = ends.map(|end| self.second_uvs[end as usize]);
            self.second_uvs.push(from_fn(|k| mix(a[k], b[k])));
        }
        self.vertices.len() as u32 - 1
    }
}
