//! A part of the window.

use nalgebra::Vector2;

use crate::camera::PicturePoint;
use crate::gpu::{Rect, Size};

/// In pixels of the window, with y down.
pub type Pixel = Vector2<f32>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    /// Its top left.
    pub corner: Pixel,
    pub size: Size,
}

impl Area {
    /// At the window's top left.
    pub fn of(size: Size) -> Self {
        Self { corner: Pixel::zeros(), size }
    }

    /// The largest of that aspect that leaves a margin, in the middle of this one.
    pub fn fitting(self, aspect: f32, margin: f32) -> Self {
        let room = self.sides().add_scalar(-2.0 * margin);
        let sides = (Pixel::new(aspect, 1.0) * room.y.min(room.x / aspect)).map(|side| side.round().max(1.0));
        let corner = self.corner + ((self.sides() - sides) / 2.0).map(f32::floor);
        Self { corner, size: Size::new(sides.x as u32, sides.y as u32) }
    }

    pub fn sides(self) -> Pixel {
        self.size.to_f32().into()
    }

    pub fn middle(self) -> Pixel {
        self.corner + self.sides() / 2.0
    }

    pub fn point_at(self, pixel: Pixel) -> PicturePoint {
        let share = (pixel - self.corner).component_div(&self.sides());
        PicturePoint::new(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y)
    }

    pub fn pixel_at(self, point: PicturePoint) -> Pixel {
        self.corner + Pixel::new(1.0 + point.x, 1.0 - point.y).component_mul(&self.sides()) / 2.0
    }

    /// As OpenGL takes it, with y up.
    pub fn within(self, window: Size) -> Rect {
        let y = window.height as i32 - self.corner.y as i32 - self.size.height as i32;
        Rect { x: self.corner.x as i32, y, size: self.size }
    }
}
