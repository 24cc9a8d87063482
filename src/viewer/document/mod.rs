//! The scene with the files round it: opening, watching and saving. No window is needed to test it.

mod looks;
pub mod memory;
pub mod messages;
pub mod notebook;
pub mod pointing;
mod watch;
mod workbench;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::command::Task;
use super::job::{Activity, Job};
use crate::camera::Camera;
use crate::export::{self, ExportError, PendingFile};
use crate::formats::{self, ReadError};
use crate::mesh::Model;
use crate::progress::Progress;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Scene, Settings, viewpoint};
use memory::Memory;
use messages::Messages;
use notebook::{Fingerprint, Notebook};
use pointing::Pointing;
use watch::{Waker, Watch};

pub struct Document {
    pub scene: Scene,
    pub memory: Memory,
    pub messages: Messages,
    pub notebook: Notebook,
    pub pointing: Pointing,
    pub model_path: Option<PathBuf>,
    pub watches_model: bool,
    pub shader_folder: Option<PathBuf>,
    /// The source of the user's shader, whether or not it compiles.
    pub shader_files: Option<ShaderFiles>,
    /// Stays until a shader compiles or is dropped.
    pub shader_error: Option<String>,
    /// The keys of the last look that this release does not know.
    pub unknown_keys: toml::Table,
    /// Put by while a look is shown that must leave what is remembered alone.
    pub own_settings: Option<Settings>,
    /// The window starts on the Shader page, drawing what that saved.
    pub opens_workbench: bool,
    wake: Waker,
    model_watch: Option<Watch>,
    shader_watch: Option<Watch>,
    loading: Option<Job<Loaded, ReadError>>,
    saving: Option<Job<PathBuf, ExportError>>,
}

struct Loaded {
    model: Model,
    fingerprint: Option<Fingerprint>,
    path: Option<PathBuf>,
    arrival: Arrival,
    /// For a model that is newly opened.
    camera: Option<Camera>,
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
    pub fn new(scene: Scene, memory: Memory) -> Self {
        Self {
            scene,
            memory,
            messages: Messages::default(),
            notebook: Notebook::default(),
            pointing: Pointing::default(),
            model_path: None,
            watches_model: false,
            shader_folder: None,
            shader_files: None,
            shader_error: None,
            unknown_keys: toml::Table::new(),
            own_settings: None,
            opens_workbench: false,
            wake: std::sync::Arc::new(|| {}),
            model_watch: None,
            shader_watch: None,
            loading: None,
            saving: None,
        }
    }

    pub(super) fn start(&mut self, wake: Waker) {
        self.wake = wake;
        self.adopt_model_path(self.model_path.clone());
        if let Some(folder) = self.shader_folder.clone() {
            self.open(&folder);
        } else if self.opens_workbench {
            self.draw_workbench();
        }
    }

    pub(super) fn carry_out(&mut self, task: Task) {
        match task {
            Task::Open(path) => self.open(&path),
            Task::OpenBundled(name) => {
                self.load(name, None, Arrival::Opened, move |progress| formats::load_bundled(name, progress))
            }
            Task::OpenText(text) => self.open_text(text),
            Task::TakeUp(tool) => self.pointing.take_up(tool),
            Task::ChoosePart(choice) => self.pointing.part = Some(choice),
            Task::ChooseBranch(branch) => self.pointing.branch = Some(branch),
            Task::LeaveLook => self.leave_look(),
            Task::SaveLook => self.save_look(),
            Task::SaveAnalysed => {
                let (scene, name) = (self.scene.clone(), format!("{}.npr", export::file_stem(&self.scene.model.name)));
                self.save_in_background("Saving the analysed model", move |progress| {
                    export::save_analysed(&scene, PendingFile::new_near(name.as_ref())?, progress)
                });
            }
            Task::UseShader { files, spin } => {
                self.scene.spinning = spin;
                self.use_shader(files);
            }
            Task::DropShader => (self.scene.shader, self.shader_error) = (None, None),
            Task::KeepWorkbench { files, model_text } => self.keep_workbench(&files, &model_text),
        }
    }

    /// In the current folder, after the model and the style.
    pub fn file_name(&self, extension: &str) -> PathBuf {
        format!(
            "{}-{}.{extension}",
            export::file_stem(&self.scene.model.name),
            self.scene.settings.picture.style.row().name
        )
        .into()
    }

    pub(super) fn save_in_background(
        &mut self,
        label: &str,
        save: impl FnOnce(&Progress) -> Result<PathBuf, ExportError> + Send + 'static,
    ) {
        match self.saving {
            Some(_) => self.messages.complain(&"Another file is still being written"),
            None => self.saving = Some(Job::start(label, save)),
        }
    }

    pub(super) fn report_saved(&mut self, saved: Result<PathBuf, impl Display>) {
        match saved {
            Ok(path) => self.messages.confirm(format!("Saved {}", path.display())),
            Err(error) => self.messages.complain(&error),
        }
    }

    fn open(&mut self, path: &Path) {
        if path.is_dir() {
            (self.shader_folder, self.shader_watch) = (Some(path.into()), self.watch(path));
            self.read_shader(path);
        } else if is_look(path) {
            self.open_look(path);
        } else {
            self.load_file(path.into(), Arrival::Opened);
        }
    }

    fn load_file(&mut self, path: PathBuf, arrival: Arrival) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.load(&name, Some(path.clone()), arrival, move |progress| {
            formats::load_for(formats::Purpose::WINDOW, &path, progress)
        });
    }

    /// Cancels any load that is still running.
    pub(super) fn load(
        &mut self,
        name: &str,
        path: Option<PathBuf>,
        arrival: Arrival,
        read: impl FnOnce(&Progress) -> Result<Model, ReadError> + Send + 'static,
    ) {
        self.loading = Some(Job::start(format!("Opening {name}"), move |progress| {
            let model = read(progress)?;
            let fingerprint =
                path.as_deref().map_or_else(|| Fingerprint::of_bundled(&model.name), Fingerprint::of_file);
            let camera = (arrival == Arrival::Opened).then(|| viewpoint::best_camera(&model, &Settings::default()));
            Ok(Loaded { model, fingerprint, path, arrival, camera })
        }));
    }

    fn adopt(&mut self, Loaded { model, fingerprint, path, arrival, camera }: Loaded) {
        let verb = if arrival == Arrival::Reloaded { "Reloaded" } else { "Opened" };
        match model.facts.warnings.first() {
            Some(warning) => self.messages.complain(&format_args!("{}: {warning}", model.name)),
            None => self.messages.inform(format!("{verb} {}", model.name)),
        }
        self.keep_notes();
        self.scene.replace_model(model);
        self.turn_to_its_notes(fingerprint, arrival);
        let settings = &mut self.scene.settings;
        let fresh = Camera { ortho: settings.camera.ortho, hud: settings.camera.hud, ..camera.unwrap_or_default() };
        settings.camera = match arrival {
            Arrival::Reloaded | Arrival::WithLook => return,
            Arrival::Opened => fresh,
            Arrival::Pasted => Camera { azimuth: 0.0, elevation: 0.0, ..fresh },
        };
        settings.subdivide.levels = 0;
        settings.common.clip = Default::default();
        self.adopt_model_path(path);
    }

    fn adopt_model_path(&mut self, path: Option<PathBuf>) {
        path.iter().for_each(|path| self.memory.note_opened(path));
        let watches_model = self.watches_model;
        self.model_watch = path.as_ref().filter(|_| watches_model).and_then(|path| self.watch(path));
        self.model_path = path;
    }

    fn watch(&mut self, path: &Path) -> Option<Watch> {
        Watch::new(path, self.wake.clone())
            .map_err(|error| self.messages.complain(&format_args!("cannot watch {}: {error}", path.display())))
            .ok()
    }

    /// Takes in finished work and changed files.
    pub(super) fn poll(&mut self) {
        match Job::collect(&mut self.loading, Duration::ZERO) {
            Some(Ok(loaded)) => self.adopt(loaded),
            Some(Err(error)) => self.messages.complain(&error),
            None => {}
        }
        if let Some(saved) = Job::collect(&mut self.saving, Duration::ZERO) {
            self.report_saved(saved);
        }
        if let Some(path) =
            self.model_path.clone().filter(|_| self.model_watch.as_ref().is_some_and(Watch::take_change))
        {
            self.load_file(path, Arrival::Reloaded);
        }
        if let Some(folder) =
            self.shader_folder.clone().filter(|_| self.shader_watch.as_ref().is_some_and(Watch::take_change))
        {
            self.read_shader(&folder);
        }
    }

    pub(super) fn activity(&self) -> Option<Activity<'_>> {
        self.loading.as_ref().map(Job::activity).or(self.saving.as_ref().map(Job::activity))
    }

    /// When a changed file is to be read.
    pub(super) fn next_poll_at(&self) -> Option<Instant> {
        [&self.model_watch, &self.shader_watch].into_iter().flatten().filter_map(Watch::due_at).min()
    }

    /// Waits for a file that is being written, so that quitting loses nothing.
    pub(super) fn finish_saving(&mut self) {
        Job::collect(&mut self.saving, Duration::MAX);
    }
}

pub(super) fn is_look(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml") || extension.eq_ignore_ascii_case("png"))
}
