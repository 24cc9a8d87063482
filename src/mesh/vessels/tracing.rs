//! The paths through one piece of the surface.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f32::consts::TAU;

use super::lumen::Lumen;
use super::patches::Patches;
use super::spheres::SphereTree;
use super::{Station, centring, length, mean_radius};
use crate::geometry::{Point, ease};

/// Stations and the links between them, with no circle in them.
#[derive(Default)]
pub struct Skeleton {
    pub stations: Vec<Station>,
    pub links: Vec<[u32; 2]>,
    /// Each triangle of the piece, with a station near it.
    pub owners: Vec<[u32; 2]>,
    pub area: f32,
}

/// The widest ways from one patch to all the others.
struct Ways {
    previous: Vec<Option<usize>>,
    /// Of each way, as if it were a tube. The greatest leads to the end of the main vessel.
    volumes: Vec<f32>,
    /// Each patch comes after its previous one.
    order: Vec<usize>,
}

struct Tracer<'a> {
    lumen: &'a Lumen<'a>,
    patches: Patches,
    skeleton: Skeleton,
    /// For each patch that a path has covered, the nearest station.
    owners: Vec<Option<u32>>,
}

/// `None` if the piece is no tube.
pub fn trace(lumen: &Lumen, triangles: &[u32]) -> Option<Skeleton> {
    /// Three sides of two triangles.
    const FEWEST_TRIANGLES: usize = 6;
    if triangles.len() < FEWEST_TRIANGLES {
        return None;
    }
    let patches = Patches::new(lumen, triangles);
    let furthest_first = |ways: &Ways| {
        let mut tips: Vec<usize> =
            ways.order.iter().copied().filter(|&patch| patches.list[patch].ball.is_some()).collect();
        tips.sort_by(|&a, &b| ways.volumes[b].total_cmp(&ways.volumes[a]));
        tips
    };
    let radius = |patch: &usize| patches.list[*patch].station().radius;
    let widest = (0..patches.list.len()).max_by(|a, b| radius(a).total_cmp(&radius(b)))?;
    let ways = Ways::new(&patches, *furthest_first(&Ways::new(&patches, widest)).first()?);
    let tips = furthest_first(&ways);
    let mut tracer = Tracer { lumen, owners: vec![None; patches.list.len()], patches, skeleton: Skeleton::default() };
    for tip in tips {
        if tracer.owners[tip].is_none() {
            tracer.follow(tip, &ways)?;
        }
    }
    for &patch in &ways.order {
        tracer.owners[patch] = tracer.owners[patch].or_else(|| tracer.owners[ways.previous[patch]?]);
    }
    tracer.finish(triangles)
}

impl Ways {
    /// Dijkstra's method, with a step costing more the narrower it is.
    fn new(patches: &Patches, start: usize) -> Self {
        /// Of a step on the surface. Round a tube the balls hardly move.
        const SURFACE_SHARE: f32 = 0.15;
        let count = patches.list.len();
        let mut ways = Self { previous: vec![None; count], volumes: vec![0.0; count], order: Vec::new() };
        let mut costs = vec![f32::INFINITY; count];
        costs[start] = 0.0;
        // Numbers that are not negative sort as their bits do.
        let mut open = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((bits, patch))) = open.pop() {
            if bits != costs[patch].to_bits() {
                continue;
            }
            ways.order.push(patch);
            // Round a tube of long triangles, neighbours lie far apart along it, and every other one does not.
            let own = patches.list[patch].station();
            let beyond = patches.neighbours.of(patch).flat_map(|next| patches.neighbours.of(next));
            let alike = beyond.filter(|&next| patches.list[next].station().distance(&own) < 0.3 * own.radius);
            for next in patches.neighbours.of(patch).chain(alike) {
                let [from, to] = [&patches.list[patch], &patches.list[next]];
                let step = from.station().distance(&to.station()) + SURFACE_SHARE * (to.point - from.point).norm();
                let cost = costs[patch] + step / from.station().radius.min(to.station().radius).powf(1.5);
                if cost < costs[next] {
                    costs[next] = cost;
                    ways.previous[next] = Some(patch);
                    ways.volumes[next] = ways.volumes[patch] + step * to.station().radius.powi(2);
                    open.push(Reverse((cost.to_bits(), next)));
                }
            }
        }
        ways
    }
}

impl Tracer<'_> {
    /// From a tip until what is covered already. `None` if the first path shows that this is no tube.
    fn follow(&mut self, tip: usize, ways: &Ways) -> Option<()> {
        /// In its own radii: the shortest first path, and the shortest side branch beyond its parent's wall.
        const SHORTEST_TRUNK: f32 = 2.5;
        const SHORTEST_BRANCH: f32 = 1.2;
        const MOST_ONWARD: usize = 16;
        let way: Vec<usize> = std::iter::successors(Some(tip), |&patch| ways.previous[patch])
            .take_while(|&patch| self.owners[patch].is_none())
            .collect();
        let met = ways.previous[way[way.len() - 1]].and_then(|patch| self.owners[patch]);
        let mut path: Vec<Station> = way.iter().filter_map(|&patch| self.patches.list[patch].ball).collect();
        centring::drop_the_corner(&mut path);
        let reach_at = |patch: usize| {
            let [a, b, c] = self.lumen.mesh.corners(self.patches.list[patch].seed);
            (b - a).norm().max((c - a).norm()) + 2.0 * self.patches.list[patch].station().radius
        };
        let Some(met) = met.or((!self.skeleton.stations.is_empty()).then_some(0)) else {
            path.reverse();
            centring::drop_the_corner(&mut path);
            // Centring is the slow part, and a wall or a plate shows for what it is without it.
            (path.len() > 1 && centring::is_in_a_tube(self.lumen, &centring::evened(&path))).then_some(())?;
            centring::centre(self.lumen, &mut path, false);
            for end in [way[way.len() - 1], tip] {
                centring::fit_the_start(self.lumen, &mut path, reach_at(end));
                path.reverse();
            }
            (length(&path) > SHORTEST_TRUNK * mean_radius(&path) && centring::is_in_a_tube(self.lumen, &path))
                .then_some(())?;
            self.add(&path, None, &way);
            return Some(());
        };
        let parent = self.skeleton.stations[met as usize];
        let reach = path[0].distance(&path[path.len() - 1]).max(parent.gap(path[0].centre).min(length(&path)));
        if reach > SHORTEST_BRANCH * mean_radius(&path) && reach > 0.3 * parent.radius {
            // The parent's patches reach into the mouth, so the way goes on through them until a fork is in sight.
            let covered = std::iter::successors(ways.previous[way[way.len() - 1]], |&patch| ways.previous[patch]);
            let mut onward = covered.filter_map(|patch| self.patches.list[patch].ball).take(MOST_ONWARD);
            let fork = loop {
                match (self.fork_for(&path, met), onward.next()) {
                    (None, Some(ball)) => path.push(ball),
                    (fork, _) => break fork.unwrap_or(met),
                }
            };
            path.push(self.skeleton.stations[fork as usize]);
            centring::centre(self.lumen, &mut path, true);
            let outside = path.iter().take_while(|station| path[path.len() - 1].gap(station.centre) > 0.0).count();
            if outside > 2 && centring::is_in_a_tube(self.lumen, &path[..outside]) {
                centring::fit_the_start(self.lumen, &mut path, reach_at(tip));
                self.add(&path[..path.len() - 1], Some(fork), &way);
                return Some(());
            }
        }
        // A bump.
        way.into_iter().for_each(|patch| self.owners[patch] = Some(met));
        Some(())
    }

    /// The station that a path is heading for, of those near the one that it has met and with no wall in between.
    fn fork_for(&self, path: &[Station], met: u32) -> Option<u32> {
        /// In stations, each way.
        const SEARCHED: u32 = 10;
        /// Of the distance, so that a path which runs beside its parent joins it soon.
        const DETOUR: f32 = 0.2;
        let last = path[path.len() - 1];
        let before = path.iter().rfind(|station| station.distance(&last) > 2.0 * last.radius).unwrap_or(&path[0]);
        let heading = (last.centre - before.centre).try_normalize(0.0).unwrap_or_default();
        let miss = |&station: &u32| {
            let offset = self.skeleton.stations[station as usize].centre - last.centre;
            (offset - heading * offset.dot(&heading).max(0.0)).norm() + DETOUR * offset.norm()
        };
        let near = met.saturating_sub(SEARCHED)..(met + SEARCHED + 1).min(self.skeleton.stations.len() as u32);
        let is_in_sight = |&station: &u32| {
            let offset = self.skeleton.stations[station as usize].centre - last.centre;
            offset.try_normalize(0.0).is_none_or(|way| self.lumen.room(last.centre, way, offset.norm()).is_none())
        };
        near.filter(is_in_sight).min_by(|a, b| miss(a).total_cmp(&miss(b)))
    }

    /// Covers the patches round it, spreading over the surface from those that it came by.
    fn add(&mut self, path: &[Station], fork: Option<u32>, way: &[usize]) {
        /// In radii from the centre-line: a patch that is nearer belongs to it, and so does one whose ball is nearer.
        const WALL: f32 = 1.9;
        const CORE: f32 = 1.1;
        let first = self.skeleton.stations.len() as u32;
        let last = first + path.len() as u32 - 1;
        self.skeleton.stations.extend(path);
        self.skeleton
            .links
            .extend((first..last).map(|station| [station, station + 1]).chain(fork.map(|fork| [last, fork])));
        let spheres = SphereTree::new(path);
        let nearest = |point: Point| spheres.nearest(path, 0, point);
        let mut open = way.to_vec();
        way.iter().for_each(|&patch| self.owners[patch] = Some(first + nearest(self.patches.list[patch].point) as u32));
        while let Some(patch) = open.pop() {
            for next in self.patches.neighbours.of(patch) {
                let own = &self.patches.list[next];
                let covers = |&index: &usize| {
                    let station = &path[index];
                    (own.point - station.centre).norm() < WALL * station.radius
                        || own.station().distance(station) < CORE * station.radius
                };
                if self.owners[next].is_none()
                    && let Some(index) = Some(nearest(own.point)).filter(covers)
                {
                    self.owners[next] = Some(first + index as u32);
                    open.push(next);
                }
            }
        }
    }

    /// `None` unless the surface lies snugly round the centre-lines. An animal's body and legs do too, but less so,
    /// and it is closed and stout.
    fn finish(mut self, triangles: &[u32]) -> Option<Skeleton> {
        /// The mean gap between the wall and the inscribed sphere, in radii: for any shape, and what an open one and a
        /// very slender one may add.
        const WIDEST_GAP: f32 = 0.16;
        const FOR_OPENINGS: f32 = 0.14;
        const FOR_SLENDERNESS: f32 = 0.11;
        /// Its length in radii.
        const SLENDER: [f32; 2] = [30.0, 110.0];
        /// So that no stray patch counts for much.
        const MOST_COUNTED_GAP: f32 = 1.5;
        const LEAST_BORE_SHARE: f32 = 0.25;
        let (mut wall_area, mut gap, mut radius) = (0.0, 0.0, 0.0);
        for (patch, owner) in self.patches.list.iter().zip(&self.owners) {
            let station = self.skeleton.stations.get(owner.unwrap_or(0) as usize)?;
            self.skeleton.area += patch.area;
            if patch.ball.is_some() || !self.lumen.is_a_bore {
                wall_area += patch.area;
                gap += patch.area * (station.gap(patch.point) / station.radius).min(MOST_COUNTED_GAP);
                radius += patch.area * station.radius;
            }
        }
        let slenderness = wall_area / (TAU * (radius / wall_area).powi(2));
        let mut sides = triangles.iter().flat_map(|&triangle| 3 * triangle as usize..3 * triangle as usize + 3);
        let is_open = self.lumen.is_a_bore || sides.any(|side| self.lumen.mesh.adjacency.is_boundary(side));
        let allowance =
            (FOR_OPENINGS * f32::from(is_open)).max(FOR_SLENDERNESS * ease(SLENDER[0], SLENDER[1], slenderness));
        let is_a_tube = gap < (WIDEST_GAP + allowance) * wall_area && wall_area > LEAST_BORE_SHARE * self.skeleton.area;
        let owner = |(&triangle, &patch): (&u32, &u32)| [triangle, self.owners[patch as usize].unwrap_or(0)];
        self.skeleton.owners = triangles.iter().zip(&self.patches.of_triangle).map(owner).collect();
        is_a_tube.then_some(self.skeleton)
    }
}
