//! What colours a model has on the whole, so that a style can adapt to a dark or a grey one.

use super::{Model, Vector, scatter};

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
        let mut colours: Vec<Vector> = Vec::new();
        for (part, picks) in model.parts.iter().zip(scatter::by_area(model, SAMPLES, &vec![false; model.parts.len()])) {
            let material = &part.material;
            let Some(colour) = material.colour else { continue };
            colours.extend(picks.into_iter().map(|triangle| {
                let vertex =
                    scatter::Spot { part: 0, triangle: triangle as usize, weights: [1.0 / 3.0; 3] }.vertex(model);
                let texel = material.texture.as_ref().map_or([255; 4], |image| {
                    let [u, v] = [0, 1].map(|axis| {
                        (vertex.uv[axis] * material.uv_scale[axis] + material.uv_offset[axis]).rem_euclid(1.0)
                    });
                    let at = |share: f32, side: u32| ((share * side as f32) as u32).min(side - 1);
                    image.get_pixel(at(u, image.width()), at(1.0 - v, image.height())).0
                });
                Vector::from_fn(|k, _| {
                    colour.0[k] * f32::from(texel[k]) * f32::from(vertex.colour[k]) / (255.0 * 255.0)
                })
            }));
        }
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
