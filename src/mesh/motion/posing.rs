//! A mesh in a pose: the triangles of the one at rest, with their corners and normals moved.

use std::sync::{Arc, OnceLock};

use nalgebra::{Matrix3, Rotation3, UnitQuaternion};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::stage::Stage;
use super::{Cue, Mover, looped};
use crate::geometry::{Bounds, Point, Vector, area_normal, is_finite};
use crate::mesh::analysis::hull::outermost_points;
use crate::mesh::{Mesh, MeshData, Normalising, Vertex};

const LEAST_FOR_A_THREAD: usize = 1 << 12;

/// What ties a posed mesh to the one at rest.
#[derive(Debug)]
pub struct Posing {
    pub rest: Arc<Mesh>,
    /// From the model space of the rest pose to this one's.
    pub root: Normalising,
    /// Enough points to frame it by.
    pub hull: Arc<Vec<Point>>,
    /// On the floor, where the model stands at rest.
    pub foot: Point,
    /// For each position.
    gradients: Vec<Matrix3<f32>>,
    /// For each vertex. A plainly lit picture never asks for them.
    turns: OnceLock<Vec<UnitQuaternion<f32>>>,
    mover: Arc<Mover>,
    cue: Cue,
    seconds: f32,
}

pub fn mesh(rest: &Arc<Mesh>, mover: &Arc<Mover>, stage: &Stage, cue: Cue, seconds: f32) -> Mesh {
    let movement = mover.at(&cue, seconds);
    let mut positions = movement.positions;
    positions.iter_mut().for_each(|position| *position -= stage.drift * seconds);
    let root = root_round(stage.hull.as_ref().unwrap_or(&positions), stage, &cue);
    let (centre, scale) = (root.centre.cast::<f32>(), 1.0 / root.radius as f32);
    let to_pose = |point: &Point| (point - centre) * scale;
    positions.iter_mut().for_each(|position| *position = to_pose(position));

    let position_of = rest.known_positions_of_vertices();
    let facings = movement.is_reshaped.then(|| facings(rest, &positions, &position_of));
    let carry = |(index, vertex): (usize, &Vertex)| {
        let position = position_of[index] as usize;
        let gradient = &movement.gradients[position];
        let mut normal = bent(gradient, vertex.normal).unwrap_or(vertex.normal);
        if let Some([before, after]) = facings.as_ref().map(|facings| facings[index]) {
            normal = bent(gradient, before).map_or(normal, |expected| shortest_turn(expected, after) * normal);
        }
        Vertex { position: positions[position], normal, ..*vertex }
    };
    let vertices = rest.vertices.par_iter().enumerate().with_min_len(LEAST_FOR_A_THREAD).map(carry).collect();

    let hull =
        stage.hull.as_ref().map_or_else(|| outermost_points(&positions), |all| all.iter().map(to_pose).collect());
    let foot = to_pose(&stage.foot);
    let data = MeshData {
        positions,
        vertices,
        triangles: rest.triangles.clone(),
        polygons: rest.polygons.clone(),
        crease_angle: rest.crease_angle,
        has_computed_normals: rest.has_computed_normals.clone(),
        second_uvs: rest.second_uvs.clone(),
        shaded_triangles: rest.shaded_triangles.clone(),
        back_triangles: rest.back_triangles.clone(),
        materials: rest.materials.clone(),
        submeshes: rest.submeshes.clone(),
    };
    let posing = Posing {
        rest: rest.clone(),
        root,
        hull: hull.into(),
        foot,
        gradients: movement.gradients,
        turns: OnceLock::new(),
        mover: mover.clone(),
        cue,
        seconds,
    };
    Mesh { posing: Some(posing), ..data.with_adjacency(rest.adjacency.clone()) }
}

/// What brings the points into the unit sphere.
fn root_round(points: &[Point], stage: &Stage, cue: &Cue) -> Normalising {
    /// For the poses between those that the stage has seen.
    const ROOM: f64 = 1.02;
    /// A clip may shrink everything to nothing.
    const LEAST_RADIUS: f64 = 1e-3;
    let mut centre = Bounds::of(points).centre();
    if cue.in_place {
        // It then turns about its feet.
        let up = cue.up.cast::<f64>();
        let foot = stage.foot.coords.cast::<f64>();
        centre = foot + up * (centre - foot).dot(&up);
    }
    let radius = points.iter().map(|point| (point.coords.cast() - centre).norm()).fold(LEAST_RADIUS, f64::max);
    Normalising { centre, radius: ROOM * radius }
}

/// A normal goes by the cofactors, which serve for a flattened surface too. `None` if nothing is left of that.
fn bent(gradient: &Matrix3<f32>, normal: Vector) -> Option<Vector> {
    let [x, y, z] = gradient.data.0;
    let (x, y, z) = (Vector::from(x), Vector::from(y), Vector::from(z));
    let normal = y.cross(&z) * normal.x + z.cross(&x) * normal.y + x.cross(&y) * normal.z;
    let length = normal.norm();
    length.is_normal().then(|| normal * (1.0 / length))
}

/// By Gram and Schmidt's method.
fn rotation_in(gradient: &Matrix3<f32>) -> UnitQuaternion<f32> {
    let x = gradient.column(0).normalize();
    let z = x.cross(&gradient.column(1)).normalize();
    let rotation = Rotation3::from_basis_unchecked(&[x, z.cross(&x), z]);
    if is_finite(&z.into()) { UnitQuaternion::from_rotation_matrix(&rotation) } else { UnitQuaternion::identity() }
}

/// Between unit vectors. None at all if they are opposite, or if one is zero.
fn shortest_turn(from: Vector, to: Vector) -> UnitQuaternion<f32> {
    let halfway = nalgebra::Quaternion::from_parts(1.0 + from.dot(&to), from.cross(&to));
    UnitQuaternion::try_new(halfway, 1e-3).unwrap_or_default()
}

/// For each vertex, which way the triangles round it face, at rest and now. The two sides of a seam share theirs.
fn facings(rest: &Mesh, positions: &[Point], position_of: &[u32]) -> Vec<[Vector; 2]> {
    let mut firsts = FxHashMap::default();
    let first_alike = |(index, vertex): (usize, &Vertex)| {
        *firsts.entry((position_of[index], vertex.normal.map(f32::to_bits))).or_insert(index)
    };
    let shared: Vec<usize> = rest.vertices.iter().enumerate().map(first_alike).collect();
    let mut sums = vec![[Vector::zeros(); 2]; shared.len()];
    for (&corners, vertices) in rest.triangles.iter().zip(&rest.shaded_triangles) {
        let [before, after] = [&rest.positions[..], positions].map(|positions| area_normal(positions, corners));
        for &vertex in vertices {
            let sum = &mut sums[shared[vertex as usize]];
            sum[0] += before;
            sum[1] += after;
        }
    }
    shared.into_iter().map(|first| sums[first].map(|sum| sum.try_normalize(0.0).unwrap_or_default())).collect()
}

impl Posing {
    /// The length here of what is one radius at rest.
    pub fn scale(&self) -> f32 {
        1.0 / self.root.radius as f32
    }

    /// For each position. Those with one number move as one solid. `None` where the surface bends.
    pub fn bodies(&self) -> &[Option<u32>] {
        &self.mover.bodies
    }

    /// For each position, where the tip of a spring that is rooted there has got to, from where it would hang.
    /// `period` is that of its swing, in the clip's seconds.
    ///
    /// That is the path so far, weighted by a damped oscillator's response, which has died away within two periods.
    /// So it depends on the time alone, and needs no frame before it.
    pub fn lags(&self, period: f32) -> Vec<Vector> {
        /// How long ago, in periods, and the weight of the position then.
        const RESPONSE: [[f32; 2]; 5] = [[0.12, 0.42], [0.25, 0.58], [0.38, 0.34], [0.68, -0.22], [0.86, -0.16]];
        let length = self.mover.seconds(&self.cue);
        let positions_at = |seconds: f32| self.mover.at(&self.cue, seconds).positions;
        let now = positions_at(self.seconds);
        let mut lags = vec![Vector::zeros(); now.len()];
        // A clip that ends elsewhere than it starts must not fling the hair across as it loops.
        let ends = std::cell::LazyCell::new(|| [0.0, length].map(positions_at));
        for [ago, weight] in RESPONSE.into_iter().filter(|_| length > 0.0) {
            let then = self.seconds - ago * period;
            let loops = (then / length).floor();
            for (index, position) in positions_at(looped(then, length)).into_iter().enumerate() {
                let gap = if loops < 0.0 { (ends[1][index] - ends[0][index]) * loops } else { Vector::zeros() };
                lags[index] += (position + gap - now[index]) * weight * self.scale();
            }
        }
        lags
    }
}

impl Mesh {
    /// For each vertex, how the surface has turned there. Empty at rest.
    pub fn turns(&self) -> &[UnitQuaternion<f32>] {
        let Some(posing) = &self.posing else { return &[] };
        // On this thread alone, since the pool's other threads may be waiting for it.
        posing.turns.get_or_init(|| {
            let turn = |((before, now), &position): ((&Vertex, &Vertex), &u32)| {
                let rotation = rotation_in(&posing.gradients[position as usize]);
                shortest_turn(rotation * before.normal, now.normal) * rotation
            };
            let position_of = posing.rest.known_positions_of_vertices();
            posing.rest.vertices.iter().zip(&self.vertices).zip(position_of.iter()).map(turn).collect()
        })
    }

    /// Itself, unless it is posed.
    pub fn at_rest(&self) -> &Self {
        self.posing.as_ref().map_or(self, |posing| &posing.rest)
    }

    /// The length here of what is one radius at rest.
    pub fn scale(&self) -> f32 {
        self.posing.as_ref().map_or(1.0, Posing::scale)
    }
}
