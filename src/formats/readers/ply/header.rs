//! The header of a PLY file: which elements follow, and what each holds.

use crate::formats::common::text::{Statements, excerpt};
use crate::formats::error::Cause;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub struct Property {
    pub name: String,
    /// The type of a list's length.
    pub list: Option<Scalar>,
    pub scalar: Scalar,
}

pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    pub texture_files: Vec<String>,
}

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }

    pub fn byte_count(self) -> usize {
        let (Self::Signed(count) | Self::Unsigned(count) | Self::Float(count)) = self;
        count
    }
}

impl Element {
    /// The first property that has one of these names.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|property| names.contains(&property.name.as_str()))
    }

    pub fn find_all<const N: usize>(&self, names: [&[&str]; N]) -> Option<[usize; N]> {
        names.iter().map(|names| self.find(names)).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    /// The fewest bytes that one of them can take.
    pub fn least_bytes(&self, encoding: Encoding) -> u64 {
        let least = |property: &Property| {
            if encoding == Encoding::Text { 1 } else { property.list.unwrap_or(property.scalar).byte_count() as u64 }
        };
        self.properties.iter().map(least).sum()
    }
}

impl Header {
    /// `text` ends before `end_header`.
    pub fn parse(text: &str) -> Result<Self, Cause> {
        let (mut encoding, mut elements, mut texture_files) = (None, Vec::<Element>::new(), Vec::new());
        for statement in Statements::new(text).without_continuation() {
            let fault = || Cause::AtLine {
                line: statement.line,
                fault: format!("'{} {}' is not understood", statement.keyword(), excerpt(statement.rest())),
            };
            let words: Vec<String> = statement.words().map(str::to_ascii_lowercase).collect();
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            let scalar = |name| Scalar::named(name).ok_or_else(fault);
            match (statement.keyword().to_ascii_lowercase().as_str(), words.as_slice()) {
                ("format", ["ascii", ..]) => encoding = Some(Encoding::Text),
                ("format", ["binary_little_endian", ..]) => encoding = Some(Encoding::LittleEndian),
                ("format", ["binary_big_endian", ..]) => encoding = Some(Encoding::BigEndian),
                ("element", [name, count]) => elements.push(Element {
                    name: (*name).into(),
                    count: count.parse().map_err(|_| fault())?,
                    properties: Vec::new(),
                }),
                ("property", ["list", length, item, name, ..]) => {
                    let property =
                        Property { name: (*name).into(), list: Some(scalar(length)?), scalar: scalar(item)? };
                    elements.last_mut().ok_or_else(fault)?.properties.push(property);
                }
                ("property", [kind, name, ..]) => {
                    let property = Property { name: (*name).into(), list: None, scalar: scalar(kind)? };
                    elements.last_mut().ok_or_else(fault)?.properties.push(property);
                }
                ("comment", ["texturefile", ..]) => {
                    texture_files.push(statement.rest()["texturefile".len()..].trim().into())
                }
                // Also with stray characters stuck to it, or its data would be misread.
                (keyword, _) if ["format", "element", "property"].iter().any(|known| keyword.contains(known)) => {
                    return Err(fault());
                }
                _ => {}
            }
        }
        Ok(Self {
            encoding: encoding.ok_or_else(|| Cause::Unsupported("its header has no format line".into()))?,
            elements,
            texture_files,
        })
    }
}
