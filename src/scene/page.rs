//! How large a file is on paper, and how its vectors are written.

use std::ops::RangeInclusive;

use nalgebra::Vector2;

use crate::gpu::Size;
use crate::params::{Typed, Value, ValueKind, choice, settings};

const MM_PER_INCH: f32 = 25.4;
const PRINT_DPI: f32 = 300.0;
/// What SVG and CSS take a pixel to be.
const SCREEN_DPI: f32 = 96.0;
/// In millimetres. PDF's longest side is 200 inches.
const SIDES: RangeInclusive<f32> = 1.0..=5080.0;
const NO_PAGE: &str = "none";

/// Upright, in millimetres.
const NAMED_PAGES: [(&str, [f32; 2]); 10] = [
    ("A0", [841.0, 1189.0]),
    ("A1", [594.0, 841.0]),
    ("A2", [420.0, 594.0]),
    ("A3", [297.0, 420.0]),
    ("A4", [210.0, 297.0]),
    ("A5", [148.0, 210.0]),
    ("A6", [105.0, 148.0]),
    ("letter", [215.9, 279.4]),
    ("legal", [215.9, 355.6]),
    ("tabloid", [279.4, 431.8]),
];

settings! {
    pub struct PageSettings: "page." {
        /// The paper that a file is for, which decides its pixels: A0 to A6, letter, legal or tabloid, any of those
        /// with -landscape, or sides such as 210x297mm, 10x15cm and 8x10in.
        size: PageSize = PageSize::none();
        /// Pixels an inch. 0 is 300 on a page, and 96 without one.
        dpi: u32 = 0, range 0..=9600;
    }
}

choice! {
    pub enum StrokeForm: "stroke form" {
        Auto = "auto",
        Pen = "pen",
        Brush = "brush",
    }
}

settings! {
    pub struct VectorSettings: "vector." {
        /// Pen writes a line as one path of one width, for plotters and editing. Brush writes its outline, which
        /// swells and tapers as on the screen. Auto is pen in SVG and brush in PDF.
        strokes: StrokeForm = StrokeForm::Auto;
        /// Write each dash of a hidden line as a path, for plotters that ignore dash patterns.
        real_dashes: bool = false;
        /// The most colours that comic traces textures and vertex colours in.
        colours: u32 = 12, range 1..=64;
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct PageSize {
    /// As it was typed.
    name: String,
    millimetres: Option<Vector2<f32>>,
}

/// A picture's size in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Print {
    pub pixels: Size,
    pub dpi: f32,
    pub millimetres: Vector2<f32>,
    /// A page or a density was asked for.
    pub is_chosen: bool,
}

impl PageSize {
    pub fn none() -> Self {
        Self { name: NO_PAGE.into(), millimetres: None }
    }

    fn parse(text: &str) -> Option<Self> {
        let plain = text.trim().to_lowercase();
        if plain == NO_PAGE || plain.is_empty() {
            return Some(Self::none());
        }
        let (sides, turn) = plain.split_once('-').unwrap_or((&plain, ""));
        let named = NAMED_PAGES.iter().find(|(name, _)| name.eq_ignore_ascii_case(sides));
        let sides = named.map(|&(_, sides)| sides.into()).or_else(|| measured(sides))?;
        let millimetres = match turn {
            "" => sides,
            "portrait" => Vector2::new(sides.min(), sides.max()),
            "landscape" => Vector2::new(sides.max(), sides.min()),
            _ => return None,
        };
        Some(Self { name: text.trim().into(), millimetres: Some(millimetres) })
    }
}

/// From text such as `8x10in`, in millimetres.
fn measured(text: &str) -> Option<Vector2<f32>> {
    let units = [("mm", 1.0), ("cm", 10.0), ("in", MM_PER_INCH)];
    let (numbers, unit) = units.into_iter().find_map(|(name, unit)| Some((text.strip_suffix(name)?, unit)))?;
    let side = |text: &str| text.trim().parse().ok().map(|side: f32| side * unit).filter(|side| SIDES.contains(side));
    let (width, height) = numbers.split_once(['x', '×'])?;
    Some(Vector2::new(side(width)?, side(height)?))
}

impl Typed for PageSize {
    fn kind(_: RangeInclusive<f32>) -> ValueKind {
        ValueKind::Text {
            wanted: "a page such as A4, A3-landscape, letter, 210x297mm or 8x10in, from 1 mm to 200 in a side; or none",
            is_valid: |text| Self::parse(text).is_some(),
        }
    }

    fn to_value(&self) -> Value {
        Value::Text(self.name.clone())
    }

    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Text(text) => Self::parse(text),
            _ => None,
        }
    }
}

impl PageSettings {
    fn density(&self) -> f32 {
        match self.dpi {
            0 if self.size.millimetres.is_some() => PRINT_DPI,
            0 => SCREEN_DPI,
            dpi => dpi as f32,
        }
    }

    /// `None` without a page.
    pub fn pixels(&self) -> Option<Size> {
        let sides = self.size.millimetres?.map(|side| (side / MM_PER_INCH * self.density()).round().max(1.0) as u32);
        Some(Size::new(sides.x, sides.y))
    }

    /// The page itself if the picture has its pixels, so that rounding them does not change its sides.
    pub fn print(&self, pixels: Size) -> Print {
        let dpi = self.density();
        let page = self.size.millimetres.filter(|_| self.pixels() == Some(pixels));
        let millimetres = page.unwrap_or(Vector2::new(pixels.width as f32, pixels.height as f32) * MM_PER_INCH / dpi);
        Print { pixels, dpi, millimetres, is_chosen: self.dpi > 0 || self.size.millimetres.is_some() }
    }
}

impl Print {
    pub fn inches(&self) -> Vector2<f32> {
        self.millimetres / MM_PER_INCH
    }

    pub fn pixels_per_metre(&self) -> u32 {
        (self.dpi * 1000.0 / MM_PER_INCH).round() as u32
    }
}
