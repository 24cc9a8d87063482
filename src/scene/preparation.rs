//! The slow work that must be done before a scene can be drawn.

use std::sync::Arc;

use super::{Scene, Settings};
use crate::camera::NamedView;
use crate::formats::ReadError;
use crate::mesh::arrange::{ArrangeError, Arranged};
use crate::mesh::motion::UnknownName;
use crate::mesh::scan::Detail;
use crate::mesh::subdivide::Subdivision;
use crate::mesh::{BuildError, Model};
use crate::params::{ImageFile, Table, Value};
use crate::passes::settings::light::Grounding;
use crate::passes::user_images::ImageSource;
use crate::progress::Progress;
use crate::styles::Style;
use crate::textures::pattern::PatternKind;

#[derive(Debug, thiserror::Error)]
#[error("cannot subdivide {name} {levels} times: after that {cause}")]
pub struct SubdivisionError {
    name: String,
    levels: u32,
    cause: BuildError,
}

#[derive(Debug, thiserror::Error)]
pub enum PrepareError {
    #[error(transparent)]
    Subdivision(#[from] SubdivisionError),
    #[error(transparent)]
    Unknown(#[from] UnknownName),
    #[error(transparent)]
    Arrange(#[from] ArrangeError),
    #[error("cannot draw {name} in that much detail: {cause}")]
    Detail { name: String, cause: BuildError },
    #[error("{cause}")]
    Image { image: ImageSource, cause: ReadError },
}

/// The model as it was read, and its subdivisions so far. Stepping back loses nothing.
#[derive(Clone)]
pub struct Levels {
    opened: Arc<Model>,
    /// Of the first of `models`, if what was opened is a scan.
    detail: Detail,
    models: Vec<Arc<Model>>,
    /// Its `levels` is always 0.
    method: Subdivision,
    creased: Option<Creased>,
    /// The last arrangement of one of those.
    arranged: Option<Arc<Model>>,
}

/// One of the levels at another crease angle.
#[derive(Clone)]
struct Creased {
    level: Arc<Model>,
    model: Arc<Model>,
}

impl Levels {
    pub fn new(opened: Arc<Model>) -> Self {
        let models = vec![opened.clone()];
        Self { opened, detail: Detail::Draft, models, method: Subdivision::default(), creased: None, arranged: None }
    }

    pub fn opened(&self) -> &Arc<Model> {
        &self.opened
    }

    /// With no subdivisions yet.
    fn starting_from(&self, source: Arc<Model>, detail: Detail, method: Subdivision) -> Self {
        Self { opened: self.opened.clone(), detail, models: vec![source], method, creased: None, arranged: None }
    }

    pub fn source(&self) -> &Arc<Model> {
        &self.models[0]
    }

    /// The model that these settings draw, if it exists already.
    fn get(&self, settings: &Settings) -> Option<&Arc<Model>> {
        let whole = self.whole(settings)?;
        let Some(wanted) = settings.explanation.arrangement() else { return Some(whole) };
        let is_wanted =
            |arranged: &Arc<Arranged>| Arc::ptr_eq(&arranged.whole, whole) && arranged.arrangement == wanted;
        self.arranged.as_ref().filter(|model| model.arranged.as_ref().is_some_and(is_wanted))
    }

    /// The same, before it is arranged.
    fn whole(&self, settings: &Settings) -> Option<&Arc<Model>> {
        let level = self.level(&settings.in_effect().subdivide)?;
        let creased =
            self.creased.iter().filter(|creased| Arc::ptr_eq(&creased.level, level)).map(|creased| &creased.model);
        std::iter::once(level)
            .chain(creased)
            .find(|model| model.mesh.crease_angle == settings.common.lines.crease_angle)
    }

    fn level(&self, wanted: &Subdivision) -> Option<&Arc<Model>> {
        self.models
            .get(wanted.levels as usize)
            .filter(|_| wanted.levels == 0 || self.method == Subdivision { levels: 0, ..*wanted })
    }
}

impl Scene {
    pub fn check_subdivision(&self) -> Result<(), SubdivisionError> {
        self.settings.subdivide.check(&self.levels.source().mesh).map_err(|cause| self.refusal(cause))
    }

    fn refusal(&self, cause: BuildError) -> SubdivisionError {
        SubdivisionError { name: self.model.name.clone(), levels: self.settings.subdivide.levels, cause }
    }

    /// Draws the level that the settings ask for, if it exists already.
    pub fn choose_level(&mut self) {
        let wanted = self.settings.in_effect().subdivide;
        if let Some(model) = self.levels.get(&self.settings) {
            self.switch_to(model.clone());
            // One finer level is kept, for a quick step forward again.
            self.levels.models.truncate(wanted.levels as usize + 2);
        }
    }

    /// Takes over the subdivisions and images of a copy that was prepared on another thread.
    pub fn adopt_prepared(&mut self, prepared: Self) {
        self.images = prepared.images;
        if Arc::ptr_eq(self.levels.opened(), prepared.levels.opened()) {
            self.levels = prepared.levels;
            if self.levels.get(&self.settings).is_none() && self.levels.whole(&self.settings).is_some() {
                // A slider has moved on since, but this is nearer than what was drawn.
                self.switch_to(prepared.model);
            }
            self.choose_level();
        }
    }

    pub fn needs_subdividing(&self) -> bool {
        self.levels.level(&self.settings.in_effect().subdivide).is_none()
    }

    fn has_its_level(&self) -> bool {
        self.levels.get(&self.settings).is_some_and(|model| Arc::ptr_eq(model, &self.model))
    }

    pub fn is_prepared(&self) -> bool {
        let settings = self.drawn_settings();
        self.has_its_level()
            && self.levels.detail == self.wanted_detail()
            && settings.common.clip.check(&self.model).is_ok()
            && self.model.mesh.is_prepared(self.needs())
            && self.has_its_annotations()
            && self.images_in_use().iter().all(|image| self.images.has(image))
            && settings.common.pattern_key().is_none_or(|key| key.ready_image().is_some())
    }

    /// Gives up what could not be prepared, so that the rest can be drawn.
    pub fn do_without(&mut self, fault: &PrepareError) {
        match fault {
            PrepareError::Subdivision(_) => {
                self.settings.subdivide.levels = 0;
                self.choose_level();
            }
            PrepareError::Detail { .. } => {
                // What is drawn now then stands for the scan.
                let drawn = self.model.whole().with_crease_angle(self.model.mesh.crease_angle);
                self.replace_model(drawn);
            }
            PrepareError::Arrange(fault) => self.give_up_arranging(fault),
            PrepareError::Unknown(_) => self.settings.common.clip.suit(&self.model),
            PrepareError::Image { image, .. } => self.forget_images(|_, _, named| named == image),
        }
    }

    /// `is_lost` gets each setting's key and image.
    pub(super) fn forget_images(&mut self, is_lost: impl Fn(&Self, &str, &ImageSource) -> bool) {
        let lost: Vec<_> = self.settings.images().filter(|(key, image)| is_lost(self, key, image)).collect();
        for (key, _) in lost {
            self.settings.put(key, &Value::Image(ImageFile(None)));
        }
    }

    /// Gives up all that would need preparing.
    pub fn make_plain(&mut self) {
        self.shader = None;
        self.draws_annotations = false;
        let settings = &mut self.settings;
        settings.picture.style = Style::Phong;
        settings.common.pattern.kind = PatternKind::None;
        settings.common.lines.show = false;
        settings.common.overlay.directions = false;
        settings.common.tone.ground = Grounding::Auto;
        settings.common.hair.spare_eyes = false;
        settings.common.spikes.skin = false;
        self.forget_images(|scene, key, image| scene.settings.picture.style.reads(key) && !scene.images.has(image));
        self.arrange_as_drawn();
        if !self.has_its_level() {
            self.settings.explanation.arrange_like(&Default::default());
            self.settings.subdivide.levels = 0;
            self.settings.common.lines.crease_angle = self.levels.source().mesh.crease_angle;
            self.choose_level();
        }
    }

    pub(super) fn images_in_use(&self) -> Vec<ImageSource> {
        let settings = self.drawn_settings();
        let textures = self.shader.as_ref().map(|shader| shader.program.textures).unwrap_or_default();
        let is_read = |key: &str| match key {
            "cel.ramp" if textures.ramp => true,
            "environment.images" if textures.environment => true,
            _ => settings.picture.style.reads(key),
        };
        settings.images().filter(|(key, _)| is_read(key)).map(|(_, image)| image).collect()
    }

    fn read_images(&mut self) -> Result<(), PrepareError> {
        self.images.keep_only(&self.settings.images().map(|(_, image)| image).collect::<Vec<_>>());
        for image in self.images_in_use() {
            self.images.read(&image).map_err(|cause| PrepareError::Image { image, cause })?;
        }
        Ok(())
    }

    pub fn prepare(&mut self, progress: &Progress) -> Result<(), PrepareError> {
        self.check_subdivision()?;
        self.settings.common.clip.check(&self.model)?;
        self.read_images()?;
        let wanted = self.settings.in_effect().subdivide;
        let method = Subdivision { levels: 0, ..wanted };
        if self.settings.camera.view != NamedView::Free {
            self.settings.stand(self.levels.opened());
        }
        if self.is_a_scan() {
            // The view decides the detail.
            self.settle_view();
        }
        let detail = self.wanted_detail();
        if self.levels.method != method || self.levels.detail != detail {
            let name = self.model.name.clone();
            let source = self.levels.opened.in_detail(detail, progress);
            let source = source.map_err(|cause| PrepareError::Detail { name, cause })?;
            self.levels = self.levels.starting_from(source, detail, method);
            self.check_subdivision()?;
        }
        for level in self.levels.models.len()..=wanted.levels as usize {
            progress.set(0.5 * 6f32.powi(level as i32 - wanted.levels as i32));
            let finer = wanted.apply(&self.levels.models[level - 1], progress).map_err(|cause| self.refusal(cause))?;
            self.levels.models.push(Arc::new(finer));
        }
        if self.levels.whole(&self.settings).is_none() {
            let level = self.levels.models[wanted.levels as usize].clone();
            let model = Arc::new(level.with_crease_angle(self.settings.common.lines.crease_angle));
            self.levels.creased = Some(Creased { level, model });
        }
        if let Some(whole) = self.levels.whole(&self.settings).filter(|_| self.levels.get(&self.settings).is_none()) {
            self.levels.arranged = Some(whole.arrange(&self.settings.explanation)?);
        }
        self.choose_level();
        let settings = self.drawn_settings();
        self.model.mesh.prepare(self.needs(), progress);
        self.prepare_annotations(progress)?;
        self.settle_view();
        settings.common.pattern_key().map(|key| key.image());
        Ok(())
    }
}
