//! Text that stays text, and where each of its characters goes.

use unicode_normalization::UnicodeNormalization;

use super::glyphs::{self, EM};
use crate::lines::Vec2;
use crate::params::Colour;

#[derive(Clone, Debug)]
pub struct Text {
    /// At least one, with no control characters.
    pub lines: Vec<String>,
    /// At the middle of the first line's height.
    pub anchor: Vec2,
    pub align: Align,
    pub size: f32,
    pub colour: Colour,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Start,
    Middle,
    End,
}

impl Text {
    /// From one line to the next, in sizes.
    pub const LEADING: f32 = 1.22;

    /// It breaks between words to stay within `width`, and within a word that is wider.
    pub fn wrapped(text: &str, size: f32, width: f32, colour: Colour) -> Self {
        /// The rest of a very long note would cover the picture.
        const MOST_LINES: usize = 24;
        let is_writable = |c: &char| (!c.is_control() || c.is_whitespace()) && !matches!(c, '\u{fffe}' | '\u{ffff}');
        let text: String = text.nfc().filter(is_writable).collect();
        let mut lines: Vec<String> = Vec::new();
        for paragraph in text.trim().lines() {
            let mut line = String::new();
            // A letter or a digit is not left alone at the start of a line.
            let words: Vec<&str> = paragraph.split_whitespace().collect();
            for word in words.chunk_by(|_, next| next.len() == 1).map(|group| group.join(" ")) {
                if !line.is_empty() && width_of(&format!("{line} {word}"), size) > width {
                    lines.push(std::mem::take(&mut line));
                }
                line.extend((!line.is_empty()).then_some(' '));
                for character in word.chars() {
                    if !line.is_empty() && width_of(&line, size) + advance(character, size) > 1.001 * width {
                        lines.push(std::mem::take(&mut line));
                    }
                    line.push(character);
                }
            }
            lines.push(line);
        }
        if lines.len() > MOST_LINES {
            lines.truncate(MOST_LINES);
            lines[MOST_LINES - 1].push('…');
        }
        lines.resize(lines.len().max(1), String::new());
        Self { lines, anchor: Vec2::zeros(), align: Align::Start, size, colour }
    }

    pub fn at(self, anchor: Vec2, align: Align) -> Self {
        Self { anchor, align, ..self }
    }

    pub fn width(&self) -> f32 {
        self.lines.iter().map(|line| width_of(line, self.size)).fold(0.0, f32::max)
    }

    pub fn height(&self) -> f32 {
        self.lines.len() as f32 * Self::LEADING * self.size
    }

    /// Its low and high corners.
    pub fn bounds(&self) -> [Vec2; 2] {
        let top_left = Vec2::new(self.left_of(self.width()), self.anchor.y + Self::LEADING * self.size / 2.0);
        [top_left - Vec2::y() * self.height(), top_left + Vec2::x() * self.width()]
    }

    pub fn baseline(&self, line: usize) -> f32 {
        /// In sizes: about half the height of a capital.
        const MIDDLE: f32 = 0.34;
        self.anchor.y - self.size * (MIDDLE + line as f32 * Self::LEADING)
    }

    /// Where a line begins, on its baseline.
    pub fn start_of(&self, line: usize) -> Vec2 {
        Vec2::new(self.left_of(width_of(&self.lines[line], self.size)), self.baseline(line))
    }

    /// Each with its origin.
    pub fn characters(&self) -> impl Iterator<Item = (char, Vec2)> {
        self.lines.iter().enumerate().flat_map(move |(number, line)| {
            line.chars().scan(self.start_of(number), move |pen, character| {
                let origin = *pen;
                pen.x += advance(character, self.size);
                Some((character, origin))
            })
        })
    }

    fn left_of(&self, width: f32) -> f32 {
        match self.align {
            Align::Start => self.anchor.x,
            Align::Middle => self.anchor.x - width / 2.0,
            Align::End => self.anchor.x - width,
        }
    }
}

fn advance(character: char, size: f32) -> f32 {
    glyphs::of(character).advance * size / EM
}

fn width_of(line: &str, size: f32) -> f32 {
    line.chars().map(|character| advance(character, size)).sum()
}
