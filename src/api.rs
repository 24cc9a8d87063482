//! The library's whole public surface. It names no other crate's types, so that those can change freely.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::export::{Content, Export, Inputs, OutputFormat};
use crate::gpu::{Gpu, Size};
use crate::progress::Progress;
use crate::scene::Scene;
use crate::scene::look::Look;
use crate::{formats, mesh, render, scene};

/// Why something could not be done. Its message names the file and the cause.
#[derive(Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

fn error(cause: impl fmt::Display) -> Error {
    Error(cause.to_string())
}

/// A model, read and cleaned up. Clones share it, and with it any analysis that drawing has needed.
#[derive(Clone)]
pub struct Model(Arc<mesh::Model>);

/// Those that the program still holds. No picture is saved over their files.
fn loaded_models() -> MutexGuard<'static, Vec<Weak<mesh::Model>>> {
    static LOADED: Mutex<Vec<Weak<mesh::Model>>> = Mutex::new(Vec::new());
    let mut models = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    models.retain(|model| model.strong_count() > 0);
    models
}

impl Model {
    /// Reads any format that the program does.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let model = Arc::new(formats::load(path.as_ref(), &Progress::default()).map_err(error)?);
        loaded_models().push(Arc::downgrade(&model));
        Ok(Self(model))
    }

    /// What was wrong with the file but did not stop it being read, such as a missing texture.
    pub fn warnings(&self) -> &[String] {
        &self.0.facts.warnings
    }
}

/// The style, the camera and all else that decides a picture.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    values: scene::Settings,
    look: Option<PathBuf>,
}

impl Settings {
    /// From a look: a TOML file, a PNG that Meshink wrote, or a name from `meshink list looks`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut settings = Self { look: path.as_ref().canonicalize().ok(), ..Self::default() };
        Look::find(path.as_ref()).map_err(error)?.apply(&mut settings.values);
        Ok(settings)
    }

    /// As `--set KEY=VALUE` does. `meshink list settings` shows the keys.
    pub fn set(&mut self, key: &str, value: impl fmt::Display) -> Result<&mut Self, Error> {
        self.values.set(key, &value.to_string()).map_err(error).map(|()| self)
    }
}

/// A finished picture.
#[derive(Clone)]
#[non_exhaustive]
pub struct Image {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Four bytes a pixel, top row first: sRGB red, green and blue, and alpha that is not premultiplied.
    pub rgba: Vec<u8>,
}

/// An OpenGL context that needs no display. It stays on the thread that made it.
///
/// Clones share the context, and so do all renderers on one thread. That thread should use no other GL context.
#[derive(Clone)]
pub struct Renderer(std::rc::Rc<render::Renderer>);

thread_local! {
    /// A second context would take the first one's place as the thread's current one.
    static CURRENT: std::cell::RefCell<std::rc::Weak<render::Renderer>> = std::cell::RefCell::default();
}

impl Renderer {
    /// Fails if there is no driver for OpenGL 3.3 core.
    pub fn new() -> Result<Self, Error> {
        let shared = match CURRENT.with_borrow(std::rc::Weak::upgrade) {
            Some(shared) => shared,
            None => render::Renderer::new(&Gpu::headless().map_err(error)?).into(),
        };
        CURRENT.set(std::rc::Rc::downgrade(&shared));
        Ok(Self(shared))
    }

    /// Draws a picture in memory.
    pub fn render(&self, model: &Model, settings: &Settings, width: u32, height: u32) -> Result<Image, Error> {
        let (mut scene, size) = (Scene::new(model.0.clone(), settings.values.clone()), size(width, height)?);
        scene.prepare(&Progress::default()).map_err(error)?;
        Ok(Image { width, height, rgba: render::render_image(&*self.0, &scene, size).map_err(error)?.into_raw() })
    }

    /// Draws a picture into a file, as `-o` does. The extension picks PNG, JPEG, GIF, SVG or PDF. If `page.size` is
    /// set, that page takes the place of `width` and `height`.
    ///
    /// It replaces an old picture, but never an input: the look, an image that the settings name, or a file of any
    /// [`Model`] that has not been dropped.
    pub fn save(
        &self,
        model: &Model,
        settings: &Settings,
        width: u32,
        height: u32,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        let (scene, path) = (Scene::new(model.0.clone(), settings.values.clone()), path.as_ref());
        let export = Export {
            format: OutputFormat::of(path).map_err(error)?,
            size: settings.values.page.pixels().map_or_else(|| size(width, height), Ok)?,
            content: Content::Still,
        };
        let mut inputs = Inputs::default();
        loaded_models().iter().filter_map(Weak::upgrade).for_each(|model| inputs.add_model(&model));
        inputs.add_settings(&settings.values);
        settings.look.iter().for_each(|look| inputs.add_look(look));
        inputs
            .output(path)
            .and_then(|file| export.save(&*self.0, &scene, file, &Progress::default()))
            .map(drop)
            .map_err(error)
    }
}

fn size(width: u32, height: u32) -> Result<Size, Error> {
    if width == 0 || height == 0 {
        Err(error("a picture needs at least one pixel"))
    } else {
        Ok(Size::new(width, height))
    }
}
