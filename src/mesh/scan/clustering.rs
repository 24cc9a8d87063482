//! Vertex clustering (Rossignac and Borrel 1993): the vertices in each cell of a grid become one.
//!
//! Only those that are joined within the cell are merged, so the two walls of a thin shell stay apart.

use nalgebra::{Vector2, Vector3};
use rayon::prelude::*;

use super::survey::{Facing, Survey};
use crate::asset::{Corner, Face, Soup, Stretch};
use crate::geometry::{Point, Triangle, Vector};
use crate::mesh::disjoint::{Labels, SharedSets};

/// The mean of a cluster's unit normals is shorter than this at a sharp edge, a tip, or round a thin tube.
const LEAST_AGREEMENT: f32 = 0.8;
/// How many of the finer cells make the side of one. They are then about a pixel wide.
const FINER: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Clustering {
    /// In radii.
    pub cell: f32,
    /// A cluster whose normals disagree is left as it was, or if those are most of the copy, is clustered more finely.
    pub keeps_features: bool,
}

/// Sums over the soup's positions in it, each counted once for every corner there.
#[derive(Clone, Copy, Default)]
struct Cluster {
    facing: Facing,
    place: Vector3<f64>,
    colour: nalgebra::Vector4<f32>,
}

impl Cluster {
    fn is_smooth(&self) -> bool {
        self.facing.sum.norm() >= LEAST_AGREEMENT * self.facing.count
    }
}

impl Clustering {
    pub fn simplify(self, soup: &Soup, survey: &Survey) -> Soup {
        let mut labels = self.join_within_cells(soup, survey, |_| false);
        let mut clusters = sum_up(soup, survey, &labels);
        if self.keeps_features {
            let is_smooth: Vec<bool> = clusters.iter().map(Cluster::is_smooth).collect();
            let is_feature = |position: usize| !is_smooth[labels.of[position] as usize];
            // In a heap of small things every cell has a feature, and nothing would be saved.
            labels = match (0..labels.of.len()).filter(|&position| is_feature(position)).count() > 2 * labels.count {
                true => self.join_within_cells(soup, survey, is_feature),
                false => without_features(labels, &is_smooth, survey),
            };
            clusters = sum_up(soup, survey, &labels);
        }

        let mut copy = Soup { origin: soup.origin, groups: soup.groups.clone(), ..Soup::default() };
        for cluster in &clusters {
            let count = cluster.facing.count.max(1.0);
            copy.positions.push(Point::from((cluster.place / f64::from(count)).cast()));
            // The original's normals keep the shading as it was. Where they disagree, the clean-up finds the crease.
            copy.normals.push(if cluster.is_smooth() { cluster.facing.sum } else { Vector::zeros() });
            if !soup.colours.is_empty() {
                copy.colours.push((cluster.colour / count).map(|channel| channel.round() as u8).into());
            }
        }
        let mut wedges = Wedges::new(clusters.len(), self.cell * survey.uv_per_radius);
        for Kept { face, triangle, corners } in without_fins(kept_triangles(soup, &labels)) {
            let corners = [0, 1, 2].map(|k| {
                let uv = soup
                    .uvs
                    .get(corners[k].uv as usize)
                    .map_or(Corner::ABSENT, |&uv| wedges.add(triangle[k], uv.into()));
                let given = soup.normals.get(corners[k].normal as usize);
                let own = given.filter(|_| !clusters[triangle[k] as usize].is_smooth());
                copy.normals.extend(own);
                let normal = if own.is_some() { copy.normals.len() as u32 - 1 } else { triangle[k] };
                Corner { position: triangle[k], uv, normal }
            });
            copy.push_face(corners, face);
        }
        copy.uvs = wedges.list.iter().map(|wedge| (wedge.sum / wedge.count).into()).collect();
        copy
    }

    fn join_within_cells(self, soup: &Soup, survey: &Survey, is_finer: impl Fn(usize) -> bool + Sync) -> Labels {
        let space = survey.space.without(soup.origin);
        let (centre, scale) = (space.centre, 1.0 / (space.radius * f64::from(self.cell)));
        // Ten bits for each axis. Only the two ends of an edge are compared, and those are seldom 1024 cells apart.
        let cell_of = |(index, point): (usize, &Point)| {
            let (scale, flag) = if is_finer(index) { (FINER * scale, 1 << 30) } else { (scale, 0) };
            let along = |axis: usize| ((f64::from(point[axis]) - centre[axis]) * scale + 1e6) as u32 & 0x3ff;
            flag | along(0) << 20 | along(1) << 10 | along(2)
        };
        let cells: Vec<u32> = soup.positions.par_iter().enumerate().map(cell_of).collect();
        let furthest = 2.0 / scale as f32;
        let sets = SharedSets::new(cells.len());
        survey.twins.iter().for_each(|&[a, b]| sets.join(a, b));
        let may_wrap = self.cell < 2.0 / 1023.0 || cells.iter().any(|cell| cell >> 30 == 1);
        let join_corners = |_: &Face, [a, b, c]: [Corner; 3]| {
            let join = |a: usize, b: usize| {
                let is_near =
                    cells[a] == cells[b] && (!may_wrap || (soup.positions[a] - soup.positions[b]).amax() < furthest);
                is_near.then(|| sets.join(a as u32, b as u32)).is_some()
            };
            let (a, b, c) = (a.position as usize, b.position as usize, c.position as usize);
            if !join(a, b) & !join(b, c) {
                join(c, a);
            }
        };
        soup.stretches().par_iter().for_each(|stretch| stretch.for_each_triangle(join_corners));
        sets.into_labels()
    }
}

fn sum_up(soup: &Soup, survey: &Survey, labels: &Labels) -> Vec<Cluster> {
    let mut clusters = vec![Cluster::default(); labels.count];
    for (index, (&label, facing)) in labels.of.iter().zip(&survey.facings).enumerate() {
        let cluster = &mut clusters[label as usize];
        cluster.facing.sum += facing.sum;
        cluster.facing.count += facing.count;
        cluster.place += soup.positions[index].coords.cast() * f64::from(facing.count);
        if let Some(&colour) = soup.colours.get(index) {
            cluster.colour += nalgebra::Vector4::from(colour).cast() * facing.count;
        }
    }
    clusters
}

/// Each place in a cluster that is not smooth gets a label of its own.
fn without_features(mut labels: Labels, is_smooth: &[bool], survey: &Survey) -> Labels {
    for label in labels.of.iter_mut().filter(|label| !is_smooth[**label as usize]) {
        *label = labels.count as u32;
        labels.count += 1;
    }
    // They are in order along each run of equal places.
    survey.twins.iter().for_each(|&[a, b]| labels.of[b as usize] = labels.of[a as usize]);
    labels
}

/// A triangle whose corners are in three clusters.
#[derive(Clone, Copy)]
struct Kept {
    face: Face,
    /// Of clusters.
    triangle: Triangle,
    corners: [Corner; 3],
}

/// For each stretch.
fn kept_triangles(soup: &Soup, labels: &Labels) -> Vec<Vec<Kept>> {
    let of_stretch = |stretch: &Stretch| {
        let mut kept = Vec::new();
        stretch.for_each_triangle(|&face, corners| {
            let label = |k: usize| labels.of[corners[k].position as usize];
            let (a, b, c) = (label(0), label(1), label(2));
            if a != b && b != c && c != a {
                kept.push(Kept { face, triangle: [a, b, c], corners });
            }
        });
        kept.shrink_to_fit();
        kept
    };
    soup.stretches().par_iter().map(of_stretch).collect()
}

/// Merging may fold two triangles flat against each other. Such a fin would be drawn as a stray line.
fn without_fins(kept: Vec<Vec<Kept>>) -> impl Iterator<Item = Kept> {
    /// With more than one in so many, the file itself has its faces doubled.
    const RARE: usize = 10;
    let key = |(index, kept): (usize, &Kept)| {
        let mut clusters = kept.triangle;
        clusters.sort_unstable();
        (clusters, index as u32)
    };
    let mut keys: Vec<(Triangle, u32)> = Vec::with_capacity(kept.iter().map(Vec::len).sum());
    keys.extend(kept.iter().flatten().enumerate().map(key));
    keys.par_sort_unstable();
    let fins: Vec<u32> =
        keys.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 2).flatten().map(|&(_, index)| index).collect();
    let mut is_a_fin = vec![false; keys.len()];
    fins.iter().filter(|_| RARE * fins.len() < keys.len()).for_each(|&index| is_a_fin[index as usize] = true);
    kept.into_iter().flatten().zip(is_a_fin).filter_map(|(kept, is_a_fin)| (!is_a_fin).then_some(kept))
}

/// The mean UVs of each cluster: one for each side of any seam through it.
struct Wedges {
    list: Vec<Wedge>,
    /// For each cluster.
    latest: Vec<Option<u32>>,
    reach: f32,
}

struct Wedge {
    sum: Vector2<f32>,
    count: f32,
    /// Of the same cluster.
    earlier: Option<u32>,
}

impl Wedges {
    fn new(cluster_count: usize, uv_per_cell: f32) -> Self {
        /// In cells. It allows for a chart that is stretched.
        const REACH: f32 = 4.0;
        Self { list: Vec::new(), latest: vec![None; cluster_count], reach: REACH * uv_per_cell }
    }

    /// Returns an index into the list.
    fn add(&mut self, cluster: u32, uv: Vector2<f32>) -> u32 {
        /// Bounds the search at the hub of a huge fan.
        const MOST_SEAMS: usize = 16;
        let latest = &mut self.latest[cluster as usize];
        let is_near = |wedge: &Wedge| (wedge.sum / wedge.count - uv).norm() <= self.reach;
        let known = std::iter::successors(*latest, |&index| self.list[index as usize].earlier);
        let near = known.take(MOST_SEAMS).find(|&index| is_near(&self.list[index as usize]));
        let index = near.unwrap_or_else(|| {
            let earlier = latest.replace(self.list.len() as u32);
            self.list.push(Wedge { sum: Vector2::zeros(), count: 0.0, earlier });
            self.list.len() as u32 - 1
        });
        let wedge = &mut self.list[index as usize];
        wedge.sum += uv;
        wedge.count += 1.0;
        index
    }
}
