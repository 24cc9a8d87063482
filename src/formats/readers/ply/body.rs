//! Reads a PLY file's elements as rows of numbers, from text or binary alike.

use super::header::{Element, Encoding, Scalar};
use crate::formats::common::bytes::Bytes;
use crate::formats::common::text::{Words, excerpt, number};
use crate::formats::error::Cause;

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

    pub fn value(&self, property: usize) -> f64 {
        self.list(property).first().copied().unwrap_or(f64::NAN)
    }
}

impl Body<'_> {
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
        let (count, mut raw) = (scalar.byte_count(), [0; 8]);
        raw[..count].copy_from_slice(bytes.take(count, element)?);
        if encoding == Encoding::BigEndian {
            raw[..count].reverse();
        }
        let (bits, unused) = (u64::from_le_bytes(raw), 64 - 8 * count);
        Ok(match scalar {
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Signed(_) => ((bits << unused) as i64 >> unused) as f64,
            Scalar::Float(4) => f32::from_bits(bits as u32).into(),
            Scalar::Float(_) => f64::from_bits(bits),
        })
    }
}
