//! Delaunay triangulation of points in a plane, by the Bowyer-Watson method.

use crate::mesh::Triangle;
use crate::space::{Vec2, heading};

/// Returns counter-clockwise triangles. Thin ones along the convex hull are left out.
pub fn triangulate(points: &[Vec2]) -> Vec<Triangle> {
    let centre = points.iter().sum::<Vec2>() / points.len() as f64;
    let extent = points.iter().map(|p| (p - centre).norm()).fold(0.0, f64::max);
    // A nudge far below the output's precision breaks the ties between points that share a circle or a line.
    let nudged = points.iter().enumerate().map(|(i, p)| (p - centre) / extent + heading((i * i) as f64) * 1e-6);
    let enclosure = [0.0, 120.0, 240.0].map(|degrees: f64| heading(degrees.to_radians()) * 100.0);
    let sites: Vec<_> = nudged.chain(enclosure).collect();

    let count = points.len();
    let mut triangles = vec![[count, count + 1, count + 2]];
    for site in 0..count {
        let broken = triangles.extract_if(.., |triangle| encircles_origin(triangle.map(|i| sites[i] - sites[site])));
        let sides: Vec<_> = broken.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        triangles.extend(sides.iter().filter(|&&[a, b]| !sides.contains(&[b, a])).map(|&[a, b]| [a, b, site]));
    }
    triangles.retain(|triangle| triangle.iter().all(|&site| site < count));
    triangles
}

fn encircles_origin([a, b, c]: [Vec2; 3]) -> bool {
    a.norm_squared() * b.perp(&c) + b.norm_squared() * c.perp(&a) + c.norm_squared() * a.perp(&b) > 0.0
}
