//! The diameter of a bore, shaft, cone, ball or vessel at a point.
//!
//! Round an axis of revolution the normals all make one angle with that axis. So a slice through the point gives
//! normals, the direction in which they vary least is a better axis, and that gives a better slice. This is tried from
//! several starts, each reaching further as it settles. A result counts only if its slice is a circle. The narrowest
//! slice would be no guide: on a cone or a ball it is not the one round the axis.

use std::f32::consts::{PI, TAU};

use nalgebra::{Matrix3, SMatrix, SVector, Vector2, Vector3};
use rayon::prelude::*;

use super::Mesh;
use crate::geometry::{Point, Vector, tangents};

/// Between two facets, and so also the most that one facet may span. A hexagon is not round, and an octagon may be.
const SHARPEST_BEND: f32 = 50.0 * PI / 180.0;
/// How far a surface strays from its circle, in radii: if it was drawn as one, and if it is a scan or a vessel.
const EXACT: f32 = 2e-3;
const ROUGH: f32 = 0.04;

#[derive(Clone, Copy, Debug)]
pub struct Circle {
    pub centre: Point,
    /// Unit.
    pub axis: Vector,
    pub radius: f32,
    /// The mesh's vertices lie on it, so its fourth figure means something.
    pub is_exact: bool,
    /// How much of it the surface has, in turns.
    pub cover: f32,
}

impl Circle {
    pub fn at(&self, turn: f32) -> Point {
        let ([east, north], (sin, cos)) = (tangents(self.axis), (TAU * turn).sin_cos());
        self.centre + (east * cos + north * sin) * self.radius
    }
}

/// Where a plane cuts the smooth surface round a point, in order.
struct Slice {
    /// Of each triangle that it crosses.
    pieces: Vec<Piece>,
    /// The piece that has the point.
    first: usize,
    is_closed: bool,
}

struct Piece {
    triangle: usize,
    normal: Vector,
    ends: [Point; 2],
}

impl Mesh {
    /// Through a point of a triangle. `None` unless the surface is clearly round there.
    pub fn circle_through(&self, triangle: usize, point: Point) -> Option<Circle> {
        const STARTS: usize = 12;
        /// Keeps the plane off the triangle's own corners.
        const INSET: f32 = 1e-3;
        let (point, normal) = (point.lerp(&self.centroid(triangle), INSET), self.face_normal(triangle)?);
        let ([east, north], [a, b, c]) = (tangents(normal), self.corners(triangle));
        let ways = (0..STARTS)
            .map(|step| (PI * step as f32 / STARTS as f32).sin_cos())
            .map(|(sin, cos)| east * cos + north * sin);
        // On a narrow chamfer, only one of the triangle's own sides leads round.
        let across = [b - a, c - b, a - c].into_iter().filter_map(|side| side.cross(&normal).try_normalize(0.0));
        let starts: Vec<Vector> = ways.chain(across).collect();
        let circle = |&start: &Vector| self.circle_about(self.axis_near(triangle, start)?, triangle, point);
        self.ball(triangle, point).or_else(|| {
            // A ring is likelier to be meant than an arc, and a tube than the bend that it takes.
            let circles: Vec<Circle> = starts.par_iter().filter_map(circle).collect();
            let most = circles.iter().map(|circle| circle.cover).fold(0.0, f32::max);
            let fullest = circles.into_iter().filter(|circle| circle.cover > 0.8 * most);
            fullest.min_by(|a, b| (!a.is_exact).cmp(&!b.is_exact).then(a.radius.total_cmp(&b.radius)))
        })
    }

    /// It goes each way until the normal has turned by `reach`, or an edge is sharper than `sharpest`.
    fn slice(&self, start: usize, through: Point, axis: Vector, reach: f32, sharpest: f32) -> Option<Slice> {
        let height = |position: usize| (self.positions[position] - through).dot(&axis);
        let crossed = |triangle: usize| {
            (3 * triangle..3 * triangle + 3).filter(move |&side| {
                let [a, b] = self.ends(side).map(height);
                (a > 0.0) != (b > 0.0)
            })
        };
        let crossing = |side: usize| {
            let [a, b] = self.ends(side);
            self.positions[a].lerp(&self.positions[b], height(a) / (height(a) - height(b)))
        };
        let (own, mut exits) = (self.face_normal(start)?, crossed(start));
        let exits = [exits.next()?, exits.next()?];
        let (least_cosine, smooth_cosine) = (reach.cos(), sharpest.cos());
        let walk = |mut exit: usize| {
            let (mut pieces, mut normal) = (Vec::new(), own);
            while let Some(entry) = self.adjacency.twin(exit).filter(|_| reach >= PI || normal.dot(&own) > least_cosine)
            {
                let (triangle, next) = (entry / 3, self.face_normal(entry / 3).unwrap_or(normal));
                let onward =
                    crossed(triangle).find(|&side| side != entry).filter(|_| next.dot(&normal) > smooth_cosine);
                let Some(onward) = onward else { break };
                if triangle == start {
                    return (pieces, true);
                }
                pieces.push(Piece { triangle, normal: next, ends: [crossing(entry), crossing(onward)] });
                (exit, normal) = (onward, next);
            }
            (pieces, false)
        };
        let (ahead, is_closed) = walk(exits[1]);
        let behind = if is_closed { Vec::new() } else { walk(exits[0]).0 };
        let first = behind.len();
        let behind = behind.into_iter().rev().map(|piece| Piece { ends: [piece.ends[1], piece.ends[0]], ..piece });
        let own = Piece { triangle: start, normal: own, ends: exits.map(crossing) };
        Some(Slice { pieces: behind.chain([own]).chain(ahead).collect(), first, is_closed })
    }

    /// `None` if the slices do not settle on one.
    fn axis_near(&self, triangle: usize, mut axis: Vector) -> Option<Vector> {
        /// How far the normal turns each way in each round, in degrees.
        const REACHES: [f32; 8] = [12.0, 30.0, 70.0, 180.0, 180.0, 180.0, 180.0, 180.0];
        /// The sine of the last change. The slices of a rough surface never quite agree.
        const SETTLED: f32 = 0.06;
        /// The sine of a change that ends the search.
        const STILL: f32 = 1e-5;
        let mut change = 1.0;
        for reach in REACHES {
            let slice = self.slice(triangle, self.centroid(triangle), axis, reach.to_radians(), SHARPEST_BEND)?;
            let better = slice.axis().unwrap_or(axis);
            (change, axis) = (better.cross(&axis).norm(), better);
            if reach == 180.0 && change < STILL {
                break;
            }
        }
        (change < SETTLED).then_some(axis)
    }

    fn circle_about(&self, axis: Vector, triangle: usize, point: Point) -> Option<Circle> {
        /// The cosine of the normal to the axis. A flatter cone is a face, or the top of a dome.
        const FLATTEST: f32 = 0.95;
        const FEWEST_CORNERS: usize = 5;
        /// In turns: for an arc that is exact, and for any other.
        const LEAST_COVERS: [f32; 2] = [0.22, 0.75];
        let slice = self.slice(triangle, point, axis, PI, SHARPEST_BEND)?;
        let [east, north] = tangents(axis);
        let flat = |place: Point| Vector2::new((place - point).dot(&east), (place - point).dot(&north));
        let (facets, own) = slice.facets();
        let corners: Vec<Vector2<f32>> = facets.iter().flat_map(|facet| facet.map(flat)).collect();
        if facets.len() + usize::from(!slice.is_closed) < FEWEST_CORNERS
            || slice.pieces[slice.first].normal.dot(&axis).abs() > FLATTEST
        {
            return None;
        }
        let (centre, mut radius, mut roughness) = fit_sphere(&corners)?;
        let span = |[from, to]: &[Point; 2]| (flat(*from) - centre).angle(&(flat(*to) - centre));
        let mut spans: Vec<f32> = facets.iter().map(span).filter(|&span| span < SHARPEST_BEND).collect();
        spans.sort_by(f32::total_cmp);
        let cover = spans.iter().sum::<f32>() / TAU;
        // A flat on a shaft has its ends on the circle too. Its middle lies deeper than those of the other facets.
        let depth = |span: f32| 1.0 - (span / 2.0).cos();
        let is_a_flat = depth(span(&facets[own])) > depth(2.0 * spans.get(spans.len() * 3 / 4)?).max(ROUGH / 2.0);
        let is_a_flat = is_a_flat || span(&facets[own]) >= SHARPEST_BEND;

        // A slice crosses slanting edges a little within the true surface, which only the vertices are on.
        let vertices = slice.pieces.iter().flat_map(|piece| self.corners(piece.triangle));
        let profile: Vec<[f32; 2]> =
            vertices.map(|vertex| [(vertex - point).dot(&axis), (flat(vertex) - centre).norm()]).collect();
        if let Some((at_the_point, miss)) = fit_line(&profile).filter(|(_, miss)| miss / radius < roughness) {
            (radius, roughness) = (at_the_point, miss / radius);
        }
        let is_exact = roughness < EXACT;
        // The corners of a chamfered square lie on a circle too, and so an arc must be all that there is.
        let least_cover = LEAST_COVERS[usize::from(!is_exact)].max(if spans.len() < facets.len() { 0.5 } else { 0.0 });
        let centre = point + east * centre.x + north * centre.y;
        (roughness < ROUGH && cover > least_cover && !is_a_flat).then_some(Circle {
            centre,
            axis,
            radius,
            is_exact,
            cover,
        })
    }

    /// A great circle, if the surface is part of a sphere. That has no one axis.
    fn ball(&self, triangle: usize, point: Point) -> Option<Circle> {
        const REACH: f32 = 35.0 * PI / 180.0;
        /// The rims of a chamfered rod lie on a sphere too.
        const SHARPEST: f32 = 40.0 * PI / 180.0;
        const FEWEST_FACETS: usize = 3;
        /// Of a facet within the sphere, in radii.
        const DEEPEST: f32 = 0.08;
        let [east, north] = tangents(self.face_normal(triangle)?);
        let (mut vertices, mut normals) = (Vec::new(), Vec::new());
        for axis in [east, north, (east + north).normalize(), (east - north).normalize()] {
            let slice = self.slice(triangle, point, axis, REACH, SHARPEST)?;
            let turn = slice.pieces[0].normal.angle(&slice.pieces[slice.pieces.len() - 1].normal);
            (turn > REACH && slice.facets().0.len() >= FEWEST_FACETS).then_some(())?;
            vertices.extend(
                slice.pieces.iter().flat_map(|piece| self.corners(piece.triangle)).map(|vertex| vertex - point),
            );
            normals.extend(slice.pieces.iter().map(|piece| (piece.ends[0] - point, piece.normal)));
        }
        let (centre, radius, roughness) = fit_sphere(&vertices)?;
        let lies_on_it =
            |(place, normal): &(Vector, Vector)| (place - centre).dot(normal).abs() > (1.0 - DEEPEST) * radius;
        let axis = east.cross(&centre).try_normalize(0.0)?;
        (roughness < EXACT && normals.iter().all(lies_on_it)).then_some(Circle {
            centre: point + centre,
            axis,
            radius,
            is_exact: true,
            cover: 1.0,
        })
    }
}

impl Slice {
    /// The direction in which its normals vary least. `None` if they are too few to tell.
    fn axis(&self) -> Option<Vector> {
        const LEAST_SPREAD: f64 = 1e-9;
        let weighted = || {
            self.pieces
                .iter()
                .map(|piece| (f64::from((piece.ends[1] - piece.ends[0]).norm()), piece.normal.cast::<f64>()))
        };
        let length: f64 = weighted().map(|(weight, _)| weight).sum();
        let mean = weighted().map(|(weight, normal)| normal * weight).sum::<Vector3<f64>>() / length;
        let spread: Matrix3<f64> =
            weighted().map(|(weight, normal)| (normal - mean) * (normal - mean).transpose() * weight).sum();
        let eigen = (spread / length).try_symmetric_eigen(f64::EPSILON, 100)?;
        let values = eigen.eigenvalues;
        let middle = values.sum() - values.min() - values.max();
        (middle > LEAST_SPREAD).then(|| eigen.eigenvectors.column(values.imin()).into_owned().cast())
    }

    /// The ends of each flat stretch, and the number of the one that has the point. A faceted cylinder has only these
    /// on its true circle.
    fn facets(&self) -> (Vec<[Point; 2]>, usize) {
        const FLAT_SINE: f32 = 1e-3;
        let is_flat = |a: &Piece, b: &Piece| a.normal.cross(&b.normal).norm() < FLAT_SINE;
        let (mut facets, mut own, mut count) = (Vec::new(), 0, 0);
        for run in self.pieces.chunk_by(is_flat) {
            own = if count <= self.first { facets.len() } else { own };
            count += run.len();
            facets.push([run[0].ends[0], run[run.len() - 1].ends[1]]);
        }
        // A ring begins within a facet.
        if self.is_closed && facets.len() > 1 && is_flat(&self.pieces[0], &self.pieces[self.pieces.len() - 1]) {
            facets[0][0] = facets.remove(facets.len() - 1)[0];
        }
        (facets, own)
    }
}

/// Of a circle or a sphere, by least squares (Kåsa 1976): its centre, its radius, and the root mean square of the
/// misses over that radius.
fn fit_sphere<const N: usize>(places: &[SVector<f32, N>]) -> Option<(SVector<f32, N>, f32, f32)> {
    let (count, wide) = (places.len() as f64, || places.iter().map(|place| place.cast::<f64>()));
    let mean = wide().sum::<SVector<f64, N>>() / count;
    let spread: SMatrix<f64, N, N> = wide().map(|place| (place - mean) * (place - mean).transpose()).sum();
    let pull: SVector<f64, N> = wide().map(|place| (place - mean) * (place - mean).norm_squared()).sum();
    let centre = mean + spread.try_inverse()? * pull / 2.0;
    let radius = wide().map(|place| (place - centre).norm()).sum::<f64>() / count;
    let roughness = (wide().map(|place| ((place - centre).norm() / radius - 1.0).powi(2)).sum::<f64>() / count).sqrt();
    roughness.is_finite().then_some((centre.cast(), radius as f32, roughness as f32))
}

/// By least squares: its height at x = 0, and the root mean square of the misses.
fn fit_line(places: &[[f32; 2]]) -> Option<(f32, f32)> {
    let (count, wide) = (places.len() as f64, || places.iter().map(|&place| Vector2::from(place).cast::<f64>()));
    let mean = wide().sum::<Vector2<f64>>() / count;
    let moments: Vector2<f64> = wide().map(|place| (place - mean) * (place.x - mean.x)).sum();
    let slope = moments.y / moments.x;
    let miss =
        (wide().map(|place| (place.y - mean.y - slope * (place.x - mean.x)).powi(2)).sum::<f64>() / count).sqrt();
    miss.is_finite().then_some(((mean.y - slope * mean.x) as f32, miss as f32))
}
