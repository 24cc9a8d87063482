//! Chooses which single-sided materials really have their backs left out.
//!
//! Rooms, sky domes and outline shells depend on it: from outside, their backs hide what the model is about. But
//! exporters mark everything single-sided, and an open scan or a card would get holes or vanish. So the model is
//! looked at from all round, and a material loses its backs if those are mostly what is seen of it, with something
//! behind them.

use nalgebra::{Vector2, Vector3};
use rayon::prelude::*;

use crate::geometry::{Bounds, Point, Vector, area_normal, greater, lesser, tangents};
use crate::mesh::disjoint::Labels;
use crate::mesh::{Mesh, Sides, Submesh};
use crate::params::choice;

const DIRECTIONS: usize = 24;
const RAYS_ACROSS: usize = 48;
/// For a shell in a room under a dome.
const MOST_ROUNDS: usize = 3;
/// A card, or the leaves of a tree, show their backs and fronts equally often.
const BACKS_OVER_FRONTS: f32 = 1.3;
/// Of the rays that meet a back, the share that go on to meet a front. For a bowl it is a half.
const ENCLOSING: f32 = 0.6;
/// The corner of a room encloses less, and counts if it holds something.
const PARTLY_ENCLOSING: f32 = 0.3;
const HOLDING: f32 = 0.1;
/// Volume over area to the power 1.5. What bulges outward by more than this cannot be an enclosure.
const BULGING: f32 = 1e-3;
/// In radii. Where a back and a front coincide, the front is the one that is seen.
const BACK_OFFSET: f32 = 1e-4;

choice! {
    pub enum BackFaces: "backs" {
        Auto = "auto",
        Hide = "hide",
        Show = "show",
    }
}

/// What is right for the backs of one material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Backs {
    Shown,
    /// They are the insides of closed solids, which only an eye within can miss.
    Enclosed,
    Hidden,
}

/// Which sides of a submesh are drawn in its own material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawnSides {
    Both,
    Outside,
    Inside,
    Neither,
}

impl DrawnSides {
    pub fn include(self, is_outside: bool) -> bool {
        self == Self::Both || self == if is_outside { Self::Outside } else { Self::Inside }
    }
}

impl Mesh {
    /// For each submesh. Both sides of a doubled face are there, each in its own material.
    pub fn drawn_sides(&self, choice: BackFaces, eye_may_be_within: bool) -> Vec<DrawnSides> {
        let backs = (choice == BackFaces::Auto).then(|| self.backs());
        let drawn = |submesh: &Submesh| {
            let hides_backs = match backs.as_ref().map(|backs| backs[submesh.material]) {
                None => choice == BackFaces::Hide,
                Some(Backs::Shown) => false,
                Some(Backs::Enclosed) => !eye_may_be_within,
                Some(Backs::Hidden) => true,
            };
            match submesh.sides {
                Sides::Doubled { material, .. }
                    if self.material_of(submesh).is_invisible() && !self.materials[material].is_invisible() =>
                {
                    DrawnSides::Inside
                }
                _ if self.material_of(submesh).is_invisible() => DrawnSides::Neither,
                Sides::Outside if hides_backs => DrawnSides::Outside,
                Sides::Inside if hides_backs => DrawnSides::Inside,
                _ => DrawnSides::Both,
            }
        };
        self.submeshes.iter().map(drawn).collect()
    }
}

/// For each material.
pub fn choose(mesh: &Mesh) -> Vec<Backs> {
    if !mesh.submeshes.iter().any(is_single_sided) {
        return vec![Backs::Shown; mesh.materials.len()];
    }
    let pieces = Pieces::new(mesh);
    let mut shapes = vec![Shape::default(); mesh.materials.len()];
    for submesh in mesh.submeshes.iter().filter(|submesh| is_single_sided(submesh)) {
        for triangle in submesh.triangles.clone().filter(|&triangle| !pieces.is_solid[pieces.of(triangle)]) {
            shapes[submesh.material].add(mesh.centroid(triangle), front_area_normal(mesh, submesh, triangle));
        }
    }
    let mut backs: Vec<Backs> =
        shapes.iter().map(|shape| if shape.area == 0.0 { Backs::Enclosed } else { Backs::Shown }).collect();
    let mut is_doubtful: Vec<bool> = shapes
        .iter()
        .zip(&mesh.materials)
        .map(|(shape, material)| shape.may_enclose() && material.may_be_solid())
        .collect();

    for _ in 0..MOST_ROUNDS {
        let Some(survey) = Survey::new(mesh, &pieces, &backs, &is_doubtful) else { break };
        let tallies = survey.tallies();
        let enclosures: Vec<usize> =
            (0..backs.len()).filter(|&material| is_doubtful[material] && tallies[material].is_enclosure()).collect();
        if enclosures.is_empty() {
            break;
        }
        for material in enclosures {
            backs[material] = Backs::Hidden;
            is_doubtful[material] = false;
        }
    }
    backs
}

fn is_single_sided(submesh: &Submesh) -> bool {
    matches!(submesh.sides, Sides::Outside | Sides::Inside)
}

/// Towards the file's front.
fn front_area_normal(mesh: &Mesh, submesh: &Submesh, triangle: usize) -> Vector {
    area_normal(&mesh.positions, mesh.triangles[triangle]) * if submesh.sides == Sides::Inside { -0.5 } else { 0.5 }
}

struct Pieces {
    labels: Labels,
    /// It is closed, and the file has all of it facing out.
    is_solid: Vec<bool>,
}

impl Pieces {
    fn new(mesh: &Mesh) -> Self {
        let labels = mesh.adjacency.sheets();
        let mut is_solid = vec![true; labels.count];
        for submesh in &mesh.submeshes {
            for triangle in submesh.triangles.clone() {
                let is_closed = (3 * triangle..3 * triangle + 3).all(|side| mesh.adjacency.twin(side).is_some());
                is_solid[labels.of[triangle] as usize] &= is_closed && submesh.sides != Sides::Inside;
            }
        }
        Self { labels, is_solid }
    }

    fn of(&self, triangle: usize) -> usize {
        self.labels.of[triangle] as usize
    }
}

/// Sums over those faces of a material whose backs can be seen.
#[derive(Clone, Default)]
struct Shape {
    area: f64,
    flux: f64,
    moment: Vector3<f64>,
    normal: Vector3<f64>,
}

impl Shape {
    fn add(&mut self, centroid: Point, area_normal: Vector) {
        let [centroid, area_normal] = [centroid.coords, area_normal].map(|vector| vector.cast::<f64>());
        self.area += area_normal.norm();
        self.flux += centroid.dot(&area_normal);
        self.moment += centroid * area_normal.norm();
        self.normal += area_normal;
    }

    /// This spares most scans the survey.
    fn may_enclose(&self) -> bool {
        let volume = (self.flux - (self.moment / self.area).dot(&self.normal)) / 3.0;
        self.area > 0.0 && volume < f64::from(BULGING) * self.area.powf(1.5)
    }
}

/// What the rays that met one material first have found.
#[derive(Clone, Copy, Default)]
struct Tally {
    fronts: f32,
    backs: f32,
    /// Of the backs: a front lay behind.
    hiding: f32,
    /// Of those: it was another piece's.
    hiding_another: f32,
}

impl Tally {
    fn is_enclosure(self) -> bool {
        let holds_something = self.hiding > PARTLY_ENCLOSING * self.backs && self.hiding_another > HOLDING * self.backs;
        self.backs > BACKS_OVER_FRONTS * self.fronts && (self.hiding > ENCLOSING * self.backs || holds_something)
    }
}

#[derive(Clone, Copy)]
struct Hit {
    depth: f32,
    triangle: usize,
}

/// The nearest of each that a ray meets.
#[derive(Clone, Copy, Default)]
struct Ray {
    front: Option<Hit>,
    back: Option<Hit>,
}

/// Parallel rays from all round, over the materials that are in doubt.
struct Survey<'a> {
    mesh: &'a Mesh,
    pieces: &'a Pieces,
    backs: &'a [Backs],
    centre: Vector,
    radius: f32,
}

impl<'a> Survey<'a> {
    /// `None` if none is in doubt.
    fn new(mesh: &'a Mesh, pieces: &'a Pieces, backs: &'a [Backs], is_doubtful: &[bool]) -> Option<Self> {
        let doubtful = mesh.submeshes.iter().filter(|submesh| is_doubtful[submesh.material]);
        let corners = doubtful.flat_map(|submesh| mesh.triangles[submesh.triangles.clone()].as_flattened());
        let bounds = Bounds::of(corners.map(|&index| &mesh.positions[index as usize]));
        let radius = bounds.size().norm() as f32 / 2.0;
        radius.is_normal().then(|| Self { mesh, pieces, backs, centre: bounds.centre().cast(), radius })
    }

    /// For each material.
    fn tallies(&self) -> Vec<Tally> {
        let views: Vec<Vec<Ray>> =
            (0..DIRECTIONS).into_par_iter().map(|index| self.cast(spread_direction(index))).collect();
        let mut tallies = vec![Tally::default(); self.mesh.materials.len()];
        for ray in views.iter().flatten() {
            let back = ray.back.filter(|back| ray.front.is_none_or(|front| back.depth < front.depth));
            let Some(first) = back.or(ray.front).filter(|hit| !self.pieces.is_solid[self.pieces.of(hit.triangle)])
            else {
                continue;
            };
            let tally = &mut tallies[self.mesh.submeshes[self.mesh.submesh_of(first.triangle)].material];
            if back.is_none() {
                tally.fronts += 1.0;
                continue;
            }
            tally.backs += 1.0;
            if let Some(front) = ray.front {
                tally.hiding += 1.0;
                tally.hiding_another += f32::from(self.pieces.of(front.triangle) != self.pieces.of(first.triangle));
            }
        }
        tallies
    }

    /// Rasterises the mesh, with a pixel for each ray.
    fn cast(&self, to_eye: Vector) -> Vec<Ray> {
        let [east, north] = tangents(to_eye);
        let half = RAYS_ACROSS as f32 / 2.0;
        let project = |point: &Point| {
            let offset = point.coords - self.centre;
            let across = |axis: Vector| (offset.dot(&axis) / self.radius + 1.0) * half - 0.5;
            Vector::new(across(east), across(north), -offset.dot(&to_eye))
        };
        let seen: Vec<Vector> = self.mesh.positions.iter().map(project).collect();
        let mut rays = vec![Ray::default(); RAYS_ACROSS * RAYS_ACROSS];
        for submesh in self.mesh.submeshes.iter().filter(|submesh| self.mesh.material_of(submesh).may_be_solid()) {
            for triangle in submesh.triangles.clone() {
                let [a, b, c] = self.mesh.triangles[triangle];
                let corners = [seen[a as usize], seen[b as usize], seen[c as usize]];
                let double_area = (corners[1] - corners[0]).xy().perp(&(corners[2] - corners[0]).xy());
                let is_back = is_single_sided(submesh) && (double_area > 0.0) == (submesh.sides == Sides::Inside);
                if is_back && self.backs[submesh.material] == Backs::Hidden {
                    continue;
                }
                for (ray, depth) in covered_rays(corners, double_area) {
                    let (nearest, depth) = if is_back {
                        (&mut rays[ray].back, depth + BACK_OFFSET)
                    } else {
                        (&mut rays[ray].front, depth)
                    };
                    if nearest.is_none_or(|nearest| depth < nearest.depth) {
                        *nearest = Some(Hit { depth, triangle });
                    }
                }
            }
        }
        rays
    }
}

/// The index of each ray that passes through a triangle, and the depth at which it does.
fn covered_rays([a, b, c]: [Vector; 3], double_area: f32) -> impl Iterator<Item = (usize, f32)> {
    let span = |axis: usize| {
        // The largest number under 1, so that the cast rounds up.
        let first = (lesser(lesser(a[axis], b[axis]), c[axis]) + 1f32.next_down()) as u32;
        first as usize..((greater(greater(a[axis], b[axis]), c[axis]) + 1.0) as u32 as usize).min(RAYS_ACROSS)
    };
    let columns = span(0);
    let rows = if columns.is_empty() { 0..0 } else { span(1) };
    rows.flat_map(move |row| columns.clone().map(move |column| (column, row))).filter_map(move |(column, row)| {
        let [to_a, to_b, to_c] = [a, b, c].map(|corner| corner.xy() - Vector2::new(column as f32, row as f32));
        let weights = Vector::new(to_b.perp(&to_c), to_c.perp(&to_a), to_a.perp(&to_b)) / double_area;
        let is_within = weights.iter().all(|weight| (0.0..=1.0).contains(weight));
        is_within.then(|| (row * RAYS_ACROSS + column, weights.dot(&Vector::new(a.z, b.z, c.z))))
    })
}

/// A Fibonacci lattice on the sphere.
fn spread_direction(index: usize) -> Vector {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    let height = 1.0 - (2 * index + 1) as f32 / DIRECTIONS as f32;
    let (sin, cos) = (GOLDEN_ANGLE * index as f32).sin_cos();
    Vector::new(cos, 0.0, sin) * (1.0 - height * height).sqrt() + Vector::y() * height
}
