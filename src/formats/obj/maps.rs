//! The texture statements of an MTL file.

use crate::formats::text::number;

#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    pub file: String,
    pub scale: [f32; 2],
    pub offset: [f32; 2],
}

impl Map {
    /// Options may stand before or after the file's name, which may hold spaces.
    pub fn parse(arguments: &str) -> Self {
        let mut map = Self { file: String::new(), scale: [1.0; 2], offset: [0.0; 2] };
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
                "-blendu" | "-blendv" | "-bm" | "-boost" | "-cc" | "-clamp" | "-colorspace" | "-imfchan"
                | "-texres" | "-type" => drop(words.next()),
                _ => {
                    let start = word.as_ptr().addr() - arguments.as_ptr().addr();
                    name_span.get_or_insert([start; 2])[1] = start + word.len();
                }
            }
        }
        map.file = name_span.map(|[start, end]| arguments[start..end].into()).unwrap_or_default();
        map
    }
}
