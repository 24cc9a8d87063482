//! The cube map round the model: the user's six images, or a sky that one layered pass draws into all six faces.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Canvas, DrawResult, Frame};
use crate::formats::{Cause, ReadError, images};
use crate::gpu::{Recipe, State, Target, Texture};
use crate::params::{ImageFile, settings};

settings! {
    pub struct EnvironmentSettings: "environment." {
        /// A folder with six square images whose names end in px, nx, py, ny, pz and nz, or posx, negx and so on.
        images: ImageFile = ImageFile(None);
        /// Show the environment behind the model too.
        backdrop: bool = true;
    }
}

const SKY_SIDE: u32 = 768;
/// In the order of a cube map's faces.
const FACE_NAMES: [[&str; 3]; 6] = [
    ["px", "posx", "right"],
    ["nx", "negx", "left"],
    ["py", "posy", "top"],
    ["ny", "negy", "bottom"],
    ["pz", "posz", "front"],
    ["nz", "negz", "back"],
];

#[derive(PartialEq)]
pub struct EnvironmentKey {
    images: ImageFile,
    seed: u32,
}

impl Frame<'_> {
    pub fn environment(&self) -> DrawResult<Rc<Texture>> {
        let images = &self.settings.environment.images;
        self.resources.images.environment.get(
            EnvironmentKey { images: images.clone(), seed: self.settings.general.seed },
            || {
                if let Some(folder) = &images.0 {
                    let faces = load_faces(folder)?;
                    return Ok(Texture::cube(self.gpu(), faces[0].width(), Some(&faces))?);
                }
                let sky = Texture::cube(self.gpu(), SKY_SIDE, None)?;
                let noise = self.noise()?;
                let recipe = Recipe { geometry: Some("passes/sky.geom"), ..Recipe::full_screen("passes/sky.frag") };
                self.begin(&recipe, Target::colours(&[&sky]), State::default())?.texture("u_noise", &noise).fill();
                Ok(sky)
            },
        )
    }

    /// A canvas with the environment behind, unless the background is to be plain or left out.
    pub fn canvas_in(&self, environment: &Texture) -> DrawResult<Canvas> {
        let canvas = self.canvas()?;
        if self.settings.environment.backdrop && !self.settings.general.transparent {
            let pass = self.begin(
                &Recipe::full_screen("passes/backdrop.frag"),
                Target::colours(&[&canvas.colour]),
                State::default(),
            )?;
            pass.texture("u_environment", environment).fill();
        }
        Ok(canvas)
    }
}

fn load_faces(folder: &Path) -> Result<Vec<image::RgbaImage>, ReadError> {
    let refuse = |reason: String| ReadError::at(folder, Cause::Unsupported(reason));
    let entries = std::fs::read_dir(folder).map_err(|error| ReadError::at(folder, error.into()))?;
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.sort();
    let load = |names: &[&str; 3]| {
        let stem = |file: &PathBuf| file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let file = files.iter().find(|file| names.iter().any(|name| stem(file).ends_with(name)));
        images::load(file.ok_or_else(|| refuse(format!("it has no image whose name ends in {}", names.join(" or "))))?)
    };
    let faces: Vec<_> = FACE_NAMES.iter().map(load).collect::<Result<_, _>>()?;
    let side = faces[0].width();
    if faces.iter().any(|face| face.dimensions() != (side, side)) {
        return Err(refuse("its six images must be square and of one size".into()));
    }
    Ok(faces)
}
