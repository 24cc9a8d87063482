//! Groups triangles into flat regions. Normals, smoothing and hatching all take theirs from here.
//!
//! Each region grows against its first triangle's normal, and not against each neighbour's, so that a gentle curve is
//! not taken for flat. Which regions are large enough to matter is left to the caller.

use crate::geometry::Vector;

pub struct FlatRegions {
    pub of_triangle: Vec<u32>,
    /// Region by region, and where each begins in that, with the end of the last.
    triangles: Vec<u32>,
    starts: Vec<u32>,
}

impl FlatRegions {
    /// `normals` are unit, and a triangle with none is a region by itself. Those within `tolerance` radians are the
    /// same. `neighbour` gives the triangle across a side, if a region may cross that.
    pub fn new(normals: &[Option<Vector>], tolerance: f32, neighbour: impl Fn(usize) -> Option<usize>) -> Self {
        const NONE: u32 = u32::MAX;
        let (mut of_triangle, mut triangles, mut starts) = (vec![NONE; normals.len()], Vec::new(), Vec::new());
        for seed in 0..normals.len() {
            if of_triangle[seed] != NONE {
                continue;
            }
            let (number, mut visited) = (starts.len() as u32, triangles.len());
            starts.push(visited as u32);
            of_triangle[seed] = number;
            triangles.push(seed as u32);
            while let Some((&triangle, normal)) = triangles.get(visited).zip(normals[seed]) {
                visited += 1;
                for other in (0..3).filter_map(|k| neighbour(3 * triangle as usize + k)) {
                    let is_alike = |theirs: Vector| (theirs - normal).norm_squared() < tolerance * tolerance;
                    if of_triangle[other] == NONE && normals[other].is_some_and(is_alike) {
                        of_triangle[other] = number;
                        triangles.push(other as u32);
                    }
                }
            }
        }
        starts.push(triangles.len() as u32);
        Self { of_triangle, triangles, starts }
    }

    /// The triangles of each.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.windows(2).map(|ends| &self.triangles[ends[0] as usize..ends[1] as usize])
    }
}

#[test]
fn a_box_has_six_and_a_gentle_curve_is_not_one() {
    let count = |mesh: &super::Mesh| {
        let normals = Vec::from_iter((0..mesh.triangles.len()).map(|triangle| mesh.face_normal(triangle)));
        FlatRegions::new(&normals, 0.01, |side| Some(mesh.adjacency.twin(side)? / 3)).iter().count()
    };
    assert_eq!(count(&crate::testing::cube().mesh), 6);
    // Neighbours differ by less than the tolerance, and the ends by 0.4 radians.
    assert!(count(&crate::testing::grid(100, 1, |u, v| [u, v, 0.2 * u * u]).mesh) > 20);
}
