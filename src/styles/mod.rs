//! The styles: a file for each family, and the table that lists them.

mod cel;
mod clay;
mod comic;
mod effects;
mod hatch;
mod lighting;
mod line_art;
mod pencil;
mod screentone;
mod toon;
mod watercolor;

use std::ops::RangeInclusive;
use std::rc::Rc;

use crate::gpu::{Gpu, Texture};
use crate::params::{Choices, Colour, Typed, Value, ValueKind, groups};
use crate::passes::DrawResult;
use crate::passes::canvas::Canvas;
use crate::passes::frame::Frame;
use crate::passes::geometry::{GBuffer, Plan};
use crate::passes::layers::Switch;

groups! {
    /// The settings that belong to particular styles.
    pub struct StyleSettings {
        comic: comic::ComicSettings,
        cel: cel::CelSettings,
        pencil: pencil::PencilSettings,
        watercolor: watercolor::WatercolorSettings,
        hatch: hatch::HatchSettings,
        screentone: screentone::ScreentoneSettings,
        clay: clay::ClaySettings,
        gooch: line_art::GoochSettings,
        cells: effects::CellsSettings,
        cutout: effects::CutoutSettings,
        glass: effects::GlassSettings,
        lighting: lighting::LightingSettings,
        toon: toon::ToonSettings,
    }
}

impl StyleSettings {
    /// Decides what is left to the driver.
    pub fn suit(&mut self, gpu: &Gpu) {
        self.hatch.choose_anisotropy(gpu.has_fast_anisotropy());
    }

    /// A colour that the user gave a bare model wins over the usual pigment.
    pub fn prefer(&mut self, own_colour: Option<Colour>) {
        self.watercolor.prefer(own_colour);
    }

    /// Whether each of the style's marks has an edge that is smooth at one sample a pixel.
    pub fn has_soft_marks(&self, style: Style) -> bool {
        match style {
            Style::Hatch => self.hatch.is_engraved(),
            Style::Watercolor => !self.watercolor.tiles && !self.watercolor.ink,
            _ => style.inner_pen(self).is_some_and(|pen| pen.has_outline && pen.width >= 1.0),
        }
    }

    /// Whether its strokes follow the mesh's field of directions.
    pub fn follows_the_field(&self, style: Style) -> bool {
        style.is_hatched() && !(style == Style::Hatch && self.hatch.is_engraved())
    }

    pub fn ramp(&self, frame: &Frame) -> DrawResult<Rc<Texture>> {
        cel::RAMP.texture(frame, &self.cel.ramp)
    }
}

/// A style's own passes, which turn the G-buffer into the picture on the canvas.
pub type Finish = fn(&Frame, &StyleSettings, &GBuffer, &Canvas) -> DrawResult;
pub type StylePlan = Plan<Finish>;

/// Stands in for `lines.width` and `lines.inner_width`.
pub struct InnerPen {
    pub width: f32,
    pub inner_width: f32,
    /// The style would take its outline from the mesh too.
    pub has_outline: bool,
}

/// What kind of picture a style makes, which decides what is prepared for it.
#[derive(Clone, Copy, PartialEq)]
enum Medium {
    /// The surface as it is.
    Lit,
    /// Bands of light on a simplified form.
    Banded,
    /// A simplified form that casts shadows.
    Painted,
    /// The lines of the mesh.
    Lined,
    /// Both of those.
    Inked,
    /// Both, and strokes along the form.
    Hatched,
}

/// How styles are grouped for choosing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Painted,
    Line,
    Toon,
    Effects,
    Lighting,
}

pub struct Row {
    pub style: Style,
    pub name: &'static str,
    pub summary: &'static str,
    medium: Medium,
    /// The settings it reads, beyond the common ones: whole groups, single keys, or `!key` for an exception.
    settings: &'static [&'static str],
    pub plan: fn(&Frame, &StyleSettings) -> DrawResult<StylePlan>,
}

macro_rules! table {
    ($($style:ident: $name:literal, $medium:ident, $plan:path, $settings:expr, $summary:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Style {
            $($style,)+
        }

        pub const TABLE: &[Row] = &[$(Row {
            style: Style::$style,
            name: $name,
            summary: $summary,
            settings: &$settings,
            medium: Medium::$medium,
            plan: $plan,
        },)+];
    };
}

const HATCHING: [&str; 8] =
    ["hatch", "field", "form", "tone.relief", "tone.occlusion", "tone.colours", "lines", "!lines.suggestive"];

table! {
    Comic: "comic", Painted, comic::plan, ["comic", "form", "tone.occlusion", "tone.bare", "lines.creases", "lines.ridges", "lines.intersections", "lines.borders"], "A frame of an animated film: clean shapes and even outlines";
    Pencil: "pencil", Painted, pencil::plan, ["pencil", "form", "tone.relief", "tone.occlusion", "tone.colours", "paper", "lines.fills", "lines.creases", "lines.ridges", "lines.intersections", "lines.borders", "lines.painted"], "A graphite sketch";
    Watercolor: "watercolor", Painted, watercolor::plan, ["watercolor", "form", "tone.relief", "tone.occlusion", "paper"], "Washes of paint on paper";
    Lines: "lines", Lined, line_art::on_paper, ["lines", "!lines.always_suggest", "accent", "paper.grid"], "An ink drawing on plain paper: outline, overlaps and fine inner lines";
    Hatch: "hatch", Hatched, hatch::long, HATCHING, "Long strokes that bend with the form, crossed in the dark";
    HatchShort: "hatch-short", Hatched, hatch::short, HATCHING, "Scattered dashes, for fur and feathers";
    Stipple: "stipple", Hatched, hatch::stipple, HATCHING, "Dots";
    Ink: "ink", Hatched, hatch::ink, HATCHING, "An engraving: black strokes that swell with the tone";
    Screentone: "screentone", Inked, screentone::plan, ["screentone", "form", "tone.relief", "tone.occlusion", "tone.colours", "lines", "!lines.suggestive"],
        "Ink, solid blacks and two tones of dots, as in manga";
    Clay: "clay", Inked, clay::plan, ["clay", "form", "!form.brighten", "tone.relief", "tone.occlusion", "lines", "!lines.suggestive", "!lines.painted", "!lines.fills"],
        "A white model in soft light";
    Gooch: "gooch", Lined, line_art::gooch, ["gooch", "lines", "!lines.suggestive", "!lines.painted", "!lines.fills"], "Cool-to-warm technical shading under lines";
    Toon: "toon", Banded, toon::plan, ["toon", "form.smooth", "form.brighten"], "Four tones, and outlines found in the depth";
    Cel: "cel", Banded, cel::plain, ["cel.ramp", "cel.ramp_tints", "cel.ambient", "cel.band_edge", "cel.outline", "cel.outline_width", "form", "!form.shadows"],
        "Four bands or a ramp image, with no outline";
    CelRim: "cel-rim", Banded, cel::rim, ["cel", "!cel.ramp", "!cel.ramp_tints", "!cel.blur", "!cel.depth_limit", "form", "!form.shadows"],
        "Bands, inked where the surface turns away";
    CelEdge: "cel-edge", Banded, cel::edge, ["cel", "!cel.ramp", "!cel.ramp_tints", "!cel.rim_limit", "!cel.rim_even", "!cel.depth_limit", "!cel.spare_slopes", "form", "!form.shadows"],
        "Bands, with a line between each two";
    CelDepth: "cel-depth", Banded, cel::depth, ["cel", "!cel.ramp", "!cel.ramp_tints", "!cel.rim_limit", "!cel.rim_even", "form", "!form.shadows"],
        "Bands, with outlines found in the depth";
    Cells: "cells", Lit, effects::cells, ["cells"], "A lit skin of Worley cells";
    Cutout: "cutout", Lit, effects::cutout, ["cutout", "environment"], "A shell with holes, cut by its texture or by corrosion";
    Glass: "glass", Lit, effects::glass, ["glass", "environment"], "Iridescent glass in an environment";
    Phong: "phong", Lit, lighting::phong, ["lighting"], "Phong's reflection model for each pixel";
    Blinn: "blinn", Lit, lighting::blinn, ["lighting"], "Ambient and diffuse light with a half-vector highlight";
    Ambient: "ambient", Lit, lighting::ambient, ["lighting.ambient", "lighting.diffuse"], "Diffuse light plus an ambient term";
    Diffuse: "diffuse", Lit, lighting::diffuse, ["lighting.diffuse"], "Diffuse light for each pixel";
    Gouraud: "gouraud", Lit, lighting::gouraud, ["lighting.diffuse"], "Diffuse light for each vertex, interpolated";
    Fixed: "fixed", Lit, lighting::fixed, ["lighting"], "The old fixed pipeline: all light for each vertex";
    Flat: "flat", Lit, lighting::flat, [], "The model's colours, unlit";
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

    /// `None` unless its own passes ink the inner lines of the mesh.
    pub fn inner_pen(self, settings: &StyleSettings) -> Option<InnerPen> {
        match self {
            Self::Comic => Some(settings.comic.inner_pen()),
            Self::Pencil => Some(settings.pencil.inner_pen()),
            Self::Watercolor => Some(settings.watercolor.inner_pen()),
            _ => None,
        }
    }

    /// Whether its shaders heed a switch. The rest leave their picture whole, as their colours.
    pub fn heeds(self, switch: Switch) -> bool {
        match switch {
            Switch::Colours | Switch::Shaded => true,
            Switch::Marks => self.draws_marks_by_pen() || self == Self::Pencil,
            Switch::Lines => self.row().medium == Medium::Painted,
            Switch::Tone => self.is_hatched() || self == Self::Comic,
        }
    }

    /// Through `glsl/lib/pen.glsl`.
    pub fn draws_marks_by_pen(self) -> bool {
        self.is_hatched() || matches!(self, Self::Lines | Self::Screentone)
    }

    pub fn family(self) -> Family {
        match self.row().medium {
            Medium::Painted => Family::Painted,
            Medium::Inked if self == Self::Clay => Family::Painted,
            Medium::Lined | Medium::Inked | Medium::Hatched => Family::Line,
            Medium::Banded => Family::Toon,
            Medium::Lit if matches!(self, Self::Cells | Self::Cutout | Self::Glass) => Family::Effects,
            Medium::Lit => Family::Lighting,
        }
    }

    /// Whether it draws the lines of the mesh without being asked.
    pub fn has_lines(self) -> bool {
        matches!(self.row().medium, Medium::Lined | Medium::Inked | Medium::Hatched)
    }

    pub fn is_hatched(self) -> bool {
        self.row().medium == Medium::Hatched
    }

    pub fn simplifies_the_form(self) -> bool {
        !matches!(self.row().medium, Medium::Lit | Medium::Lined)
    }

    pub fn casts_shadows(self) -> bool {
        matches!(self.row().medium, Medium::Painted | Medium::Inked | Medium::Hatched)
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
