//! The library's whole public surface. It names no other crate's types, so that those can change freely.

mod error;
mod model;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Weak;

use crate::camera::Camera;
use crate::export::{Content, Export, Inputs, OutputFormat};
use crate::formats::Access;
use crate::gpu::{Gpu, Size};
use crate::params::{self, Table};
use crate::progress::Progress;
use crate::scene::borrowing::ModelStamp;
use crate::scene::built_in_looks;
use crate::scene::look::Look;
use crate::{render, scene};
use error::error;
use model::loaded_models;

pub use error::{Error, ErrorKind};
pub use model::{Clip, Model, Part};

/// The style, the camera and all else that decides a picture.
///
/// While no `camera.*` key is set, a view is chosen for each model, as by `camera.view=auto`.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    values: scene::Settings,
    look: Option<PathBuf>,
    made_for: Option<ModelStamp>,
    warnings: Vec<String>,
    /// If only at its default. Otherwise a view is chosen.
    is_camera_placed: bool,
}

impl Settings {
    /// From a look: a TOML file, a PNG that Meshink wrote, or a name from `meshink list looks`.
    ///
    /// It reads no image outside the look's folder. Notes that were made on one model are not drawn on another.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_allowing(path, &[] as &[&Path])
    }

    /// The same, but it may also read images in these folders, as with `--allow-folder`.
    pub fn load_allowing(path: impl AsRef<Path>, folders: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let look = Look::find(path.as_ref(), &Access::allowing(folders)).map_err(error)?;
        let mut values = scene::Settings::default();
        look.apply(&mut values);
        let (warnings, is_camera_placed) = (look.warnings(), look.places_the_camera());
        Ok(Self {
            values,
            look: path.as_ref().canonicalize().ok(),
            warnings,
            made_for: look.made_for,
            is_camera_placed,
        })
    }

    /// What of the look was left out, such as an unknown key or an image in another folder.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn scene_of(&self, model: &Model) -> Result<scene::Scene, Error> {
        let mut values = self.values.clone();
        let marks = Look { markup: values.explanation.markup, made_for: self.made_for.clone(), ..Look::default() };
        values.explanation.markup = marks.suited_to(&model.read).markup;
        if !self.is_camera_placed {
            values.ask_for_a_view();
        }
        model.scene(&values)
    }

    /// The names of the built-in looks.
    ///
    /// ```
    /// for name in meshink::Settings::built_in_looks() {
    ///     println!("{name} draws in {}", meshink::Settings::load(name)?.get("style")?);
    /// }
    /// # Ok::<(), meshink::Error>(())
    /// ```
    pub fn built_in_looks() -> Vec<&'static str> {
        built_in_looks::all().map(|look| look.name).collect()
    }

    /// The text that [`Self::set`] takes for the present value.
    ///
    /// ```
    /// assert_eq!(meshink::Settings::default().set("hair.length", 0.25)?.get("hair.length")?, "0.25");
    /// # Ok::<(), meshink::Error>(())
    /// ```
    pub fn get(&self, key: &str) -> Result<String, Error> {
        let spec = params::find(&scene::SPECS, key).map_err(error)?;
        Ok(spec.show(&self.values.get(spec.key).unwrap_or_else(|| spec.default.clone())))
    }

    /// As `--set KEY=VALUE` does. `meshink list settings` shows the keys.
    pub fn set(&mut self, key: &str, value: impl fmt::Display) -> Result<&mut Self, Error> {
        self.values.set(key, &value.to_string()).map_err(error)?;
        self.is_camera_placed |= Camera::PLACING_KEYS.contains(&key);
        Ok(self)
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
            None => render::Renderer::new(&Gpu::headless().map_err(|cause| ErrorKind::Driver.because(cause))?).into(),
        };
        CURRENT.set(std::rc::Rc::downgrade(&shared));
        Ok(Self(shared))
    }

    /// Draws a picture in memory.
    pub fn render(&self, model: &Model, settings: &Settings, width: u32, height: u32) -> Result<Image, Error> {
        let (size, scene) = (size(width, height)?, settings.scene_of(model)?);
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
        let path = path.as_ref();
        let export = Export {
            format: OutputFormat::of(path).map_err(error)?,
            size: settings.values.page.pixels().map_or_else(|| size(width, height), Ok)?,
            content: Content::Still,
        };
        let mut inputs = Inputs::default();
        loaded_models().iter().filter_map(Weak::upgrade).for_each(|model| inputs.add_model(&model));
        inputs.add_settings(&settings.values);
        settings.look.iter().for_each(|look| inputs.add_look(look));
        let file = inputs.output(path).map_err(error)?;
        export.check(&settings.values, false).map_err(error)?;
        export.save(&*self.0, &settings.scene_of(model)?, file, &Progress::default()).map(drop).map_err(error)
    }
}

fn size(width: u32, height: u32) -> Result<Size, Error> {
    if width == 0 || height == 0 {
        Err(ErrorKind::Usage.because("a picture needs at least one pixel"))
    } else {
        Ok(Size::new(width, height))
    }
}
