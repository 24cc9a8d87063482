//! Finds what is near a spot: a spatial hash, whose cells wrap round so that it needs no bounds.

use super::Vec2;

/// Along each axis.
const CELLS: i32 = 256;
/// Entries are numbered from 1, so that an empty grid is all zeros and costs nothing to make.
const NONE: u32 = 0;

pub struct Grid<T> {
    cells_per_unit: f32,
    /// The latest entry of each cell.
    cells: Vec<u32>,
    entries: Vec<Entry<T>>,
}

struct Entry<T> {
    spot: Vec2,
    value: T,
    earlier: u32,
}

impl<T> Grid<T> {
    /// It is quickest for searches of about this radius.
    pub fn new(radius: f32) -> Self {
        Self {
            cells_per_unit: (2.0 * radius).recip(),
            cells: vec![NONE; (CELLS * CELLS) as usize],
            entries: Vec::new(),
        }
    }

    #[inline]
    fn cell(&self, spot: Vec2) -> [i32; 2] {
        /// A cast rounds towards 0, and is much quicker than `floor`.
        const BIAS: f32 = 4096.0;
        [(spot.x * self.cells_per_unit + BIAS) as i32, (spot.y * self.cells_per_unit + BIAS) as i32]
    }

    #[inline]
    fn slot([column, row]: [i32; 2]) -> usize {
        ((row & (CELLS - 1)) * CELLS + (column & (CELLS - 1))) as usize
    }

    #[inline]
    pub fn insert(&mut self, spot: Vec2, value: T) {
        let slot = Self::slot(self.cell(spot));
        let earlier = std::mem::replace(&mut self.cells[slot], self.entries.len() as u32 + 1);
        self.entries.push(Entry { spot, value, earlier });
    }

    /// All that is within `reach` of a spot along each axis, and some that is not.
    #[inline]
    pub fn about(&self, spot: Vec2, reach: Vec2) -> About<'_, T> {
        let (low, high) = (self.cell(spot - reach), self.cell(spot + reach));
        let last = |axis: usize| high[axis].min(low[axis].saturating_add(CELLS - 1));
        About {
            grid: self,
            first_column: low[0],
            last: [last(0), last(1)],
            cell: low,
            entry: self.cells[Self::slot(low)],
        }
    }

    #[inline]
    pub fn near(&self, spot: Vec2, radius: f32) -> impl Iterator<Item = &T> {
        let is_near = move |(other, _): &(Vec2, &T)| (other - spot).norm_squared() < radius * radius;
        self.about(spot, Vec2::repeat(radius)).filter(is_near).map(|(_, value)| value)
    }
}

pub struct About<'a, T> {
    grid: &'a Grid<T>,
    first_column: i32,
    last: [i32; 2],
    cell: [i32; 2],
    entry: u32,
}

impl<'a, T> Iterator for About<'a, T> {
    type Item = (Vec2, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.entry == NONE {
            self.cell = match self.cell {
                [column, row] if column < self.last[0] => [column + 1, row],
                [_, row] if row < self.last[1] => [self.first_column, row + 1],
                _ => return None,
            };
            self.entry = self.grid.cells[Grid::<T>::slot(self.cell)];
        }
        let entry = &self.grid.entries[self.entry as usize - 1];
        self.entry = entry.earlier;
        Some((entry.spot, &entry.value))
    }
}

/// Spots in rows and columns between a low and a high corner.
pub fn lattice([low, high]: [Vec2; 2], spacing: f32) -> Vec<Vec2> {
    let [columns, rows] = [high.x - low.x, high.y - low.y].map(|side| (side / spacing) as usize + 1);
    (0..columns * rows).map(|n| Vec2::new((n % columns) as f32, (n / columns) as f32) * spacing + low).collect()
}
