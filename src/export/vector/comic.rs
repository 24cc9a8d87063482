//! The comic style as flat shapes: colours, the shadows and lights over them, and ink.
//!
//! The tones follow `glsl/styles/comic.frag` and `comic_ink.frag`, whose constants these are.

use rayon::prelude::*;

use super::form::{Form, FormPoint};
use super::{ink, swatches};
use crate::artwork::{Layer, Shape};
use crate::asset::{Gloss, Material};
use crate::geometry::{Vector, ease};
use crate::lines::grid::lattice;
use crate::lines::{self, Hit, LineSettings, Sight, Spot, regions};
use crate::params::Colour;
use crate::passes::settings::media::Ink;
use crate::scene::Settings;

/// In points: how finely shapes are traced, and how finely colours are sampled to choose swatches.
const STEP: f32 = 1.0;
const SAMPLE_STEP: f32 = 3.0;
/// In square points. Smaller specks join what is round them.
const LEAST_AREA: f32 = 7.0;

/// To eight bits a channel, so that it can be a label.
type Swatch = [u8; 3];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tone {
    Shadow,
    Core,
    Accent,
    Patch,
    Highlight,
    Rim,
}

/// The model's own colour at a spot.
struct Local {
    colour: Vector,
    /// It is that of a whole material.
    is_plain: bool,
}

struct Comic<'a> {
    form: Form<'a>,
    settings: &'a Settings,
    /// For each submesh.
    is_plain: Vec<bool>,
    /// For the colours that are not plain.
    swatches: Vec<Vector>,
}

pub fn layers(sight: &Sight, settings: &Settings) -> Vec<Layer> {
    let (mesh, common, covered) = (sight.mesh, &settings.common, sight.covered());
    let is_plain = mesh.submeshes.iter().map(|submesh| {
        let maps = &mesh.material_of(submesh).maps;
        let corners = mesh.shaded_triangles[submesh.triangles.clone()].as_flattened();
        let tint = |corner: &u32| mesh.vertices[*corner as usize].colour;
        maps.base.is_none() && maps.emission.is_none() && corners.iter().all(|corner| tint(corner) == tint(&corners[0]))
    });
    let mut comic =
        Comic { form: Form::new(sight, settings), settings, is_plain: is_plain.collect(), swatches: Vec::new() };
    let samples: Vec<Local> =
        lattice(covered, SAMPLE_STEP).into_par_iter().filter_map(|spot| comic.local(spot)).collect();
    let varied: Vec<Vector> = samples.iter().filter(|local| !local.is_plain).map(|local| local.colour).collect();
    comic.swatches = swatches::choose(&varied, settings.vector.colours as usize);

    let flats = regions::trace(covered, STEP, LEAST_AREA, |spot| comic.swatch(spot));
    let flats = flats.iter().map(|(&swatch, region)| Shape::area(region, as_colour(as_vector(swatch))));
    let tones = regions::trace(covered, STEP, LEAST_AREA, |spot| Some((comic.tone(spot)?, comic.swatch(spot)?)));
    let layer = |name, wanted: &[Tone]| {
        let chosen = tones.iter().filter(|((tone, _), _)| wanted.contains(tone));
        let shape = |(&(tone, swatch), region)| Shape::area(region, as_colour(comic.toned(as_vector(swatch), tone)));
        Layer { name, shapes: chosen.map(shape).collect() }
    };
    let mut layers = vec![
        Layer { name: "colours", shapes: flats.collect() },
        layer("shadows", &[Tone::Shadow, Tone::Core, Tone::Accent]),
        layer("lights", &[Tone::Patch, Tone::Highlight, Tone::Rim]),
    ];
    let mean = samples.iter().map(|local| local.colour).sum::<Vector>() / samples.len().max(1) as f32;
    layers.extend(
        comic
            .pen(mean)
            .into_iter()
            .flat_map(|pen| ink::layers(&lines::draw(sight, common.hand(&pen)), pen.colour, &settings.vector)),
    );
    layers
}

fn as_vector(swatch: Swatch) -> Vector {
    Vector::from(swatch.map(f32::from)) / 255.0
}

fn as_colour(colour: Vector) -> Colour {
    Colour(colour.map(|channel| channel.clamp(0.0, 1.0)).into())
}

/// As in `glsl/lib/colour.glsl`.
fn darker_shade(colour: Vector) -> Vector {
    const SATURATED_SHARE: f32 = 0.2;
    const PLAIN_SHARE: Vector = Vector::new(0.1, 0.06, 0.08);
    const DARKEST_INK: Vector = Vector::new(0.045, 0.03, 0.05);
    colour.component_mul(&(colour * SATURATED_SHARE + PLAIN_SHARE)) + DARKEST_INK
}

impl Comic<'_> {
    /// Glass tints what is behind it.
    fn local(&self, spot: Spot) -> Option<Local> {
        let (sight, common) = (self.form.sight, &self.settings.common);
        let colour_of = |hit: Hit| self.form.colour(hit);
        let nearest = (common.surface.show && sight.contains(spot)).then(|| sight.hit(spot))??;
        if nearest.opacity == 1.0 {
            return Some(Local { colour: colour_of(nearest), is_plain: self.is_plain[nearest.point.submesh] });
        }
        let behind = sight.solid_hit(spot).map_or(common.general.background.0.into(), colour_of);
        Some(Local { colour: behind.lerp(&colour_of(nearest), nearest.opacity), is_plain: false })
    }

    fn swatch(&self, spot: Spot) -> Option<Swatch> {
        let Local { colour, is_plain } = self.local(spot)?;
        let nearest = self.swatches.get(swatches::nearest(&self.swatches, &colour)).filter(|_| !is_plain);
        Some(as_colour(*nearest.unwrap_or(&colour)).bytes())
    }

    /// `None` where the flat colour shows.
    fn tone(&self, spot: Spot) -> Option<Tone> {
        const CORE_START: f32 = 0.45;
        const PATCH_START: f32 = 0.72;
        const HOLLOW_SHADOW: f32 = 1.1;
        const HOLLOW_START: f32 = 0.68;
        const GROOVE_SHADOW: f32 = 0.15;
        const ACCENT_START: f32 = 0.55;
        let (comic, point) = (&self.settings.styles.comic, self.form.at(spot)?);
        let (hollow, accent, has_extra_tones) =
            (self.form.hollow(spot), self.form.accent(&point), comic.extra_tones > 0.0);
        let light = point.n_dot_l - HOLLOW_SHADOW * hollow * hollow - GROOVE_SHADOW * accent;
        let is_lit = light > comic.shadow_size && !self.form.is_in_cast_shadow(&point);
        let is_core = has_extra_tones && -point.n_dot_l > CORE_START - comic.shadow_size || hollow > HOLLOW_START;
        match is_lit {
            _ if accent > ACCENT_START => Some(Tone::Accent),
            false if self.is_on_rim(spot, &point) => Some(Tone::Rim),
            false => Some(if is_core { Tone::Core } else { Tone::Shadow }),
            true if comic.highlight > 0.0 && self.is_in_highlight(spot, &point) => Some(Tone::Highlight),
            true => (has_extra_tones && light > PATCH_START).then_some(Tone::Patch),
        }
    }

    fn is_in_highlight(&self, spot: Spot, point: &FormPoint) -> bool {
        const HIGHLIGHT_START: f32 = 0.988;
        /// Midway from matt to shiny.
        const SHINY: Gloss = Gloss { strength: 0.35, exponent: 65.0 };
        let sight = self.form.sight;
        let to_eye = sight.view.model_to_view * sight.view.to_eye(point.position);
        let halfway = (self.settings.common.light.direction_view() + to_eye).normalize();
        let Material { gloss, sheen, .. } = *sight.mesh.material_at(point.hit.point.triangle);
        let is_shiny = sheen == Colour::BLACK && gloss.strength > SHINY.strength && gloss.exponent > SHINY.exponent;
        is_shiny && point.normal_view.dot(&halfway) > HIGHLIGHT_START && self.form.is_round(spot, point)
    }

    fn is_on_rim(&self, spot: Spot, point: &FormPoint) -> bool {
        const LIFT: f32 = 0.25;
        const VERTICAL_SHARE: f32 = 0.3;
        const SWELL_FULL: f32 = 0.7;
        const TURNED: [f32; 2] = [0.75, 0.45];
        const LEAST_DROP_RADII: f32 = 0.25;
        let light = self.settings.common.light.direction_view();
        let away = Spot::new(-light.x, LIFT * light.x.abs() - VERTICAL_SHARE * light.y + 1e-3).normalize();
        let width = self.settings.styles.comic.rim_light * ease(0.0, SWELL_FULL, point.normal_view.xy().dot(&away));
        let width = width * ease(TURNED[0], TURNED[1], point.normal_view.z);
        let is_far_behind = |beyond: Hit| beyond.depth - point.hit.depth > LEAST_DROP_RADII;
        width > 0.0
            && self.form.sight.solid_hit(spot + away * width).is_none_or(is_far_behind)
            && self.form.is_round(spot, point)
    }

    fn toned(&self, base: Vector, tone: Tone) -> Vector {
        const SATURATION_GAIN: f32 = 0.3;
        const NEARLY_BLACK: f32 = 0.01;
        /// Between those of a core shadow and a hollow.
        const CORE_DARKENING: f32 = 0.15;
        const PATCH_TINT: Vector = Vector::new(0.8, 0.65, 0.4);
        const HIGHLIGHT_COLOUR: Vector = Vector::new(1.0, 0.99, 0.95);
        const HIGHLIGHT_STRENGTH: f32 = 1.2;
        const RIM_GAIN: Vector = Vector::new(1.2, 1.24, 1.15);
        const RIM_WARMTH: Vector = Vector::new(0.05, 0.04, 0.02);
        const ACCENT_DEPTH: f32 = 0.62;
        let (comic, white) = (&self.settings.styles.comic, Vector::repeat(1.0));
        match tone {
            Tone::Shadow => {
                let gain = white.lerp(&(base / base.max().max(NEARLY_BLACK)), SATURATION_GAIN);
                base.component_mul(&gain).component_mul(&Vector::from(comic.shadow_tint.0))
            }
            Tone::Core => self.toned(base, Tone::Shadow) * (1.0 - CORE_DARKENING),
            Tone::Patch => base + (white - base).component_mul(&base).component_mul(&PATCH_TINT) * comic.extra_tones,
            Tone::Highlight => {
                self.toned(base, Tone::Patch).lerp(&HIGHLIGHT_COLOUR, (comic.highlight * HIGHLIGHT_STRENGTH).min(1.0))
            }
            Tone::Rim => self.toned(base, Tone::Shadow).component_mul(&RIM_GAIN) + RIM_WARMTH,
            Tone::Accent => self.toned(base, Tone::Shadow).lerp(&darker_shade(base), ACCENT_DEPTH),
        }
    }

    /// One ink for all the lines, so that it is easy to change. `mean` is the picture's colour on the whole.
    fn pen(&self, mean: Vector) -> Option<LineSettings> {
        let comic = &self.settings.styles.comic;
        let inner = comic.inner_pen();
        (comic.outline_width > 0.0).then(|| LineSettings {
            width: comic.outline_width,
            inner_width: inner.inner_width,
            colour: if comic.outline_colour == Ink::Shade { as_colour(darker_shade(mean)) } else { Colour::BLACK },
            ..self.settings.common.lines.of_the_form_alone()
        })
    }
}
