//! The shapes of characters: from the built-in font, or else from one of the system's that has them.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontRef, OutlineCurve};
use rustc_hash::FxHashMap;

use super::{Path, Step};
use crate::lines::Vec2;

/// A glyph's units in the size of its text.
pub const EM: f32 = 1000.0;
pub const FAMILY: &str = "Noto Sans";

#[derive(Default)]
pub struct Glyph {
    pub advance: f32,
    /// From its origin on the baseline.
    pub paths: Vec<Path>,
    /// No font has it, so it is a box.
    pub is_missing: bool,
}

pub fn of(character: char) -> Arc<Glyph> {
    static KNOWN: LazyLock<Mutex<FxHashMap<char, Arc<Glyph>>>> = LazyLock::new(Mutex::default);
    let find = || {
        let own = FontRef::try_from_slice(notosans::REGULAR_TTF).expect("the built-in font is valid");
        match character {
            // Joiners, direction marks and variation selectors.
            '\u{200b}'..='\u{200f}' | '\u{fe00}'..='\u{fe0f}' => Glyph::default(),
            _ if own.glyph_id(character).0 != 0 => traced(&own, character),
            _ => of_the_system(character).unwrap_or_else(|| traced(&own, character)),
        }
    };
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner).entry(character).or_insert_with(|| find().into()).clone()
}

fn of_the_system(character: char) -> Option<Glyph> {
    static FONTS: LazyLock<fontdb::Database> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_system_fonts();
        fonts
    });
    // Those most like the built-in one first, and in the same order on every run.
    let mut faces: Vec<_> = FONTS.faces().collect();
    faces.sort_by_key(|face| {
        let is_slanted = face.style != fontdb::Style::Normal;
        let name = &face.post_script_name;
        (is_slanted, face.weight.0.abs_diff(400), face.monospaced, !name.contains("Sans"), name.clone())
    });
    let trace = |data: &[u8], index: u32| {
        let font =
            FontRef::try_from_slice_and_index(data, index).ok().filter(|font| font.glyph_id(character).0 != 0)?;
        // A font of bitmaps has no outlines.
        Some(traced(&font, character)).filter(|glyph| !glyph.paths.is_empty() || character.is_whitespace())
    };
    faces.into_iter().find_map(|face| FONTS.with_face_data(face.id, trace)?)
}

fn traced(font: &FontRef, character: char) -> Glyph {
    let (id, scale) = (font.glyph_id(character), EM / font.units_per_em().unwrap_or(EM));
    let spot = |point: ab_glyph::Point| Vec2::new(point.x, point.y) * scale;
    let mut paths: Vec<Path> = Vec::new();
    for curve in font.outline(id).into_iter().flat_map(|outline| outline.curves) {
        let (start, step) = match curve {
            OutlineCurve::Line(from, to) => (spot(from), Step::Line(spot(to))),
            OutlineCurve::Quad(from, handle, to) => {
                let [first, second] = [from, to].map(|end| spot(end).lerp(&spot(handle), 2.0 / 3.0));
                (spot(from), Step::Curve([first, second, spot(to)]))
            }
            OutlineCurve::Cubic(from, first, second, to) => (spot(from), Step::Curve([first, second, to].map(spot))),
        };
        match paths.last_mut().filter(|path| path.end() == start) {
            Some(path) => path.steps.push(step),
            None => paths.push(Path { start, steps: vec![step], is_closed: true }),
        }
    }
    Glyph { advance: font.h_advance_unscaled(id) * scale, paths, is_missing: id.0 == 0 }
}
