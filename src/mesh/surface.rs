//! The cleaned-up surface that everything draws from.
//!
//! It is in model space: in the file's axes, centred on its bounding box, with a bounding radius of 1.

use std::ops::Range;

use super::adjacency::{Adjacency, next_side};
use super::analysis::derived::Derived;
use super::motion::Posing;
use crate::asset::Material;
use crate::geometry::{Point, Triangle, Vector, area_normal, unit};

pub const USUAL_CREASE_ANGLE: f32 = 135.0;

/// Two faces make a crease if the cosine between their normals is no more than this.
pub fn crease_cosine(crease_angle: f32) -> f32 {
    // The margin lets an angle that is exactly the limit count, in spite of rounding.
    const MARGIN_DEGREES: f32 = 0.1;
    (180.0 - crease_angle - MARGIN_DEGREES).max(MARGIN_DEGREES).to_radians().cos()
}

#[derive(Debug)]
pub struct Mesh {
    /// Welded by position, and wound outward: the topology.
    pub positions: Vec<Point>,
    pub triangles: Vec<Triangle>,
    /// The polygon that each triangle was cut from.
    pub polygons: Vec<u32>,
    /// Faces that meet at this many degrees or less make a crease. 180 is flat.
    pub crease_angle: f32,
    /// For each triangle: the file neither gives its normals nor says where they split.
    pub has_computed_normals: Vec<bool>,
    pub adjacency: Adjacency,
    /// Split at seams and creases: what is drawn.
    pub vertices: Vec<Vertex>,
    /// For each vertex, or empty.
    pub second_uvs: Vec<[f32; 2]>,
    /// Into `vertices`, in parallel with `triangles`.
    pub shaded_triangles: Vec<Triangle>,
    /// Into `vertices`: the insides of doubled faces, each wound and lit as its outside is.
    pub back_triangles: Vec<Triangle>,
    pub materials: Vec<Material>,
    /// They cover `triangles` in order.
    pub submeshes: Vec<Submesh>,
    /// `None` at rest.
    pub posing: Option<Posing>,
    pub(super) derived: Derived,
}

/// The fields of a [`Mesh`] that are not worked out from the others.
#[derive(Default)]
pub struct MeshData {
    pub positions: Vec<Point>,
    pub triangles: Vec<Triangle>,
    pub polygons: Vec<u32>,
    pub crease_angle: f32,
    pub has_computed_normals: Vec<bool>,
    pub vertices: Vec<Vertex>,
    pub second_uvs: Vec<[f32; 2]>,
    pub shaded_triangles: Vec<Triangle>,
    pub back_triangles: Vec<Triangle>,
    pub materials: Vec<Material>,
    pub submeshes: Vec<Submesh>,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: Point,
    pub normal: Vector,
    pub uv: [f32; 2],
    pub colour: [u8; 4],
}

/// A run of triangles that are drawn alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Submesh {
    pub triangles: Range<usize>,
    pub material: usize,
    pub sides: Sides,
}

/// Which sides of a face the file gives. Clean-up winds every face outward, so a file's front may be our inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sides {
    Both,
    Outside,
    /// As the walls of a room, a sky dome and an outline shell are.
    Inside,
    /// The inside has a material of its own, and triangles of its own from `first_back` of the back triangles on.
    Doubled {
        material: usize,
        first_back: usize,
    },
}

impl Mesh {
    /// Only its topology, which cannot be drawn. `None` if a triangle is not three of the positions.
    pub(super) fn bare(positions: Vec<Point>, triangles: Vec<Triangle>) -> Option<Self> {
        let is_sound =
            |&[a, b, c]: &Triangle| a != b && b != c && c != a && (a.max(b).max(c) as usize) < positions.len();
        let adjacency = triangles.iter().all(is_sound).then(|| Adjacency::new(&triangles, positions.len()))?;
        Some(MeshData { positions, triangles, ..MeshData::default() }.with_adjacency(adjacency))
    }

    pub fn triangle_area(&self, triangle: usize) -> f32 {
        area_normal(&self.positions, self.triangles[triangle]).norm() / 2.0
    }

    /// It is large enough to be part of a room's wall or floor.
    pub fn is_a_wall(&self, triangle: usize) -> bool {
        /// In square radii.
        const LEAST_AREA: f32 = 0.03;
        self.triangle_area(triangle) > LEAST_AREA
    }

    /// `None` for a triangle with no area.
    pub fn face_normal(&self, triangle: usize) -> Option<Vector> {
        unit(area_normal(&self.positions, self.triangles[triangle]))
    }

    #[inline]
    pub fn corners(&self, triangle: usize) -> [Point; 3] {
        let [a, b, c] = self.triangles[triangle];
        [self.positions[a as usize], self.positions[b as usize], self.positions[c as usize]]
    }

    pub fn centroid(&self, triangle: usize) -> Point {
        let [a, b, c] = self.triangles[triangle].map(|index| self.positions[index as usize].coords);
        Point::from((a + b + c) / 3.0)
    }

    /// The positions at which a side starts and ends.
    pub fn ends(&self, side: usize) -> [usize; 2] {
        let corners = self.triangles.as_flattened();
        [corners[side] as usize, corners[next_side(side)] as usize]
    }

    pub fn other_end(&self, side: usize, end: usize) -> usize {
        self.ends(side).iter().sum::<usize>() - end
    }

    /// The same, the lower first, so that it is equal for all the sides of one edge.
    pub fn edge_of(&self, side: usize) -> [usize; 2] {
        let [a, b] = self.ends(side);
        [a.min(b), a.max(b)]
    }

    /// An index into `submeshes`.
    pub fn submesh_of(&self, triangle: usize) -> usize {
        self.submeshes.partition_point(|submesh| submesh.triangles.end <= triangle)
    }

    pub fn material_of(&self, submesh: &Submesh) -> &Material {
        &self.materials[submesh.material]
    }

    pub fn material_at(&self, triangle: usize) -> &Material {
        self.material_of(&self.submeshes[self.submesh_of(triangle)])
    }

    /// The vertices and the material of the inside of one of a submesh's triangles, if that is doubled.
    pub fn inside_of(&self, submesh: &Submesh, triangle: usize) -> Option<(Triangle, usize)> {
        let Sides::Doubled { material, first_back } = submesh.sides else { return None };
        Some((self.back_triangles[first_back + triangle - submesh.triangles.start], material))
    }

    /// An index into `positions` for each vertex.
    pub fn positions_of_vertices(&self) -> Vec<u32> {
        let mut positions = vec![0; self.vertices.len()];
        let backs = self.back_triangles.iter().zip(self.doubled_triangles());
        for (vertices, triangle) in self.shaded_triangles.iter().zip(0..).chain(backs) {
            for (&vertex, position) in vertices.iter().zip(self.triangles[triangle]) {
                positions[vertex as usize] = position;
            }
        }
        positions
    }

    /// For each of `back_triangles` in order, the triangle that it is the inside of.
    pub fn doubled_triangles(&self) -> impl Iterator<Item = usize> {
        let doubled = self.submeshes.iter().filter(|submesh| matches!(submesh.sides, Sides::Doubled { .. }));
        doubled.flat_map(|submesh| submesh.triangles.clone())
    }
}

impl MeshData {
    /// For data from a file. `None` if it breaks anything that the rest of the program relies on.
    pub fn checked(self) -> Option<Mesh> {
        let is_sound = self.has_sound_vertices() && self.has_sound_triangles() && self.has_sound_submeshes();
        let adjacency = is_sound.then(|| Adjacency::new(&self.triangles, self.positions.len()))?;
        Some(self.with_adjacency(adjacency))
    }

    fn has_sound_vertices(&self) -> bool {
        let is_inside = |point: &Point| point.coords.norm() <= 1.001;
        self.positions.iter().all(is_inside)
            && self
                .vertices
                .iter()
                .all(|vertex| is_inside(&vertex.position) && (vertex.normal.norm() - 1.0).abs() < 0.01)
            && [0, self.vertices.len()].contains(&self.second_uvs.len())
    }

    fn has_sound_triangles(&self) -> bool {
        let corners_agree = |(welded, shaded): (&u32, &u32)| {
            let position = self.positions.get(*welded as usize);
            position.is_some() && position == self.vertices.get(*shaded as usize).map(|vertex| &vertex.position)
        };
        !self.triangles.is_empty()
            && [self.polygons.len(), self.has_computed_normals.len(), self.shaded_triangles.len()]
                == [self.triangles.len(); 3]
            && (0.0..=180.0).contains(&self.crease_angle)
            && self.triangles.iter().all(|[a, b, c]| a != b && b != c && c != a)
            && self.triangles.as_flattened().iter().zip(self.shaded_triangles.as_flattened()).all(corners_agree)
            && self.back_triangles.as_flattened().iter().all(|&vertex| (vertex as usize) < self.vertices.len())
    }

    fn has_sound_submeshes(&self) -> bool {
        let mut end = 0;
        let mut backs_end = 0;
        for submesh in &self.submeshes {
            if submesh.triangles.start != end
                || submesh.triangles.is_empty()
                || submesh.material >= self.materials.len()
            {
                return false;
            }
            end = submesh.triangles.end;
            if let Sides::Doubled { material, first_back } = submesh.sides {
                if first_back != backs_end || material >= self.materials.len() {
                    return false;
                }
                backs_end += submesh.triangles.len();
            }
        }
        end == self.triangles.len() && backs_end == self.back_triangles.len()
    }

    pub(super) fn with_adjacency(self, adjacency: Adjacency) -> Mesh {
        Mesh {
            positions: self.positions,
            triangles: self.triangles,
            polygons: self.polygons,
            crease_angle: self.crease_angle,
            has_computed_normals: self.has_computed_normals,
            adjacency,
            vertices: self.vertices,
            second_uvs: self.second_uvs,
            shaded_triangles: self.shaded_triangles,
            back_triangles: self.back_triangles,
            materials: self.materials,
            submeshes: self.submeshes,
            posing: None,
            derived: Derived::default(),
        }
    }
}
