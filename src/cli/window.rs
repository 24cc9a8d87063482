//! Opening the window, or writing a picture if there can be none.

use std::path::PathBuf;

use super::picture::LazyRenderer;
use super::{Arguments, Console, Failure, ModelSource};
use crate::camera::{Camera, NamedView};
use crate::export::{self, Content, Export, OutputFormat, PendingFile};
use crate::formats::{Purpose, bundled};
use crate::gpu::{GpuError, Size};
use crate::scene::look::Look;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Scene, Settings};
use crate::viewer::document::Document;
use crate::viewer::document::library::Change;
use crate::viewer::document::memory::{self, Memory};
use crate::viewer::document::notebook::{Fingerprint, Notebook};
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
    // Mistakes in the options show before a large model is read.
    let look = super::apply_look(&arguments.look, &mut remembered_settings.clone(), console)?;
    // A folder that is not there is a mistake. A shader that does not compile yet is work in progress.
    arguments.shader.as_deref().map(ShaderFiles::read).transpose()?;

    let model_path = arguments.models.first().cloned();
    let source = ModelSource::of(model_path.as_deref(), &look.start);
    let model = match super::load(source, Purpose::WINDOW, console) {
        Ok(model) => model,
        Err(failure) => {
            return show_failure(
                failure,
                Document::new(stand_in(remembered_settings, console)?, memory),
                arguments,
                console,
            );
        }
    };
    let fingerprint = match source {
        ModelSource::File(path) => Fingerprint::of_file(path),
        ModelSource::Bundled(name) => Fingerprint::of_bundled(name),
    };
    let notebook = Notebook::open(&memory, fingerprint.as_ref(), &mut warnings);
    warnings.iter().for_each(|warning| console.warn(warning));
    let left = notebook.as_it_was_left().filter(|_| arguments.look.file.is_none());
    let mut settings =
        Settings { explanation: notebook.explanation().clone(), ..left.unwrap_or(&remembered_settings).clone() };
    if arguments.look.places_the_camera() {
        settings.camera = Camera::default();
    }
    look.apply(&mut settings);
    arguments.look.apply(&mut settings)?;
    let Look { unknown, mut start, .. } = look;
    let mut scene = Scene::new(model, settings);
    scene.check_subdivision()?;
    super::check_names(&mut scene, &arguments.look, console)?;
    scene.playing = arguments.look.names_a_pose() && !arguments.look.sets_the_time();
    scene.settings.common.clip.frame_all |= scene.is_playing();
    scene.spinning = arguments.film.spin;
    // A look that starts a thesis's program keeps that program's camera.
    if !arguments.look.places_the_camera()
        && start.remember
        && left.is_none()
        && scene.settings.camera == Camera::default()
    {
        scene.settings.camera.view = NamedView::Auto;
    }
    scene.settle_view();
    let size = window_size(arguments, start.window, &memory);
    let asks_for_nothing = model_path.is_none() && !arguments.look.chooses_a_style();
    start.workbench |= memory.extras.draws_workbench && asks_for_nothing && arguments.shader.is_none();
    let mut document = Document::new(scene, memory);
    if let Some((path, fingerprint)) = model_path.clone().zip(fingerprint) {
        document.change_the_library(Change::Opened(path, fingerprint));
    }
    if document.draft.is_some() {
        document.messages.confirm("The shader that you had not saved is in the Shader tab");
    } else if *notebook.explanation() != Default::default() {
        document.messages.confirm("Your notes and choices for this model are back. They are in the Model tab");
    }
    document.notebook = notebook;
    document.model_path = model_path;
    document.watches_model = arguments.watch;
    document.shader_folder = arguments.shader.clone();
    document.unknown_keys = unknown;
    document.own_settings = (!start.remember).then_some(remembered_settings);
    document.opens_workbench = start.workbench;
    warnings.first().into_iter().for_each(|warning| document.messages.complain(warning));

    match viewer::run(&mut document, size) {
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

fn stand_in(settings: Settings, console: &mut Console) -> Result<Scene, Failure> {
    Ok(Scene::new(super::load(ModelSource::Bundled(bundled::MODELS[0]), Purpose::WINDOW, console)?, settings))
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
    document.watches_model = arguments.watch;
    document.model_path = arguments.models.first().filter(|path| arguments.watch && path.exists()).cloned();
    let size = window_size(arguments, None, &document.memory);
    match viewer::run(&mut document, size) {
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
