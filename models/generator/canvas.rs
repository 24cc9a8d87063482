//! Paints anti-aliased shapes, given as signed distances, into a texture.

use image::{Rgb, RgbImage};

use crate::field::spindle;
use crate::space::{Colour, Vec2, smoothstep, xy, xyz};
use crate::spline::Spline;

const PIXELS_PER_UNIT: f64 = 300.0;

/// An image whose origin is at the bottom left, as texture coordinates have it.
pub struct Canvas {
    image: RgbImage,
}

impl Canvas {
    pub fn new(size: Vec2, ground: Colour) -> Self {
        let pixels = (size * PIXELS_PER_UNIT).map(|length| length.round() as u32);
        Self { image: RgbImage::from_pixel(pixels.x, pixels.y, pixel(ground)) }
    }

    pub fn into_image(self) -> RgbImage {
        image::imageops::flip_vertical(&self.image)
    }

    /// Fills a shape within `reach` of `centre` along each axis. `distance` takes offsets from `centre`.
    pub fn fill(&mut self, centre: Vec2, reach: Vec2, colour: Colour, distance: impl Fn(Vec2) -> f64) {
        let [low, high] = [centre - reach, centre + reach].map(|corner| corner * PIXELS_PER_UNIT);
        for y in (low.y - 2.0) as u32..self.image.height().min((high.y + 3.0) as u32) {
            for x in (low.x - 2.0) as u32..self.image.width().min((high.x + 3.0) as u32) {
                let p = xy(f64::from(x), f64::from(y)).add_scalar(0.5) / PIXELS_PER_UNIT;
                let cover = smoothstep(0.9, -0.9, distance(p - centre) * PIXELS_PER_UNIT);
                let under = Colour::from(self.image[(x, y)].0.map(f64::from)) / 255.0;
                self.image[(x, y)] = pixel(under.lerp(&colour, cover));
            }
        }
    }

    pub fn dot(&mut self, centre: Vec2, radius: f64, colour: Colour) {
        self.fill(centre, Vec2::repeat(radius), colour, |p| p.norm() - radius);
    }

    /// A shape pointed at both ends. `plumpness` is its width over its length, below 1.
    pub fn leaf(&mut self, stalk: Vec2, tip: Vec2, plumpness: f64, colour: Colour) {
        let half = (tip - stalk).norm() / 2.0;
        let axis = (tip - stalk).normalize();
        self.fill(stalk.lerp(&tip, 0.5), Vec2::repeat(half), colour, |p| {
            spindle(xyz(axis.perp(&p), axis.dot(&p), 0.0), half, half * plumpness)
        });
    }

    /// Paints a spline that lies in Z = 0, carried onto the canvas by `centre` and, at a `side` of -1, a mirror.
    pub fn stroke(&mut self, centre: Vec2, side: f64, spline: &Spline, colour: Colour) {
        self.fill(centre, spline.reach().xy(), colour, |p| {
            let p = xyz(side * p.x, p.y, 0.0);
            if spline.is_within(p, 0.01) { spline.tube(p) } else { 1.0 }
        });
    }
}

fn pixel(colour: Colour) -> Rgb<u8> {
    Rgb(colour.map(|channel| (channel * 255.0).round() as u8).into())
}
