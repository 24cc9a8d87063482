//! Top down, by the binned surface area heuristic (Wald 2007).

use std::sync::Arc;

use nalgebra::Matrix3;

use super::{Aabb, Bvh, Contents, Node, leaf_range};
use crate::geometry::{Point, Triangle, Vector, unit};

const LEAF_TRIANGLES: usize = 4;
const BINS: usize = 12;
/// Deeper than this, nodes are halved, which keeps the depth within [`DEEPEST`].
const DEEPEST_BY_AREA: usize = 36;
pub(super) const DEEPEST: usize = DEEPEST_BY_AREA + 32;
const LEAST_FOR_A_THREAD: usize = 1 << 13;
/// Makes up for rounding in the test of a ray against a box.
const PADDING: f32 = 2e-6;

struct Item {
    bounds: Aabb,
    triangle: u32,
}

struct Builder<'a> {
    positions: &'a [Point],
    triangles: &'a [Triangle],
}

/// Where a subtree is in the whole.
#[derive(Clone)]
struct Place {
    first_item: usize,
    depth: usize,
    turn: Option<Arc<Matrix3<f32>>>,
}

impl Bvh {
    pub fn new(positions: &[Point], triangles: &[Triangle]) -> Self {
        let builder = Builder { positions, triangles };
        let item = |triangle: u32| Item { bounds: Aabb::of(builder.corners(triangle), None), triangle };
        let mut items: Vec<Item> = (0..triangles.len() as u32).map(item).collect();
        let mut nodes = Vec::new();
        if !items.is_empty() {
            builder.add_subtree(&mut items, Place { first_item: 0, depth: 0, turn: None }, &mut nodes);
        }
        nodes.shrink_to_fit();
        Self { nodes, triangles: items.iter().map(|item| item.triangle).collect() }
    }
}

impl Bvh {
    /// The same tree over the same triangles, after they have moved.
    pub fn refitted(&self, positions: &[Point], triangles: &[Triangle]) -> Self {
        let builder = Builder { positions, triangles };
        let mut nodes: Vec<Node> = self.nodes.iter().map(|node| Node { turn: None, ..*node }).collect();
        for index in (0..nodes.len()).rev() {
            nodes[index].bounds = match nodes[index].contents {
                Contents::Leaf { first, count } => {
                    let own = self.triangles[leaf_range(first, count)].iter();
                    padded(
                        own.map(|&triangle| Aabb::of(builder.corners(triangle), None)).fold(Aabb::EMPTY, Aabb::union),
                    )
                }
                Contents::Branch { to_second_child } => {
                    nodes[index + 1].bounds.union(nodes[index + to_second_child as usize].bounds)
                }
            };
        }
        Self { nodes, triangles: self.triangles.clone() }
    }
}

fn padded(tight: Aabb) -> Aabb {
    Aabb { low: tight.low.add_scalar(-PADDING), high: tight.high.add_scalar(PADDING) }
}

impl Builder<'_> {
    fn corners(&self, triangle: u32) -> [Point; 3] {
        self.triangles[triangle as usize].map(|index| self.positions[index as usize])
    }

    fn add_subtree(&self, items: &mut [Item], mut place: Place, nodes: &mut Vec<Node>) {
        if let Some(turn) = self.better_turn(items) {
            items.iter_mut().for_each(|item| item.bounds = Aabb::of(self.corners(item.triangle), Some(&turn)));
            place.turn = Some(Arc::new(turn));
        }
        let bounds = padded(items.iter().fold(Aabb::EMPTY, |bounds, item| bounds.union(item.bounds)));
        let index = nodes.len();
        let contents = Contents::Leaf { first: place.first_item as u32, count: items.len() as u8 };
        nodes.push(Node { bounds, turn: place.turn.clone(), contents });
        if items.len() <= LEAF_TRIANGLES {
            return;
        }

        let by_area = (place.depth < DEEPEST_BY_AREA).then(|| partition(items, bounds)).flatten();
        let (first, second) = items.split_at_mut(by_area.unwrap_or(items.len() / 2));
        let first_place = Place { depth: place.depth + 1, ..place };
        let second_place = Place { first_item: first_place.first_item + first.len(), ..first_place.clone() };
        let second_child;
        if first.len().min(second.len()) < LEAST_FOR_A_THREAD {
            self.add_subtree(first, first_place, nodes);
            second_child = nodes.len();
            self.add_subtree(second, second_place, nodes);
        } else {
            let mut second_nodes = Vec::new();
            rayon::join(
                || self.add_subtree(first, first_place, nodes),
                || self.add_subtree(second, second_place, &mut second_nodes),
            );
            second_child = nodes.len();
            nodes.append(&mut second_nodes);
        }
        nodes[index].contents = Contents::Branch { to_second_child: (second_child - index) as u32 };
    }

    /// A turn that shrinks the boxes of a few sampled triangles a great deal.
    fn better_turn(&self, items: &[Item]) -> Option<Matrix3<f32>> {
        const FEWEST_ITEMS: usize = 12;
        const SAMPLES: usize = 6;
        const WORTHWHILE_SHRINKING: f32 = 0.2;
        let middle = items.get(items.len() / 2).filter(|_| items.len() >= FEWEST_ITEMS)?;
        let [a, b, c] = self.corners(middle.triangle);
        let normal = (b - a).cross(&(c - a));
        if normal.norm() > WORTHWHILE_SHRINKING * middle.bounds.half_area() {
            return None;
        }
        let longest = [b - a, c - b, a - c].into_iter().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))?;
        let along = unit(longest)?;
        let across = unit(normal.cross(&along))?;
        let turn = Matrix3::from_columns(&[along, across, along.cross(&across)]).transpose();
        let samples = || items.iter().step_by(items.len() / SAMPLES);
        let before: f32 = samples().map(|item| item.bounds.half_area()).sum();
        let after: f32 = samples().map(|item| Aabb::of(self.corners(item.triangle), Some(&turn)).half_area()).sum();
        (after < WORTHWHILE_SHRINKING * before).then_some(turn)
    }
}

/// Sorts the items into two runs, and returns the first's length. `None` if their centres cannot be told apart.
fn partition(items: &mut [Item], bounds: Aabb) -> Option<usize> {
    let centre = |item: &Item| -> Vector { (item.bounds.low + item.bounds.high) / 2.0 };
    let centres = items.iter().map(centre).fold(Aabb::EMPTY, Aabb::with);
    // Along slivers the centres may be far apart, and yet a cut would separate nothing.
    let axis = centres.size().zip_map(&bounds.size(), |spread, side| spread * spread / side).imax();
    let scale = BINS as f32 / centres.size()[axis];
    let bin_of = |item: &Item| (((centre(item)[axis] - centres.low[axis]) * scale) as usize).min(BINS - 1);

    let mut counts = [0; BINS];
    let mut boxes = [Aabb::EMPTY; BINS];
    for item in items.iter() {
        let bin = bin_of(item);
        counts[bin] += 1;
        boxes[bin] = boxes[bin].union(item.bounds);
    }
    let mut costs = [0.0; BINS];
    for is_forward in [true, false] {
        let mut count = 0;
        let mut so_far = Aabb::EMPTY;
        for step in 0..BINS - 1 {
            let bin = if is_forward { step } else { BINS - 1 - step };
            count += counts[bin];
            so_far = so_far.union(boxes[bin]);
            let cut = if is_forward { bin + 1 } else { bin };
            costs[cut] += if count == 0 { f32::INFINITY } else { count as f32 * so_far.half_area() };
        }
    }
    let cut = (1..BINS).filter(|&cut| costs[cut].is_finite()).min_by(|&a, &b| costs[a].total_cmp(&costs[b]))?;

    let mut first_count = 0;
    for index in 0..items.len() {
        if bin_of(&items[index]) < cut {
            items.swap(index, first_count);
            first_count += 1;
        }
    }
    Some(first_count)
}
