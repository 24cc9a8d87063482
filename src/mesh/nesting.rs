//! Which closed surfaces lie within which. Volumes and sections both tell a cavity by it.

use rayon::prelude::*;

use super::Mesh;
use super::analysis::bvh::{Bvh, Ray};
use crate::geometry::{Bounds, Point, Vector};

/// Along no edge that a modeller would make. Each is near an axis, and is taken forwards and backwards.
const WAYS: [Vector; 3] =
    [Vector::new(0.941, 0.257, 0.219), Vector::new(0.233, 0.947, 0.221), Vector::new(0.251, 0.227, 0.941)];

#[derive(Clone)]
struct Shell {
    bounds: Bounds,
    /// Its furthest corner in each of the ways.
    extremes: [Point; 6],
}

fn way(number: usize) -> Vector {
    WAYS[number % 3] * if number < 3 { 1.0 } else { -1.0 }
}

struct Nesting<'a> {
    mesh: &'a Mesh,
    bvh: &'a Bvh,
    of_triangle: &'a [u32],
    /// `None` for one that is not closed.
    shells: Vec<Option<Shell>>,
}

/// For each shell, the innermost one that it is wholly within. `of_triangle` has each triangle's shell. Only those
/// that are closed count, and their winding does not matter.
pub fn enclosers(mesh: &Mesh, of_triangle: &[u32], is_closed: &[bool]) -> Vec<Option<usize>> {
    let mut shells: Vec<Option<Shell>> = vec![None; is_closed.len()];
    for (triangle, &number) in of_triangle.iter().enumerate().filter(|&(_, &number)| is_closed[number as usize]) {
        for corner in mesh.corners(triangle) {
            let shell = shells[number as usize].get_or_insert(Shell { bounds: Bounds::EMPTY, extremes: [corner; 6] });
            shell.bounds.include(&corner);
            for (number, extreme) in shell.extremes.iter_mut().enumerate() {
                *extreme = if (corner - *extreme).dot(&way(number)) > 0.0 { corner } else { *extreme };
            }
        }
    }
    let nesting = Nesting { mesh, bvh: &mesh.bvh(), of_triangle, shells };
    nesting.shells.par_iter().map(|shell| nesting.encloser_of(shell.as_ref()?)).collect()
}

impl Nesting<'_> {
    /// A ray that leaves a shell meets those round it from the inside out, so few are ever tried.
    fn encloser_of(&self, inner: &Shell) -> Option<usize> {
        let mut tried = Vec::new();
        loop {
            let mut nearest = None;
            self.cast(inner, 0, 3.0, |number, distance, ray| {
                let has_room = |outer: &Shell| outer.bounds != inner.bounds && outer.bounds.contains(inner.bounds);
                if self.shells[number].as_ref().is_some_and(has_room) && !tried.contains(&number) {
                    (ray.length, nearest) = (distance, Some(number));
                }
            });
            if self.holds(nearest?, inner) {
                return nearest;
            }
            tried.extend(nearest);
        }
    }

    /// By the parity of a ray's crossings from each extreme, so that a shell that reaches through it does not count.
    fn holds(&self, number: usize, inner: &Shell) -> bool {
        let Some(Bounds { min, max }) = self.shells[number].as_ref().map(|outer| outer.bounds) else { return false };
        (0..6).all(|index| {
            let (axis, mut is_within) = (index % 3, false);
            let to_the_bounds = (if index < 3 { max } else { min }[axis] - f64::from(inner.extremes[index][axis]))
                / f64::from(way(index)[axis]);
            self.cast(inner, index, 1.01 * to_the_bounds, |met, _, _| is_within ^= met == number);
            is_within
        })
    }

    /// From one of its extremes outward. `visit` gets each shell that is crossed, and the distance.
    fn cast(&self, from: &Shell, index: usize, length: f64, mut visit: impl FnMut(usize, f64, &mut Ray)) {
        /// In radii, so that a shell that only touches another from within is not enclosed.
        const CLEARANCE: f64 = 1e-6;
        let direction = way(index).cast::<f64>();
        let ray = Ray { origin: from.extremes[index].cast() + direction * CLEARANCE, direction, length };
        self.bvh.cast(ray, |triangle, ray| {
            if let Some(hit) = ray.meets(self.mesh.corners(triangle)) {
                visit(self.of_triangle[triangle] as usize, hit.distance, ray);
            }
        });
    }
}
