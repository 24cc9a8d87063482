//! A look as a file, and the images that it may read from there.

use std::path::{Component, Path, PathBuf};

use super::look::{Look, PNG_KEYWORD, parse_toml};
use crate::formats::{self, Access, ReadError, Scope};
use crate::params::{ImageFile, Value};
use crate::passes::user_images::ImageSource;

impl Look {
    /// From a TOML file, or from a PNG that Meshink wrote. An image that it may not read is left out.
    pub fn load(path: &Path, access: &Access) -> Result<Self, ReadError> {
        let folder = Scope::folder_of(path);
        let (text, scope) = match formats::read_png_text(path, PNG_KEYWORD) {
            Some(text) => (text?, Scope::Picture(folder.clone())),
            None => (formats::read_text(path)?, Scope::Look(folder.clone())),
        };
        let mut look = parse_toml(&text).and_then(Self::from_toml).map_err(|cause| ReadError::at(path, cause))?;
        look.values.retain_mut(|(key, value)| {
            let Value::Image(ImageFile(Some(image))) = value else { return true };
            match admit(image, &folder, &scope, access) {
                Ok(found) => *image = found,
                Err(outside) => {
                    look.omissions.push(format!("{key}: {} {}", image.display(), access.withhold(&outside)));
                    return false;
                }
            }
            true
        });
        Ok(look)
    }

    pub fn images_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.values.iter_mut().filter_map(|(_, value)| match value {
            Value::Image(ImageFile(path)) => path.as_mut(),
            _ => None,
        })
    }

    /// So that it can be kept anywhere.
    pub fn with_absolute_paths(mut self) -> Self {
        self.images_mut().for_each(|path| *path = std::path::absolute(&path).unwrap_or(path.clone()));
        self
    }
}

/// Where the image, or the folder of a cube map, is. The error is a file of it that may not be read.
fn admit(written: &Path, folder: &Path, scope: &Scope, access: &Access) -> Result<PathBuf, PathBuf> {
    if !access.may_look_for(written) {
        return Err(written.into());
    }
    let folders = std::iter::once(folder).chain(access.allowed().iter().map(PathBuf::as_path));
    let Some(resolved) = folders.into_iter().find_map(|folder| folder.join(written).canonicalize().ok()) else {
        // Reading it will say that it is missing, unless it has no right to be there.
        let path = folder.join(written);
        let climbs = written.components().any(|part| part == Component::ParentDir);
        return if !climbs && access.may_read(scope, &path) { Ok(path) } else { Err(path) };
    };
    let faces = resolved.is_dir().then(|| ImageSource::Cube(resolved.clone()).files().unwrap_or_default());
    let faces: Vec<PathBuf> = faces.into_iter().flatten().filter_map(|face| face.canonicalize().ok()).collect();
    if !access.may_read(scope, &resolved) {
        return Err(resolved);
    }
    let of_the_cube = Scope::Look(folder.into());
    faces.into_iter().find(|face| !access.may_read(&of_the_cube, face)).map_or(Ok(resolved), Err)
}
