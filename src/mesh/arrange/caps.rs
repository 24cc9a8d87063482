//! Closes the cut through one solid: joins its edges into rings, finds which are holes, and triangulates the rest.

use std::collections::BTreeSet;

use earcut::Earcut;
use nalgebra::Vector2;
use rustc_hash::FxHashMap;

use super::patchwork::{Face, Patchwork};
use crate::geometry::Vector;
use crate::mesh::analysis::curve::{Segment, chain};
use crate::mesh::build::mend_skipped_corners;

/// A side of a face that lies in the plane.
pub struct Edge {
    pub ends: [u32; 2],
    pub face: Face,
    /// Of the surface there.
    pub colour: Vector,
}

type Flat = Vector2<f64>;

struct Ring {
    positions: Vec<u32>,
    /// Anticlockwise, seen from outside the cap.
    places: Vec<Flat>,
    area: f64,
    bounds: [Flat; 2],
}

/// `normal` is along an axis. The winding of a cracked solid cannot be trusted, so a hole is told by what it is within.
pub fn close(patchwork: &mut Patchwork, edges: &[Edge], normal: Vector) -> Vec<Face> {
    let axis = normal.iamax();
    let flatten = |position: u32| {
        let point = patchwork.at(position);
        Flat::new(point[(axis + 1) % 3].into(), (point[(axis + 2) % 3] * normal[axis]).into())
    };
    // An edge that comes twice lies between two faces that stay, as where a sliver is in the plane.
    let mut once = BTreeSet::new();
    for ends in edges.iter().map(|edge| [edge.ends[0].min(edge.ends[1]), edge.ends[0].max(edge.ends[1])]) {
        if !once.remove(&ends) {
            once.insert(ends);
        }
    }
    let segments: Vec<_> = once.into_iter().map(|points| Segment { keys: points.map(u64::from), points }).collect();
    let chains = chain(&segments).into_iter().map(|curve| curve.points).collect();
    let mut rings: Vec<Ring> =
        joined(chains, flatten).into_iter().filter_map(|ring| Ring::new(ring, flatten)).collect();
    rings.sort_by(|a, b| b.area.total_cmp(&a.area));
    let mut holes: Vec<Option<Vec<usize>>> = Vec::with_capacity(rings.len());
    for (index, ring) in rings.iter().enumerate() {
        let around = rings[..index].iter().rposition(|larger| larger.holds(ring));
        match around.and_then(|around| holes[around].as_mut()) {
            Some(of_the_outer) => {
                of_the_outer.push(index);
                holes.push(None);
            }
            None => holes.push(Some(Vec::new())),
        }
    }

    let edge_at: FxHashMap<u32, &Edge> = edges.iter().flat_map(|edge| edge.ends.map(|end| (end, edge))).collect();
    let mut faces = Vec::new();
    for (outer, holes) in rings.iter().zip(holes).filter_map(|(ring, holes)| Some((ring, holes?))) {
        let like = most_typical(outer.positions.iter().map(|position| edge_at[position]).collect(), patchwork);
        let vertex = patchwork.add_vertex(like.shaded[0], normal);
        let triangles = triangulate(outer, holes.iter().map(|&hole| &rings[hole]));
        faces.extend(triangles.into_iter().map(|corners| Face { corners, shaded: [vertex; 3], back: None, ..like }));
    }
    faces
}

/// The same edges at another level of an axis.
pub fn projected(patchwork: &mut Patchwork, edges: &[Edge], axis: usize, level: f32) -> Vec<Edge> {
    let mut moved = FxHashMap::default();
    let mut project = |end: u32| *moved.entry(end).or_insert_with(|| patchwork.add_projected(end, axis, level));
    edges.iter().map(|edge| Edge { ends: edge.ends.map(&mut project), ..*edge }).collect()
}

/// The face whose colour is nearest to that of the whole ring, which is what the cap will have.
fn most_typical(ring: Vec<&Edge>, patchwork: &Patchwork) -> Face {
    let length = |edge: &&Edge| (patchwork.at(edge.ends[0]) - patchwork.at(edge.ends[1])).norm();
    let mean =
        ring.iter().map(|edge| edge.colour * length(edge)).sum::<Vector>() / ring.iter().map(length).sum::<f32>();
    let oddness = |edge: &Edge| (edge.colour - mean).norm();
    ring.iter().min_by(|a, b| oddness(a).total_cmp(&oddness(b))).unwrap_or(&ring[0]).face
}

/// Joins the ends of chains across cracks, the nearest first. A chain that stays wide open is dropped.
fn joined(chains: Vec<Vec<u32>>, flatten: impl Fn(u32) -> Flat) -> Vec<Vec<u32>> {
    /// In radii.
    const WIDEST_CRACK: f64 = 0.01;
    /// Each end is tried against so many that follow it along one axis.
    const MOST_TRIED: usize = 64;
    /// Of a ring's length.
    const WIDEST_LAST_GAP: f64 = 0.12;
    let (mut rings, open): (Vec<_>, Vec<_>) = chains.into_iter().partition(|chain| chain.first() == chain.last());
    // End `2c + k` is end k of chain c.
    let place_of = |end: usize| flatten(open[end / 2][if end.is_multiple_of(2) { 0 } else { open[end / 2].len() - 1 }]);
    let mut ends: Vec<usize> = (0..2 * open.len()).collect();
    let slant = |end: usize| place_of(end).dot(&Flat::new(0.8, 0.6));
    ends.sort_by(|&a, &b| slant(a).total_cmp(&slant(b)));
    let gap = |[a, b]: [usize; 2]| (place_of(a) - place_of(b)).norm();
    let mut pairs: Vec<[usize; 2]> = (0..ends.len())
        .flat_map(|first| {
            ends[first + 1..].iter().take(MOST_TRIED).map(|&other| [ends[first], other]).collect::<Vec<_>>()
        })
        .filter(|&pair| gap(pair) < WIDEST_CRACK)
        .collect();
    pairs.sort_by(|&a, &b| gap(a).total_cmp(&gap(b)));
    let mut partners = vec![None; ends.len()];
    // An end that is left over where three chains meet, as at a wall between two cells.
    let mut is_at_a_fork = vec![false; ends.len()];
    for [a, b] in pairs {
        if partners[a].is_none() && partners[b].is_none() {
            partners[a] = Some(b);
            partners[b] = Some(a);
        } else if gap([a, b]) == 0.0 {
            is_at_a_fork[a] = true;
            is_at_a_fork[b] = true;
        }
    }
    let mut is_used = vec![false; open.len()];
    for start in (0..ends.len()).filter(|&end| partners[end].is_none()).chain(0..ends.len()) {
        let (mut ring, mut entry, mut exit) = (Vec::new(), Some(start), start);
        while let Some(end) = entry.filter(|end| !std::mem::replace(&mut is_used[end / 2], true)) {
            let chain = &open[end / 2];
            ring.extend((0..chain.len()).map(|k| chain[if end.is_multiple_of(2) { k } else { chain.len() - 1 - k }]));
            exit = end ^ 1;
            entry = partners[exit];
        }
        let length: f64 = ring.windows(2).map(|pair| (flatten(pair[0]) - flatten(pair[1])).norm()).sum();
        if entry.is_some() || is_at_a_fork[start] && is_at_a_fork[exit] || gap([start, exit]) < WIDEST_LAST_GAP * length
        {
            rings.push(ring);
        }
    }
    rings
}

impl Ring {
    fn new(mut positions: Vec<u32>, flatten: impl Fn(u32) -> Flat) -> Option<Self> {
        const LEAST_AREA: f64 = 1e-12;
        positions.dedup();
        if positions.first() == positions.last() {
            positions.pop();
        }
        let mut places: Vec<Flat> = positions.iter().map(|&position| flatten(position)).collect();
        let area = sides(&places).map(|[a, b]| a.perp(&b)).sum::<f64>() / 2.0;
        if area < 0.0 {
            positions.reverse();
            places.reverse();
        }
        let first = *places.first()?;
        let bounds = places.iter().fold([first; 2], |[low, high], place| [low.inf(place), high.sup(place)]);
        (area.abs() > LEAST_AREA).then_some(Self { positions, places, area: area.abs(), bounds })
    }

    /// By most of a few of its corners, since two rings may touch.
    fn holds(&self, other: &Self) -> bool {
        const SAMPLES: usize = 7;
        const SLACK: f64 = 1e-4;
        let is_inside = |place: &&Flat| {
            let is_crossed = |[a, b]: &[Flat; 2]| {
                (a.y > place.y) != (b.y > place.y) && ((b - a).perp(&(*place - a)) > 0.0) == (b.y > a.y)
            };
            sides(&self.places).filter(is_crossed).count() % 2 == 1
        };
        let samples = other.places.iter().step_by(other.places.len().div_ceil(SAMPLES));
        self.bounds[0].add_scalar(-SLACK) <= other.bounds[0]
            && other.bounds[1] <= self.bounds[1].add_scalar(SLACK)
            && 3 * samples.clone().filter(is_inside).count() > 2 * samples.count()
    }
}

fn sides(places: &[Flat]) -> impl Iterator<Item = [Flat; 2]> {
    (0..places.len()).map(|index| [places[index], places[(index + 1) % places.len()]])
}

fn triangulate<'a>(outer: &Ring, holes: impl Iterator<Item = &'a Ring>) -> Vec<[u32; 3]> {
    let (mut positions, mut places) = (outer.positions.clone(), outer.places.clone());
    let mut nexts: Vec<u32> = (1..places.len() as u32).chain([0]).collect();
    let mut hole_starts = Vec::new();
    for hole in holes {
        let start = places.len() as u32;
        hole_starts.push(start);
        positions.extend(hole.positions.iter().rev());
        places.extend(hole.places.iter().rev());
        nexts.extend((start + 1..places.len() as u32).chain([start]));
    }
    let mut indices: Vec<u32> = Vec::new();
    Earcut::new().earcut(places.iter().map(|place| [place.x, place.y]), &hole_starts, &mut indices);
    let turn = |ear: &[u32; 3]| {
        let [a, b, c] = ear.map(|index| places[index as usize]);
        (b - a).perp(&(c - a))
    };
    // All are wound alike, and a sliver cannot tell which way.
    if indices.as_chunks::<3>().0.iter().map(turn).sum::<f64>() < 0.0 {
        indices.as_chunks_mut::<3>().0.iter_mut().for_each(|ear| ear.swap(1, 2));
    }
    mend_skipped_corners(&mut indices, places.len(), |index| nexts[index as usize]);
    let triangles = indices.as_chunks::<3>().0.iter().map(|ear| ear.map(|index| positions[index as usize]));
    triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect()
}
