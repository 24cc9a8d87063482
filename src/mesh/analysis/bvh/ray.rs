//! Rays through the hierarchy.

use nalgebra::{Point3, Vector3};

use super::build::DEEPEST;
use super::{Aabb, Bvh, Contents, leaf_range};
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
    pub fn meets(&self, corners: [Point; 3]) -> Option<RayHit> {
        const MARGIN: f64 = 1e-9;
        /// The square of the least sine between a ray and a triangle that it can meet.
        const GRAZING: f64 = 1e-10;
        let [a, b, c] = corners.map(|corner| corner.cast::<f64>());
        let (first, second, offset) = (b - a, c - a, self.origin - a);
        let normal = first.cross(&second);
        let facing = -self.direction.dot(&normal);
        let across = offset.cross(&self.direction);
        let (u, v) = (second.dot(&across) / facing, -first.dot(&across) / facing);
        let distance = offset.dot(&normal) / facing;
        let is_inside = u >= -MARGIN && v >= -MARGIN && u + v <= 1.0 + MARGIN;
        (is_inside && (0.0..self.length).contains(&distance) && facing * facing > GRAZING * normal.norm_squared())
            .then_some(RayHit {
                distance,
                weights: [(1.0 - u - v) as f32, u as f32, v as f32],
                is_outside: facing > 0.0,
            })
    }
}

/// A ray as the slab test wants it.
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
        let entry = |index: usize| match &self.nodes[index].turn {
            None => upright.entry(&self.nodes[index].bounds),
            Some(turn) => Slabs::new(**turn * origin, **turn * direction).entry(&self.nodes[index].bounds),
        };
        let mut open = [(0u32, 0.0f32); DEEPEST + 2];
        let mut open_count = usize::from(!self.nodes.is_empty());
        while open_count > 0 {
            open_count -= 1;
            let (index, distance) = open[open_count];
            let index = index as usize;
            if f64::from(distance) >= ray.length {
                continue;
            }
            match self.nodes[index].contents {
                Contents::Leaf { first, count } => {
                    self.triangles[leaf_range(first, count)].iter().for_each(|&t| visit(t as usize, &mut ray))
                }
                Contents::Branch { to_second_child } => {
                    let [a, b] =
                        [index + 1, index + to_second_child as usize].map(|child| (child as u32, entry(child)));
                    for child in if a.1 < b.1 { [b, a] } else { [a, b] } {
                        open[open_count] = child;
                        open_count += usize::from(child.1.is_finite());
                    }
                }
            }
        }
    }
}
