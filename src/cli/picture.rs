//! Rendering to files, with no display: each model, in each style, at each frame that was asked for.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Arguments, Console, Failure, ModelSource};
use crate::artwork::glyphs;
use crate::export::{Backlog, Content, Export, ExportError, Film, Inputs, OutputFormat, Sprites, Template, Variety};
use crate::formats::{Access, Purpose, bundled};
use crate::gpu::{Gpu, Size};
use crate::passes::{DrawError, DrawResult};
use crate::progress::Progress;
use crate::render::{Errand, Painter, Renderer};
use crate::scene::look::Look;
use crate::scene::page::PageSize;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Picture, Scene, Settings};
use crate::styles::{Style, TABLE};

const SHEET_SIZE: Size = Size::new(2560, 1440);

/// One GL context for a whole batch, made once something needs it.
#[derive(Default)]
pub struct LazyRenderer(OnceCell<Renderer>);

impl LazyRenderer {
    fn get(&self) -> DrawResult<&Renderer> {
        match self.0.get() {
            Some(renderer) => Ok(renderer),
            None => Ok(Gpu::headless().map(|gpu| self.0.get_or_init(|| Renderer::new(&gpu)))?),
        }
    }
}

impl Painter for LazyRenderer {
    fn tile_side(&self) -> u32 {
        // A failure shows when the first tile is asked for.
        self.get().map_or(1024, Painter::tile_side)
    }

    fn run(&self, errand: Errand) -> DrawResult {
        self.get()?.run(errand)
    }
}

struct Batch<'a> {
    template: Template<'a>,
    export: Export,
    /// Empty for just the style of the settings.
    styles: Vec<Style>,
    /// For numbered frames, a file each.
    numbered: Option<Film>,
    inputs: Inputs,
    renderer: LazyRenderer,
}

/// The extension that names the output's format.
fn kind_of(output: &Path, format: Option<&str>) -> Result<String, Failure> {
    let extension = output.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    match (format, OutputFormat::named(&extension)) {
        (Some(kind), Some(own)) if OutputFormat::named(kind) != Some(own) => {
            Err(Failure::Usage(format!("--format {kind} does not suit the name {}", output.display())))
        }
        (Some(kind), _) => Ok(kind.to_ascii_lowercase()),
        (None, _) if output == "-" => Ok("png".into()),
        (None, _) => Ok(extension),
    }
}

fn settings_for(format: OutputFormat, look: &Look, arguments: &Arguments) -> Result<Settings, Failure> {
    let mut settings = Settings::default();
    if format == OutputFormat::Svg {
        settings.picture.style = Style::Lines;
    }
    look.apply(&mut settings);
    arguments.look.apply(&mut settings)?;
    if arguments.resolution.is_some() {
        if arguments.look.page.is_some() {
            return Err(Failure::Usage("--page and --resolution both set the size; use --page with --dpi".into()));
        }
        // The option beats a look's page.
        settings.page.size = PageSize::none();
    }
    Ok(settings)
}

pub fn run(output: &Path, arguments: &Arguments, access: &Access, console: &mut Console) -> Result<(), Failure> {
    let kind = kind_of(output, arguments.format.as_deref())?;
    let format = OutputFormat::named(&kind).map_or_else(|| OutputFormat::of(output), Ok)?;
    let look = super::read_look(&arguments.look, access, console)?;
    let settings = settings_for(format, &look, arguments)?;
    let shader = arguments
        .shader
        .as_deref()
        .map(|folder| Ok::<_, Failure>(ShaderFiles::read(folder)?.to_shader()?))
        .transpose()?;
    let mut batch = Batch::plan(Template(output), format, kind == "apng", arguments, &settings)?;
    if arguments.models.len() > 1 {
        batch.inputs.add_batch(arguments.models.clone(), access.clone());
    }
    let models: Vec<Option<&Path>> = if arguments.models.is_empty() {
        vec![None]
    } else {
        arguments.models.iter().map(|path| Some(&**path)).collect()
    };
    batch.check_names(&models)?;

    let letters = settings.explanation.markup.notes.iter().flat_map(|note| note.text.chars());
    let mut drawn = letters.filter(|letter| !letter.is_control() && format != OutputFormat::Svg);
    if let Some(letter) = drawn.find(|&letter| glyphs::of(letter).is_missing) {
        console.warn(&format_args!("no font on this system has '{letter}', so a note shows a box in its place"));
    }

    let height = batch.export.size.height;
    let purpose = Purpose::Pictures { height };
    let mut failed = 0;
    for model in &models {
        // The driver takes about as long to start as an ordinary model takes to read. A failure shows when drawing.
        let start_driver = || _ = batch.renderer.get();
        let drawn = super::load_while(ModelSource::of(*model, access, &look.start), purpose, console, start_driver)
            .and_then(|model| {
                batch.inputs.add_model(&model);
                let settings = settings_for(format, &super::suited(&look, &model, console), arguments)?;
                let mut scene = Scene::new(model, settings);
                scene.height_px = height;
                super::check_names(&mut scene, &arguments.look, console)?;
                let accent = &scene.settings.common.accent.parts;
                if !accent.is_empty() && scene.model.names().named(accent).is_empty() {
                    console.warn(&scene.model.unmatched(accent));
                }
                if arguments.film.sprites.is_some() && !arguments.look.places_the_camera() {
                    if !look.places_the_camera() {
                        scene.settings.stand(&scene.model);
                    }
                    scene.settings.camera.azimuth = scene.settings.front_azimuth(&scene.model);
                } else if !arguments.look.places_the_camera() && !look.places_the_camera() {
                    scene.settings.ask_for_a_view();
                }
                shader.iter().for_each(|shader| scene.use_shader(shader.clone()));
                batch.draw(scene, console)
            });
        match drawn {
            Ok(()) => {}
            // With no driver, every other model would fail in the same way.
            Err(failure) if models.len() == 1 || batch.renderer.0.get().is_none() && failure.is_the_driver_s() => {
                return Err(failure);
            }
            Err(failure) => {
                console.error(&failure);
                failed += 1;
            }
        }
    }
    if failed > 0 { Err(Failure::Partly { failed, total: models.len() }) } else { Ok(()) }
}

impl<'a> Batch<'a> {
    fn plan(
        template: Template<'a>,
        format: OutputFormat,
        is_apng: bool,
        arguments: &Arguments,
        settings: &Settings,
    ) -> Result<Self, Failure> {
        let is_moving = format == OutputFormat::Gif || template.has("frame") || is_apng;
        let has_shader = arguments.shader.is_some();
        let film = arguments.film.film(is_moving);
        if let Some(film) = film.as_ref().filter(|film| film.frames.is_some() || settings.common.clip.name.is_empty()) {
            // No model has a say in it, so a mistake shows before any is read.
            film.lasting(None)?;
        }
        let every_style = arguments.look.wants_every_style();
        let every_look = arguments.look.wants_every_look();
        let is_sheet = every_style && !template.has("style") || every_look;
        if every_look && every_style {
            return Err(Failure::Usage("a contact sheet shows every style or every look, and not both".into()));
        } else if is_sheet && has_shader {
            return Err(Failure::Usage("a contact sheet shows the built-in styles, and takes no --shader".into()));
        } else if film.is_some() && settings.camera.view.has_panels() {
            return Err(Failure::Usage("a sheet of views cannot turn".into()));
        }
        let content = match (&film, is_sheet) {
            (Some(_), true) => {
                return Err(Failure::Usage(
                    "a contact sheet cannot turn; put {style} in the name for a turntable of each style".into(),
                ));
            }
            (Some(_), _) if arguments.film.sprites.is_some() && is_moving => {
                return Err(Failure::Usage("a sprite sheet is one .png, with no {frame} in its name".into()));
            }
            (Some(_), _) if arguments.film.sprites.is_some() && template.0 == "-" => {
                return Err(Failure::Usage("a sprite sheet needs a name, for the JSON file beside it".into()));
            }
            (Some(film), _) if !template.has("frame") => match arguments.film.sprites {
                Some(directions) => Content::Sprites(Sprites { directions, film: film.clone() }),
                None => Content::Animation(film.clone()),
            },
            (_, true) => Content::Sheet(if every_look { Variety::Looks } else { Variety::Styles }),
            (_, false) => Content::Still,
        };
        let usual_size = match content {
            Content::Sheet(_) => SHEET_SIZE,
            Content::Sprites(_) => Sprites::USUAL_CELL,
            Content::Still | Content::Animation(_) => arguments.size(),
        };
        let export =
            Export { format, size: arguments.resolution.or(settings.page.pixels()).unwrap_or(usual_size), content };
        let suits = |style: &Style| {
            export
                .check(
                    &Settings { picture: Picture { style: *style, ..settings.picture }, ..settings.clone() },
                    has_shader,
                )
                .is_ok()
        };
        // Of every style, those that the format can hold.
        let chosen: Vec<Style> =
            TABLE.iter().map(|row| row.style).filter(|style| every_style && !is_sheet && suits(style)).collect();
        if chosen.is_empty() {
            export.check(settings, has_shader)?;
        }
        let mut inputs = Inputs::default();
        inputs.add_settings(settings);
        arguments.look.file.iter().for_each(|look| inputs.add_look(look));
        Ok(Self {
            numbered: film.filter(|_| template.has("frame")),
            template,
            export,
            styles: chosen,
            inputs,
            renderer: LazyRenderer::default(),
        })
    }

    /// Before anything is written, so that no model's picture can replace another's.
    fn check_names(&self, models: &[Option<&Path>]) -> Result<(), Failure> {
        let mut owners: FxHashMap<String, &Path> = FxHashMap::default();
        for model in models.iter().map(|model| model.unwrap_or(bundled::MODELS[0].as_ref())) {
            let name = self.template.fill(&model.file_name().unwrap_or_default().to_string_lossy(), "{style}", 0);
            // Some file systems ignore case.
            if let Some(first) = owners.insert(name.to_string_lossy().to_lowercase(), model) {
                let advice = if self.template.has("model") {
                    "draw them in separate commands"
                } else {
                    "put {model} in the name"
                };
                return Err(Failure::Usage(format!(
                    "{} and {} would both be written to {}; {advice}",
                    first.display(),
                    model.display(),
                    name.display()
                )));
            }
        }
        Ok(())
    }

    fn draw(&self, mut scene: Scene, console: &mut Console) -> Result<(), Failure> {
        let styles = if self.styles.is_empty() { vec![scene.settings.picture.style] } else { self.styles.clone() };
        for style in styles {
            scene.settings.picture.style = style;
            console.with_progress("Analysing", |progress| scene.prepare(progress))?;
            let label = format!("Drawing {}", scene.model.name);
            if self.template.0 == "-" {
                return console.write(|out| self.export.write(&self.renderer, &scene, out, &Progress::default()));
            }
            console.with_progress(&label, |progress| match &self.numbered {
                None => self.save(&scene, progress),
                Some(film) => {
                    let mut backlog = Backlog::default();
                    film.timing(&scene)?.each_frame(&scene, progress, |frame, number| {
                        let file = self.inputs.output(&self.path(frame, number)?)?;
                        backlog.save(&self.export, &self.renderer, frame, file)
                    })?;
                    backlog.finish()
                }
            })?;
        }
        Ok(())
    }

    /// Makes its folder, if the template names one.
    fn path(&self, scene: &Scene, frame: u32) -> Result<PathBuf, ExportError> {
        let style = if matches!(self.export.content, Content::Sheet(_)) {
            "all"
        } else {
            scene.settings.picture.style.row().name
        };
        let path = self.template.fill(&scene.model.name, style, frame);
        if let Some(folder) = path.parent().filter(|_| self.template.makes_folders()) {
            std::fs::create_dir_all(folder).map_err(|cause| ExportError::Write { path: folder.into(), cause })?;
        }
        Ok(path)
    }

    fn save(&self, scene: &Scene, progress: &Progress) -> Result<(), ExportError> {
        let path = self.path(scene, 0)?;
        // Both are known to be writable before either is drawn.
        let cells = self.export.cells(scene, &path)?;
        let beside = cells.as_ref().map(|_| Sprites::file_of_cells(&path, &self.inputs)).transpose()?;
        self.export.save(&self.renderer, scene, self.inputs.output(&path)?, progress)?;
        beside.zip(cells).map(|(file, text)| file.finish_with(text.as_bytes())).transpose()?;
        Ok(())
    }
}

impl Failure {
    fn is_the_driver_s(&self) -> bool {
        matches!(self, Self::Export(ExportError::Draw(DrawError::Gpu(_))))
    }
}
