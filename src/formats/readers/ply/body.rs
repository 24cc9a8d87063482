//! Reads a PLY file's elements as rows of numbers, from text or binary alike.

use rayon::prelude::*;

use super::header::{Element, Encoding, Scalar};
use crate::formats::common::bytes::Bytes;
use crate::formats::common::text::{Words, excerpt, number};
use crate::formats::error::Cause;
use crate::geometry::Triangle;

pub enum Body<'a> {
    Text(Words<'a>),
    Binary(Bytes<'a>, Encoding),
}

/// One element's values, property after property.
#[derive(Default)]
pub struct Row {
    values: Vec<f64>,
    /// Where each property starts, and where the last ends.
    starts: Vec<usize>,
    /// Its line ended early. What it lacks is an empty list.
    pub is_short: bool,
}

impl Row {
    pub fn list(&self, property: usize) -> &[f64] {
        &self.values[self.starts[property]..self.starts[property + 1]]
    }
}

impl<'a> Body<'a> {
    pub fn fault(&self, fault: String) -> Cause {
        match self {
            Self::Text(words) => words.fault(fault),
            Self::Binary(bytes, _) => bytes.fault(fault),
        }
    }

    pub fn read(&mut self, element: &Element, row: &mut Row) -> Result<(), Cause> {
        row.values.clear();
        row.starts.clear();
        row.is_short = false;
        for (number, property) in element.properties.iter().enumerate() {
            let start = row.values.len();
            row.starts.push(start);
            row.is_short |= number > 0 && self.is_between_lines();
            if row.is_short {
                continue;
            }
            // A length that the file cannot back up fails at the file's end, with nothing allocated ahead.
            let length = property.list.map_or(Ok(1.0), |scalar| self.scalar(scalar, &element.name))?;
            for _ in 0..length as u64 {
                if property.list.is_some() && self.is_between_lines() {
                    row.values.truncate(start);
                    row.is_short = true;
                    break;
                }
                row.values.push(self.scalar(property.scalar, &element.name)?);
            }
        }
        row.starts.push(row.values.len());
        if let Self::Text(words) = self {
            // Some writers put more on a line than their header says.
            words.skip_line_unless(|_| false);
        }
        Ok(())
    }

    fn is_between_lines(&self) -> bool {
        matches!(self, Self::Text(words) if words.is_between_lines())
    }

    fn scalar(&mut self, scalar: Scalar, element: &str) -> Result<f64, Cause> {
        let (bytes, encoding) = match self {
            Self::Binary(bytes, encoding) => (bytes, *encoding),
            Self::Text(words) => {
                let word =
                    words.next().ok_or_else(|| words.fault(format!("the file is cut short in its {element} list")))?;
                return number(word).ok_or_else(|| words.fault(format!("'{}' is not a number", excerpt(word))));
            }
        };
        Ok(decode(scalar, encoding, bytes.take(scalar.byte_count(), element)?))
    }

    /// All of a binary element at once. `None` if it has a list, or is cut short.
    pub fn table(&mut self, element: &Element) -> Option<Table<'a>> {
        let Self::Binary(bytes, encoding) = self else { return None };
        let mut stride = 0;
        let mut columns = Vec::new();
        for property in &element.properties {
            columns.push(property.list.is_none().then_some(Column { offset: stride, scalar: property.scalar })?);
            stride += property.scalar.byte_count();
        }
        let rows = bytes.take(usize::try_from(element.count).ok()?.checked_mul(stride)?, "").ok()?;
        Some(Table { rows, stride, columns, encoding: *encoding })
    }

    /// All of a binary element that is nothing but triangles of known vertices, as scanners write it. `None`, with
    /// nothing read, for any other.
    pub fn triangles(&mut self, element: &Element, vertex_count: u64) -> Option<Vec<Triangle>> {
        const ROW: usize = 13;
        let (Self::Binary(bytes, encoding), [property]) = (self, &element.properties[..]) else { return None };
        let is_usual = property.list?.byte_count() == 1
            && matches!(property.scalar, Scalar::Signed(4) | Scalar::Unsigned(4))
            && vertex_count <= i32::MAX as u64;
        let length = usize::try_from(element.count).ok()?.checked_mul(ROW).filter(|_| is_usual)?;
        let rows = bytes.rest().get(..length)?.as_chunks::<ROW>().0;
        let is_big_endian = *encoding == Encoding::BigEndian;
        let triangle = |row: &[u8; ROW]| {
            let indices: Triangle = bytemuck::pod_read_unaligned(&row[1..]);
            if is_big_endian { indices.map(u32::swap_bytes) } else { indices }
        };
        let is_sound = |row: &[u8; ROW]| row[0] == 3 && triangle(row).iter().all(|&at| u64::from(at) < vertex_count);
        let triangles = rows.par_iter().all(is_sound).then(|| rows.par_iter().map(triangle).collect())?;
        bytes.offset += length;
        Some(triangles)
    }
}

/// Binary rows of one length.
pub struct Table<'a> {
    rows: &'a [u8],
    stride: usize,
    columns: Vec<Column>,
    encoding: Encoding,
}

struct Column {
    offset: usize,
    scalar: Scalar,
}

/// A row's value of each property that is no list.
pub trait Values {
    fn value(&self, property: usize) -> f64;
}

impl Values for Row {
    fn value(&self, property: usize) -> f64 {
        self.list(property).first().copied().unwrap_or(f64::NAN)
    }
}

struct TableRow<'a> {
    table: &'a Table<'a>,
    bytes: &'a [u8],
}

impl Values for TableRow<'_> {
    fn value(&self, property: usize) -> f64 {
        let Column { offset, scalar } = self.table.columns[property];
        decode(scalar, self.table.encoding, &self.bytes[offset..][..scalar.byte_count()])
    }
}

impl Table<'_> {
    /// What `read` makes of each row. Empty with no `read`.
    pub fn list<T: Send>(&self, read: Option<impl Fn(&dyn Values) -> T + Sync>) -> Vec<T> {
        let Some(read) = read else { return Vec::new() };
        self.rows.par_chunks_exact(self.stride).map(|bytes| read(&TableRow { table: self, bytes })).collect()
    }
}

fn decode(scalar: Scalar, encoding: Encoding, bytes: &[u8]) -> f64 {
    let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    let bits = match (encoding, bytes) {
        (Encoding::BigEndian, _) => bytes.iter().fold(0, append),
        (_, &[a, b, c, d]) => u32::from_le_bytes([a, b, c, d]).into(),
        _ => bytes.iter().rfold(0, append),
    };
    let unused = 64 - 8 * bytes.len();
    match scalar {
        Scalar::Unsigned(_) => bits as f64,
        Scalar::Signed(_) => ((bits << unused) as i64 >> unused) as f64,
        Scalar::Float(4) => f32::from_bits(bits as u32).into(),
        Scalar::Float(_) => f64::from_bits(bits),
    }
}
