//! The order in which triangles are drawn. A driver shades a vertex again unless it has just done so, and a scan's own
//! order makes it do that for most corners.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::Triangle;
use crate::mesh::Submesh;

/// A smaller submesh gains too little.
const FEWEST_TRIANGLES: usize = 4096;
/// How many vertices a driver is taken to remember.
const CACHE_SIZE: u32 = 32;

/// The numbers of the triangles, with each submesh's in an order that keeps neighbours together (Sander and others
/// 2007). Any after the last submesh stay as they are.
pub fn for_the_vertex_cache(triangles: &[Triangle], submeshes: &[Submesh]) -> Vec<u32> {
    let mut order = Vec::from_iter(0..triangles.len() as u32);
    for range in submeshes.iter().map(|submesh| &submesh.triangles).filter(|range| range.len() >= FEWEST_TRIANGLES) {
        let indices = triangles[range.clone()].as_flattened();
        let (first, last) = indices.iter().fold((u32::MAX, 0), |(first, last), &at| (first.min(at), last.max(at)));
        let vertex_count = (last - first) as usize + 1;
        // The work grows with the span of the vertices. As many as the corners are not shared anyway.
        if vertex_count < indices.len() && is_scattered(indices) {
            let own = Vec::from_iter(indices.iter().map(|index| index - first));
            // meshopt gives the triangles, and not their numbers. Two with the same corners are as good as each other.
            let (sorted, numbers) = rayon::join(
                || meshopt::optimize_vertex_cache_fifo(&own, vertex_count, CACHE_SIZE),
                || FxHashMap::from_iter(own.as_chunks::<3>().0.iter().zip(range.start as u32..)),
            );
            let numbers = sorted.as_chunks::<3>().0.iter().map(|triangle| numbers[triangle]);
            order[range.clone()].iter_mut().zip(numbers).for_each(|(place, number)| *place = number);
        }
    }
    order
}

/// Judged by a few stretches. Sorting costs about as much as one draw gains.
fn is_scattered(indices: &[u32]) -> bool {
    const STRETCH: usize = 3 * 256;
    /// The best is a half.
    const MOST_VERTICES_PER_TRIANGLE: f32 = 1.1;
    const SAMPLES: usize = 16;
    let stretches = indices.chunks_exact(STRETCH).step_by(indices.len() / STRETCH / SAMPLES).take(SAMPLES);
    let vertices: usize = stretches.map(|stretch| FxHashSet::from_iter(stretch).len()).sum();
    vertices as f32 > MOST_VERTICES_PER_TRIANGLE * (SAMPLES * STRETCH / 3) as f32
}

#[test]
fn scattered_triangles_are_gathered_and_stay_in_their_submesh() {
    let mesh = crate::testing::grid(80, 80, |u, v| [u, v, 0.0]).mesh;
    assert!(for_the_vertex_cache(&mesh.triangles, &mesh.submeshes).is_sorted());

    let (mut scattered, end) = (mesh.triangles.clone(), 10_000);
    fastrand::Rng::with_seed(1).shuffle(&mut scattered[..end]);
    let submesh = Submesh { triangles: 0..end, ..mesh.submeshes[0].clone() };
    let order = for_the_vertex_cache(&scattered, &[submesh]);
    let mut ordered: Vec<Triangle> = order.into_iter().map(|number| scattered[number as usize]).collect();
    assert!(is_scattered(scattered[..end].as_flattened()) && !is_scattered(ordered[..end].as_flattened()));
    for triangles in [&mut scattered, &mut ordered] {
        triangles[..end].sort_unstable();
    }
    assert!(scattered == ordered);
}
