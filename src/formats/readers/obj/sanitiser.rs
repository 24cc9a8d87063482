//! The stream that obj-rs reads: one clean `v`, `vt`, `vn` or `f` statement at a time.
//!
//! obj-rs refuses much that exporters write and panics on free-form statements. What it cannot carry (colours,
//! names with spaces) is kept in [`Extras`]. Every fault is found here, where the line numbers are known.

use std::collections::VecDeque;
use std::fmt::Write;

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

use super::extras::{Extras, Membership};
use super::faces::{Counts, Indices, write_face};
use crate::asset::Face;
use crate::formats::common::text::{Statement, Statements, excerpt, number};
use crate::formats::error::Cause;

/// A face that uses elements from further down the file.
struct Waiting {
    line: usize,
    face: Face,
    corners: Vec<Indices>,
}

pub struct Sanitiser<'a> {
    statements: Statements<'a>,
    origin: Option<Vector3<f64>>,
    extras: Extras,
    counts: Counts,
    /// The material and smoothing group in force.
    face: Face,
    material_numbers: FxHashMap<String, u32>,
    membership: Membership,
    /// No face has used it yet.
    is_membership_new: bool,
    corners: Vec<Indices>,
    waiting: VecDeque<Waiting>,
    line: usize,
    /// The statement for obj-rs that is being put together.
    output: String,
}

impl<'a> Sanitiser<'a> {
    pub fn new(statements: Statements<'a>, origin: Option<Vector3<f64>>) -> Self {
        Self {
            statements,
            origin,
            extras: Extras { material_names: vec![None], ..Extras::default() },
            counts: Counts::default(),
            face: Face::default(),
            material_numbers: FxHashMap::default(),
            membership: Membership::default(),
            is_membership_new: true,
            corners: Vec::new(),
            waiting: VecDeque::new(),
            line: 0,
            output: String::new(),
        }
    }

    /// Whole statements, about `length` bytes of them. `None` at the end.
    pub fn next_chunk(&mut self, length: usize) -> Result<Option<String>, Cause> {
        let mut chunk = String::new();
        while chunk.len() < length {
            self.output.clear();
            self.advance().map_err(|fault| Cause::AtLine { line: self.line, fault })?;
            if self.output.is_empty() {
                break;
            }
            chunk.push_str(&self.output);
        }
        Ok(Some(chunk).filter(|chunk| !chunk.is_empty()))
    }

    pub fn finish(self) -> Extras {
        self.extras
    }

    /// Fills `output` with the next statement for obj-rs; leaves it empty at the end.
    fn advance(&mut self) -> Result<(), String> {
        while self.output.is_empty() {
            if let Some(statement) = self.statements.next() {
                self.line = statement.line;
                self.take(&statement)?;
            } else if let Some(Waiting { line, face, corners }) = self.waiting.pop_front() {
                self.line = line;
                write_face(&corners, self.counts, &mut self.output)?;
                self.extras.faces.push(face);
                if !corners.iter().all(|corner| corner.exist(self.counts)) {
                    self.extras.first_lost_attribute.get_or_insert(line);
                }
            } else {
                return Ok(());
            }
        }
        self.output.push('\n');
        Ok(())
    }

    fn take(&mut self, statement: &Statement) -> Result<(), String> {
        match statement.keyword() {
            "v" => self.position(statement)?,
            "vt" => {
                self.counts.uvs += 1;
                self.attribute("vt", 2, statement);
            }
            "vn" => {
                self.counts.normals += 1;
                self.attribute("vn", 3, statement);
            }
            "f" | "fo" => self.polygon(statement)?,
            "s" => {
                self.face.smoothing = match statement.words().next() {
                    None | Some("off") => 0,
                    Some(word) => word.parse().unwrap_or(1),
                }
            }
            "usemtl" => {
                let names = &mut self.extras.material_names;
                self.face.material = *self.material_numbers.entry(statement.rest().into()).or_insert_with_key(|name| {
                    names.push(Some(name.clone()));
                    names.len() as u32 - 1
                });
            }
            "mtllib" => self.extras.libraries.push(statement.rest().into()),
            "o" => {
                self.membership.object = statement.rest().into();
                self.is_membership_new = true;
            }
            "g" => {
                self.membership.group = statement.rest().into();
                self.is_membership_new = true;
            }
            "l" | "p" => self.extras.has_lines_or_points = true,
            "mg" => {}
            other => {
                let (skipped, keyword) = (&mut self.extras.skipped_keywords, excerpt(other));
                if skipped.len() < 8 && !skipped.contains(&keyword) {
                    skipped.push(keyword);
                }
            }
        }
        Ok(())
    }

    fn position(&mut self, statement: &Statement) -> Result<(), String> {
        let mut words = statement.words();
        self.output.push('v');
        for axis in 0..3 {
            let word = words.next().ok_or("a vertex needs three coordinates")?;
            self.output.push(' ');
            if self.origin.is_none() && is_plain_decimal(word) {
                self.output.push_str(word);
            } else {
                let value =
                    number(word).ok_or_else(|| format!("the coordinate '{}' is not a number", excerpt(word)))?;
                let _ = write!(self.output, "{:e}", value - self.origin.map_or(0.0, |origin| origin[axis]));
            }
        }
        // One more number is a weight, which only free-form surfaces use.
        let mut extra = words.map_while(number).map(|value| value as f32);
        if let (Some(r), Some(g), Some(b)) = (extra.next(), extra.next(), extra.next()) {
            self.extras.colours.resize(self.counts.positions as usize, None);
            self.extras.colours.push(Some([r, g, b]));
        }
        self.counts.positions += 1;
        Ok(())
    }

    /// A UV or normal keeps its slot however it is spelt: `nan`, `-1.#IND` or not at all.
    fn attribute(&mut self, keyword: &str, length: usize, statement: &Statement) {
        self.output.push_str(keyword);
        for word in statement.words().chain(std::iter::repeat("0")).take(length) {
            self.output.push(' ');
            if is_plain_decimal(word) {
                self.output.push_str(word);
            } else {
                let _ = write!(self.output, "{:e}", number(word).unwrap_or(f64::NAN));
            }
        }
    }

    fn polygon(&mut self, statement: &Statement) -> Result<(), String> {
        self.corners.clear();
        for word in statement.words() {
            self.corners.push(Indices::parse(word, self.counts)?);
        }
        if std::mem::take(&mut self.is_membership_new) {
            self.face.group = self.extras.memberships.len() as u32;
            self.extras.memberships.push(self.membership.clone());
        }
        let face = Face { corner_count: self.corners.len() as u32, ..self.face };
        if face.corner_count < 3 {
            self.extras.first_short_face.get_or_insert(self.line);
        } else if self.corners.iter().all(|corner| corner.exist(self.counts)) {
            write_face(&self.corners, self.counts, &mut self.output)?;
            self.extras.faces.push(face);
        } else {
            self.waiting.push_back(Waiting { line: self.line, face, corners: self.corners.clone() });
        }
        Ok(())
    }
}

/// Digits with at most one point, too few to overflow: safe to pass on unread.
fn is_plain_decimal(word: &str) -> bool {
    let body = word.strip_prefix('-').unwrap_or(word);
    let digits = body.bytes().filter(u8::is_ascii_digit).count();
    (1..38).contains(&digits) && (body.len() == digits || (body.len() == digits + 1 && body.as_bytes().contains(&b'.')))
}
