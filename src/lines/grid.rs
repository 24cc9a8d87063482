//! Finds what is near a spot.

use rustc_hash::FxHashMap;

use super::Spot;

pub struct Grid<T> {
    cell_side: f32,
    /// The latest entry of each cell.
    cells: FxHashMap<[i32; 2], u32>,
    entries: Vec<Entry<T>>,
}

struct Entry<T> {
    spot: Spot,
    value: T,
    earlier: Option<u32>,
}

impl<T> Grid<T> {
    /// It is quickest for searches of about this radius.
    pub fn new(radius: f32) -> Self {
        Self { cell_side: 1.5 * radius, cells: FxHashMap::default(), entries: Vec::new() }
    }

    fn cell(&self, spot: Spot) -> [i32; 2] {
        [spot.x, spot.y].map(|value| (value / self.cell_side).floor() as i32)
    }

    pub fn insert(&mut self, spot: Spot, value: T) {
        let earlier = self.cells.insert(self.cell(spot), self.entries.len() as u32);
        self.entries.push(Entry { spot, value, earlier });
    }

    pub fn near(&self, spot: Spot, radius: f32) -> impl Iterator<Item = &T> {
        let [low, high] = [-radius, radius].map(|reach| self.cell(spot.add_scalar(reach)));
        let cells = (low[1]..=high[1]).flat_map(move |row| (low[0]..=high[0]).map(move |column| [column, row]));
        let entry = |index: u32| &self.entries[index as usize];
        cells
            .flat_map(move |cell| {
                std::iter::successors(self.cells.get(&cell).copied().map(entry), move |found| found.earlier.map(entry))
            })
            .filter(move |found| (found.spot - spot).norm_squared() < radius * radius)
            .map(|found| &found.value)
    }
}

/// Spots in rows and columns between a low and a high corner.
pub fn lattice([low, high]: [Spot; 2], spacing: f32) -> Vec<Spot> {
    let [columns, rows] = [high.x - low.x, high.y - low.y].map(|side| (side / spacing) as usize + 1);
    (0..columns * rows).map(|n| Spot::new((n % columns) as f32, (n / columns) as f32) * spacing + low).collect()
}
