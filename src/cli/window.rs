//! Opening the window, or writing a picture if there can be none.

use std::path::PathBuf;

use super::picture::LazyRenderer;
use super::{Arguments, Console, Failure, ModelSource};
use crate::camera::Camera;
use crate::export::{self, Content, Export, OutputFormat, PendingFile};
use crate::formats::{Purpose, bundled};
use crate::gpu::{GpuError, Size};
use crate::scene::look::Look;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Scene, Settings};
use crate::viewer::document::Document;
use crate::viewer::document::memory::{self, Memory};
use crate::viewer::document::notebook::Fingerprint;
use crate::viewer::document::permissions::Permissions;
use crate::viewer::{self, ViewerError};

/// A window that was left smaller than this is hard to find again.
const LEAST_REMEMBERED_SIDE: u32 = 200;
const WINDOW_ADVICE: &str = if cfg!(target_os = "linux") {
    ". A window needs X11 or Wayland; on Debian: apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 \
     libwayland-egl1 libgl1"
} else {
    ""
};

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    if arguments.models.len() > 1 {
        if let Some(missing) = arguments.models.iter().find(|path| !path.exists()) {
            return Err(Failure::Usage(format!(
                "{} is neither a file nor, in that place, a command; see --help",
                missing.display()
            )));
        }
        return Err(Failure::Usage("the window shows one model; to draw several, add -o '{model}.png'".into()));
    }
    if arguments.look.wants_every_style() || arguments.look.wants_every_look() {
        return Err(Failure::Usage("--style all and --look all make a contact sheet, which needs -o".into()));
    }
    let mut warnings = Vec::new();
    let memory = Memory::open(memory::usual_folder().filter(|_| !arguments.no_config), &mut warnings);
    let mut remembered_settings = Settings::default();
    memory.look.apply(&mut remembered_settings);
    let mut permissions = Permissions::open(memory.folder(), arguments.allow_folder.clone(), &mut warnings);
    let look_path = arguments.look.file.clone().unwrap_or_default();
    let access = permissions.access_for(&look_path);
    let look = super::read_look(&arguments.look, &access, console)?;
    permissions.ask_for(&look_path, &access);
    // Mistakes in the options show before a large model is read.
    arguments.look.apply(&mut Settings::default())?;
    // A folder that is not there is a mistake. A shader that does not compile yet is work in progress.
    arguments.shader.as_deref().map(ShaderFiles::read).transpose()?;

    let model_path = arguments.models.first().cloned();
    let asker = model_path.clone().unwrap_or_default();
    let access = permissions.access_for(&asker);
    let source = ModelSource::of(model_path.as_deref(), &access, &look.start);
    let loaded = super::load(source, Purpose::WINDOW, console);
    permissions.ask_for(&asker, &access);
    let (model, failure) = match loaded {
        Ok(model) => (model, None),
        Err(failure) => {
            (super::load(ModelSource::Bundled(bundled::MODELS[0]), Purpose::WINDOW, console)?, Some(failure))
        }
    };
    let mut document = Document::new(Scene::new(model, remembered_settings.clone()), memory);
    document.permissions = permissions;
    document.watches_model = arguments.watch;
    if let Some(failure) = failure {
        return show_failure(failure, document, arguments, console);
    }
    let fingerprint = match source {
        ModelSource::File(path, _) => Fingerprint::of_file(path),
        ModelSource::Bundled(name) => Fingerprint::of_bundled(name),
    };
    document.open_notebook(model_path.as_deref(), fingerprint, &mut warnings);
    warnings.iter().for_each(|warning| console.warn(warning));
    let look = super::suited(&look, &document.scene.model, console);
    let Document { scene, notebook, memory, .. } = &mut document;
    let left = notebook.as_it_was_left().filter(|_| arguments.look.file.is_none());
    let mut settings =
        Settings { explanation: notebook.explanation().clone(), ..left.unwrap_or(&remembered_settings).clone() };
    if arguments.look.places_the_camera() {
        settings.camera = Camera::default();
    }
    look.apply(&mut settings);
    arguments.look.apply(&mut settings)?;
    scene.settings = settings;
    scene.check_subdivision()?;
    super::check_names(scene, &arguments.look, console)?;
    scene.playing = arguments.look.names_a_pose() && !arguments.look.sets_the_time();
    scene.settings.common.clip.frame_all |= scene.is_playing();
    scene.spinning = arguments.film.spin;
    let is_placed = arguments.look.places_the_camera() || look.places_the_camera() || left.is_some();
    if !is_placed {
        scene.settings.ask_for_a_view();
    }
    scene.settle_view();
    // With --no-config, nobody expects a note from the command line to be kept.
    notebook.count_as_safe(if memory.folder().is_some() { &look.markup } else { &scene.settings.explanation.markup });
    let Look { unknown, mut start, omissions, .. } = look;
    let size = window_size(arguments, start.window, memory);
    let asks_for_nothing = model_path.is_none() && !arguments.look.chooses_a_style();
    start.workbench |= memory.extras.draws_workbench && asks_for_nothing && arguments.shader.is_none();
    if document.drafts.current.is_some() {
        document.messages.confirm("The shader that you had not saved is in the Shader tab");
    } else if document.notebook.has_choices() {
        document.messages.confirm("Your notes and choices for this model are back. They are in the Model tab");
    }
    document.model_path = model_path;
    document.shader_folder = arguments.shader.clone();
    document.unknown_keys = unknown;
    document.own_settings = (!start.remember).then_some(remembered_settings);
    document.opens_workbench = start.workbench;
    warnings.iter().chain(&omissions).take(1).for_each(|warning| document.messages.complain(warning));

    match run_window(&mut document, size, console) {
        Ok(()) => Ok(()),
        Err(ViewerError::Draw(error)) => Err(error.into()),
        Err(ViewerError::Reset(rescued)) => {
            match rescued {
                Ok(path) => console.warn(&format_args!("your settings and notes are in {}", path.display())),
                Err(error) => console.warn(&error),
            }
            Err(GpuError::Reset.into())
        }
        Err(ViewerError::NoWindow(reason)) => write_instead(document.scene, &reason, arguments, console),
    }
}

fn window_size(arguments: &Arguments, of_the_look: Option<[u32; 2]>, memory: &Memory) -> Size {
    let is_usable = |sides: &[u32; 2]| sides.iter().all(|side| (LEAST_REMEMBERED_SIDE..16_384).contains(side));
    let sides = of_the_look.or(memory.extras.window_size.filter(is_usable));
    arguments.resolution.or(sides.map(|[width, height]| Size::new(width, height))).unwrap_or(arguments.size())
}

fn run_window(document: &mut Document, size: Size, console: &mut Console) -> Result<(), ViewerError> {
    let outcome = viewer::run(document, size);
    if !matches!(outcome, Err(ViewerError::NoWindow(_))) {
        document.rescue_notes().iter().for_each(|whereabouts| console.warn(whereabouts));
    }
    outcome
}

/// Someone who came from a file manager has no terminal to read it in.
fn show_failure(
    failure: Failure,
    mut document: Document,
    arguments: &Arguments,
    console: &mut Console,
) -> Result<(), Failure> {
    document.trouble = Some(failure.to_string());
    // It then opens once it is mended.
    document.model_path = arguments.models.first().filter(|path| arguments.watch && path.exists()).cloned();
    let size = window_size(arguments, None, &document.memory);
    match run_window(&mut document, size, console) {
        Ok(()) => {
            console.error(&failure);
            Ok(())
        }
        Err(_) => Err(failure),
    }
}

fn write_instead(mut scene: Scene, reason: &str, arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    if let Some(folder) = &arguments.shader {
        scene.use_shader(ShaderFiles::read(folder)?.to_shader()?);
    }
    let name = PathBuf::from(format!("{}.png", export::file_stem(&scene.model.name)));
    let export = Export { format: OutputFormat::Png, size: arguments.size(), content: Content::Still };
    let path = export.save(&LazyRenderer::default(), &scene, PendingFile::new_near(&name)?, &Default::default())?;
    let reason = reason.trim_end_matches('.');
    console.warn(&format_args!(
        "no window can be opened ({reason}), so the picture is in {}{WINDOW_ADVICE}",
        path.display()
    ));
    Ok(())
}
