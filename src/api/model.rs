//! A model, as the library's users hold it.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::error::{Error, ErrorKind, error};
use crate::asset::{Asset, Corner, Face, Material, Soup};
use crate::formats::{Access, Purpose};
use crate::progress::Progress;
use crate::scene::{Scene, Settings};
use crate::{formats, mesh};

/// A model, read and cleaned up. Clones share it, and with it any analysis that drawing has needed.
///
/// ```
/// let (model, renderer) = (meshink::Model::load("models/teapot.obj")?, meshink::Renderer::new()?);
/// let mut settings = meshink::Settings::default();
/// for azimuth in [0, 120, 240] {
///     // Only the first of these works out the hatching.
///     renderer.render(&model, settings.set("style", "hatch")?.set("camera.azimuth", azimuth)?, 64, 64)?;
/// }
/// # Ok::<(), meshink::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    pub(super) read: Arc<mesh::Model>,
    /// The last that was drawn, for its subdivisions and its arrangement.
    prepared: Arc<Mutex<Option<Scene>>>,
}

/// What the settings `parts.hide`, `parts.only` and `parts.ghost` can name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// As the file has it, or `piece-1` and so on.
    pub name: String,
    /// As the file counts them.
    pub triangles: usize,
}

/// What the setting `clip.name` can name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clip {
    /// As the file has it.
    pub name: String,
    /// Its length. The setting `time` picks a moment.
    pub seconds: f32,
}

/// Those that the program still holds. No picture is saved over their files.
pub(super) fn loaded_models() -> MutexGuard<'static, Vec<Weak<mesh::Model>>> {
    static LOADED: Mutex<Vec<Weak<mesh::Model>>> = Mutex::new(Vec::new());
    let mut models = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    models.retain(|model| model.strong_count() > 0);
    models
}

impl Model {
    /// Reads any format that the program does. Its textures and other files are read only from its own folder, and
    /// from a `textures`, `materials`, `maps` or `images` folder near it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_allowing(path, &[] as &[&Path])
    }

    /// The same, but it may also read files in these folders, as with `--allow-folder`.
    pub fn load_allowing(path: impl AsRef<Path>, folders: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let access = Access::allowing(folders);
        formats::load(path.as_ref(), Purpose::Whole, &access, &Progress::default()).map(Self::new).map_err(error)
    }

    /// From the contents of a file of that name, which helps to tell the format. Files that it names are not looked
    /// for, so a textured model should be a GLB or a zip.
    ///
    /// ```
    /// let model = meshink::Model::from_bytes("sail.obj", b"o sail\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3")?;
    /// assert_eq!(model.parts()[0].triangles, 1);
    /// # Ok::<(), meshink::Error>(())
    /// ```
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        formats::from_bytes(name, bytes, &Progress::default()).map(Self::new).map_err(error)
    }

    /// Each triangle is three indices into `positions`, and +Y is up. It gets the same clean-up as a file.
    ///
    /// ```
    /// let positions = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let solid = meshink::Model::from_triangles(&positions, &[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])?;
    /// assert_eq!(solid.parts()[0].triangles, 4);
    /// assert!(meshink::Model::from_triangles(&positions, &[[0, 1, 4]]).is_err());
    /// # Ok::<(), meshink::Error>(())
    /// ```
    pub fn from_triangles(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Result<Self, Error> {
        let count = positions.len();
        if let Some(index) = triangles.as_flattened().iter().find(|&&index| index as usize >= count) {
            return Err(
                ErrorKind::Read.because(format_args!("a triangle uses position {index}, but there are {count}"))
            );
        }
        let refusal = |kind: ErrorKind, cause: &dyn std::fmt::Display| {
            kind.because(format_args!("the model cannot be used: {cause}"))
        };
        let mut soup = Soup::for_triangles(triangles.len()).map_err(|cause| refusal(ErrorKind::Limit, &cause))?;
        triangles.iter().for_each(|corners| soup.push_face(corners.map(Corner::at), Face::default()));
        let soup = soup.placed_at(positions.iter().map(|position| position.map(f64::from).into()).collect());
        let asset = Asset::of_one_mesh(soup, vec![Material::default()], Vec::new());
        let built = mesh::Model::build("model".into(), asset, &Progress::default());
        built.map(Self::new).map_err(|cause| refusal(ErrorKind::Read, &cause))
    }

    fn new(model: mesh::Model) -> Self {
        let read = Arc::new(model);
        loaded_models().push(Arc::downgrade(&read));
        Self { read, prepared: Arc::default() }
    }

    /// In the file's order.
    ///
    /// ```
    /// let pump = meshink::Model::load("models/pump.obj")?;
    /// assert!(pump.parts().iter().any(|part| part.name == "pulley"));
    /// # Ok::<(), meshink::Error>(())
    /// ```
    pub fn parts(&self) -> Vec<Part> {
        self.read.parts.list.iter().map(|part| Part { name: part.name.clone(), triangles: part.triangles }).collect()
    }

    /// In the file's order.
    ///
    /// ```
    /// let hop = &meshink::Model::load("models/rabbit-hop.glb")?.clips()[0];
    /// meshink::Settings::default().set("clip.name", &hop.name)?.set("time", hop.seconds / 2.0)?;
    /// # Ok::<(), meshink::Error>(())
    /// ```
    pub fn clips(&self) -> Vec<Clip> {
        self.read.clips().iter().map(|clip| Clip { name: clip.name.clone(), seconds: clip.seconds() }).collect()
    }

    /// Ready to draw. What the last one worked out is not worked out again.
    pub(super) fn scene(&self, settings: &Settings) -> Result<Scene, Error> {
        let last = || self.prepared.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scene = Scene::new(self.read.clone(), settings.clone());
        last().clone().into_iter().for_each(|prepared| scene.adopt_prepared(prepared));
        // Their files may have changed.
        scene.images = Default::default();
        scene.prepare(&Progress::default()).map_err(error)?;
        *last() = Some(scene.clone());
        Ok(scene)
    }

    /// What was wrong with the file but did not stop it being read, such as a missing texture.
    pub fn warnings(&self) -> &[String] {
        &self.read.facts.warnings
    }
}

#[test]
fn a_second_picture_takes_the_subdivision_and_the_cut_of_the_first() {
    let model = Model::new(crate::testing::cube());
    let cut = "subdivide.levels=1 section.planes=z=0.5";
    let drawn = |assignments: &str| model.clone().scene(&crate::testing::settings(assignments)).unwrap().model;
    assert!(Arc::ptr_eq(&drawn(cut), &drawn(&format!("{cut} style=ink camera.azimuth=80"))));
    assert!(Arc::ptr_eq(&drawn(""), &model.read));
}
