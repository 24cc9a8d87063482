//! What all the copies of a scan need to know of it, found once.

use rayon::prelude::*;

use crate::asset::Soup;
use crate::geometry::{Bounds, Point, Vector};
use crate::mesh::Normalising;
use crate::mesh::analysis::hull;

#[derive(Debug)]
pub struct Survey {
    pub space: Normalising,
    pub hull: Vec<Point>,
    /// In the file's units.
    pub bounds: Bounds,
    /// In square radii.
    pub area: f32,
    /// How far the UVs change over one radius, on the whole.
    pub uv_per_radius: f32,
    pub triangle_count: usize,
    pub vertex_count: usize,
    /// For each of the soup's positions.
    pub facings: Vec<Facing>,
    /// Pairs of the soup's positions that are in one place.
    pub twins: Vec<[u32; 2]>,
}

/// The unit normals of some corners, summed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Facing {
    pub sum: Vector,
    pub count: f32,
}

impl Survey {
    /// `None` if it has no size.
    pub fn of(soup: &Soup) -> Option<Self> {
        /// Of positions, so that no copy of them all is made.
        const CHUNK: usize = 1 << 17;
        let (Sums { facings, area, uv_area }, twins) = rayon::join(|| Sums::over(soup), || twins(&soup.positions));
        let used =
            || soup.positions.iter().zip(&facings).filter(|(_, facing)| facing.count > 0.0).map(|(point, _)| point);
        let (space, bounds) = rayon::join(|| Normalising::round(used(), soup.origin), || Bounds::of(used()));
        let area = Some((area / space.radius.powi(2)) as f32).filter(|area| area.is_normal())?;
        let from_the_soup = space.without(soup.origin);
        let hull_of = |(positions, facings): (&[Point], &[Facing])| {
            let used = positions.iter().zip(facings).filter(|(_, facing)| facing.count > 0.0);
            hull::outermost_points(
                &used.map(|(point, _)| from_the_soup.to_model(point.coords.cast())).collect::<Vec<_>>(),
            )
        };
        let hulls: Vec<_> = soup.positions.par_chunks(CHUNK).zip(facings.par_chunks(CHUNK)).map(hull_of).collect();
        let used_twins = twins.iter().filter(|pair| pair.iter().all(|&index| facings[index as usize].count > 0.0));
        Some(Self {
            space,
            hull: hull::outermost_points(&hulls.concat()),
            bounds: bounds.moved(soup.origin),
            area,
            uv_per_radius: (uv_area as f32 / area).sqrt(),
            triangle_count: soup.triangle_count(),
            vertex_count: used().count() - used_twins.count(),
            facings,
            twins,
        })
    }
}

struct Sums {
    facings: Vec<Facing>,
    area: f64,
    uv_area: f64,
}

impl Sums {
    fn over(soup: &Soup) -> Self {
        let mut sums = Self { facings: vec![Facing::default(); soup.positions.len()], area: 0.0, uv_area: 0.0 };
        soup.for_each_triangle(|_, corners| {
            let point = |k: usize| soup.positions[corners[k].position as usize].coords.cast::<f64>();
            let normal = (point(1) - point(0)).cross(&(point(2) - point(0)));
            let length = normal.norm();
            sums.area += length / 2.0;
            let of_face = (normal * (1.0 / length.max(f64::MIN_POSITIVE))).cast::<f32>();
            for corner in &corners {
                let given = soup.normals.get(corner.normal as usize).and_then(|normal| normal.try_normalize(1e-12));
                let facing = &mut sums.facings[corner.position as usize];
                facing.sum += given.filter(|normal| normal.x.is_finite()).unwrap_or(of_face);
                facing.count += 1.0;
            }
            let uv = |k: usize| soup.uvs.get(corners[k].uv as usize).map(|&uv| nalgebra::Vector2::from(uv));
            if let (Some(a), Some(b), Some(c)) = (uv(0), uv(1), uv(2)) {
                // The limit keeps a triangle across a seam, or a NaN, from counting.
                sums.uv_area += f64::from((b - a).perp(&(c - a)).abs().min(1e-4)) / 2.0;
            }
        });
        sums
    }
}

/// By sorting their hashes, which is kinder to the cache than a table of millions.
fn twins(positions: &[Point]) -> Vec<[u32; 2]> {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    // Adding zero turns -0 into +0.
    let bits = |index: u32| positions[index as usize].coords.map(|value| (value + 0.0).to_bits()).data.0[0];
    let hash = |index: u32| {
        bits(index).iter().fold(0, |hash: u64, &word| (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(GOLDEN))
    };
    let mut keys: Vec<u64> =
        (0..positions.len() as u32).into_par_iter().map(|index| hash(index) >> 32 << 32 | u64::from(index)).collect();
    keys.par_sort_unstable();
    let mut twins = Vec::new();
    for same_hash in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|run| run.len() > 1) {
        same_hash.sort_unstable_by_key(|&key| bits(key as u32));
        let pairs = same_hash.windows(2).map(|pair| [pair[0] as u32, pair[1] as u32]);
        twins.extend(pairs.filter(|&[a, b]| bits(a) == bits(b)));
    }
    twins
}
