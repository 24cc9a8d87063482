//! Artwork as pixels.

use image::RgbaImage;
use tiny_skia::{FillRule, LineCap, LineJoin, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::glyphs::{self, EM};
use super::{Artwork, Paint, Path, Step};
use crate::lines::{DASH, DASH_PERIOD, Vec2};
use crate::params::Colour;

/// With premultiplied alpha and no paper, the lowest row first. `corner` is the spot at which that row starts.
pub fn draw(artwork: &Artwork, corner: Vec2, pixels_per_point: Vec2, [width, height]: [u32; 2]) -> Option<RgbaImage> {
    let mut pixmap = Pixmap::new(width, height)?;
    let to_pixels = Transform::from_scale(pixels_per_point.x, pixels_per_point.y).pre_translate(-corner.x, -corner.y);
    for shape in artwork.layers.iter().flat_map(|layer| &layer.shapes) {
        let (Some(path), ink) = (outline(&shape.paths), ink(shape.colour)) else { continue };
        let pen = |width| Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
        match shape.paint {
            Paint::Line { width, is_dashed } => {
                let dash = StrokeDash::new(vec![DASH, DASH_PERIOD - DASH], 0.0).filter(|_| is_dashed);
                pixmap.stroke_path(&path, &ink, &Stroke { dash, ..pen(width) }, to_pixels, None);
            }
            Paint::Blot => pixmap.fill_path(&path, &ink, FillRule::Winding, to_pixels, None),
            Paint::Area { edge_width } => {
                pixmap.fill_path(&path, &ink, FillRule::EvenOdd, to_pixels, None);
                pixmap.stroke_path(&path, &ink, &pen(edge_width), to_pixels, None);
            }
        }
    }
    for text in &artwork.texts {
        for (character, origin) in text.characters() {
            if let Some(path) = outline(&glyphs::of(character).paths) {
                let placing = to_pixels.pre_translate(origin.x, origin.y).pre_scale(text.size / EM, text.size / EM);
                pixmap.fill_path(&path, &ink(text.colour), FillRule::Winding, placing, None);
            }
        }
    }
    RgbaImage::from_raw(width, height, pixmap.take())
}

fn ink(colour: Colour) -> tiny_skia::Paint<'static> {
    let (mut ink, [red, green, blue]) = (tiny_skia::Paint::default(), colour.bytes());
    ink.set_color_rgba8(red, green, blue, 255);
    ink
}

fn outline(paths: &[Path]) -> Option<tiny_skia::Path> {
    let mut builder = PathBuilder::new();
    for path in paths {
        builder.move_to(path.start.x, path.start.y);
        for step in &path.steps {
            match *step {
                Step::Line(end) => builder.line_to(end.x, end.y),
                Step::Curve([first, second, end]) => {
                    builder.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y)
                }
            }
        }
        if path.is_closed {
            builder.close();
        }
    }
    builder.finish()
}
