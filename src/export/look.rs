//! Saves a look with the images that it needs, since it may read none outside its own folder.

use std::path::{Path, PathBuf};

use super::{ExportError, PendingFile};
use crate::formats::Scope;
use crate::params::{ImageFile, Value};
use crate::passes::user_images::ImageSource;
use crate::scene::look::Look;

/// Images from elsewhere are copied into a folder `NAME-images` beside it. Returns the name that it was given.
pub fn save_look(mut look: Look, file: PendingFile) -> Result<PathBuf, ExportError> {
    let folder = Scope::folder_of(file.path());
    let own = PathBuf::from(format!("{}-images", file.path().file_stem().unwrap_or_default().display()));
    for (key, value) in &mut look.values {
        let Value::Image(ImageFile(Some(image))) = value else { continue };
        let Ok(resolved) = image.canonicalize() else { continue };
        *image = match resolved.strip_prefix(&folder) {
            Ok(within) => Path::new(".").join(within),
            Err(_) => {
                let within = own.join(*key).join(resolved.file_name().unwrap_or_default());
                copy(&resolved, &folder.join(&within))?;
                within
            }
        };
    }
    file.finish_with(look.to_toml().to_string().as_bytes())
}

/// An image, or the six in the folder of a cube map.
fn copy(from: &Path, to: &Path) -> Result<(), ExportError> {
    if from.is_dir() {
        let faces = ImageSource::Cube(from.into()).files().unwrap_or_default();
        return faces.iter().try_for_each(|face| copy(face, &to.join(face.file_name().unwrap_or_default())));
    }
    let bytes = std::fs::read(from).map_err(|cause| ExportError::Write { path: to.into(), cause })?;
    PendingFile::replacing_with_folders(to)?.finish_with(&bytes).map(drop)
}
