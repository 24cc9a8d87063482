//! The texture statements of an MTL file, and the images they name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use image::RgbaImage;
use rustc_hash::FxHashMap;

use crate::formats::text::number;
use crate::formats::{SideFiles, images};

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

/// Decodes each image once, however many materials use it.
pub struct Images<'a> {
    side_files: &'a SideFiles<'a>,
    decoded: FxHashMap<PathBuf, Result<Arc<RgbaImage>, String>>,
}

impl<'a> Images<'a> {
    pub fn new(side_files: &'a SideFiles) -> Self {
        Self { side_files, decoded: FxHashMap::default() }
    }

    /// The error is a warning for the user.
    pub fn get(&mut self, map: &Map, library: &Path) -> Result<Arc<RgbaImage>, String> {
        let name = &map.file;
        let path = self.side_files.find(name, Some(library)).ok_or_else(|| format!("texture {name} was not found"))?;
        let decode = |path: &PathBuf| {
            let image = self.side_files.read(path).and_then(|bytes| images::decode(&bytes));
            image.map(Arc::new).map_err(|cause| format!("texture {name} cannot be read: {cause}"))
        };
        self.decoded.entry(path).or_insert_with_key(decode).clone()
    }
}
