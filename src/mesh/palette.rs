//! What colours a model has on the whole, so that a style can adapt to a dark or a grey one.

use super::scatter::{self, SurfacePoint};
use super::{Model, Vector};

const SAMPLES: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub struct Palette {
    /// Of the parts that have a colour; 1 if none has. A vivid colour counts as lighter than its grey.
    pub lightness: f32,
    /// The model is of one colour all over.
    pub is_even: bool,
    /// The file gives no colour, or only one even grey.
    pub is_colourless: bool,
}

impl Palette {
    pub fn of(model: &Model) -> Self {
        let picks = scatter::by_area(model, SAMPLES, &vec![false; model.parts.len()]).into_iter().enumerate();
        let spots = picks.flat_map(|(part, picks)| {
            picks.into_iter().map(move |triangle| SurfacePoint {
                part,
                triangle: triangle as usize,
                weights: [1.0 / 3.0; 3],
            })
        });
        let colours: Vec<Vector> = spots.filter_map(|spot| spot.colour(model)).collect();
        let grey = |colour: &Vector| (colour.dot(&Vector::new(0.2126, 0.7152, 0.0722)) + colour.max()) / 2.0;
        let lightness =
            if colours.is_empty() { 1.0 } else { colours.iter().map(grey).sum::<f32>() / colours.len() as f32 };
        Self {
            lightness,
            is_even: colours.iter().all(|colour| (colour - colours[0]).amax() < 0.04),
            is_colourless: colours.iter().all(|colour| colour.add_scalar(-lightness).amax() < 0.04),
        }
    }
}
