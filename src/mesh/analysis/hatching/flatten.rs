//! Flattens one patch and its margin: the (u, v) whose differences along edges best match each edge's components
//! along and across the field, by least squares.

use nalgebra::Vector2;
use rustc_hash::FxHashMap;

use super::field::Field;
use super::patches::{Frontier, Patches, Step};
use crate::geometry::{Triangle, Vector};
use crate::mesh::analysis::cut_mesh::CutMesh;

/// How far a patch reaches into its neighbours, in the distance of [`Patches`].
const MARGIN: f32 = 0.12;
/// The first guess is smooth already, so a fixed number is enough at any density.
const ITERATIONS: usize = 16;

pub struct Chart {
    /// The model's triangles.
    pub triangles: Vec<u32>,
    /// The same, as indices into `points`.
    pub faces: Vec<Triangle>,
    /// For each face: u runs against the field's own sign.
    pub is_reversed: Vec<bool>,
    points: Vec<ChartPoint>,
}

#[derive(Clone, Copy)]
pub struct ChartPoint {
    pub uv: Vector2<f32>,
    /// 1 on the patch itself, falling to 0 at the end of its margin.
    pub presence: f32,
}

impl Chart {
    pub fn corner(&self, face: usize, corner: usize) -> ChartPoint {
        self.points[self.faces[face][corner] as usize]
    }

    pub fn slide(&mut self, shift: Vector2<f32>) {
        self.points.iter_mut().for_each(|point| point.uv += shift);
    }

    pub fn presence_on(&self, face: usize) -> f32 {
        (0..3).map(|corner| self.corner(face, corner).presence).sum()
    }
}

struct Member {
    triangle: u32,
    /// With the sign that agrees with the patch's.
    direction: Vector,
    /// 0 on the patch itself.
    outside: f32,
}

/// Wants `uv[to] - uv[from]` to be `offset`.
struct Equation {
    from: usize,
    to: usize,
    offset: Vector2<f32>,
}

pub fn flatten(cut_mesh: &CutMesh, field: &Field, patches: &Patches, patch: usize) -> Chart {
    let (members, slot_of) = gather(field, patches, patch);
    let mut local: FxHashMap<u32, u32> = FxHashMap::with_capacity_and_hasher(members.len(), Default::default());
    let mut equations = Vec::with_capacity(3 * members.len());
    let mut presences = Vec::new();
    let to_face = |member: &Member| {
        let nodes = cut_mesh.triangles[member.triangle as usize];
        // Members come nearest first, so a node's first sight of the patch is its best.
        let face = nodes.map(|node| {
            *local.entry(node).or_insert_with(|| {
                presences.push(1.0 - (member.outside / MARGIN).min(1.0));
                presences.len() as u32 - 1
            })
        });
        let across = field.normals[member.triangle as usize].cross(&member.direction);
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let edge = cut_mesh.places[nodes[to] as usize] - cut_mesh.places[nodes[from] as usize];
            let offset = Vector2::new(edge.dot(&member.direction), edge.dot(&across));
            equations.push(Equation { from: face[from] as usize, to: face[to] as usize, offset });
        }
        face
    };
    let faces: Vec<Triangle> = members.iter().map(to_face).collect();

    // Where the chart stops short of a cut it must have faded out, unless the patch itself reaches there.
    for (member, face) in members.iter().zip(&faces) {
        for (k, step) in patches.steps_from(member.triangle).iter().enumerate() {
            if !slot_of.contains_key(&step.to) {
                [face[k], face[(k + 1) % 3]]
                    .iter()
                    .for_each(|&point| presences[point as usize] = presences[point as usize].floor());
            }
        }
    }

    let mut uvs = first_guess(&equations, presences.len());
    refine(&equations, &mut uvs);
    let is_reversed =
        members.iter().map(|member| member.direction != field.directions[member.triangle as usize]).collect();
    let points = uvs.into_iter().zip(presences).map(|(uv, presence)| ChartPoint { uv, presence }).collect();
    Chart { triangles: members.iter().map(|member| member.triangle).collect(), faces, is_reversed, points }
}

/// The patch, breadth first from its seed, and then its margin; and each triangle's place in that list.
fn gather(field: &Field, patches: &Patches, patch: usize) -> (Vec<Member>, FxHashMap<u32, u32>) {
    let core = &patches.cores[patch];
    let mut members: Vec<Member> = Vec::with_capacity(2 * core.len());
    let mut slot_of: FxHashMap<u32, u32> = FxHashMap::with_capacity_and_hasher(2 * core.len(), Default::default());
    let mut admit = |members: &mut Vec<Member>, triangle: u32, outside: f32| {
        if slot_of.contains_key(&triangle) {
            return false;
        }
        let known = patches.steps_from(triangle).iter().filter_map(|step| slot_of.get(&step.to));
        let agreed: Vector = known.map(|&slot| members[slot as usize].direction).sum();
        let own = field.directions[triangle as usize];
        slot_of.insert(triangle, members.len() as u32);
        members.push(Member { triangle, direction: if own.dot(&agreed) < 0.0 { -own } else { own }, outside });
        true
    };

    let mut frontier = Frontier::default();
    let mut visited = 0;
    for &start in core {
        admit(&mut members, start, 0.0);
        while let Some(triangle) = members.get(visited).map(|member| member.triangle) {
            visited += 1;
            for &step in patches.steps_from(triangle) {
                if patches.of_triangle[step.to as usize] as usize == patch {
                    admit(&mut members, step.to, 0.0);
                } else {
                    frontier.push(step);
                }
            }
        }
    }
    // A flat face keeps its straight strokes to itself, and sends none out.
    let is_plane = |patch: usize| patch < field.planes.len();
    while let Some(Step { to, cost }) = frontier.pop().filter(|_| !is_plane(patch)) {
        if !is_plane(patches.of_triangle[to as usize] as usize) && admit(&mut members, to, cost) && cost < MARGIN {
            patches
                .steps_from(to)
                .iter()
                .filter(|step| step.to != to)
                .for_each(|step| frontier.push(Step { to: step.to, cost: cost + step.cost }));
        }
    }
    (members, slot_of)
}

/// Places each point at the mean of where its earlier neighbours would have it.
fn first_guess(equations: &[Equation], count: usize) -> Vec<Vector2<f32>> {
    let mut order: Vec<&Equation> = equations.iter().collect();
    order.sort_by_key(|equation| equation.from.max(equation.to));
    let mut uvs = vec![Vector2::zeros(); count];
    for run in order.chunk_by(|a, b| a.from.max(a.to) == b.from.max(b.to)) {
        let wish = |e: &&Equation| if e.to > e.from { uvs[e.from] + e.offset } else { uvs[e.to] - e.offset };
        uvs[run[0].from.max(run[0].to)] = run.iter().map(wish).sum::<Vector2<f32>>() / run.len() as f32;
    }
    uvs
}

/// Conjugate gradients on the normal equations, for u and v together.
fn refine(equations: &[Equation], uvs: &mut [Vector2<f32>]) {
    let scatter = |out: &mut [Vector2<f32>], pull: &dyn Fn(&Equation) -> Vector2<f32>| {
        out.fill(Vector2::zeros());
        for equation in equations {
            let pull = pull(equation);
            out[equation.to] += pull;
            out[equation.from] -= pull;
        }
    };
    let dot = |a: &[Vector2<f32>], b: &[Vector2<f32>]| a.iter().zip(b).map(|(a, b)| a.dot(b)).sum::<f32>();
    let mut residual = vec![Vector2::zeros(); uvs.len()];
    scatter(&mut residual, &|e| e.offset - (uvs[e.to] - uvs[e.from]));
    let (mut heading, mut response) = (residual.clone(), residual.clone());
    let mut error = dot(&residual, &residual);
    // Further down only rounding is left, and chasing that diverges.
    let good_enough = (1e-5 * error).max(1e-11 * uvs.len() as f32);
    for _ in 0..ITERATIONS {
        scatter(&mut response, &|e| heading[e.to] - heading[e.from]);
        let stiffness = dot(&heading, &response);
        if error <= good_enough || stiffness <= 0.0 {
            return;
        }
        for index in 0..uvs.len() {
            uvs[index] += heading[index] * (error / stiffness);
            residual[index] -= response[index] * (error / stiffness);
        }
        let previous = std::mem::replace(&mut error, dot(&residual, &residual));
        heading
            .iter_mut()
            .zip(&residual)
            .for_each(|(heading, residual)| *heading = residual + *heading * (error / previous));
    }
}
