//! Opening a model in the background, and changing over to it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::history::History;
use super::library::{self, Change};
use super::notebook::{Fingerprint, Notebook};
use super::{Document, is_look};
use crate::camera::Camera;
use crate::formats::{self, ReadError};
use crate::mesh::Model;
use crate::progress::Progress;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Scene, Settings};
use crate::viewer::job::Job;

/// What went with the model that was last drawn, until the new one has been.
pub(super) struct Previous {
    path: Option<PathBuf>,
    pub notebook: Notebook,
    /// `None` if the same file was read again.
    history: Option<History>,
}

pub(super) struct Loaded {
    model: Arc<Model>,
    fingerprint: Option<Fingerprint>,
    path: Option<PathBuf>,
    arrival: Arrival,
    /// With the view that was chosen, for a model that is newly opened.
    viewed: Settings,
}

/// Why a model is loaded, which decides where the camera goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    Opened,
    /// Its file has changed. Nothing else does.
    Reloaded,
    /// In the workbench, which shows it from the front.
    Pasted,
    /// With a look, which has set the camera.
    WithLook,
}

impl Document {
    pub(super) fn open(&mut self, path: &Path) {
        let has_models = || !library::models_in(path, &Progress::default()).is_empty();
        if path.is_dir() && ShaderFiles::read(path).is_err() && has_models() {
            self.messages.confirm(format!("{} is in the library: Ctrl+O shows it", path.display()));
            self.change_the_library(Change::AddFolder(path.into()));
        } else if path.is_dir() {
            (self.shader_folder, self.shader_watch) = (Some(path.into()), self.watch(path));
            self.read_shader(path);
        } else if is_look(path) {
            self.open_look(path);
        } else {
            self.load_file(path.into(), Arrival::Opened);
        }
    }

    pub(super) fn load_file(&mut self, path: PathBuf, arrival: Arrival) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let access = self.permissions.access_for(&path);
        let asker = (path.clone(), access.clone());
        self.load(&name, Some(path.clone()), arrival, move |progress| {
            formats::load(&path, formats::Purpose::WINDOW, &access, progress)
        });
        self.loading_with = Some(asker);
    }

    /// Cancels any load that is still running.
    pub(in crate::viewer) fn load(
        &mut self,
        name: &str,
        path: Option<PathBuf>,
        arrival: Arrival,
        read: impl FnOnce(&Progress) -> Result<Model, ReadError> + Send + 'static,
    ) {
        self.loading_with = None;
        self.loading = Some(Job::start(format!("Opening {name}"), move |progress| {
            let model = read(progress)?;
            let fingerprint =
                path.as_deref().map_or_else(|| Fingerprint::of_bundled(&model.name), Fingerprint::of_file);
            let mut viewed = Scene::new(model, Settings::default());
            if arrival == Arrival::Opened {
                viewed.settings.ask_for_a_view();
                viewed.settle_view();
            }
            Ok(Loaded { model: viewed.model, fingerprint, path, arrival, viewed: viewed.settings })
        }));
    }

    pub(super) fn adopt(&mut self, Loaded { model, fingerprint, path, arrival, viewed }: Loaded) {
        let verb = if arrival == Arrival::Reloaded { "Reloaded" } else { "Opened" };
        match model.facts.warnings.first() {
            Some(warning) => self.messages.complain(&format_args!("{}: {warning}", model.name)),
            None => self.messages.inform(format!("{verb} {}", model.name)),
        }
        self.keep_as_it_is();
        self.trouble = None;
        self.scene.replace_model(model);
        let notebook = self.turn_to_its_notes(path.as_deref(), fingerprint, arrival);
        let history = (arrival != Arrival::Reloaded).then(|| std::mem::take(&mut self.history));
        match self.previous {
            Some(_) => self.put_by(notebook),
            None => self.previous = Some(Previous { path: self.model_path.clone(), notebook, history }),
        }
        let settings = &mut self.scene.settings;
        let own = &settings.camera;
        let fresh = Camera { ortho: own.ortho, hud: own.hud, drag: own.drag, ..viewed.camera };
        settings.camera = match arrival {
            Arrival::Reloaded | Arrival::WithLook => return,
            Arrival::Opened => fresh,
            Arrival::Pasted => Camera { azimuth: 0.0, elevation: 0.0, ..fresh },
        };
        if settings.explanation.arrangement().is_none() {
            settings.explanation.parts.backdrop = viewed.explanation.parts.backdrop;
        }
        settings.subdivide.levels = 0;
        settings.common.clip = Default::default();
        // Someone who is trying a shader or a thesis's program wants that on each model.
        let is_trying = self.own_settings.is_some() || self.scene.shader.is_some();
        if let Some(left) = self.notebook.as_it_was_left().filter(|_| !is_trying) {
            settings.clone_from(left);
            settings.common.clip.suit(&self.scene.model);
            self.scene.playing = false;
        }
        self.look_path = None;
        self.adopt_model_path(path);
    }

    pub(super) fn adopt_model_path(&mut self, path: Option<PathBuf>) {
        let watches_model = self.watches_model;
        self.model_watch = path.as_ref().filter(|_| watches_model).and_then(|path| self.watch(path));
        self.model_path = path;
    }

    /// Once a new model has been drawn, there is no going back to the old one.
    pub fn note_drawn(&mut self, scene: &Scene) {
        if let Some(previous) = self.previous.take_if(|_| Arc::ptr_eq(scene.opened(), self.scene.opened())) {
            self.put_by(previous.notebook);
        }
    }

    pub(super) fn return_to_the_previous_model(&mut self) {
        let Some(Previous { path, notebook, history }) = self.previous.take() else { return };
        self.notebook = notebook;
        history.into_iter().for_each(|history| self.history = history);
        self.adopt_model_path(path);
    }
}
