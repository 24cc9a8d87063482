//! A vessel whose measures are known.

use super::{build, soup};
use crate::geometry::{Point, Vector};
use crate::mesh::Model;
use crate::mesh::analysis::bvh::nearest_on_segment;

/// A mask's staircase of unit voxels, by marching tetrahedra: a trunk of radius 3.5, and a slanting twig of radius 1.
pub fn voxel_twig() -> Model {
    let is_inside = |point: Point| {
        let to = |ends: [[f32; 3]; 2]| (point - nearest_on_segment(point, ends.map(Point::from))).norm();
        to([[0.0, 0.0, 0.0], [4.0, 3.0, 70.0]]) < 3.5 || to([[1.0, 1.0, 20.0], [26.0, 14.0, 42.0]]) < 1.0
    };
    let (mut positions, mut faces) = (Vec::new(), Vec::<Vec<u32>>::new());
    for cell in (-6..34).flat_map(|x| (-6..18).flat_map(move |y| (0..68).map(move |z| [x, y, z]))) {
        for [first, second] in [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]] {
            let start = Point::from(cell.map(|step| step as f32 + 0.37));
            let along = start + Vector::ith(first, 1.0);
            let corners = [start, along, along + Vector::ith(second, 1.0), start + Vector::repeat(1.0)];
            let (within, without): (Vec<Point>, Vec<Point>) =
                corners.into_iter().partition(|&corner| is_inside(corner));
            let mut ring: Vec<Point> = within.iter().flat_map(|a| without.iter().map(|b| a.lerp(b, 0.5))).collect();
            if ring.len() == 4 {
                ring.swap(2, 3);
            }
            faces.extend((!ring.is_empty()).then(|| (positions.len() as u32..).take(ring.len()).collect()));
            positions.extend(ring.into_iter().map(|point| point.map(|value| (value * 100.0).round() / 100.0)));
        }
    }
    build(soup(positions, &faces)).unwrap()
}

/// A trunk of radius 2 runs from y = 14 down to the origin. Two arms of radius 1.2 go on to x = ±9, y = -12, and the
/// one at +x narrows to 0.6 at x = 6, y = -8. If it `is_open`, its three round ends are cut off.
pub fn forked_tube(cell: f32, is_open: bool) -> Model {
    let distance = |point: Point| {
        let to = |end: Point| (point - nearest_on_segment(point, [Point::origin(), end])).norm();
        let narrowing =
            0.6 * (-((point - Point::new(6.0, -8.0, 0.0)).dot(&Vector::new(0.6, -0.8, 0.0)) / 1.5).powi(2)).exp();
        (to(Point::new(0.0, 14.0, 0.0)) - 2.0)
            .min(to(Point::new(-9.0, -12.0, 0.0)) - 1.2)
            .min(to(Point::new(9.0, -12.0, 0.0)) - 1.2 + narrowing)
    };
    let is_kept = |point: Point| !is_open || point.y < 14.0 && 0.6 * point.x.abs() - 0.8 * point.y < 15.0;
    // Surface nets: a vertex in each cell that the surface crosses, and a quad round each edge that it crosses.
    let node = |index: [i32; 3]| Point::from(index.map(|step| (step as f32 + 0.31) * cell));
    let on_the_surface = |mut point: Point| {
        for _ in 0..4 {
            let slope = Vector::from_fn(|axis, _| {
                distance(point + Vector::ith(axis, 1e-2)) - distance(point - Vector::ith(axis, 1e-2))
            });
            point -= slope.normalize() * distance(point);
        }
        point
    };
    let [across, high, deep] = [11.0, 17.0, 3.0].map(|reach: f32| (reach / cell) as i32);
    let (mut positions, mut quads) = (Vec::new(), Vec::new());
    for index in (-across..across).flat_map(|x| (-high..high).flat_map(move |y| (-deep..deep).map(move |z| [x, y, z])))
    {
        for axis in (0..3).filter(|_| is_kept(node(index))) {
            let moved = |steps: [i32; 3]| node([0, 1, 2].map(|k| index[k] + steps[(k + 3 - axis) % 3]));
            if (distance(node(index)) < 0.0) != (distance(moved([1, 0, 0])) < 0.0) {
                quads.push((positions.len() as u32..).take(4).collect());
                let cells = [[0, 0, 0], [0, -1, 0], [0, -1, -1], [0, 0, -1]];
                positions.extend(cells.map(|steps| on_the_surface(moved(steps) + Vector::repeat(cell / 2.0))));
            }
        }
    }
    build(soup(positions, &quads)).unwrap()
}
