//! Sizes and rectangles in pixels.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    pub fn times(self, factor: u32) -> Self {
        Self::new(self.width * factor, self.height * factor)
    }

    pub fn aspect(self) -> f32 {
        self.width as f32 / self.height as f32
    }

    pub fn longer_side(self) -> u32 {
        self.width.max(self.height)
    }

    pub fn to_f32(self) -> [f32; 2] {
        [self.width as f32, self.height as f32]
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// Measured from the bottom left, as OpenGL does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub size: Size,
}

impl From<Size> for Rect {
    fn from(size: Size) -> Self {
        Self { x: 0, y: 0, size }
    }
}

impl Rect {
    pub fn times(self, factor: u32) -> Self {
        Self { x: self.x * factor as i32, y: self.y * factor as i32, size: self.size.times(factor) }
    }

    pub fn relative_to(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, ..self }
    }

    pub fn offset_from(self, other: Self) -> [f32; 2] {
        [(self.x - other.x) as f32, (self.y - other.y) as f32]
    }

    /// `None` if it is empty.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let width = (self.x + self.size.width as i32).min(other.x + other.size.width as i32) - x;
        let height = (self.y + self.size.height as i32).min(other.y + other.size.height as i32) - y;
        (width > 0 && height > 0).then_some(Self { x, y, size: Size::new(width as u32, height as u32) })
    }
}
