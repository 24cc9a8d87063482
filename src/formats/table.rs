//! The formats that are read, a row each.

use super::common::source::Source;
use super::error::{Cause, invalid};
use super::npr;
use super::readers::{gltf, ms3d, obj, ply, stl, threejs};
use crate::asset::Asset;
use crate::mesh::Model;

pub struct ModelFormat {
    pub name: &'static str,
    /// In lower case.
    pub extensions: &'static [&'static str],
    /// Whether the content is of this format. Rows are asked in order.
    recognises: fn(Source) -> bool,
    pub(super) reader: Reader,
    /// Looks for every side file that the content names, and does as little else as it can.
    pub(super) find_side_files: fn(Source),
}

pub(super) enum Reader {
    Raw(fn(Source) -> Result<Asset, Cause>),
    /// The file holds a model that is cleaned up already.
    Prepared(fn(&str, &[u8]) -> Result<Model, Cause>),
}

pub const FORMATS: &[ModelFormat] = &[
    ModelFormat {
        name: "NPR",
        extensions: &["npr"],
        recognises: |source| source.bytes.starts_with(npr::MAGIC),
        reader: Reader::Prepared(npr::read),
        find_side_files: |_| {},
    },
    ModelFormat {
        name: "MilkShape",
        extensions: &["ms3d"],
        recognises: ms3d::recognises,
        reader: Reader::Raw(ms3d::read),
        find_side_files: |source| drop(ms3d::read(source)),
    },
    ModelFormat {
        name: "GLB",
        extensions: &["glb", "vrm"],
        recognises: gltf::recognises_binary,
        reader: Reader::Raw(gltf::read_binary),
        find_side_files: gltf::find_side_files,
    },
    ModelFormat {
        name: "STL",
        extensions: &["stl"],
        recognises: stl::recognises,
        reader: Reader::Raw(stl::read),
        find_side_files: |_| {},
    },
    ModelFormat {
        name: "PLY",
        extensions: &["ply"],
        recognises: ply::recognises,
        reader: Reader::Raw(ply::read),
        find_side_files: ply::find_side_files,
    },
    ModelFormat {
        name: "glTF",
        extensions: &["gltf"],
        recognises: gltf::recognises_text,
        reader: Reader::Raw(gltf::read_text),
        find_side_files: gltf::find_side_files,
    },
    ModelFormat {
        name: "three.js JSON",
        extensions: &["json", "js"],
        recognises: threejs::recognises,
        reader: Reader::Raw(threejs::read),
        find_side_files: |source| drop(threejs::read(source)),
    },
    ModelFormat {
        name: "OBJ",
        extensions: &["obj"],
        recognises: obj::recognises,
        reader: Reader::Raw(obj::read),
        find_side_files: obj::find_side_files,
    },
];

impl ModelFormat {
    pub fn by_extension(file_name: &str) -> Option<&'static Self> {
        let (_, extension) = file_name.rsplit_once('.')?;
        FORMATS.iter().find(|format| format.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    /// By content first, and then by extension.
    pub(super) fn of(file_name: &str, source: Source) -> Result<&'static Self, Cause> {
        let found = FORMATS.iter().find(|format| (format.recognises)(source)).or_else(|| Self::by_extension(file_name));
        found.ok_or_else(|| {
            let mut names: Vec<&str> = FORMATS.iter().map(|format| format.name).collect();
            names.sort_by_key(|name| name.to_lowercase());
            invalid(format!("it is in none of the formats that Meshink reads: {}", names.join(", ")))
        })
    }
}
