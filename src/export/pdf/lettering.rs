//! Text that can be searched and copied. Its fonts are of Type 3, made of the outlines of the characters in use, so it
//! may draw on any number of font files and needs none of them embedded.

use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};

use super::follow;
use crate::artwork::Text;
use crate::artwork::glyphs::{self, EM};

/// A code is one byte.
const PER_FONT: usize = 256;
/// No glyph reaches beyond it.
const BOX: [f32; 4] = [-2.0 * EM, -EM, 3.0 * EM, 2.0 * EM];

pub struct Fonts {
    /// In order. Each run of [`PER_FONT`] is one font.
    characters: Vec<char>,
}

fn name_of(font: usize) -> String {
    format!("F{font}")
}

impl Fonts {
    pub fn for_texts(texts: &[Text]) -> Self {
        let mut characters: Vec<char> =
            texts.iter().flat_map(|text| &text.lines).flat_map(|line| line.chars()).collect();
        characters.sort_unstable();
        characters.dedup();
        Self { characters }
    }

    pub fn show(&self, text: &Text, content: &mut Content) {
        let [red, green, blue] = text.colour.0;
        content.set_fill_rgb(red, green, blue).begin_text();
        for (number, line) in text.lines.iter().enumerate() {
            let start = text.start_of(number);
            content.set_text_matrix([1.0, 0.0, 0.0, 1.0, start.x, start.y]);
            let places: Vec<usize> =
                line.chars().filter_map(|character| self.characters.binary_search(&character).ok()).collect();
            for run in places.chunk_by(|a, b| a / PER_FONT == b / PER_FONT) {
                let codes: Vec<u8> = run.iter().map(|place| (place % PER_FONT) as u8).collect();
                content.set_font(Name(name_of(run[0] / PER_FONT).as_bytes()), text.size).show(Str(&codes));
            }
        }
        content.end_text();
    }

    /// Returns each font's name and object.
    pub fn add_to(&self, pdf: &mut Pdf, free: &mut Ref) -> Vec<(String, Ref)> {
        let fonts = self.characters.chunks(PER_FONT).enumerate();
        fonts.map(|(number, characters)| (name_of(number), add_font(characters, pdf, free))).collect()
    }
}

fn add_font(characters: &[char], pdf: &mut Pdf, free: &mut Ref) -> Ref {
    let [left, bottom, right, top] = BOX;
    let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
    let mut meanings = UnicodeCmap::<u8>::new(Name(b"Meanings"), system);
    let (mut names, mut drawings) = (Vec::new(), Vec::new());
    for (code, &character) in (0..=u8::MAX).zip(characters) {
        let (glyph, mut content) = (glyphs::of(character), Content::new());
        content.start_shape_glyph(glyph.advance, left, bottom, right, top);
        glyph.paths.iter().for_each(|path| follow(path, &mut content));
        if !glyph.paths.is_empty() {
            content.fill_nonzero();
        }
        drawings.push(free.bump());
        pdf.stream(drawings[drawings.len() - 1], &content.finish());
        names.push(format!("u{:04X}", u32::from(character)));
        meanings.pair(code, character);
    }
    let [id, to_unicode] = [free.bump(), free.bump()];
    pdf.cmap(to_unicode, &meanings.finish());
    let names = || names.iter().map(|name| Name(name.as_bytes()));
    let mut font = pdf.type3_font(id);
    font.bbox(Rect::new(left, bottom, right, top)).matrix([1.0 / EM, 0.0, 0.0, 1.0 / EM, 0.0, 0.0]);
    font.first_char(0).last_char((characters.len() - 1) as u8).to_unicode(to_unicode);
    font.widths(characters.iter().map(|&character| glyphs::of(character).advance));
    font.encoding_custom().differences().consecutive(0, names());
    font.char_procs().pairs(names().zip(drawings));
    font.finish();
    id
}
