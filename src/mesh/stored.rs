//! The parts of a model that are not worked out from others.

use super::adjacency::Adjacency;
use super::derived::Derived;
use super::model::Facts;
use super::{Model, Part, Point, Triangle, Vertex, hull};

/// See [`Model`] for the fields.
pub struct Stored {
    pub positions: Vec<Point>,
    pub triangles: Vec<Triangle>,
    pub polygons: Vec<u32>,
    pub vertices: Vec<Vertex>,
    pub shaded_triangles: Vec<Triangle>,
    pub parts: Vec<Part>,
    pub facts: Facts,
    pub is_z_up: bool,
}

impl Stored {
    /// For data from a file. `None` if it breaks anything that the rest of the program relies on.
    pub fn into_model(mut self, name: String) -> Option<Model> {
        self.parts.iter_mut().for_each(|part| part.material = std::mem::take(&mut part.material).sanitised());
        let count = self.triangles.len();
        let is_inside = |point: &Point| point.coords.norm() <= 1.001;
        let corners_agree = |(welded, shaded): (&u32, &u32)| {
            let position = self.positions.get(*welded as usize);
            position.is_some() && position == self.vertices.get(*shaded as usize).map(|vertex| &vertex.position)
        };
        let parts_end =
            self.parts.iter().try_fold(0, |end, part| (part.triangles.start == end).then_some(part.triangles.end));
        let is_sound = count > 0
            && [self.polygons.len(), self.shaded_triangles.len()] == [count; 2]
            && parts_end == Some(count)
            && self.positions.iter().all(is_inside)
            && self
                .vertices
                .iter()
                .all(|vertex| is_inside(&vertex.position) && (vertex.normal.norm() - 1.0).abs() < 0.01)
            && self.triangles.iter().all(|[a, b, c]| a != b && b != c && c != a)
            && self.triangles.as_flattened().iter().zip(self.shaded_triangles.as_flattened()).all(corners_agree);
        let adjacency = is_sound.then(|| Adjacency::new(&self.triangles, self.positions.len()))?;
        Some(self.assemble(name, adjacency))
    }

    pub(super) fn assemble(self, name: String, adjacency: Adjacency) -> Model {
        let Self { positions, triangles, polygons, vertices, shaded_triangles, parts, facts, is_z_up } = self;
        let (hull, derived) = (hull::outermost_points(&positions), Derived::default());
        Model {
            name,
            positions,
            triangles,
            polygons,
            adjacency,
            vertices,
            shaded_triangles,
            parts,
            hull,
            facts,
            is_z_up,
            side_files: Vec::new(),
            derived,
        }
    }
}
