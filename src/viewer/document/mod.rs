//! The scene with the files round it: opening, watching and saving. No window is needed to test it.

pub mod draft;
pub mod history;
mod keeping;
pub mod library;
mod looks;
pub mod memory;
mod merge;
pub mod messages;
pub mod notebook;
mod opening;
pub mod permissions;
pub mod pointing;
pub mod saved_shader;
mod stored;
mod watch;
mod workbench;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::command::Task;
use super::job::{Activity, Job};
use crate::export::{self, ExportError, PendingFile};
use crate::formats::{self, Access, ReadError};
use crate::progress::Progress;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Scene, Settings};
use draft::Drafts;
use history::History;
use library::{Change, Library};
use memory::Memory;
use messages::Messages;
use notebook::Notebook;
pub(super) use opening::Arrival;
use opening::{Loaded, Previous};
use permissions::Permissions;
use pointing::Pointing;
use saved_shader::SavedShader;
use watch::{Waker, Watch};

pub struct Document {
    pub scene: Scene,
    pub memory: Memory,
    pub messages: Messages,
    pub notebook: Notebook,
    pub pointing: Pointing,
    pub history: History,
    pub library: Library,
    pub model_path: Option<PathBuf>,
    /// Where Ctrl+S saves.
    pub look_path: Option<PathBuf>,
    /// Why the model that the window was started with is not shown.
    pub trouble: Option<String>,
    pub drafts: Drafts,
    pub saved_shader: SavedShader,
    pub permissions: Permissions,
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
    /// Those of other models, whose notes could not be written.
    unsaved: Vec<Notebook>,
    previous: Option<Previous>,
    wake: Waker,
    model_watch: Option<Watch>,
    shader_watch: Option<Watch>,
    loading: Option<Job<Loaded, ReadError>>,
    /// The file that is being loaded, and what it may read.
    loading_with: Option<(PathBuf, Access)>,
    saving: Option<Job<PathBuf, ExportError>>,
}

impl Document {
    pub fn new(scene: Scene, memory: Memory) -> Self {
        let (mut messages, mut warnings) = (Messages::default(), Vec::new());
        let library = Library::open(&memory, &mut warnings);
        let drafts = Drafts::open(memory.folder(), &mut warnings);
        let saved_shader = SavedShader::open(memory.folder());
        warnings.iter().for_each(|warning| messages.complain(warning));
        Self {
            scene,
            memory,
            messages,
            history: History::default(),
            library,
            look_path: None,
            trouble: None,
            drafts,
            saved_shader,
            permissions: Permissions::default(),
            unsaved: Vec::new(),
            previous: None,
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
            loading_with: None,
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
            Task::SaveLookAs(path) => self.save_look_as(&path),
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
            Task::KeepDraft(draft) => self.keep_draft(draft),
            Task::TakeUpAnotherDraft => {
                let mut warnings = Vec::new();
                self.drafts.take_up_another(&mut warnings);
                warnings.iter().for_each(|warning| self.messages.complain(warning));
            }
            Task::Answer { allowed } => self.answer(allowed),
            Task::Library(change) => {
                if change == Change::Refresh {
                    self.keep_as_it_is();
                }
                self.change_the_library(change);
            }
            Task::DismissTrouble => self.trouble = None,
        }
    }

    pub fn change_the_library(&mut self, change: Change) {
        if let Err(error) = self.library.change(change) {
            self.messages.complain(&error);
        }
    }

    /// `path` is absolute.
    pub fn is_showing(&self, path: &Path) -> bool {
        self.model_path.as_ref().and_then(|own| std::path::absolute(own).ok()).is_some_and(|own| own == path)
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

    fn watch(&mut self, path: &Path) -> Option<Watch> {
        Watch::new(path, self.wake.clone())
            .map_err(|error| self.messages.complain(&format_args!("cannot watch {}: {error}", path.display())))
            .ok()
    }

    /// Takes in finished work and changed files.
    pub(super) fn poll(&mut self) {
        let loaded = Job::collect(&mut self.loading, Duration::ZERO);
        if let Some((path, access)) = self.loading_with.take_if(|_| loaded.is_some()) {
            self.permissions.ask_for(&path, &access);
        }
        match loaded {
            Some(Ok(loaded)) => self.adopt(loaded),
            Some(Err(error)) => self.messages.complain(&error),
            None => {}
        }
        self.library.poll(Duration::ZERO);
        if let Some(saved) = Job::collect(&mut self.saving, Duration::ZERO) {
            self.report_saved(saved);
        }
        if let Some(path) =
            self.model_path.clone().filter(|_| self.model_watch.as_mut().is_some_and(Watch::take_change))
        {
            self.load_file(path, Arrival::Reloaded);
        }
        if let Some(folder) =
            self.shader_folder.clone().filter(|_| self.shader_watch.as_mut().is_some_and(Watch::take_change))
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
