//! The styles: a file for each family, and the table that lists them.

mod cel;
mod comic;
mod effects;
mod hatch;
mod lighting;
mod line_art;
mod pencil;
mod toon;
mod watercolor;

use std::ops::RangeInclusive;

use crate::params::{Choices, Typed, Value, ValueKind, groups};
use crate::passes::{Canvas, DrawResult, Frame};

groups! {
    /// The settings that belong to particular styles.
    pub struct StyleSettings {
        comic: comic::ComicSettings,
 cel: cel::CelSettings,
 pencil: pencil::PencilSettings,
 watercolor: watercolor::WatercolorSettings,
        hatch: hatch::HatchSettings,
 gooch: line_art::GoochSettings,
        cells: effects::CellsSettings,
        cutout: effects::CutoutSettings,
        glass: effects::GlassSettings,
        lighting: lighting::LightingSettings,
        toon: toon::ToonSettings,
    }
}

pub struct Row {
    pub style: Style,
    pub name: &'static str,
    pub summary: &'static str,
    /// The settings it reads, beyond the common ones: whole groups, single keys, or `!key` for an exception.
    settings: &'static [&'static str],
    pub draw: fn(&Frame, &StyleSettings) -> DrawResult<Canvas>,
}

macro_rules! table {
    ($($style:ident: $name:literal, $draw:path, $settings:expr, $summary:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Style {
            $($style,)+
        }

        pub const TABLE: &[Row] = &[$(Row {
            style: Style::$style,
            name: $name,
            summary: $summary,
            settings: &$settings,
            draw: $draw,
        },)+];
    };
}

const HATCHING: [&str; 5] = ["hatch", "field", "form", "lines", "!lines.suggestive"];

table! {
    Comic: "comic", comic::draw, ["comic", "form"], "A frame of an animated film: clean shapes and even outlines";
    Pencil: "pencil", pencil::draw, ["pencil", "form", "paper"], "A graphite sketch";
    Watercolor: "watercolor", watercolor::draw, ["watercolor", "form", "paper"], "Washes of paint on paper";
    Lines: "lines", line_art::on_paper, ["lines", "!lines.always_suggest"], "Silhouettes, creases and suggestive contours on plain paper";
    Hatch: "hatch", hatch::long, HATCHING, "Long strokes that follow the form, crossed in the dark";
    HatchShort: "hatch-short", hatch::short, HATCHING, "Scattered dashes, for fur and feathers";
    Stipple: "stipple", hatch::stipple, HATCHING, "Dots";
    Ink: "ink", hatch::ink, HATCHING, "An engraving: black strokes that swell with the tone";
    Gooch: "gooch", line_art::gooch, ["gooch", "lines", "!lines.suggestive"], "Cool-to-warm technical shading under lines";
    Toon: "toon", toon::draw, ["toon", "form.smooth", "form.brighten"], "Four tones, and outlines found in the depth";
    Cel: "cel", cel::plain, ["cel.ramp", "cel.ambient", "cel.band_edge", "cel.outline", "cel.outline_width", "form", "!form.shadows"],
        "Four bands or a ramp image, with no outline";
    CelRim: "cel-rim", cel::rim, ["cel", "!cel.ramp", "!cel.blur", "!cel.depth_limit", "form", "!form.shadows"],
        "Bands, inked where the surface turns away";
    CelEdge: "cel-edge", cel::edge, ["cel", "!cel.ramp", "!cel.rim_limit", "!cel.rim_even", "!cel.depth_limit", "form", "!form.shadows"],
        "Bands, with a line between each two";
    CelDepth: "cel-depth", cel::depth, ["cel", "!cel.ramp", "!cel.rim_limit", "!cel.rim_even", "form", "!form.shadows"],
        "Bands, with outlines found in the depth";
    Cells: "cells", effects::cells, ["cells"], "A lit skin of Worley cells";
    Cutout: "cutout", effects::cutout, ["cutout", "environment"], "A shell with holes, cut by its texture or by corrosion";
    Glass: "glass", effects::glass, ["glass", "environment"], "Iridescent glass in an environment";
    Phong: "phong", lighting::phong, ["lighting"], "Phong's reflection model for each pixel";
    Blinn: "blinn", lighting::blinn, ["lighting.ambient", "lighting.specular", "lighting.shininess"],
        "Ambient and diffuse light with a half-vector highlight";
    Ambient: "ambient", lighting::ambient, ["lighting.ambient"], "Diffuse light plus an ambient term";
    Diffuse: "diffuse", lighting::diffuse, [], "Diffuse light for each pixel";
    Gouraud: "gouraud", lighting::gouraud, [], "Diffuse light for each vertex, interpolated";
    Fixed: "fixed", lighting::fixed, ["lighting"], "The old fixed pipeline: all light for each vertex";
    Flat: "flat", lighting::flat, [], "The model's colours, unlit";
}

impl Style {
    pub const START_UP: Self = Self::Comic;

    pub fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// `steps` rows further on in the table, round its ends.
    pub fn stepped(self, steps: isize) -> Self {
        TABLE[(self as isize + steps).rem_euclid(TABLE.len() as isize) as usize].style
    }

    /// The file under `glsl` that shades its surface.
    pub fn surface_shader(self) -> String {
        format!("styles/{}.frag", if self.is_hatched() { "hatch" } else { self.row().name }.replace('-', "_"))
    }

    /// How far from a sample its full-screen passes read, in points.
    pub fn reach_points(self, settings: &StyleSettings) -> f32 {
        match self {
            Self::Comic => settings.comic.reach(),
            Self::Pencil => settings.pencil.reach(),
            Self::Watercolor => settings.watercolor.reach(),
            Self::Toon => 2.0 * settings.toon.width,
            Self::CelRim | Self::CelEdge | Self::CelDepth => settings.cel.outline_width,
            _ => 0.0,
        }
    }

    /// Whether it draws the lines of the mesh without being asked.
    pub fn has_lines(self) -> bool {
        self.reads("lines.width")
    }

    pub fn is_hatched(self) -> bool {
        self.reads("field.smooth")
    }

    pub fn reads(self, key: &str) -> bool {
        let entries = self.row().settings;
        let group = key.split_once('.').map_or("", |(group, _)| group);
        let is_excepted = entries.iter().any(|entry| entry.strip_prefix('!') == Some(key));
        (entries.contains(&key) || entries.contains(&group)) && !is_excepted && !key.ends_with(".show")
    }
}

impl Typed for Style {
    fn kind(_: RangeInclusive<f32>) -> ValueKind {
        ValueKind::Choice(Choices { noun: "style", names: TABLE.iter().map(|row| row.name).collect() })
    }

    fn to_value(&self) -> Value {
        Value::Choice(*self as usize)
    }

    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Choice(index) => TABLE.get(*index).map(|row| row.style),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests;
