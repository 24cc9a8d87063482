//! The open model, as a style or a look would draw it with the present settings.

use std::sync::Arc;

use super::Prepared;
use crate::camera::{Camera, NamedView};
use crate::params::{self, Table, Value};
use crate::progress::Progress;
use crate::scene::{SPECS, Scene, Settings};
use crate::styles::Style;

/// Marks keep their share of a picture's height, and would vanish in a small one. Each is enlarged so many times.
const MARK_SIZES: [(&str, f32); 8] = [
    ("lines.width", 3.8),
    ("comic.outline_width", 3.0),
    ("pencil.outline_width", 3.0),
    ("pencil.stroke_size", 3.0),
    ("hatch.scale", 4.0),
    ("screentone.pitch", 6.0),
    ("cel.outline_width", 4.0),
    ("toon.width", 4.0),
];
const ZOOM: f32 = 1.1;

/// Without all that a thumbnail does not show.
pub fn base(scene: &Scene) -> Scene {
    let mut base = scene.draft().settled();
    base.shader = None;
    base.arrange_as_drawn();
    let explanation = &mut base.settings.explanation;
    let markup = explanation.markup_mut();
    markup.notes.clear();
    markup.measures.clear();
    explanation.labels = Default::default();
    explanation.vessels.fly.clear();
    explanation.vessels.along = 0.0;
    base.settings.take_off_the_look();
    base.settings.picture.style = Style::START_UP;
    base.settings.page = Default::default();
    base
}

/// The camera and the clock do not count, or every turn would draw them all again.
pub fn are_alike(known: &Scene, new: &Scene) -> bool {
    let mut settings = Settings {
        camera: Camera { up: new.settings.camera.up, ..known.settings.camera.clone() },
        ..new.settings.clone()
    };
    settings.common.general.time = known.settings.common.general.time;
    Arc::ptr_eq(&known.model, &new.model) && known.settings == settings
}

pub fn prepare(mut scene: Scene, choose: impl FnOnce(&mut Settings), progress: &Progress) -> Option<Prepared> {
    let camera = scene.settings.camera.clone();
    choose(&mut scene.settings);
    scene.settings.camera = camera;
    Some(Prepared::ToDraw { scene: small(scene, progress)?, store_at: None })
}

/// The whole model from the side that is in view, with marks that show. It is prepared.
pub fn small(mut scene: Scene, progress: &Progress) -> Option<Box<Scene>> {
    let settings = &mut scene.settings;
    settings.camera.reframe();
    settings.camera.fly = false;
    settings.camera.zoom = ZOOM;
    if settings.camera.view.has_panels() {
        settings.camera.view = NamedView::Free;
    }
    settings.stereo = Default::default();
    settings.common.general.transparent = false;
    for (key, times) in MARK_SIZES {
        if let (Ok(spec), Some(Value::Number(size))) = (params::find(&SPECS, key), settings.get(key)) {
            settings.put(key, &spec.clamp(Value::Number(times * size)));
        }
    }
    settings.explanation.labels = Default::default();
    settings.explanation.labels.notes = false;
    scene.draws_annotations = false;
    scene.height_px = 0;
    scene.prepare(progress).ok().map(|()| scene.into())
}
