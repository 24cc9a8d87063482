//! A bounding volume hierarchy over triangles, for rays and for finding the triangles near another.
//!
//! CAD exports are made of slivers. When those are tilted, upright boxes round them all overlap, and a ray would meet
//! most of them. So a subtree of slivers has its boxes turned to lie along them.

mod build;
mod nearest;
mod ray;

use std::ops::Range;
use std::sync::Arc;

use nalgebra::Matrix3;

use crate::geometry::{Point, Vector, greater, lesser};

pub use nearest::{Nearest, nearest_on_segment, nearest_on_triangle};
pub use ray::Ray;

#[derive(Debug)]
pub struct Bvh {
    /// Depth first, so a node's first child follows it.
    nodes: Vec<Node>,
    /// In the order of the leaves.
    triangles: Vec<u32>,
}

#[derive(Debug)]
struct Node {
    /// After `turn`.
    bounds: Aabb,
    /// From model space.
    turn: Option<Arc<Matrix3<f32>>>,
    contents: Contents,
}

#[derive(Clone, Copy, Debug)]
enum Contents {
    Leaf { first: u32, count: u8 },
    Branch { to_second_child: u32 },
}

#[derive(Clone, Copy, Debug)]
struct Aabb {
    low: Vector,
    high: Vector,
}

/// For each node, the label that all its triangles share, if they do.
pub struct NodeLabels(Vec<Option<u32>>);

impl Aabb {
    const EMPTY: Self =
        Self { low: Vector::new(f32::MAX, f32::MAX, f32::MAX), high: Vector::new(f32::MIN, f32::MIN, f32::MIN) };

    #[inline]
    fn of([a, b, c]: [Point; 3], turn: Option<&Matrix3<f32>>) -> Self {
        let turned = |corner: Point| turn.map_or(corner.coords, |turn| turn * corner.coords);
        Self::EMPTY.with(turned(a)).with(turned(b)).with(turned(c))
    }

    #[inline]
    fn with(self, place: Vector) -> Self {
        self.union(Self { low: place, high: place })
    }

    #[inline]
    fn union(self, other: Self) -> Self {
        let (least, most) = (
            |axis: usize| lesser(self.low[axis], other.low[axis]),
            |axis: usize| greater(self.high[axis], other.high[axis]),
        );
        Self { low: Vector::new(least(0), least(1), least(2)), high: Vector::new(most(0), most(1), most(2)) }
    }

    fn size(&self) -> Vector {
        self.high - self.low
    }

    fn half_area(&self) -> f32 {
        let size = self.size();
        size.x * size.y + size.y * size.z + size.z * size.x
    }

    fn overlaps(&self, other: &Self) -> bool {
        let along = |axis: usize| (self.low[axis] <= other.high[axis]) & (other.low[axis] <= self.high[axis]);
        along(0) & along(1) & along(2)
    }
}

fn leaf_range(first: u32, count: u8) -> Range<usize> {
    first as usize..first as usize + usize::from(count)
}

impl Bvh {
    pub fn node_labels(&self, label_of: impl Fn(usize) -> u32) -> NodeLabels {
        let mut labels = vec![None; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            labels[index] = match node.contents {
                Contents::Leaf { first, count } => {
                    let mut own = self.triangles[leaf_range(first, count)].iter().map(|&t| label_of(t as usize));
                    own.next().filter(|&label| own.all(|other| other == label))
                }
                Contents::Branch { to_second_child } => {
                    labels[index + 1].filter(|&label| labels[index + to_second_child as usize] == Some(label))
                }
            };
        }
        NodeLabels(labels)
    }

    /// Gives `visit` the triangles that may touch this one, for as long as it says yes. Most that have the `skipped` label
    /// or are shorter than `least_size` are left out.
    pub fn near(
        &self,
        corners: [Point; 3],
        least_size: f32,
        labels: &NodeLabels,
        skipped: Option<u32>,
        mut visit: impl FnMut(usize) -> bool,
    ) {
        let upright = Aabb::of(corners, None);
        let (mut open, mut count) = ([0; build::DEEPEST + 2], usize::from(!self.nodes.is_empty()));
        while count > 0 {
            count -= 1;
            let (index, node) = (open[count] as usize, &self.nodes[open[count] as usize]);
            let overlaps = match &node.turn {
                None => node.bounds.overlaps(&upright),
                Some(turn) => node.bounds.overlaps(&Aabb::of(corners, Some(turn))),
            };
            let is_large = node.bounds.size().norm_squared() >= least_size * least_size;
            if !(overlaps & is_large) || skipped.is_some() && labels.0[index] == skipped {
                continue;
            }
            match node.contents {
                Contents::Leaf { first, count } => {
                    if !self.triangles[leaf_range(first, count)].iter().all(|&triangle| visit(triangle as usize)) {
                        return;
                    }
                }
                Contents::Branch { to_second_child } => {
                    (open[count], open[count + 1]) = (index as u32 + to_second_child, index as u32 + 1);
                    count += 2;
                }
            }
        }
    }
}
