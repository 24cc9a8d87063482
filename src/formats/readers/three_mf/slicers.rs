//! The names and filaments in a slicer's project: Bambu Studio's and OrcaSlicer's, or PrusaSlicer's.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::document::{Id, Rgba, colour};
use crate::formats::common::archive::Archive;
use crate::formats::common::xml::Element;
use crate::formats::common::{json, text};
use crate::formats::error::Cause;
use crate::progress::Progress;

#[derive(Default)]
pub struct Project {
    /// Filament 1 first.
    pub filaments: Vec<Option<Rgba>>,
    /// By their ids in the root document.
    pub objects: FxHashMap<Id, SlicedObject>,
}

#[derive(Default)]
pub struct SlicedObject {
    pub own: Piece,
    /// Bambu's: by the ids of its components' objects.
    pub parts: FxHashMap<Id, Piece>,
    /// Prusa's: runs of its own triangles, in order.
    pub volumes: Vec<(RangeInclusive<usize>, Piece)>,
}

#[derive(Clone, Default)]
pub struct Piece {
    pub name: Option<String>,
    /// From 1.
    pub filament: Option<u8>,
    /// It only changes how the rest is printed, or cuts it away.
    pub is_modifier: bool,
}

impl Project {
    /// A fault costs only names and colours.
    pub fn read(archive: &Archive, progress: &Progress, warnings: &mut Vec<String>) -> Self {
        let mut project = Self::default();
        let mut with_text = |path: &str, take: &mut dyn FnMut(&str) -> Result<(), Cause>| {
            let Some(entry) = archive.at(path) else { return };
            let read =
                archive.unpack(entry).and_then(|bytes| take(&text::decode(&bytes)).map_err(|cause| cause.within(path)));
            warnings.extend(read.err().map(|cause| format!("the slicer's settings are lost: {cause}")));
        };
        with_text("Metadata/project_settings.config", &mut |text| {
            let settings: Value = json::parse(text)?;
            let colours = settings["filament_colour"].as_array().into_iter().flatten();
            project.filaments = colours.map(|each| colour(each.as_str()?)).collect();
            Ok(())
        });
        with_text("Metadata/Slic3r_PE.config", &mut |text| {
            project.filaments = prusa_filaments(text);
            Ok(())
        });
        for path in ["Metadata/model_settings.config", "Metadata/Slic3r_PE_model.config"] {
            with_text(path, &mut |text| {
                project.objects.extend(Element::parse(text, progress)?.all("object").filter_map(sliced_object));
                Ok(())
            });
        }
        project
    }
}

/// An extruder's colour counts before that of its filament.
fn prusa_filaments(text: &str) -> Vec<Option<Rgba>> {
    let colours = |key: &str| -> Vec<Option<Rgba>> {
        let value = text.lines().find_map(|line| line.strip_prefix(key));
        value.into_iter().flat_map(|list| list.split(';')).map(|each| colour(each.trim_matches('"'))).collect()
    };
    let of_extruders = colours("; extruder_colour = ");
    let of_filaments = colours("; filament_colour = ").into_iter().enumerate();
    of_filaments.map(|(index, own)| of_extruders.get(index).copied().flatten().or(own)).collect()
}

fn sliced_object(object: &Element) -> Option<(Id, SlicedObject)> {
    let index = |element: &Element, name: &str| element.tag.index(name).ok().flatten();
    let part = |part: &Element| Some((index(part, "id")? as Id, piece(part)));
    let volume = |volume: &Element| Some((index(volume, "firstid")?..=index(volume, "lastid")?, piece(volume)));
    let mut volumes: Vec<_> = object.all("volume").filter_map(volume).collect();
    volumes.sort_by_key(|(triangles, _)| *triangles.start());
    let parts = object.all("part").filter_map(part).collect();
    Some((index(object, "id")? as Id, SlicedObject { own: piece(object), parts, volumes }))
}

fn piece(element: &Element) -> Piece {
    let value = |key: &str| element.all("metadata").find(|each| each.tag.get("key") == Some(key))?.tag.text_of("value");
    Piece {
        name: value("name"),
        filament: value("extruder").and_then(|number| number.parse().ok()).filter(|&number| number > 0),
        is_modifier: element.tag.get("subtype").is_some_and(|kind| kind != "normal_part")
            || value("volume_type").is_some_and(|kind| kind != "ModelPart"),
    }
}
