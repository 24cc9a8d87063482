//! The surface near a point.

use super::build::DEEPEST;
use super::{Bvh, Contents, leaf_range};
use crate::geometry::{Point, Vector};
use crate::mesh::Mesh;

#[derive(Clone, Copy, Debug)]
pub struct Nearest {
    pub triangle: usize,
    pub point: Point,
    pub distance: f32,
}

impl Bvh {
    /// Gives `visit` each triangle that may be within `reach` of the point, roughly the nearest first. That may
    /// shorten the reach.
    pub fn round(&self, point: Point, mut reach: f32, mut visit: impl FnMut(usize, &mut f32)) {
        let squared_gap = |node: usize| {
            let node = &self.nodes[node];
            let place = node.turn.as_deref().map_or(point.coords, |turn| turn * point.coords);
            (node.bounds.low - place).sup(&(place - node.bounds.high)).sup(&Vector::zeros()).norm_squared()
        };
        let mut open = Vec::with_capacity(DEEPEST + 2);
        open.extend((!self.nodes.is_empty()).then_some((0, 0.0)));
        while let Some((node, gap)) = open.pop() {
            match self.nodes[node].contents {
                _ if gap > reach * reach => {}
                Contents::Leaf { first, count } => {
                    self.triangles[leaf_range(first, count)].iter().for_each(|&t| visit(t as usize, &mut reach))
                }
                Contents::Branch { to_second_child } => {
                    let (first, second) = (node + 1, node + to_second_child as usize);
                    let (a, b) = ((first, squared_gap(first)), (second, squared_gap(second)));
                    open.extend(if a.1 < b.1 { [b, a] } else { [a, b] });
                }
            }
        }
    }

    /// Among the triangles that count, within `reach`.
    pub fn nearest(&self, mesh: &Mesh, to: Point, reach: f32, counts: impl Fn(usize) -> bool) -> Option<Nearest> {
        let mut nearest = None;
        self.round(to, reach, |triangle, reach| {
            let [a, b, c] = mesh.triangles[triangle];
            let [a, b, c] = [mesh.positions[a as usize], mesh.positions[b as usize], mesh.positions[c as usize]];
            // From within a tube most are about as far as the nearest, and their planes rule them out soonest.
            let normal = (b - a).cross(&(c - a));
            if (to - a).dot(&normal).powi(2) <= *reach * *reach * normal.norm_squared() && counts(triangle) {
                let point = nearest_on_triangle(to, [a, b, c]);
                let distance = (point - to).norm();
                if distance < *reach {
                    *reach = distance;
                    nearest = Some(Nearest { triangle, point, distance });
                }
            }
        });
        nearest
    }
}

pub fn nearest_on_segment(to: Point, [a, b]: [Point; 2]) -> Point {
    a.lerp(&b, ((to - a).dot(&(b - a)) / (b - a).norm_squared().max(f32::MIN_POSITIVE)).clamp(0.0, 1.0))
}

pub fn nearest_on_triangle(to: Point, [a, b, c]: [Point; 3]) -> Point {
    let normal = (b - a).cross(&(c - a));
    let is_flat = !normal.norm_squared().is_normal();
    let mut nearest: Option<Point> = None;
    for [from, end] in [[a, b], [b, c], [c, a]] {
        if is_flat || (end - from).cross(&(to - from)).dot(&normal) < 0.0 {
            let point = nearest_on_segment(to, [from, end]);
            nearest = nearest.filter(|best| (best - to).norm_squared() < (point - to).norm_squared()).or(Some(point));
        }
    }
    nearest.unwrap_or_else(|| to - normal * ((to - a).dot(&normal) / normal.norm_squared()))
}
