//! A picture as shapes in layers, for illustration programs, print and pen plotters. It needs no OpenGL.

mod brush;
mod comic;
mod form;
mod ground;
mod hollows;
mod ink;
mod retracing;
mod streamlines;
mod swatches;
mod technical;
mod tone;
mod travel;

use crate::annotate;
use crate::artwork::{Artwork, Layer};
use crate::camera::StereoMode;
use crate::lines::{self, POINTS_HIGH, Spot};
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
pub fn draw(scene: &Scene, aspect: f32, usual_form: StrokeForm) -> Artwork {
    let half_size = Spot::new(aspect, 1.0) * POINTS_HIGH / 2.0;
    let common = &scene.settings.common;
    let paper = (!common.general.transparent).then_some(common.general.background);
    let mut artwork = Artwork { paper, ..Artwork::default() };
    let views = scene.views(aspect).into_iter().flat_map(|scene| layers_of(&scene, aspect, usual_form));
    technical::grid(common, half_size).into_iter().chain(views).for_each(|layer| artwork.add(layer));
    artwork.lay_over(annotate::draw_all(scene, aspect));
    retracing::draw_outlines_once(&mut artwork, ink::is_of_lines);
    travel::shorten(&mut artwork.layers, half_size);
    artwork
}

fn layers_of(scene: &Scene, aspect: f32, usual_form: StrokeForm) -> Vec<Layer> {
    let mut settings = scene.drawn_settings();
    if settings.vector.strokes == StrokeForm::Auto {
        settings.vector.strokes = usual_form;
    }
    let (style, common) = (settings.picture.style, &settings.common);
    let mesh = scene.mesh();
    let sight = common.surface.sight(&mesh, scene.view(aspect));
    let drawing = settings.lines().map(|lines| (lines::draw(&sight, common.hand(&lines)), lines.colour));
    let mut layers = Vec::from_iter(ground::layer(&sight, &settings));
    layers.extend(match style {
        Style::Comic => comic::layers(&sight, &settings),
        _ if style.is_hatched() => {
            streamlines::layers(&sight, &settings, drawing.as_ref().map(|(drawing, _)| &drawing.density))
        }
        _ => {
            Vec::from_iter(settings.has_accent(&mesh).then(|| technical::accent(&sight, &scene.model, &common.accent)))
        }
    });
    layers.extend(drawing.iter().flat_map(|(drawing, colour)| ink::layers(drawing, *colour, &settings.vector)));
    layers
}

#[cfg(test)]
mod tests;
