//! The order in which triangles are drawn. A driver shades a vertex again unless it has just done so, and a scan's own
//! order makes it do that for most corners.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::geometry::Triangle;
use crate::mesh::Submesh;

/// A smaller submesh gains too little.
const FEWEST_TRIANGLES: usize = 4096;
/// How many vertices a driver is taken to remember.
const CACHE_SIZE: u32 = 32;

/// Each submesh's triangles in an order that keeps neighbours together (Sander and others 2007). Any after the last
/// submesh stay as they are.
pub fn for_the_vertex_cache<'a>(triangles: &'a [Triangle], submeshes: &[Submesh]) -> Cow<'a, [Triangle]> {
    let mut ordered = Cow::from(triangles);
    for range in submeshes.iter().map(|submesh| &submesh.triangles).filter(|range| range.len() >= FEWEST_TRIANGLES) {
        let indices = triangles[range.clone()].as_flattened();
        let (first, last) = indices.iter().fold((u32::MAX, 0), |(first, last), &at| (first.min(at), last.max(at)));
        let vertex_count = (last - first) as usize + 1;
        // The work grows with the span of the vertices. As many as the corners are not shared anyway.
        if vertex_count < indices.len() && is_scattered(indices) {
            let own = ordered.to_mut()[range.clone()].as_flattened_mut();
            own.iter_mut().for_each(|index| *index -= first);
            meshopt::optimize_vertex_cache_fifo_in_place(own, vertex_count, CACHE_SIZE);
            own.iter_mut().for_each(|index| *index += first);
        }
    }
    ordered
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
    assert!(matches!(for_the_vertex_cache(&mesh.triangles, &mesh.submeshes), Cow::Borrowed(_)));

    let (mut scattered, end) = (mesh.triangles.clone(), 10_000);
    fastrand::Rng::with_seed(1).shuffle(&mut scattered[..end]);
    let submesh = Submesh { triangles: 0..end, ..mesh.submeshes[0].clone() };
    let mut ordered = for_the_vertex_cache(&scattered, &[submesh]).into_owned();
    assert!(is_scattered(scattered[..end].as_flattened()) && !is_scattered(ordered[..end].as_flattened()));
    for triangles in [&mut scattered, &mut ordered] {
        triangles[..end].sort_unstable();
    }
    assert!(scattered == ordered);
}
