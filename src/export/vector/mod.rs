//! A picture as shapes in layers, for illustration programs, print and pen plotters.
//!
//! Its lines are the line finder's, and its colours and tones are traced from the layers that the style's own shaders
//! draw. So nothing here knows how a style shades.

mod brush;
mod comic;
mod flats;
mod hatching;
mod ink;
mod plate;
mod retracing;
mod streamlines;
mod swatches;
mod technical;
mod travel;

use std::sync::Arc;

use plate::Plate;

use crate::artwork::{Artwork, Layer};
use crate::camera::StereoMode;
use crate::lines::{Drawing, LineSettings, POINTS_HIGH, Vec2};
use crate::mesh::Mesh;
use crate::passes::DrawResult;
use crate::passes::layers::PictureLayer;
use crate::render::Painter;
use crate::scene::page::StrokeForm;
use crate::scene::{Scene, Settings};
use crate::styles::Style;
use crate::textures::pattern::PatternKind;

pub fn can_draw(style: Style) -> bool {
    matches!(style, Style::Lines | Style::Comic) || style.is_hatched()
}

/// What the settings ask for that only a picture can show.
pub fn left_out(settings: &Settings, has_shader: bool) -> Vec<&'static str> {
    let common = &settings.common;
    let is_patterned = settings.picture.style == Style::Comic && common.pattern.kind != PatternKind::None;
    let extras = [
        ("hair", common.hair.show),
        ("spikes", common.spikes.show),
        ("the wireframe", common.wireframe.show),
        ("the overlays", common.overlay.is_shown()),
        ("the procedural texture", is_patterned),
        ("stereo", settings.stereo.mode != StereoMode::Off),
        ("the shader", has_shader),
    ];
    extras.into_iter().filter(|(_, is_wanted)| *is_wanted).map(|(name, _)| name).collect()
}

/// `usual_form` stands in for `auto`.
pub fn draw(painter: &dyn Painter, scene: &Scene, aspect: f32, usual_form: StrokeForm) -> DrawResult<Artwork> {
    let half_size = Vec2::new(aspect, 1.0) * POINTS_HIGH / 2.0;
    let common = &scene.settings.common;
    let paper = (!common.general.transparent).then_some(common.general.background);
    let mut artwork = Artwork { paper, ..Artwork::default() };
    technical::grid(common, half_size).into_iter().for_each(|layer| artwork.add(layer));
    for mut scene in scene.views(aspect) {
        scene.draws_annotations = false;
        let mut settings = scene.drawn_settings();
        if settings.vector.strokes == StrokeForm::Auto {
            settings.vector.strokes = usual_form;
        }
        let tracer = Tracer { painter, mesh: scene.mesh(), scene, settings, aspect };
        tracer.layers()?.into_iter().for_each(|layer| artwork.add(layer));
    }
    artwork.lay_over(painter.annotations(scene, aspect)?);
    retracing::draw_outlines_once(&mut artwork, ink::is_of_lines);
    travel::shorten(&mut artwork.layers, half_size);
    Ok(artwork)
}

/// One view of the picture.
struct Tracer<'a> {
    painter: &'a dyn Painter,
    scene: Scene,
    /// As they are drawn with.
    settings: Settings,
    mesh: Arc<Mesh>,
    aspect: f32,
}

impl Tracer<'_> {
    fn plate(&self, layer: PictureLayer) -> DrawResult<Plate> {
        Plate::of(self.painter, &self.scene, self.aspect, layer)
    }

    fn ground(&self) -> DrawResult<Option<Plate>> {
        self.settings.has_ground_shadow().then(|| self.plate(PictureLayer::Ground)).transpose()
    }

    fn lines(&self, pen: LineSettings) -> DrawResult<Drawing> {
        self.painter.lines(&self.scene, self.aspect, pen)
    }

    fn layers(&self) -> DrawResult<Vec<Layer>> {
        let (settings, style) = (&self.settings, self.settings.picture.style);
        let drawing = settings.lines().map(|pen| self.lines(pen)).transpose()?;
        let mut layers = match style {
            Style::Comic => comic::layers(self)?,
            _ if style.is_hatched() => hatching::layers(self, drawing.as_ref())?,
            _ => {
                let accent = settings.has_accent(&self.mesh).then(|| technical::accent(self)).transpose()?;
                flats::ground(self)?.into_iter().chain(accent).collect()
            }
        };
        layers.extend(drawing.iter().flat_map(|it| ink::layers(it, settings.common.lines.colour, &settings.vector)));
        Ok(layers)
    }
}

#[cfg(test)]
mod tests;
