//! A layer of the picture as the GPU drew it, for tracing.

use image::RgbaImage;

use crate::geometry::Vector;
use crate::gpu::Size;
use crate::lines::{POINTS_HIGH, Vec2};
use crate::passes::DrawResult;
use crate::passes::layers::PictureLayer;
use crate::render::{Painter, render_layer};
use crate::scene::Scene;

/// Enough for a traced edge to be within a quarter of a point.
const SAMPLES_PER_POINT: f32 = 2.0;
const MOST_SAMPLES_ACROSS: f32 = 8192.0;

pub struct Plate {
    /// Premultiplied, top row first.
    pub image: RgbaImage,
    half_size: Vec2,
    per_point: Vec2,
}

impl Plate {
    /// `scene` has one view.
    pub fn of(painter: &dyn Painter, scene: &Scene, aspect: f32, layer: PictureLayer) -> DrawResult<Self> {
        let sides = Vec2::new(aspect, 1.0) * POINTS_HIGH;
        let samples = (sides * SAMPLES_PER_POINT.min(MOST_SAMPLES_ACROSS / sides.x)).map(|side| side.round().max(1.0));
        let image = render_layer(painter, scene, Size::new(samples.x as u32, samples.y as u32), layer)?;
        Ok(Self { image, half_size: sides / 2.0, per_point: samples.component_div(&sides) })
    }

    /// Its column and row, with the middle of a sample at a half.
    fn place(&self, spot: Vec2) -> Vec2 {
        Vec2::new(self.half_size.x + spot.x, self.half_size.y - spot.y).component_mul(&self.per_point)
    }

    /// The index of the nearest sample. `None` beyond the picture.
    pub fn index(&self, spot: Vec2) -> Option<usize> {
        self.index_at(self.place(spot))
    }

    fn index_at(&self, place: Vec2) -> Option<usize> {
        let ((width, height), [column, row]) = (self.image.dimensions(), [place.x as u32, place.y as u32]);
        (place.min() >= 0.0 && column < width && row < height).then(|| row as usize * width as usize + column as usize)
    }

    pub fn samples(&self) -> &[[u8; 4]] {
        self.image.as_chunks().0
    }

    /// Clear beyond the picture.
    pub fn at(&self, spot: Vec2) -> [u8; 4] {
        self.index(spot).map_or([0; 4], |index| self.samples()[index])
    }

    /// The label that the four samples round a spot vote for, each by its nearness. That takes the stairs off a border.
    pub fn vote<L: Copy + PartialEq>(&self, spot: Vec2, label_of: impl Fn(usize) -> Option<L>) -> Option<L> {
        let place = self.place(spot);
        let labels = [[-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]]
            .map(|step| self.index_at(place + Vec2::from(step)).and_then(&label_of));
        if labels.iter().all(|label| *label == labels[0]) {
            return labels[0];
        }
        let [right, down] = place.map(|at| (at + 0.5).fract()).into();
        let weights = [(1.0 - right) * (1.0 - down), right * (1.0 - down), (1.0 - right) * down, right * down];
        let votes = |label: &Option<L>| (0..4).filter(|&k| labels[k] == *label).map(|k| weights[k]).sum::<f32>();
        labels.into_iter().max_by(|a, b| votes(a).total_cmp(&votes(b)))?
    }

    /// The low and high corners of all that is not clear. `None` if all is.
    pub fn extent(&self) -> Option<[Vec2; 2]> {
        let is_drawn = |sample: &[u8; 4]| sample[3] > 0;
        let rows = self.samples().chunks(self.image.width() as usize).enumerate();
        let spans =
            rows.filter_map(|(row, it)| Some((row, it.iter().position(is_drawn)?, it.iter().rposition(is_drawn)?)));
        let spot = |column: usize, row: usize| {
            let from_the_corner = Vec2::new(column as f32, row as f32).component_div(&self.per_point);
            Vec2::new(from_the_corner.x - self.half_size.x, self.half_size.y - from_the_corner.y)
        };
        spans
            .map(|(row, first, last)| [spot(first, row + 1), spot(last + 1, row)])
            .reduce(|[low, high], [least, most]| [low.inf(&least), high.sup(&most)])
    }

    /// Of all that is drawn, by its opacity.
    pub fn mean_colour(&self) -> Vector {
        let sum = |channel: usize| self.samples().iter().map(|sample| u64::from(sample[channel])).sum::<u64>() as f32;
        Vector::new(sum(0), sum(1), sum(2)) / sum(3).max(1.0)
    }
}

/// A premultiplied sample, from 0 to 1.
pub fn colour_of(sample: [u8; 4]) -> Vector {
    Vector::from_fn(|k, _| f32::from(sample[k]) / 255.0)
}

/// The same, laid over a colour.
pub fn over(sample: [u8; 4], under: Vector) -> Vector {
    colour_of(sample) + under * (1.0 - f32::from(sample[3]) / 255.0)
}
