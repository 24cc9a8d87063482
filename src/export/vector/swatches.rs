//! A few colours that stand for many: k-means (Lloyd 1982), seeded as Arthur and Vassilvitskii 2007 do.

use crate::geometry::Vector;
use crate::mesh::analysis::features::colour_distance;

/// Colours nearer than this need no swatch each.
const ALIKE: f32 = 0.07;
const ROUNDS: usize = 12;

pub fn choose(colours: &[Vector], most: usize) -> Vec<Vector> {
    let mut swatches = Vec::from_iter(colours.first().copied());
    let mut random = fastrand::Rng::with_seed(0);
    while (1..most).contains(&swatches.len()) {
        // A power above the usual square favours a small, vivid detail over one more shade of the main colour.
        let want =
            |colour: &Vector| (colour_distance(colour, &swatches[nearest(&swatches, colour)]) - ALIKE).max(0.0).powi(3);
        let mut left = random.f32() * colours.iter().map(want).sum::<f32>();
        let Some(&chosen) = colours.iter().find(|colour| {
            left -= want(colour);
            left < 0.0
        }) else {
            break;
        };
        swatches.push(chosen);
    }
    for _ in 0..ROUNDS {
        let mut sums = vec![(Vector::zeros(), 0.0); swatches.len()];
        for colour in colours {
            let (sum, count) = &mut sums[nearest(&swatches, colour)];
            (*sum, *count) = (*sum + colour, *count + 1.0);
        }
        swatches.clear();
        for mean in sums.into_iter().filter(|&(_, count)| count > 0.0).map(|(sum, count)| sum / count) {
            if swatches.iter().all(|other| colour_distance(other, &mean) > ALIKE) {
                swatches.push(mean);
            }
        }
    }
    swatches
}

/// The index of one of the swatches.
pub fn nearest(swatches: &[Vector], colour: &Vector) -> usize {
    let distances = swatches.iter().map(|swatch| colour_distance(swatch, colour)).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}
