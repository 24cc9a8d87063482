//! A few thousand points that span a mesh, so that framing costs the same for any size.

use crate::geometry::{Bounds, Point};

const CELLS: usize = 40;

/// Of points within the unit sphere.
pub fn outermost_points(positions: &[Point]) -> Vec<Point> {
    outermost_within(positions, Point::origin(), 1.0)
}

pub fn outermost_points_of_any(positions: &[Point]) -> Vec<Point> {
    let bounds = Bounds::of(positions);
    outermost_within(positions, bounds.centre().cast().into(), bounds.size().max() as f32 / 2.0)
}

/// The two outermost points of each column of a grid, along each axis.
fn outermost_within(positions: &[Point], centre: Point, half_side: f32) -> Vec<Point> {
    if positions.len() <= 2 * CELLS * CELLS {
        return positions.to_vec();
    }
    let cell = |value: f32| (((value + 1.0) * 0.5 * CELLS as f32) as usize).min(CELLS - 1);
    let mut columns: Vec<Option<[Point; 2]>> = vec![None; 3 * CELLS * CELLS];
    for &point in positions {
        let cells = ((point - centre) / half_side).map(cell);
        for axis in 0..3 {
            let column = (axis * CELLS + cells[(axis + 1) % 3]) * CELLS + cells[(axis + 2) % 3];
            let [low, high] = columns[column].get_or_insert([point; 2]);
            if point[axis] < low[axis] {
                *low = point;
            } else if point[axis] > high[axis] {
                *high = point;
            }
        }
    }
    columns.into_iter().flatten().flatten().collect()
}
