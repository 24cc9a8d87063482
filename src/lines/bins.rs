//! The triangles sorted into cells of the picture. All of one eye's rays are points there, so a cell lists all that
//! its rays can meet. That is several times quicker than the hierarchy where rays graze a fine mesh.

use std::ops::Range;

use super::Spot;
use crate::geometry::Triangle;

const TRIANGLES_PER_CELL: usize = 6;
const FEWEST_CELLS: usize = 1 << 10;
/// Slivers reach into many cells each. Beyond so many entries for a triangle and for a cell, the hierarchy is quicker.
const MOST_ENTRIES_PER_TRIANGLE: usize = 6;
const MOST_ENTRIES_PER_CELL: usize = 16;
/// And so it is in a cell that has more than this.
const FULLEST_CELL: usize = 512;

/// An upright rectangle as its low corner and then its high one negated, so that all four numbers are treated alike.
#[derive(Clone, Copy)]
pub struct Extent([f32; 4]);

/// Where something may be seen.
#[derive(Clone, Copy)]
pub struct Patch {
    pub extent: Extent,
    /// Its least depth.
    pub nearest: f32,
}

pub struct Bins {
    cells: Cells,
    /// For each triangle.
    patches: Vec<Patch>,
    /// Of each cell's entries, and then the end of the last.
    starts: Vec<u32>,
    entries: Vec<u32>,
}

struct Cells {
    whole: Extent,
    per_point: f32,
    columns: usize,
    rows: usize,
}

impl Extent {
    const NOWHERE: Self = Self([f32::INFINITY; 4]);

    pub fn round(spot: Spot, reach: Spot) -> Self {
        Self([spot.x - reach.x, spot.y - reach.y, -spot.x - reach.x, -spot.y - reach.y])
    }

    fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| if self.0[k] < other.0[k] { self.0[k] } else { other.0[k] }))
    }

    fn intersection(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| if self.0[k] > other.0[k] { self.0[k] } else { other.0[k] }))
    }

    fn contains(&self, spot: Spot) -> bool {
        let [left, bottom, right, top] = self.0;
        (left <= spot.x) & (bottom <= spot.y) & (right <= -spot.x) & (top <= -spot.y)
    }

    fn size(&self) -> Spot {
        Spot::new(-self.0[2] - self.0[0], -self.0[3] - self.0[1])
    }

    fn is_empty(&self) -> bool {
        !(self.size().x > 0.0 && self.size().y > 0.0)
    }
}

impl Patch {
    pub const NOWHERE: Self = Self { extent: Extent::NOWHERE, nearest: f32::INFINITY };
    pub const EVERYWHERE: Self = Self { extent: Extent([f32::NEG_INFINITY; 4]), nearest: f32::NEG_INFINITY };

    pub fn union(self, other: Self) -> Self {
        Self { extent: self.extent.union(other.extent), nearest: self.nearest.min(other.nearest) }
    }
}

impl Cells {
    fn over(whole: Extent, count: usize) -> Self {
        let size = whole.size();
        // The second keeps down the count for a model that is seen as a line.
        let per_point = (count as f32 / size.product()).sqrt().min(count as f32 / size.max());
        let [columns, rows] = [size.x, size.y].map(|side| (side * per_point) as usize + 1);
        Self { whole, per_point, columns, rows }
    }

    /// The column or the row of a coordinate that is within the whole.
    fn along(&self, axis: usize, at: f32) -> usize {
        ((at - self.whole.0[axis]) * self.per_point) as u32 as usize
    }

    /// Its columns and its rows.
    fn under(&self, extent: Extent) -> [Range<usize>; 2] {
        match extent.intersection(self.whole) {
            within if within.is_empty() => [0..0, 0..0],
            Extent(sides) => [0, 1].map(|axis| self.along(axis, sides[axis])..self.along(axis, -sides[axis + 2]) + 1),
        }
    }
}

impl Bins {
    /// `patch_of` must cover all of a triangle that can be seen. `None` if they would not help.
    pub fn new(triangles: &[Triangle], patch_of: impl Fn(Triangle) -> Patch, within: Extent) -> Option<Self> {
        let patches: Vec<Patch> = triangles.iter().map(|&triangle| patch_of(triangle)).collect();
        let extents = || patches.iter().map(|patch| patch.extent);
        let whole = extents().fold(Extent::NOWHERE, Extent::union).intersection(within);
        if whole.is_empty() {
            return None;
        }
        let cells = Cells::over(whole, (triangles.len() / TRIANGLES_PER_CELL).max(FEWEST_CELLS));
        let mut starts = vec![0u32; cells.columns * cells.rows + 1];
        let mut room = MOST_ENTRIES_PER_TRIANGLE * triangles.len() + MOST_ENTRIES_PER_CELL * starts.len();
        for extent in extents() {
            let [columns, rows] = cells.under(extent);
            room = room.checked_sub(columns.len() * rows.len())?;
            for row in rows {
                starts[row * cells.columns..][columns.clone()].iter_mut().for_each(|count| *count += 1);
            }
        }
        // Each cell is filled from its end, so that the triangle that is drawn last comes first, and wins a tie.
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut entries = vec![0; total as usize];
        for (triangle, extent) in (0..).zip(extents()) {
            let [columns, rows] = cells.under(extent);
            for row in rows {
                for start in &mut starts[row * cells.columns..][columns.clone()] {
                    *start -= 1;
                    entries[*start as usize] = triangle;
                }
            }
        }
        Some(Self { cells, patches, starts, entries })
    }

    /// The triangles that may be seen at a spot, up to some depth. `None` where the hierarchy must be asked.
    pub fn at(&self, spot: Spot, furthest: f32) -> Option<impl Iterator<Item = usize>> {
        let cells = &self.cells;
        let cell =
            cells.whole.contains(spot).then(|| cells.along(1, spot.y) * cells.columns + cells.along(0, spot.x))?;
        let entries = &self.entries[self.starts[cell] as usize..self.starts[cell + 1] as usize];
        let may_be_seen = move |triangle: u32| {
            let Patch { extent, nearest } = self.patches[triangle as usize];
            extent.contains(spot) & (nearest <= furthest)
        };
        (entries.len() <= FULLEST_CELL).then_some(Sifted { entries, run: &[], kept: 0, keeps: may_be_seen })
    }
}

/// A filter that asks about a run of entries at once, since a branch for each would often be guessed wrongly.
struct Sifted<'a, Keeps> {
    /// Those after the run.
    entries: &'a [u32],
    run: &'a [u32],
    /// A bit for each entry of the run that is still to come.
    kept: u32,
    keeps: Keeps,
}

impl<Keeps: Fn(u32) -> bool> Iterator for Sifted<'_, Keeps> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        while self.kept == 0 {
            if self.entries.is_empty() {
                return None;
            }
            (self.run, self.entries) = self.entries.split_at(self.entries.len().min(u32::BITS as usize));
            self.kept = self.run.iter().rev().fold(0, |kept, &entry| kept << 1 | u32::from((self.keeps)(entry)));
        }
        let entry = self.run[self.kept.trailing_zeros() as usize];
        self.kept &= self.kept - 1;
        Some(entry as usize)
    }
}
