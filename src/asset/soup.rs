//! Polygons as a file gives them, before any clean-up.

use nalgebra::Vector3;
use rayon::prelude::*;

use crate::geometry::{Bounds, Point, Triangle, Vector, is_finite};
use crate::limits;

/// About the most that a triangle needs while a model is built.
const BYTES_PER_TRIANGLE: usize = 220;

#[derive(Clone, Debug, Default)]
pub struct Soup {
    /// Subtracted from every position while it still had full precision.
    pub origin: Vector3<f64>,
    pub positions: Vec<Point>,
    /// One for each position, or none.
    pub colours: Vec<[u8; 4]>,
    /// One for each position, or none. Equal positions are welded only if these are equal too.
    pub bonds: Vec<u32>,
    /// v = 0 is the bottom of the image.
    pub uvs: Vec<[f32; 2]>,
    /// A corner's UV index serves for these too. Most files have none.
    pub second_uvs: Vec<[f32; 2]>,
    pub normals: Vec<Vector>,
    /// The corners of all faces, one face after another.
    pub corners: Vec<Corner>,
    pub faces: Vec<Face>,
    /// In place of those two, in a quarter of the memory: faces of material 0 whose corners are
    /// [`Corner::of_vertex`]. Only for a file's one still mesh, and only until [`Self::unpack`].
    pub packed: Vec<Triangle>,
    /// The names of the parts within it, if it has any.
    pub groups: Vec<String>,
    /// Computed normals are shared across every edge, however sharp.
    pub is_smooth: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub position: u32,
    pub uv: u32,
    pub normal: u32,
}

impl Corner {
    /// The index of a UV or normal that the corner lacks.
    pub const ABSENT: u32 = u32::MAX;

    pub fn at(position: u32) -> Self {
        Self { position, uv: Self::ABSENT, normal: Self::ABSENT }
    }

    /// For a format whose positions, UVs and normals share their indices.
    pub fn of_vertex(index: u32) -> Self {
        Self { position: index, uv: index, normal: index }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    /// At least 3.
    pub corner_count: u32,
    /// An index into the asset's materials. Any other number means none.
    pub material: u32,
    /// An index into the soup's groups, or 0 if it has none.
    pub group: u32,
    /// Computed normals are shared only within a smoothing group. In a file that uses them, 0 is faceted.
    pub smoothing: u32,
}

impl Face {
    pub const NO_MATERIAL: u32 = u32::MAX;

    pub fn of_material(material: u32) -> Self {
        Self { material, ..Self::default() }
    }
}

/// Some of a soup's faces.
pub struct Stretch<'a> {
    packed: &'a [Triangle],
    faces: &'a [Face],
    /// From the first of those on.
    corners: &'a [Corner],
}

impl Stretch<'_> {
    /// Packed or not, with each polygon cut as a fan.
    pub fn for_each_triangle(&self, mut take: impl FnMut(&Face, [Corner; 3])) {
        for &[a, b, c] in self.packed {
            take(&Face::default(), [Corner::of_vertex(a), Corner::of_vertex(b), Corner::of_vertex(c)]);
        }
        let mut rest = self.corners;
        for face in self.faces {
            let corners;
            (corners, rest) = rest.split_at(face.corner_count as usize);
            corners[1..].windows(2).for_each(|pair| take(face, [corners[0], pair[0], pair[1]]));
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum TooLarge {
    #[error("it has {0} triangles, and the limit is {limit}", limit = limits::TRIANGLES)]
    ForTheLimit(usize),
    #[error("it has {0} triangles, and there is not enough memory for them")]
    ForTheMemory(usize),
}

impl Soup {
    /// Refuses a count that is past the limit, or that the memory cannot hold.
    pub fn check_size(triangles: usize) -> Result<(), TooLarge> {
        match triangles {
            _ if triangles > limits::TRIANGLES => Err(TooLarge::ForTheLimit(triangles)),
            _ if !limits::can_allocate(triangles * BYTES_PER_TRIANGLE) => Err(TooLarge::ForTheMemory(triangles)),
            _ => Ok(()),
        }
    }

    /// Within the limit, and at least half of what the memory can hold.
    pub fn most_triangles() -> usize {
        let mut counts = std::iter::successors(Some(limits::TRIANGLES), |count| Some(count / 2));
        counts.find(|&count| Self::check_size(count).is_ok()).unwrap_or(0)
    }

    pub fn for_triangles(count: usize) -> Result<Self, TooLarge> {
        Self::check_size(count)?;
        Ok(Self { corners: Vec::with_capacity(3 * count), faces: Vec::with_capacity(count), ..Self::default() })
    }

    /// At least three corners. They give `face` its count.
    pub fn push_face(&mut self, corners: impl IntoIterator<Item = Corner>, face: Face) {
        let start = self.corners.len();
        self.corners.extend(corners);
        self.faces.push(Face { corner_count: (self.corners.len() - start) as u32, ..face });
    }

    pub fn has_faces(&self) -> bool {
        !self.faces.is_empty() || !self.packed.is_empty()
    }

    /// If nothing is lost by it.
    pub fn pack(&mut self, material_count: usize) {
        let is_plain = |face: &Face| {
            (face.corner_count, face.group, face.smoothing) == (3, 0, 0) && (face.material == 0 || material_count == 0)
        };
        let shares_its_index = |corner: &Corner| {
            (self.uvs.is_empty() || corner.uv == corner.position)
                && (self.normals.is_empty() || corner.normal == corner.position)
        };
        if self.faces.iter().all(is_plain) && self.corners.iter().all(shares_its_index) {
            self.faces = Vec::new();
            let corners = std::mem::take(&mut self.corners);
            self.packed.extend(corners.as_chunks().0.iter().map(|three: &[Corner; 3]| three.map(|at| at.position)));
        }
    }

    pub fn unpack(&mut self) {
        let packed = std::mem::take(&mut self.packed);
        self.corners.extend(packed.as_flattened().iter().map(|&index| Corner::of_vertex(index)));
        self.faces.extend(std::iter::repeat_n(Face { corner_count: 3, ..Face::default() }, packed.len()));
    }

    pub fn for_each_triangle(&self, mut take: impl FnMut(&Face, [Corner; 3])) {
        self.stretches().iter().for_each(|stretch| stretch.for_each_triangle(&mut take));
    }

    /// All the faces in order, cut up for threads to share.
    pub fn stretches(&self) -> Vec<Stretch<'_>> {
        const FACES: usize = 1 << 16;
        let mut stretches: Vec<Stretch> =
            self.packed.chunks(FACES).map(|packed| Stretch { packed, faces: &[], corners: &[] }).collect();
        let mut corners = &self.corners[..];
        for faces in self.faces.chunks(FACES) {
            stretches.push(Stretch { packed: &[], faces, corners });
            corners = &corners[faces.iter().map(|face| face.corner_count as usize).sum()..];
        }
        stretches
    }

    /// Each face with its corners.
    pub fn polygons(&self) -> impl Iterator<Item = (&Face, &[Corner])> {
        self.faces.iter().scan(0, |end, face| {
            let start = std::mem::replace(end, *end + face.corner_count as usize);
            Some((face, &self.corners[start..*end]))
        })
    }

    /// Returns how many faces there were with a corner that is infinite or not a number.
    pub fn drop_faces_that_are_not_finite(&mut self) -> usize {
        if self.positions.iter().all(is_finite) {
            return 0;
        }
        let mut kept = Self::default();
        for (face, corners) in self.polygons() {
            if corners.iter().all(|corner| is_finite(&self.positions[corner.position as usize])) {
                kept.push_face(corners.iter().copied(), *face);
            }
        }
        let dropped = self.faces.len() - kept.faces.len();
        self.corners = kept.corners;
        self.faces = kept.faces;
        dropped
    }

    /// For positions in rising order. Those that are passed over are white.
    pub fn paint(&mut self, position: usize, colour: [u8; 4]) {
        self.colours.resize(position, [255; 4]);
        self.colours.push(colour);
    }

    /// For a colour that belongs to a corner. Welding joins the copies again.
    pub fn coloured_copy(&mut self, positions: &mut Vec<Vector3<f64>>, position: u32, colour: [u8; 4]) -> u32 {
        self.paint(positions.len(), colour);
        positions.push(positions[position as usize]);
        positions.len() as u32 - 1
    }

    /// The middle of its faces, if that is so far from the origin that f32 loses detail there.
    pub fn far_centre(&self) -> Option<Vector3<f64>> {
        const FAR: f64 = 16.0;
        const SAMPLE_STEP: usize = 997;
        let indices = self.corners.iter().map(|corner| &corner.position).chain(self.packed.as_flattened());
        // A few corners usually show that it is near: the whole's middle is within the whole's size of theirs.
        let sample = indices.clone().step_by(SAMPLE_STEP).map(|&index| &self.positions[index as usize]);
        let sample = Bounds::of(sample.filter(|point| is_finite(point)));
        if sample.centre().amax() < (FAR - 1.0) * sample.size().amax() {
            return None;
        }
        let mut is_used = vec![false; self.positions.len()];
        indices.for_each(|&index| is_used[index as usize] = true);
        let used = self.positions.iter().zip(is_used).filter_map(|(point, is_used)| is_used.then_some(point));
        let bounds = Bounds::of(used.filter(|point| is_finite(point)));
        Some(bounds.centre()).filter(|centre| centre.amax() > FAR * bounds.size().amax() && centre.norm().is_finite())
    }

    /// Takes the positions at full precision, and recentres them if f32 would blur them.
    pub fn placed_at(mut self, positions: Vec<Vector3<f64>>) -> Self {
        let narrow = |origin: Vector3<f64>| {
            positions.par_iter().map(|position| Point::from((position - origin).cast::<f32>())).collect()
        };
        self.positions = narrow(Vector3::zeros());
        if let Some(origin) = self.far_centre() {
            self.positions = narrow(origin);
            self.origin = origin;
        }
        self.colours.resize(if self.colours.is_empty() { 0 } else { positions.len() }, [255; 4]);
        self
    }

    pub fn triangle_count(&self) -> usize {
        self.corners.len() - 2 * self.faces.len() + self.packed.len()
    }
}
