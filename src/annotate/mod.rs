//! All that is drawn over a picture to explain it: ghosts, guides, cuts, measures, labels and keys.
//!
//! It is artwork, placed by rays. So the screen, PNG, SVG and PDF show the same, and text stays text.

mod balloons;
mod callouts;
mod columns;
mod cuts;
mod keys;
mod measures;
mod parts;
mod sheet;
mod vessels;

use crate::artwork::{Artwork, Text};
use crate::camera::View;
use crate::lines::Stroke;
use crate::markup::PartLabels;
use crate::scene::Scene;
use sheet::Sheet;

pub use sheet::SECTION_OUTLINES;

/// The scene must be prepared. `ghost` has the lines of its ghosted parts.
pub fn draw(scene: &Scene, view: View, ghost: &[Stroke]) -> Artwork {
    if !scene.is_annotated() {
        return Artwork::default();
    }
    let mesh = scene.mesh();
    let mut sheet = Sheet::new(scene, &mesh, view);
    if let Some(arranged) = &scene.model.arranged {
        parts::draw_ghosts(&mut sheet, ghost);
        parts::draw_guides(&mut sheet, arranged);
        cuts::draw(&mut sheet, arranged);
    }
    vessels::draw_rings(&mut sheet);
    vessels::draw_lines(&mut sheet);
    with_lettering(sheet)
}

/// Adds the measures, the labels and the keys.
fn with_lettering(mut sheet: Sheet) -> Artwork {
    let scene = sheet.scene;
    let explanation = &scene.settings.explanation;
    if explanation.labels.notes {
        explanation.markup.measures.iter().for_each(|measure| measures::draw(&mut sheet, measure));
    }
    let labels = if scene.cell.is_none_or(|cell| cell.is_last) { draw_labels(&sheet) } else { Artwork::default() };
    if scene.cell.is_none_or(|cell| cell.is_first) {
        keys::draw(&mut sheet);
    }
    let mut artwork = sheet.finish();
    artwork.lay_over(labels);
    sheet::sort(&mut artwork.layers);
    artwork
}

/// Both eyes get the layout of an eye between them, or their labels would not fuse. Only the leaders' ends differ.
fn draw_labels(own: &Sheet) -> Artwork {
    let (scene, half_size) = (own.scene, own.rays.half_size);
    let view = if own.is_in_stereo() { scene.view(half_size.x / half_size.y) } else { own.rays.view.clone() };
    let mut sheet = Sheet::new(scene, own.rays.mesh, view);
    sheet.occupied.extend(own.occupied.iter().filter(|_| !own.is_in_stereo()));
    let mut callouts = callouts::gather(&sheet);
    callouts.iter_mut().for_each(|callout| callout.tip = own.spot(callout.point).unwrap_or(callout.spot));
    match scene.settings.explanation.labels.parts {
        PartLabels::Numbers => balloons::draw(&mut sheet, callouts),
        _ => columns::draw(&mut sheet, callouts),
    }
    sheet.finish()
}

/// For every view of the picture.
pub fn draw_all<E>(
    scene: &Scene,
    aspect: f32,
    ghost_of: impl Fn(&Scene) -> Result<Vec<Stroke>, E>,
) -> Result<Artwork, E> {
    let mut artwork = Artwork::default();
    for scene in &scene.views(aspect) {
        artwork.lay_over(draw(scene, scene.view(aspect), &ghost_of(scene)?));
    }
    sheet::sort(&mut artwork.layers);
    Ok(artwork)
}

/// All that is written in the picture.
pub fn texts(scene: &Scene, aspect: f32) -> Vec<Text> {
    let of_view = |scene: &Scene| with_lettering(Sheet::new(scene, &scene.mesh(), scene.view(aspect))).texts;
    scene.views(aspect).iter().filter(|scene| scene.is_annotated()).flat_map(of_view).collect()
}

#[cfg(test)]
mod tests;
