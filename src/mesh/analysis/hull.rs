//! A few thousand points that span a mesh, so that framing costs the same for any size.

use crate::geometry::Point;

const CELLS: usize = 40;

/// The two outermost points of each column of a grid, along each axis.
pub fn outermost_points(positions: &[Point]) -> Vec<Point> {
    if positions.len() <= 2 * CELLS * CELLS {
        return positions.to_vec();
    }
    let cell = |value: f32| (((value + 1.0) * 0.5 * CELLS as f32) as usize).min(CELLS - 1);
    let mut columns: Vec<Option<[Point; 2]>> = vec![None; 3 * CELLS * CELLS];
    for &point in positions {
        for axis in 0..3 {
            let column = (axis * CELLS + cell(point[(axis + 1) % 3])) * CELLS + cell(point[(axis + 2) % 3]);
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
