//! Text as editors and exporters really save it.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use crate::formats::error::Cause;
use crate::progress::Progress;

/// Of the progress bar. The rest is for the clean-up.
const READING_SHARE: f32 = 0.7;

/// By its byte-order mark, or else as UTF-8 or in the code page that its words suggest.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_of(bytes).decode(bytes).0
}

/// But for a byte-order mark, which [`Encoding::decode`] heeds by itself.
pub fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    /// The detector is slow, and learns nothing from a model's numbers.
    const MOST_BYTES: usize = 4096;
    if str::from_utf8(bytes).is_ok() {
        return encoding_rs::UTF_8;
    }
    let words = bytes.split(|byte| matches!(byte, b' ' | b'\n' | b'"')).filter(|word| !word.is_ascii());
    let sample: Vec<u8> = words.flat_map(|word| word.iter().chain(b" ")).copied().take(MOST_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    detector.guess(None, Utf8Detection::Allow)
}

/// A line that is not blank: its first word, and the rest.
pub struct Statement<'a> {
    /// Counted from 1, as an editor does.
    pub line: usize,
    text: Cow<'a, str>,
}

impl Statement<'_> {
    pub fn keyword(&self) -> &str {
        &self.text[..self.text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(self.text.len())]
    }

    /// All that follows the keyword. A `#` begins a comment only after a space, since names may hold one.
    pub fn rest(&self) -> &str {
        let rest = self.text[self.keyword().len()..].trim_ascii_start();
        let is_comment = |&at: &usize| at > 0 && rest.as_bytes()[at - 1].is_ascii_whitespace();
        let is_number_sign = |&at: &usize| rest.as_bytes().get(at + 1).is_some_and(u8::is_ascii_digit);
        let comment = memchr::memchr_iter(b'#', rest.as_bytes()).find(|at| is_comment(at) && !is_number_sign(at));
        rest[..comment.unwrap_or(rest.len())].trim_ascii_end()
    }

    /// The words after the keyword, up to any `#`.
    pub fn words(&self) -> std::str::SplitAsciiWhitespace<'_> {
        let rest = &self.text[self.keyword().len()..];
        // Windows spells NaN as `-1.#IND`.
        let comment = memchr::memchr_iter(b'#', rest.as_bytes()).find(|&at| !rest[..at].ends_with("1."));
        rest[..comment.unwrap_or(rest.len())].split_ascii_whitespace()
    }
}

/// Splits at LF, CRLF or CR, joins lines that end in a backslash, and skips blank lines and comments.
pub struct Statements<'a> {
    rest: &'a str,
    line: usize,
    length: usize,
    progress: Option<&'a Progress>,
    continues: bool,
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 0, length: text.len(), progress: None, continues: true }
    }

    /// For formats in which a backslash is only a character.
    pub fn without_continuation(self) -> Self {
        Self { continues: false, ..self }
    }

    /// The text also ends early if the work is cancelled.
    pub fn reporting(self, progress: &'a Progress) -> Self {
        Self { progress: Some(progress), ..self }
    }

    fn next_line(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            return None;
        }
        let (line, rest) =
            self.rest.split_at(memchr::memchr2(b'\n', b'\r', self.rest.as_bytes()).unwrap_or(self.rest.len()));
        self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
        self.line += 1;
        if let Some(progress) = self.progress.filter(|_| self.line.is_multiple_of(4096)) {
            progress.set(READING_SHARE * (1.0 - self.rest.len() as f32 / self.length as f32));
            if progress.check().is_err() {
                self.rest = "";
            }
        }
        // Joined files carry a byte-order mark inside, and old tools end with NUL or Ctrl+Z.
        Some(line.trim_matches(|c: char| c <= ' ' || c == '\u{feff}'))
    }
}

impl<'a> Iterator for Statements<'a> {
    type Item = Statement<'a>;

    fn next(&mut self) -> Option<Statement<'a>> {
        let first = std::iter::from_fn(|| self.next_line()).find(|line| !line.is_empty() && !line.starts_with('#'))?;
        let mut statement = Statement { line: self.line, text: Cow::Borrowed(first) };
        while self.continues && statement.text.ends_with('\\') {
            let text = statement.text.to_mut();
            text.pop();
            text.push(' ');
            text.push_str(self.next_line().unwrap_or_default());
        }
        Some(statement)
    }
}

/// Also reads a decimal comma, and Windows' `1.#INF` and `-1.#IND`.
pub fn number(word: &str) -> Option<f64> {
    let with_comma = || word.trim_end_matches(',').replace(',', ".").parse().ok();
    word.parse().ok().or_else(with_comma).or_else(|| word.contains(".#").then_some(f64::NAN))
}

/// The value of a full channel in a file's colours: 1, though some scanners count to 255.
pub fn full_colour(mut channels: impl Iterator<Item = f32>) -> f32 {
    if channels.any(|channel| channel > 2.0) { 255.0 } else { 1.0 }
}

/// The start of a word from a file, for a message.
pub fn excerpt(word: &str) -> String {
    excerpt_of(word, 40)
}

pub fn excerpt_of(text: &str, most: usize) -> String {
    text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect()
}

/// The number of the line on which `text` ends.
pub fn line_count(text: &str) -> usize {
    1 + memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).filter(|&at| !text[at..].starts_with("\r\n")).count()
}

/// Words across all lines, for formats in which a line means little. They end early if the work is cancelled.
pub struct Words<'a> {
    text: &'a str,
    offset: usize,
    progress: &'a Progress,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str, progress: &'a Progress) -> Self {
        Self { text, offset: 0, progress }
    }

    pub fn starting_at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    pub fn fault(&self, fault: impl Into<String>) -> Cause {
        Cause::AtLine { line: line_count(&self.text[..self.offset]), fault: fault.into() }
    }

    /// Whether the line has no more words, and another follows that has.
    pub fn is_between_lines(&self) -> bool {
        let rest = &self.text.as_bytes()[self.offset..];
        let gap = rest.iter().position(|&byte| byte > b' ');
        gap.is_some_and(|length| rest[..length].iter().any(|byte| matches!(byte, b'\n' | b'\r')))
    }

    /// The start of what is left on the line, which is then passed over unless `keep` wants it.
    pub fn skip_line_unless(&mut self, keep: impl Fn(&str) -> bool) -> &'a str {
        const GLANCE: usize = 400;
        let rest = &self.text[self.offset..];
        let glance = &rest[..rest.floor_char_boundary(GLANCE)];
        let glance = &glance[..memchr::memchr2(b'\n', b'\r', glance.as_bytes()).unwrap_or(glance.len())];
        if !keep(glance) {
            self.offset += memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        }
        glance
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let bytes = self.text.as_bytes();
        let start = self.offset + bytes[self.offset..].iter().position(|&byte| byte > b' ')?;
        self.offset = start + bytes[start..].iter().position(|&byte| byte <= b' ').unwrap_or(bytes.len() - start);
        if start.is_multiple_of(4096) {
            self.progress.set(READING_SHARE * start as f32 / bytes.len() as f32);
            self.progress.check().ok()?;
        }
        Some(&self.text[start..self.offset])
    }
}
