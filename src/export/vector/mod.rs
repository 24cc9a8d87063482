//! A picture as shapes in layers, for illustration programs, print and pen plotters. It needs no OpenGL.
//!
//! Everything here is in points from the picture's centre, with y up, until it is written.

mod brush;
mod comic;
mod form;
mod ground;
mod hollows;
mod ink;
pub mod path;
mod streamlines;
mod swatches;
mod technical;
mod tone;
mod travel;

use crate::camera::StereoMode;
use crate::lines::{self, POINTS_HIGH, Region, Spot};
use crate::params::Colour;
use crate::scene::page::StrokeForm;
use crate::scene::{Scene, Settings};
use crate::styles::Style;
use crate::textures::pattern::PatternKind;
use path::Path;

/// The lowest layer first.
pub struct Artwork {
    pub paper: Option<Colour>,
    pub layers: Vec<Layer>,
}

pub struct Layer {
    pub name: &'static str,
    pub shapes: Vec<Shape>,
}

pub struct Shape {
    pub paths: Vec<Path>,
    pub colour: Colour,
    pub paint: Paint,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    /// Along the paths, with round ends.
    Line { width: f32, is_dashed: bool },
    /// Wherever any of the paths goes round.
    Blot,
    /// Where an odd number of them do, and along them too, so that no seam shows between two areas.
    Area { edge_width: f32 },
}

impl Shape {
    fn line(path: Path, colour: Colour, width: f32) -> Self {
        Self { paths: vec![path], colour, paint: Paint::Line { width, is_dashed: false } }
    }

    fn area(region: &Region, colour: Colour) -> Self {
        /// In points.
        const TOLERANCE: f32 = 0.25;
        let paths = region.loops.iter().map(|spots| Path::fitted(spots, TOLERANCE)).collect();
        Self { paths, colour, paint: Paint::Area { edge_width: 2.0 * TOLERANCE } }
    }
}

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
    let panels = scene.panels(aspect);
    let scenes: Vec<&Scene> =
        if panels.is_empty() { vec![scene] } else { panels.iter().map(|panel| &panel.scene).collect() };
    let half_size = Spot::new(aspect, 1.0) * POINTS_HIGH / 2.0;
    let common = &scene.settings.common;
    let views = scenes.into_iter().flat_map(|scene| layers_of(scene, aspect, usual_form));
    let mut layers = merged(technical::grid(common, half_size).into_iter().chain(views).collect());
    travel::shorten(&mut layers, half_size);
    Artwork { paper: (!common.general.transparent).then_some(common.general.background), layers }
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
        _ => Vec::from_iter(settings.has_accent().then(|| technical::accent(&sight, &scene.model, &common.accent))),
    });
    layers.extend(drawing.iter().flat_map(|(drawing, colour)| ink::layers(drawing, *colour, &settings.vector)));
    layers
}

/// With one layer of each name, and none that is empty.
fn merged(layers: Vec<Layer>) -> Vec<Layer> {
    let mut merged: Vec<Layer> = Vec::new();
    for layer in layers.into_iter().filter(|layer| !layer.shapes.is_empty()) {
        match merged.iter_mut().find(|other| other.name == layer.name) {
            Some(other) => other.shapes.extend(layer.shapes),
            None => merged.push(layer),
        }
    }
    merged
}

#[cfg(test)]
mod tests;
