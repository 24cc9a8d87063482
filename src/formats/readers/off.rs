//! OFF, as text, with the normals, colours and UVs that its heading announces and the colours of faces.

use nalgebra::Vector3;

use crate::asset::{Asset, Corner, Face, Soup};
use crate::formats::common::source::Source;
use crate::formats::common::text::{Statement, Statements, excerpt, number};
use crate::formats::error::{Cause, invalid};
use crate::geometry::Vector;

/// What a vertex has after its position.
struct Heading {
    has_normals: bool,
    has_uvs: bool,
}

/// The heading, and what follows it in the same word: ModelNet's files lack the line end there.
fn heading(word: &str) -> Option<(Heading, &str)> {
    let (prefix, rest) = word.split_once("OFF")?;
    let is_known =
        prefix.chars().all(|letter| "STCN".contains(letter)) && rest.bytes().all(|byte| byte.is_ascii_digit());
    is_known.then(|| (Heading { has_normals: prefix.contains('N'), has_uvs: prefix.contains("ST") }, rest))
}

pub fn recognises(source: Source) -> bool {
    Statements::new(&source.opening()).next().is_some_and(|first| heading(first.keyword()).is_some())
}

struct Rows<'a> {
    statements: Statements<'a>,
    line: usize,
    numbers: Vec<f64>,
}

impl Rows<'_> {
    fn fault(&self, fault: impl Into<String>) -> Cause {
        Cause::AtLine { line: self.line, fault: fault.into() }
    }

    fn take(&mut self, statement: &Statement, first_word: &str) -> Result<(), Cause> {
        self.line = statement.line;
        self.numbers.clear();
        for word in std::iter::once(first_word).chain(statement.words()).filter(|word| !word.is_empty()) {
            let value = number(word).ok_or_else(|| self.fault(format!("'{}' is not a number", excerpt(word))))?;
            self.numbers.push(value);
        }
        Ok(())
    }

    fn advance(&mut self, what: &str) -> Result<(), Cause> {
        let statement =
            self.statements.next().ok_or_else(|| self.fault(format!("the file is cut short in its {what}")))?;
        self.take(&statement, statement.keyword())
    }
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let text = source.text();
    let mut statements = Statements::new(&text).without_continuation().reporting(source.progress);
    let first = statements.next().ok_or_else(|| invalid("it has no faces"))?;
    if first.rest().starts_with("BINARY") {
        return Err(invalid("it is binary OFF, and only text is read"));
    }
    // The heading may be left out.
    let plain = (Heading { has_normals: false, has_uvs: false }, first.keyword());
    let (heading, first_count) = heading(first.keyword()).unwrap_or(plain);
    let mut rows = Rows { statements, line: 0, numbers: Vec::new() };
    rows.take(&first, first_count)?;
    if rows.numbers.is_empty() {
        rows.advance("counts")?;
    }
    let [vertex_count, face_count, ..] = rows.numbers[..] else {
        return Err(rows.fault("it does not say how many vertices and faces it has"));
    };
    const SHORTEST_ROW: f64 = 6.0;
    if SHORTEST_ROW * (vertex_count.abs() + face_count.abs()) > text.len() as f64 {
        return Err(rows.fault(format!("it promises {vertex_count} vertices and {face_count} faces, but is cut short")));
    }

    let mut soup = Soup::for_triangles(face_count as usize)?;
    let mut positions = Vec::new();
    for _ in 0..vertex_count as usize {
        rows.advance("vertices")?;
        read_vertex(&rows.numbers, &heading, &mut soup, &mut positions)
            .ok_or_else(|| rows.fault("a vertex lacks numbers"))?;
    }
    let mut warnings = Vec::new();
    for _ in 0..face_count as usize {
        rows.advance("faces")?;
        let (indices, rest) = rows.numbers[1..]
            .split_at_checked(rows.numbers[0] as usize)
            .ok_or_else(|| rows.fault("a face has fewer corners than it says"))?;
        if let Some(index) = indices.iter().find(|index| !(0.0..vertex_count.trunc()).contains(index)) {
            return Err(rows.fault(format!("a face uses vertex {index}, but the file has {vertex_count}")));
        }
        if indices.len() < 3 {
            warnings.push("its lines and points are not drawn".into());
            warnings.dedup();
            continue;
        }
        let corner = |&index: &f64| match colour(rest) {
            Some(colour) => Corner {
                position: soup.coloured_copy(&mut positions, index as u32, colour),
                ..Corner::of_vertex(index as u32)
            },
            None => Corner::of_vertex(index as u32),
        };
        let corners: Vec<Corner> = indices.iter().map(corner).collect();
        soup.push_face(corners, Face::default());
    }
    Ok(Asset::of_one_mesh(soup.placed_at(positions), Vec::new(), warnings))
}

fn read_vertex(numbers: &[f64], heading: &Heading, soup: &mut Soup, positions: &mut Vec<Vector3<f64>>) -> Option<()> {
    let (&position, mut rest) = numbers.split_first_chunk::<3>()?;
    if heading.has_normals {
        let (normal, after) = rest.split_first_chunk::<3>()?;
        soup.normals.push(Vector::from(normal.map(|value| value as f32)));
        rest = after;
    }
    if heading.has_uvs {
        let (before, uv) = rest.split_last_chunk::<2>()?;
        soup.uvs.push(uv.map(|value| value as f32));
        rest = before;
    }
    if let Some(colour) = colour(rest) {
        soup.paint(positions.len(), colour);
    }
    positions.push(position.into());
    Some(())
}

/// From 0 to 1, or else to 255. A lone number is an index into a map that the file does not hold.
fn colour(numbers: &[f64]) -> Option<[u8; 4]> {
    let full = if numbers.iter().any(|&channel| channel > 1.0) { 255.0 } else { 1.0 };
    let [r, g, b] = numbers.first_chunk()?.map(|channel: f64| (255.0 * channel / full).round() as u8);
    Some([r, g, b, 255])
}
