//! Traces the areas of the picture in which some label is the same: marching squares, for any number of labels.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Vec2;
use crate::mesh::analysis::curve::{Segment, chain, key_of};

/// Closed loops, each repeating its first spot. A spot is inside if an odd number of them are round it.
#[derive(Clone, Debug, Default)]
pub struct Region {
    pub loops: Vec<Vec<Vec2>>,
}

/// A place on the lattice.
type Node = [usize; 2];

/// The region of each label that `label_at` gives between a low and a high corner, tried every `step` points.
/// Neighbouring regions share their borders exactly. A speck under `least_area` joins what is round it.
pub fn trace<L: Copy + Ord + Send + Sync>(
    [low, high]: [Vec2; 2],
    step: f32,
    least_area: f32,
    label_at: impl Fn(Vec2) -> Option<L> + Sync,
) -> BTreeMap<L, Region> {
    const HALVINGS: usize = 4;
    // A ring of nodes with no label closes every loop.
    let [columns, rows] = [0, 1].map(|axis| ((high[axis] - low[axis]) / step).ceil() as usize + 3);
    let spot_of = |[column, row]: Node| low + Vec2::new(column as f32 - 1.0, row as f32 - 1.0) * step;
    let is_within = |[column, row]: Node| (1..columns - 1).contains(&column) && (1..rows - 1).contains(&row);
    let nodes = (0..columns * rows).into_par_iter().map(|index| [index % columns, index / columns]);
    let mut labels: Vec<Option<L>> = nodes.map(|node| is_within(node).then(|| label_at(spot_of(node)))?).collect();
    absorb_specks(&mut labels, columns, (least_area / (step * step)) as usize);
    let label_of = |[column, row]: Node| labels[row * columns + column];

    // From the lower node, so that the cells on both sides find the very same spot.
    let crossing = |ends: [Node; 2]| {
        let [mut same, mut other] = ends.map(spot_of);
        for _ in 0..HALVINGS {
            let middle = (same + other) / 2.0;
            match label_at(middle) {
                label if label == label_of(ends[0]) => same = middle,
                label if label == label_of(ends[1]) => other = middle,
                // A third label, such as that of a speck that is gone.
                _ => break,
            }
        }
        (same + other) / 2.0
    };
    let in_cell = |index: usize| {
        let [column, row] = [index % (columns - 1), index / (columns - 1)];
        let corners = [[column, row], [column + 1, row], [column + 1, row + 1], [column, row + 1]];
        let sides = (0..4).map(|k| [corners[k], corners[(k + 1) % 4]]).filter(|&[a, b]| label_of(a) != label_of(b));
        let crossings: Vec<Crossing<L>> = sides
            .map(|[a, b]| {
                let ends = [a.min(b), a.max(b)];
                Crossing { key: key_of(ends), spot: crossing(ends), next_label: label_of(b) }
            })
            .collect();
        borders(index, &crossings)
    };
    let pieces: Vec<(L, Segment<Vec2>)> =
        (0..(columns - 1) * (rows - 1)).into_par_iter().flat_map_iter(in_cell).collect();
    let mut by_label: BTreeMap<L, Vec<Segment<Vec2>>> = BTreeMap::new();
    pieces.into_iter().for_each(|(label, segment)| by_label.entry(label).or_default().push(segment));
    let region = |segments: Vec<Segment<Vec2>>| Region {
        loops: chain(&segments).into_iter().map(|curve| curve.points).collect(),
    };
    by_label.into_iter().map(|(label, segments)| (label, region(segments))).collect()
}

/// Gives each connected group of fewer than `least` nodes the label that is commonest beside it.
fn absorb_specks<L: Copy + Ord>(labels: &mut [Option<L>], columns: usize, least: usize) {
    let mut is_seen = vec![false; labels.len()];
    for start in 0..labels.len() {
        // Nodes on the lattice's edge have no label, so those that do have four neighbours.
        if labels[start].is_none() || std::mem::replace(&mut is_seen[start], true) {
            continue;
        }
        let (mut group, mut beside) = (vec![start], BTreeMap::<L, usize>::new());
        let mut done = 0;
        while let Some(&node) = group.get(done) {
            done += 1;
            for next in [node - 1, node + 1, node - columns, node + columns] {
                match labels[next] {
                    label if label == labels[start] => {
                        group.extend((!std::mem::replace(&mut is_seen[next], true)).then_some(next))
                    }
                    Some(label) if done < least => *beside.entry(label).or_default() += 1,
                    _ => {}
                }
            }
        }
        if group.len() < least {
            let commonest = beside.into_iter().max_by_key(|&(_, count)| count).map(|(label, _)| label);
            group.into_iter().for_each(|node| labels[node] = commonest);
        }
    }
}

/// Where the label changes on the way round a cell.
struct Crossing<L> {
    key: u64,
    spot: Vec2,
    next_label: Option<L>,
}

/// Where more than two borders enter a cell, they meet in their middle.
fn borders<L: Copy>(cell: usize, crossings: &[Crossing<L>]) -> Vec<(L, Segment<Vec2>)> {
    let mut segments = Vec::new();
    for (number, from) in crossings.iter().enumerate() {
        let (Some(label), to) = (from.next_label, &crossings[(number + 1) % crossings.len()]) else { continue };
        if crossings.len() == 2 {
            segments.push((label, Segment { keys: [from.key, to.key], points: [from.spot, to.spot] }));
        } else {
            let hub = crossings.iter().map(|crossing| crossing.spot).sum::<Vec2>() / crossings.len() as f32;
            let hub_key = key_of((cell, from.key));
            segments
                .extend([from, to].map(|end| (label, Segment { keys: [end.key, hub_key], points: [end.spot, hub] })));
        }
    }
    segments
}

impl Region {
    /// Level lines that cover it, `spacing` apart.
    pub fn scanlines(&self, spacing: f32) -> Vec<[Vec2; 2]> {
        let mut rows: BTreeMap<i32, Vec<f32>> = BTreeMap::new();
        for pair in self.loops.iter().flat_map(|spots| spots.windows(2)) {
            let [a, b] = [pair[0], pair[1]];
            let [first, end] = [a.y.min(b.y), a.y.max(b.y)].map(|y| (y / spacing).ceil() as i32);
            for row in first..end {
                rows.entry(row).or_default().push(a.x + (b.x - a.x) * (row as f32 * spacing - a.y) / (b.y - a.y));
            }
        }
        let mut lines = Vec::new();
        for (row, mut places) in rows {
            places.sort_by(f32::total_cmp);
            lines.extend(places.as_chunks::<2>().0.iter().map(|ends| ends.map(|x| Vec2::new(x, row as f32 * spacing))));
        }
        lines
    }
}
