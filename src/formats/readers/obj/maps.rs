//! The texture statements of an MTL file.

use std::sync::Arc;

use crate::asset::{Image, Map, Sampler, Wrap};
use crate::formats::common::text::number;

#[derive(Clone, Debug, PartialEq)]
pub struct MapStatement {
    pub file: String,
    pub scale: [f32; 2],
    pub offset: [f32; 2],
    pub is_clamped: bool,
    /// The strength of a bump or normal map.
    pub bump: f32,
}

impl MapStatement {
    /// Options may stand before or after the file's name, which may hold spaces.
    pub fn parse(arguments: &str) -> Self {
        let mut map = Self { file: String::new(), scale: [1.0; 2], offset: [0.0; 2], is_clamped: false, bump: 1.0 };
        let mut name_span: Option<[usize; 2]> = None;
        let mut words = arguments.split_ascii_whitespace().peekable();
        while let Some(word) = words.next() {
            match word.to_ascii_lowercase().as_str() {
                option @ ("-s" | "-o" | "-t" | "-mm") => {
                    let numbers = std::iter::from_fn(|| words.next_if(|word| number(word).is_some()).and_then(number));
                    for (axis, value) in
                        numbers.take(3).enumerate().filter(|(axis, value)| *axis < 2 && value.is_finite())
                    {
                        match option {
                            "-s" => map.scale[axis] = value as f32,
                            "-o" => map.offset[axis] = value as f32,
                            _ => {}
                        }
                    }
                }
                "-clamp" => map.is_clamped = words.next().is_some_and(|word| word.eq_ignore_ascii_case("on")),
                "-bm" => map.bump = words.next().and_then(number).unwrap_or(1.0) as f32,
                "-blendu" | "-blendv" | "-boost" | "-cc" | "-colorspace" | "-imfchan" | "-texres" | "-type" => {
                    words.next();
                }
                _ => {
                    let start = word.as_ptr().addr() - arguments.as_ptr().addr();
                    name_span.get_or_insert([start; 2])[1] = start + word.len();
                }
            }
        }
        map.file = name_span.map(|[start, end]| arguments[start..end].into()).unwrap_or_default();
        map
    }

    pub fn place(&self, image: Arc<Image>) -> Map {
        let wrap = [if self.is_clamped { Wrap::Clamp } else { Wrap::Repeat }; 2];
        Map {
            sampler: Sampler { wrap, is_nearest: false },
            uv_scale: self.scale,
            uv_offset: self.offset,
            ..Map::plain(image)
        }
    }
}
