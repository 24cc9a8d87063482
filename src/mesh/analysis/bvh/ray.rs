//! Rays through the hierarchy.

use nalgebra::{Matrix3, Point3, Vector3};

use super::build::DEEPEST;
use super::{Aabb, Bvh, Contents, Node, leaf_range};
use crate::geometry::{Point, Vector};

/// In f64, so that none slips between two slivers.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: Point3<f64>,
    /// Distances are multiples of this.
    pub direction: Vector3<f64>,
    pub length: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct RayHit {
    pub distance: f64,
    /// Of the triangle's corners.
    pub weights: [f32; 3],
    pub is_outside: bool,
}

impl Ray {
    /// Möller and Trumbore 1997. Edges count as inside.
    #[inline(always)]
    pub fn meets(&self, [a, b, c]: [Point; 3]) -> Option<RayHit> {
        const MARGIN: f64 = 1e-9;
        /// The square of the least sine between a ray and a triangle that it can meet.
        const GRAZING: f64 = 1e-10;
        let wide = |corner: Point| Point3::<f64>::new(corner.x.into(), corner.y.into(), corner.z.into());
        let (first, second, offset) = (wide(b) - wide(a), wide(c) - wide(a), self.origin - wide(a));
        let normal = first.cross(&second);
        let facing = -self.direction.dot(&normal);
        let across = offset.cross(&self.direction);
        // Most rays miss, which shows before anything is divided.
        let (u, v) = (second.dot(&across) * facing.signum(), -first.dot(&across) * facing.signum());
        let whole = facing.abs();
        if u.min(v).min(whole - u - v) < -MARGIN * whole {
            return None;
        }
        let (u, v, distance) = (u / whole, v / whole, offset.dot(&normal) / facing);
        ((0.0..self.length).contains(&distance) && facing * facing > GRAZING * normal.norm_squared()).then_some(
            RayHit { distance, weights: [(1.0 - u - v) as f32, u as f32, v as f32], is_outside: facing > 0.0 },
        )
    }
}

/// A ray as the slab test wants it.
#[derive(Clone, Copy)]
struct Slabs {
    origin: Vector,
    inverse_direction: Vector,
}

impl Slabs {
    fn new(origin: Vector, direction: Vector) -> Self {
        const TINY: f32 = 1e-20;
        Self { origin, inverse_direction: direction.map(|step| 1.0 / if step.abs() < TINY { TINY } else { step }) }
    }

    /// Infinite for a miss.
    #[inline(always)]
    fn entry(&self, bounds: &Aabb) -> f32 {
        let (mut entry, mut exit) = (0.0f32, f32::MAX);
        for axis in 0..3 {
            let low = (bounds.low[axis] - self.origin[axis]) * self.inverse_direction[axis];
            let high = (bounds.high[axis] - self.origin[axis]) * self.inverse_direction[axis];
            let (near, far) = if low < high { (low, high) } else { (high, low) };
            entry = if near > entry { near } else { entry };
            exit = if far < exit { far } else { exit };
        }
        if entry <= exit { entry } else { f32::INFINITY }
    }
}

impl Bvh {
    /// Gives `visit` each triangle that the ray may meet, roughly the nearest first. That may shorten the ray, and
    /// ends the search by making its length 0.
    pub fn cast(&self, mut ray: Ray, mut visit: impl FnMut(usize, &mut Ray)) {
        let (origin, direction): (Vector, Vector) = (ray.origin.coords.cast(), ray.direction.cast());
        let upright = Slabs::new(origin, direction);
        let mut turned = Turned { origin, direction, latest: None };
        let mut open = [Visit { node: 0, distance: 0.0 }; DEEPEST + 2];
        let mut open_count = usize::from(!self.nodes.is_empty());
        while open_count > 0 {
            open_count -= 1;
            let mut next = open[open_count];
            // Straight down to a leaf, by the nearer child.
            while f64::from(next.distance) < ray.length {
                match self.nodes[next.node as usize].contents {
                    Contents::Leaf { first, count } => {
                        self.triangles[leaf_range(first, count)].iter().for_each(|&t| visit(t as usize, &mut ray));
                        break;
                    }
                    Contents::Branch { to_second_child } => {
                        let first = self.visit(next.node + 1, &upright, &mut turned);
                        let second = self.visit(next.node + to_second_child, &upright, &mut turned);
                        let is_first_nearer = first.distance < second.distance;
                        next = if is_first_nearer { first } else { second };
                        open[open_count] = if is_first_nearer { second } else { first };
                        open_count += usize::from(open[open_count].distance.is_finite());
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn visit<'a>(&'a self, node: u32, upright: &Slabs, turned: &mut Turned<'a>) -> Visit {
        let Node { bounds, turn, .. } = &self.nodes[node as usize];
        let distance = match turn {
            None => upright.entry(bounds),
            Some(turn) => turned.by(turn).entry(bounds),
        };
        Visit { node, distance }
    }
}

/// A ray in the frame of the last turn that it met. A whole subtree shares one.
struct Turned<'a> {
    origin: Vector,
    direction: Vector,
    latest: Option<(&'a Matrix3<f32>, Slabs)>,
}

impl<'a> Turned<'a> {
    fn by(&mut self, turn: &'a Matrix3<f32>) -> &Slabs {
        self.latest.take_if(|(latest, _)| !std::ptr::eq(*latest, turn));
        &self.latest.get_or_insert_with(|| (turn, Slabs::new(turn * self.origin, turn * self.direction))).1
    }
}

#[derive(Clone, Copy)]
struct Visit {
    node: u32,
    /// At which the ray enters its box.
    distance: f32,
}
