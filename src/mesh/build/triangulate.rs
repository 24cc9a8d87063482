//! Cuts polygons into triangles by ear clipping.

use earcut::Earcut;
use nalgebra::Vector3;

use crate::asset::{Corner, Soup};

/// A triangle that still knows the polygon it came from.
#[derive(Clone, Copy)]
pub struct Facet {
    pub corners: [Corner; 3],
    pub face: u32,
}

pub fn triangulate(soup: &Soup) -> Vec<Facet> {
    let mut facets = Vec::with_capacity(soup.triangle_count());
    let mut clipper = Clipper::default();
    for (face, (_, polygon)) in (0..).zip(soup.polygons()) {
        if let &[a, b, c] = polygon {
            facets.push(Facet { corners: [a, b, c], face });
        } else {
            let ears = clipper.clip(soup, polygon).as_chunks::<3>().0;
            facets.extend(ears.iter().map(|ear| Facet { corners: ear.map(|index| polygon[index as usize]), face }));
        }
    }
    facets
}

/// Buffers kept from one polygon to the next.
#[derive(Default)]
struct Clipper {
    earcut: Earcut<f64>,
    points: Vec<Vector3<f64>>,
    indices: Vec<u32>,
}

impl Clipper {
    fn clip(&mut self, soup: &Soup, polygon: &[Corner]) -> &[u32] {
        let place = |corner: &Corner| soup.positions[corner.position as usize].coords.cast::<f64>();
        let first = place(&polygon[0]);
        self.points.clear();
        self.points.extend(polygon.iter().map(|corner| place(corner) - first));
        let points = &self.points;
        let normal: Vector3<f64> = points.windows(2).map(|pair| pair[0].cross(&pair[1])).sum();
        let facing =
            |a: usize, b: usize, c: usize| (points[b] - points[a]).cross(&(points[c] - points[a])).dot(&normal);

        self.indices.clear();
        let is_fan = points.len() == 4 && facing(0, 1, 2) > 0.0 && facing(0, 2, 3) > 0.0;
        if !is_fan {
            let axis = normal.iamax();
            let flat = points.iter().map(|point| [point[(axis + 1) % 3], point[(axis + 2) % 3]]);
            self.earcut.earcut(flat, &[], &mut self.indices);
            for ear in self.indices.as_chunks_mut::<3>().0 {
                if facing(ear[0] as usize, ear[1] as usize, ear[2] as usize) < 0.0 {
                    ear.swap(1, 2);
                }
            }
            let count = points.len();
            if self.indices.len() < 3 * (count - 2) {
                mend_skipped_corners(&mut self.indices, count, |index| (index + 1) % count as u32);
            }
        }
        if self.indices.is_empty() {
            self.indices.extend((2..polygon.len() as u32).flat_map(|last| [0, last - 1, last]));
        }
        &self.indices
    }
}

/// Ear clipping skips corners that lie on a straight side. The neighbouring face still uses them, so each triangle
/// along such a side is split there, or a closed surface would gain a crack. `next` leads round the outline.
pub fn mend_skipped_corners(indices: &mut Vec<u32>, corner_count: usize, next: impl Fn(u32) -> u32) {
    let mut used = vec![false; corner_count];
    indices.iter().for_each(|&index| used[index as usize] = true);
    let mut at = 0;
    while at < indices.len() {
        let base = at - at % 3;
        let [from, to, apex] = [0, 1, 2].map(|step| indices[base + (at + step) % 3]);
        let mut end = next(from);
        while !used[end as usize] {
            end = next(end);
        }
        if end == to && end != next(from) {
            let mut skipped = next(from);
            indices[base + (at + 1) % 3] = skipped;
            while skipped != to {
                used[skipped as usize] = true;
                indices.extend([skipped, next(skipped), apex]);
                skipped = next(skipped);
            }
        }
        at += 1;
    }
}
