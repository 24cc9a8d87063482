//! The command line: arguments to a scene and a job.

mod arguments;
mod bench;
mod console;
mod info;
mod list;
mod picture;
mod texture;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::export::{self, ExportError, PendingFile};
use crate::formats::{self, ReadError};
use crate::gpu::GpuError;
use crate::mesh::Model;
use crate::params::SettingError;
use crate::passes::DrawError;
use crate::scene::{Scene, Settings};
use crate::viewer::{self, ViewerError};
use arguments::{Arguments, Subcommand};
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
    Gpu(#[from] GpuError),
    #[error(transparent)]
    Draw(#[from] DrawError),
    #[error(transparent)]
    Export(#[from] ExportError),
}

/// Runs the program, and returns its exit status.
pub fn run(arguments: Vec<OsString>, out: &mut dyn Write, err: &mut dyn Write) -> ExitCode {
    let mut console = Console { out, err };
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => return console.usage(&error),
    };
    match dispatch(arguments, &mut console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console.error(&failure);
            ExitCode::from(if matches!(failure, Failure::Usage(_) | Failure::Setting(_)) { 2 } else { 1 })
        }
    }
}

fn dispatch(arguments: Arguments, console: &mut Console) -> Result<(), Failure> {
    match &arguments.subcommand {
        Some(Subcommand::Info { model, json }) => {
            let model = load(Some(model), console)?;
            console.print(&if *json { info::json(&model) } else { info::text(&model) })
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
            let file = PendingFile::replacing(output)?;
            let scene = Scene::new(load(Some(model), console)?, settings);
            console.with_progress("Analysing", |progress| export::save_analysed(&scene, file, progress))?;
            Ok(())
        }
        Some(Subcommand::Bench { model, json, resolution, analysis_only }) => {
            let size = (!analysis_only).then(|| resolution.unwrap_or(arguments::DEFAULT_SIZE));
            let report = bench::run(load(model.as_deref(), console)?, size)?;
            console.print(&if *json { format!("{:#}\n", serde_json::json!(report)) } else { report.to_string() })
        }
        Some(Subcommand::List { what }) => console.print(&list::text(*what)),
        None => {
            let settings = arguments.look.settings()?;
            let output = arguments.output.as_deref().map(|path| picture::Output::open(path, &settings)).transpose()?;
            let scene = Scene::new(load(arguments.model.as_deref(), console)?, settings);
            match output {
                Some(output) => output.write(&scene, arguments.size(), console).map(drop),
                None => view(scene, &arguments, console),
            }
        }
    }
}

fn load(path: Option<&Path>, console: &mut Console) -> Result<Model, Failure> {
    let model = path.map_or_else(formats::default_model, formats::load)?;
    for warning in &model.facts.warnings {
        console.warn(&format_args!("{}: {warning}", model.name));
    }
    Ok(model)
}

fn view(scene: Scene, arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let reason = match viewer::run(scene.clone(), arguments.size()) {
        Ok(()) => return Ok(()),
        Err(ViewerError::Draw(error)) => return Err(error.into()),
        Err(ViewerError::NoWindow(reason)) => reason,
    };
    let name = PathBuf::from(format!("{}.png", export::file_stem(&scene.model.name)));
    let output = picture::Output::File(PendingFile::new_near(&name)?, export::Format::Png);
    let path = output.write(&scene, arguments.size(), console)?;
    console.warn(&format_args!(
        "no window can be opened ({}), so the picture is in {}. A window needs X11 or Wayland; on Debian: apt install \
         libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libgl1",
        reason.trim_end_matches('.'),
        path.display()
    ));
    Ok(())
}
