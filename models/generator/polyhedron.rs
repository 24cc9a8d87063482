//! Builds an exact, welded solid from its flat faces.

use std::collections::HashMap;

use crate::delaunay::triangulate;
use crate::mesh::{Mesh, area_normal};
use crate::space::{Vec2, Vec3, xy};

/// The corners of a closed polygon.
pub type Outline = Vec<Vec3>;

pub struct Polyhedron {
    /// The edge length to aim for. It must stay under twice the narrowest gap between a face's outlines, or the
    /// triangulation may cut across one.
    spacing: f64,
    mesh: Mesh,
    welds: HashMap<[i64; 3], usize>,
}

impl Polyhedron {
    pub fn new(spacing: f64) -> Self {
        Self { spacing, mesh: Mesh::default(), welds: HashMap::new() }
    }

    /// Adds a face whose outline is counter-clockwise from outside. Holes may run either way.
    pub fn face(&mut self, outline: &[Vec3], holes: &[Outline]) {
        let normal = sides(outline).map(|[a, b]| a.cross(&b)).sum::<Vec3>().normalize();
        let right = (outline[1] - outline[0]).normalize();
        let up = normal.cross(&right);
        let flatten = |p: &Vec3| xy((p - outline[0]).dot(&right), (p - outline[0]).dot(&up));

        let border: Vec<_> = sides(outline).chain(holes.iter().flat_map(|hole| sides(hole))).collect();
        let region = Region { border: border.iter().map(|side| side.each_ref().map(flatten)).collect() };
        let mut points: Vec<_> = border.iter().flat_map(|&side| self.divide(side)).collect();
        points.extend(region.lattice(self.spacing).map(|p| outline[0] + right * p.x + up * p.y));

        let flat: Vec<_> = points.iter().map(flatten).collect();
        for triangle in triangulate(&flat) {
            if region.contains(triangle.iter().map(|&i| flat[i]).sum::<Vec2>() / 3.0) {
                let welded = triangle.map(|i| self.weld(points[i]));
                self.mesh.triangles.push(welded);
            }
        }
    }

    /// Joins matching paths with quadrilaterals, which face right of the paths when the later path is on top.
    pub fn strip(&mut self, lower: &[Vec3], upper: &[Vec3]) {
        for (lower, upper) in lower.windows(2).zip(upper.windows(2)) {
            self.face(&[lower[0], lower[1], upper[1], upper[0]], &[]);
        }
    }

    /// Joins each outline to the next, all the way round.
    pub fn loft(&mut self, outlines: &[Outline]) {
        for pair in outlines.windows(2) {
            let [lower, upper] = [&pair[0], &pair[1]].map(|outline| [&outline[..], &outline[..1]].concat());
            self.strip(&lower, &upper);
        }
    }

    pub fn into_mesh(self) -> Mesh {
        self.mesh
    }

    /// Depends on the side alone, so both faces that share it divide it alike.
    fn divide(&self, [a, b]: [Vec3; 2]) -> impl Iterator<Item = Vec3> + use<> {
        let pieces = ((b - a).norm() / self.spacing - 1e-6).ceil();
        (0..pieces as u32).map(move |piece| a.lerp(&b, f64::from(piece) / pieces))
    }

    fn weld(&mut self, p: Vec3) -> usize {
        let key = [p.x, p.y, p.z].map(|coordinate| (coordinate * 4099.0 + 0.137).round() as i64);
        *self.welds.entry(key).or_insert_with(|| self.mesh.add_vertex(p))
    }
}

/// A normal for each corner of each triangle, smooth only across edges flatter than `degrees`.
pub fn corner_normals(mesh: &Mesh, degrees: f64) -> Vec<Vec3> {
    let normal = |triangle| area_normal(mesh.corners(triangle)).normalize();
    // Counting each plane once makes the result independent of how the faces are triangulated.
    let mut planes = vec![Vec::<Vec3>::new(); mesh.positions.len()];
    for &triangle in &mesh.triangles {
        for vertex in triangle {
            if planes[vertex].iter().all(|plane| plane.angle(&normal(triangle)) > 1e-4) {
                planes[vertex].push(normal(triangle));
            }
        }
    }
    let smooth = |vertex: usize, own: Vec3| {
        planes[vertex].iter().filter(|plane| plane.angle(&own) < degrees.to_radians()).sum::<Vec3>().normalize()
    };
    mesh.triangles.iter().flat_map(|&triangle| triangle.map(|vertex| smooth(vertex, normal(triangle)))).collect()
}

fn sides(outline: &[Vec3]) -> impl Iterator<Item = [Vec3; 2]> {
    (0..outline.len()).map(|i| [outline[i], outline[(i + 1) % outline.len()]])
}

struct Region {
    border: Vec<[Vec2; 2]>,
}

impl Region {
    fn contains(&self, p: Vec2) -> bool {
        let crossed = |[a, b]: &&[Vec2; 2]| (a.y > p.y) != (b.y > p.y) && ((b - a).perp(&(p - a)) > 0.0) == (b.y > a.y);
        self.border.iter().filter(crossed).count() % 2 == 1
    }

    /// Inner points that keep the triangles plump, far enough from the border to leave its sides in place.
    fn lattice(&self, spacing: f64) -> impl Iterator<Item = Vec2> {
        let reach = (self.border.iter().map(|[a, _]| a.norm()).fold(0.0, f64::max) * 1.2 / spacing) as i32;
        let node = move |row: i32, column: i32| {
            xy(f64::from(column) + f64::from(row & 1) / 2.0, f64::from(row) * 0.75f64.sqrt()) * spacing
        };
        let clear = move |p: Vec2, [a, b]: [Vec2; 2]| {
            let t = ((p - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
            (p - a.lerp(&b, t)).norm() > 0.55 * spacing
        };
        let nodes = (-reach..=reach).flat_map(move |row| (-reach..=reach).map(move |column| node(row, column)));
        nodes.filter(move |&p| self.contains(p) && self.border.iter().all(|&side| clear(p, side)))
    }
}
