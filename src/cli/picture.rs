//! Rendering to a file, with no display.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Arguments, Console, Failure};
use crate::export::{Format, PendingFile};
use crate::gpu::{Gpu, Size};
use crate::render::Renderer;
use crate::scene::shader_files::ShaderFiles;
use crate::scene::{Scene, Settings};

pub fn run(path: &Path, arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut settings = Settings::default();
    super::apply_look(&arguments.look, &mut settings, console)?;
    let output = Output::open(path, &settings)?;
    let mut scene = Scene::new(super::load(arguments.models.first().map(PathBuf::as_path), console)?, settings);
    if let Some(folder) = &arguments.shader {
        scene.use_shader(ShaderFiles::read(folder)?.to_shader()?);
    }
    output.write(&scene, arguments.size(), console).map(drop)
}

pub enum Output {
    File(PendingFile, Format),
    Standard,
}

impl Output {
    /// Done first, so that a bad name is refused before any work.
    pub fn open(path: &Path, settings: &Settings) -> Result<Self, Failure> {
        let refuse = |reason| Err(Failure::Usage(format!("cannot write {}: {reason}", path.display())));
        match Format::of(path) {
            _ if path == "-" => Ok(Self::Standard),
            None => refuse("its name must end in .png or .jpg"),
            Some(Format::Jpeg) if settings.common.general.transparent => refuse("JPEG cannot be transparent; use .png"),
            Some(format) => Ok(Self::File(PendingFile::replacing(path)?, format)),
        }
    }

    pub fn write(self, scene: &Scene, size: Size, console: &mut Console) -> Result<PathBuf, Failure> {
        let mut scene = scene.clone();
        console.with_progress("Analysing", |progress| scene.prepare(progress))?;
        let scene = &scene;
        let image = Renderer::new(&Gpu::headless()?).image(scene, size)?;
        self.write_with(console, |format, out| format.encode(&image, scene.settings.common.general.transparent, out))
    }

    pub fn write_with(
        self,
        console: &mut Console,
        write: impl FnOnce(Format, &mut dyn Write) -> io::Result<()>,
    ) -> Result<PathBuf, Failure> {
        match self {
            Self::File(mut file, format) => {
                file.write(|out| write(format, out))?;
                Ok(file.finish()?)
            }
            Self::Standard => console.write(|out| write(Format::Png, out)).map(|()| "-".into()),
        }
    }
}
