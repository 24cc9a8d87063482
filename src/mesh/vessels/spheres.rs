//! Finds the nearest of a line's stations, by a tree of spheres round stretches of it.

use std::ops::Range;

use super::Station;
use crate::geometry::{Point, Vector};

#[derive(Debug, Default)]
pub struct SphereTree {
    /// Of the whole line at 1, and of the halves of stretch n at 2n and 2n + 1. Each holds its stations' spheres.
    bounds: Vec<Station>,
}

/// A stretch this short is not halved.
const LEAF: usize = 8;

fn halves(stretch: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = stretch.start.midpoint(stretch.end);
    (stretch.len() > LEAF).then_some([stretch.start..middle, middle..stretch.end])
}

impl SphereTree {
    /// There is at least one station.
    pub fn new(stations: &[Station]) -> Self {
        let mut bounds = vec![stations[0]; 2 * stations.len().div_ceil(LEAF).next_power_of_two()];
        let mut open = vec![(1, 0..stations.len())];
        while let Some((node, stretch)) = open.pop() {
            let own = &stations[stretch.clone()];
            let centre =
                Point::from(own.iter().map(|station| station.centre.coords).sum::<Vector>() / own.len() as f32);
            let radius =
                own.iter().map(|station| (station.centre - centre).norm() + station.radius).fold(0.0, f32::max);
            bounds[node] = Station { centre, radius };
            open.extend(
                halves(&stretch).into_iter().flat_map(|halves| [2 * node, 2 * node + 1].into_iter().zip(halves)),
            );
        }
        Self { bounds }
    }

    /// The one whose sphere's surface is nearest, from `first` on. `stations` are those that it was made from.
    pub fn nearest(&self, stations: &[Station], first: usize, point: Point) -> usize {
        let (mut best, mut least) = (first, f32::MAX);
        let mut open = vec![(1, 0..stations.len())];
        while let Some((node, stretch)) = open.pop() {
            match halves(&stretch) {
                _ if stretch.end <= first || self.bounds[node].gap(point) > least => {}
                Some([low, high]) if self.bounds[2 * node].gap(point) < self.bounds[2 * node + 1].gap(point) => {
                    open.extend([(2 * node + 1, high), (2 * node, low)]);
                }
                Some([low, high]) => open.extend([(2 * node, low), (2 * node + 1, high)]),
                None => {
                    for (index, station) in stations[..stretch.end].iter().enumerate().skip(stretch.start.max(first)) {
                        let gap = station.gap(point);
                        (best, least) = if gap < least { (index, gap) } else { (best, least) };
                    }
                }
            }
        }
        best
    }
}
