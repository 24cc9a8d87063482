//! The command line: arguments to a scene and a job.

mod arguments;
mod bench;
mod console;
mod explaining;
mod info;
mod interrupt;
mod list;
mod picture;
mod texture;
mod vessels;
mod window;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;

use crate::export::{self, ExportError, Inputs};
use crate::formats::{self, Access, Purpose, ReadError, bundled};
use crate::gpu::GpuError;
use crate::mesh::Model;
use crate::mesh::arrange::ArrangeError;
use crate::mesh::vessels::VesselError;
use crate::params::SettingError;
use crate::passes::DrawError;
use crate::printable::printable_json;
use crate::scene::look::{Look, Start};
use crate::scene::{PrepareError, Scene, Settings, SubdivisionError};
use arguments::{Arguments, LookOptions, Subcommand};
use console::Console;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Setting(#[from] SettingError),
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Subdivision(#[from] SubdivisionError),
    #[error(transparent)]
    Prepare(#[from] PrepareError),
    #[error(transparent)]
    Gpu(#[from] GpuError),
    #[error(transparent)]
    Draw(#[from] DrawError),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error("{failed} of {total} models could not be drawn")]
    Partly { failed: usize, total: usize },
}

impl From<VesselError> for Failure {
    fn from(fault: VesselError) -> Self {
        Self::Prepare(ArrangeError::from(fault).into())
    }
}

/// Runs the program, and returns its exit status.
pub fn run(arguments: Vec<OsString>, out: &mut dyn Write, err: &mut dyn Write) -> ExitCode {
    let mut console = Console { out, err };
    let mut arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => return console.usage(&error),
    };
    arguments.expand_short_forms();
    interrupt::tidy_up_first();
    match dispatch(arguments, &mut console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console.error(&failure);
            ExitCode::from(
                if matches!(
                    failure,
                    Failure::Usage(_)
                        | Failure::Setting(_)
                        | Failure::Prepare(
                            PrepareError::Unknown(_)
                                | PrepareError::Arrange(
                                    ArrangeError::NothingLeft(_)
                                        | ArrangeError::Vessels(VesselError::UnknownBranch { .. })
                                )
                        )
                        | Failure::Export(ExportError::Mismatch(_))
                ) {
                    2
                } else {
                    1
                },
            )
        }
    }
}

fn dispatch(arguments: Arguments, console: &mut Console) -> Result<(), Failure> {
    let access = &Access::allowing(&arguments.allow_folder);
    match &arguments.subcommand {
        Some(Subcommand::Info { model, json, pose, parts }) => {
            let mut settings = Settings::default();
            pose.apply(&mut settings)?;
            parts.apply(&mut settings)?;
            let model = load(ModelSource::File(model, access), Purpose::Whole, console)?;
            settings.common.clip.check(&model).map_err(PrepareError::from)?;
            parts.check(&model)?;
            let model = Arc::new(model).arrange(&settings.explanation).map_err(PrepareError::from)?;
            let report = model.report(&settings.mesh_of(&model));
            console.print(&if *json { info::json(&model, &report) } else { info::text(&model, &report) })
        }
        Some(Subcommand::Vessels { model, json }) => {
            let model = load(ModelSource::File(model, access), Purpose::Whole, console)?;
            let tree = console.with_progress("Tracing", |_| model.vessels())?;
            console.print(&if *json { vessels::json(&model, &tree) } else { vessels::text(&model, &tree) })
        }
        Some(Subcommand::Texture { kind, output, resolution, set }) => {
            texture::write(kind, output, *resolution, set, console)
        }
        Some(Subcommand::Prepare { model, output, set }) => {
            if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("npr")) {
                return Err(Failure::Usage(format!("cannot write {}: its name must end in .npr", output.display())));
            }
            let mut settings = Settings::default();
            arguments::assign(&mut settings, set)?;
            if settings.explanation.arrangement().is_some() {
                return Err(Failure::Usage("a .npr holds the whole model, and nothing hidden, moved or cut".into()));
            }
            let mut scene = Scene::new(load(ModelSource::File(model, access), Purpose::Whole, console)?, settings);
            let mut inputs = Inputs::default();
            inputs.add_model(&scene.model);
            inputs.add_settings(&scene.settings);
            let file = inputs.output(output)?;
            console.with_progress("Subdividing", |progress| scene.prepare(progress))?;
            console.with_progress("Analysing", |progress| export::save_analysed(&scene, file, progress))?;
            Ok(())
        }
        Some(Subcommand::Bench { model, json, resolution, set, case, analysis_only, drafts }) => {
            let mut settings = Settings::default();
            arguments::assign(&mut settings, set)?;
            let size = (!analysis_only).then(|| resolution.unwrap_or(arguments::DEFAULT_SIZE));
            let purpose = if *drafts { Purpose::WINDOW } else { Purpose::Whole };
            let model = load(ModelSource::of(model.as_deref(), access, &Start::default()), purpose, console)?;
            let report = bench::run(Scene::new(model, settings).draft(), size, case)?;
            console.print(&if *json { printable_json(&serde_json::json!(report)) } else { report.to_string() })
        }
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut arguments::with_known_values(), "meshink", &mut script);
            console.print(&String::from_utf8_lossy(&script))
        }
        Some(Subcommand::List { what }) => console.print(&list::text(*what)),
        None => match &arguments.output {
            Some(path) => picture::run(path, &arguments, access, console),
            None => window::run(&arguments, console),
        },
    }
}

#[derive(Clone, Copy)]
enum ModelSource<'a> {
    File(&'a Path, &'a Access),
    Bundled(&'static str),
}

impl<'a> ModelSource<'a> {
    fn of(given: Option<&'a Path>, access: &'a Access, start: &Start) -> Self {
        given.map_or(Self::Bundled(start.model().unwrap_or(bundled::MODELS[0])), |path| Self::File(path, access))
    }
}

fn load(source: ModelSource, purpose: Purpose, console: &mut Console) -> Result<Model, Failure> {
    load_while(source, purpose, console, || {})
}

/// `meanwhile` runs on this thread, and the reading on another.
fn load_while(
    source: ModelSource,
    purpose: Purpose,
    console: &mut Console,
    meanwhile: impl FnOnce(),
) -> Result<Model, Failure> {
    let model = console.with_progress("Reading", |progress| {
        let mut model = None;
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                model = Some(match source {
                    ModelSource::File(path, access) => formats::load(path, purpose, access, progress),
                    ModelSource::Bundled(name) => formats::load_bundled(name, progress),
                });
            });
            meanwhile();
        });
        model.expect("the scope waits for its work")
    })?;
    for warning in &model.facts.warnings {
        console.warn(&format_args!("{}: {warning}", model.name));
    }
    Ok(model)
}

/// An unknown clip or part is a mistake if it was typed. That of a look is left out, with a warning.
fn check_names(scene: &mut Scene, options: &LookOptions, console: &mut Console) -> Result<(), Failure> {
    options.check_names(&scene.model, &scene.settings, console)?;
    let clip = &mut scene.settings.common.clip;
    if let Err(unknown) = clip.check(&scene.model) {
        if options.names_a_pose() {
            return Err(PrepareError::from(unknown).into());
        }
        console.warn(&unknown);
        clip.suit(&scene.model);
    }
    Ok(())
}

/// The look that the options name, or else an empty one.
fn read_look(options: &LookOptions, access: &Access, console: &mut Console) -> Result<Look, Failure> {
    let Some(path) = options.file.as_deref().filter(|_| !options.wants_every_look()) else {
        return Ok(Look::default());
    };
    let look = Look::find(path, access)?;
    look.warnings().iter().for_each(|warning| console.warn(&format_args!("{}: {warning}", path.display())));
    Ok(look)
}

/// As much of the look as is for this model.
fn suited(look: &Look, model: &Model, console: &mut Console) -> Look {
    let suited = look.suited_to(model);
    suited.omissions.iter().for_each(|omission| console.warn(omission));
    suited
}
