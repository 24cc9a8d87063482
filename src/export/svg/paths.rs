//! Makes runs of spots into few, long, simple paths.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Spot;

/// How far a simplified path may stray, in points.
const TOLERANCE: f32 = 0.12;

#[derive(Clone)]
pub struct Path {
    pub spots: Vec<Spot>,
    pub width: f32,
}

pub struct Layer {
    pub name: &'static str,
    pub paths: Vec<Path>,
    pub is_dashed: bool,
}

/// Spots that a pen could not tell apart have the same key, as a rule.
fn key(spot: Spot) -> [i32; 2] {
    [spot.x, spot.y].map(|value| (value * 20.0).round() as i32)
}

impl Path {
    pub fn length(&self) -> f32 {
        self.spots.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
    }

    /// Douglas and Peucker 1973.
    pub fn simplified(self) -> Self {
        let spots = &self.spots;
        let mut keep = vec![false; spots.len()];
        let mut open = vec![[0, spots.len() - 1]];
        while let Some([first, last]) = open.pop() {
            (keep[first], keep[last]) = (true, true);
            let chord = spots[last] - spots[first];
            let stray = |index: usize| {
                let offset = spots[index] - spots[first];
                (offset - chord * (offset.dot(&chord) / chord.norm_squared().max(1e-12)).clamp(0.0, 1.0)).norm()
            };
            if let Some(worst) = (first + 1..last)
                .max_by(|&a, &b| stray(a).total_cmp(&stray(b)))
                .filter(|&worst| stray(worst) > TOLERANCE)
            {
                open.extend([[first, worst], [worst, last]]);
            }
        }
        Self { spots: spots.iter().zip(keep).filter(|(_, keep)| *keep).map(|(spot, _)| *spot).collect(), ..self }
    }
}

/// Remembers every segment so far, so that a pen never goes over one twice, in any layer.
#[derive(Default)]
pub struct SegmentSet(FxHashSet<[[i32; 2]; 2]>);

impl SegmentSet {
    /// Simplifies the runs, drops what is drawn already, and joins what is left end to end.
    pub fn add(&mut self, runs: Vec<Path>) -> Vec<Path> {
        let mut pieces = Vec::new();
        for Path { spots, width } in runs.into_iter().map(Path::simplified) {
            let mut piece = spots[..1].to_vec();
            for pair in spots.windows(2) {
                let [a, b] = [key(pair[0]), key(pair[1])];
                if a != b && !self.0.insert([a.min(b), a.max(b)]) {
                    pieces.push(Path { spots: std::mem::take(&mut piece), width });
                }
                piece.push(pair[1]);
            }
            pieces.push(Path { spots: piece, width });
        }
        join(pieces.into_iter().filter(|piece| piece.length() > 0.05).map(Some).collect())
            .into_iter()
            .map(Path::simplified)
            .collect()
    }
}

fn join(mut pieces: Vec<Option<Path>>) -> Vec<Path> {
    let mut ending_at: FxHashMap<[i32; 2], Vec<usize>> = FxHashMap::default();
    for (index, piece) in pieces.iter().flatten().enumerate() {
        [0, piece.spots.len() - 1]
            .into_iter()
            .for_each(|end| ending_at.entry(key(piece.spots[end])).or_default().push(index));
    }
    let mut paths = Vec::new();
    for start in 0..pieces.len() {
        let Some(mut path) = pieces[start].take() else { continue };
        for _ in 0..2 {
            path.spots.reverse();
            while let Some(end) = path.spots.last().map(|&spot| key(spot))
                && let Some(mut next) =
                    ending_at.get(&end).into_iter().flatten().find_map(|&index| pieces[index].take())
            {
                if key(next.spots[0]) != end {
                    next.spots.reverse();
                }
                path.spots.extend(&next.spots[1..]);
            }
        }
        paths.push(path);
    }
    paths
}
