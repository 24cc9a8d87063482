//! The formats that are read, a row each.

use super::common::archive;
use super::common::names::has_extension;
use super::common::source::Source;
use super::error::{Cause, invalid};
use super::npr;
use super::readers::{collada, fbx, gltf, ms3d, obj, off, ply, stl, three_mf, threejs};
use super::unread::UnreadFormat;
use crate::asset::Asset;
use crate::mesh::Model;

pub struct ModelFormat {
    pub name: &'static str,
    /// In lower case.
    pub extensions: &'static [&'static str],
    /// `None` where desktops should leave such files to other programs.
    pub mime_type: Option<&'static str>,
    /// `None` if it is not itself a model.
    pub(super) preference: Option<Preference>,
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
    /// The file holds others, and one of them is the model.
    Archive,
}

/// How much of a model a format can hold, which decides between the files of an archive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Preference {
    /// Most files with its extension are no models.
    LastResort,
    Shape,
    Colours,
    Materials,
    Motion,
    Whole,
}

pub const FORMATS: &[ModelFormat] = &[
    ModelFormat {
        name: "NPR",
        extensions: &["npr"],
        mime_type: Some("application/x-meshink-npr"),
        preference: Some(Preference::Whole),
        recognises: |source| source.bytes.starts_with(npr::MAGIC),
        reader: Reader::Prepared(npr::read),
        find_side_files: |_| {},
    },
    ModelFormat {
        name: "MilkShape",
        extensions: &["ms3d"],
        mime_type: Some("model/x-ms3d"),
        preference: Some(Preference::Materials),
        recognises: ms3d::recognises,
        reader: Reader::Raw(ms3d::read),
        find_side_files: |source| drop(ms3d::read(source)),
    },
    ModelFormat {
        name: "GLB",
        extensions: &["glb", "vrm"],
        mime_type: Some("model/gltf-binary"),
        preference: Some(Preference::Whole),
        recognises: gltf::recognises_binary,
        reader: Reader::Raw(gltf::read_binary),
        find_side_files: gltf::find_side_files,
    },
    ModelFormat {
        name: "3MF",
        extensions: &["3mf"],
        mime_type: Some("model/3mf"),
        preference: Some(Preference::Materials),
        recognises: three_mf::recognises,
        reader: Reader::Raw(three_mf::read),
        find_side_files: |_| {},
    },
    ModelFormat {
        name: "zip",
        extensions: &["zip"],
        mime_type: None,
        preference: None,
        recognises: |source| archive::is_zip(source.bytes),
        reader: Reader::Archive,
        find_side_files: |_| {},
    },
    ModelFormat {
        name: "FBX",
        extensions: &["fbx"],
        mime_type: Some("model/x-fbx"),
        preference: Some(Preference::Motion),
        recognises: fbx::recognises,
        reader: Reader::Raw(fbx::read),
        find_side_files: fbx::find_side_files,
    },
    ModelFormat {
        name: "STL",
        extensions: &["stl"],
        mime_type: Some("model/stl"),
        preference: Some(Preference::Shape),
        recognises: stl::recognises,
        reader: Reader::Raw(stl::read),
        find_side_files: |_| {},
    },
    ModelFormat {
        name: "PLY",
        extensions: &["ply"],
        mime_type: Some("model/x-ply"),
        preference: Some(Preference::Colours),
        recognises: ply::recognises,
        reader: Reader::Raw(ply::read),
        find_side_files: ply::find_side_files,
    },
    ModelFormat {
        name: "OFF",
        extensions: &["off"],
        mime_type: Some("model/x-off"),
        preference: Some(Preference::Colours),
        recognises: off::recognises,
        reader: Reader::Raw(off::read),
        find_side_files: |_| {},
    },
    ModelFormat {
        name: "COLLADA",
        extensions: &["dae"],
        mime_type: Some("model/vnd.collada+xml"),
        preference: Some(Preference::Materials),
        recognises: collada::recognises,
        reader: Reader::Raw(collada::read),
        find_side_files: collada::find_side_files,
    },
    ModelFormat {
        name: "glTF",
        extensions: &["gltf"],
        mime_type: Some("model/gltf+json"),
        preference: Some(Preference::Whole),
        recognises: gltf::recognises_text,
        reader: Reader::Raw(gltf::read_text),
        find_side_files: gltf::find_side_files,
    },
    ModelFormat {
        name: "three.js JSON",
        extensions: &["json", "js"],
        mime_type: None,
        preference: Some(Preference::LastResort),
        recognises: threejs::recognises,
        reader: Reader::Raw(threejs::read),
        find_side_files: |source| drop(threejs::read(source)),
    },
    ModelFormat {
        name: "OBJ",
        extensions: &["obj"],
        mime_type: Some("model/obj"),
        preference: Some(Preference::Materials),
        recognises: obj::recognises,
        reader: Reader::Raw(obj::read),
        find_side_files: obj::find_side_files,
    },
];

impl ModelFormat {
    pub fn by_extension(file_name: &str) -> Option<&'static Self> {
        FORMATS.iter().find(|format| has_extension(file_name, format.extensions))
    }

    /// Of them all, for people.
    pub fn names() -> String {
        let mut names: Vec<&str> = FORMATS.iter().map(|format| format.name).collect();
        names.sort_by_key(|name| name.to_lowercase());
        names.join(", ")
    }

    /// By content first, and then by extension.
    pub(super) fn of(file_name: &str, source: Source) -> Result<&'static Self, Cause> {
        if let Some(unread) = UnreadFormat::by_content(source.bytes) {
            return Err(Cause::Unread(unread));
        }
        let found = FORMATS.iter().find(|format| (format.recognises)(source)).or_else(|| Self::by_extension(file_name));
        match (found, UnreadFormat::by_extension(file_name)) {
            // Several of those are archives within.
            (None | Some(Self { reader: Reader::Archive, .. }), Some(unread)) => Err(Cause::Unread(unread)),
            (Some(format), _) => Ok(format),
            (None, None) => Err(invalid(format!("it is in none of the formats that Meshink reads: {}", Self::names()))),
        }
    }
}
