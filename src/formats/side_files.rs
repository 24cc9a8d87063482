//! Finds the files that a model refers to, wherever its author's paths pointed.

use std::cell::RefCell;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use super::{Cause, bundled};
use crate::limits;

pub enum SideFiles<'a> {
    Folder {
        /// The model's.
        folder: &'a Path,
        /// The files that have been read from it.
        used: &'a RefCell<Vec<PathBuf>>,
    },
    Bundled,
}

impl SideFiles<'_> {
    /// `referrer` is the side file that names this one, if the model itself does not.
    pub fn find(&self, written: &str, referrer: Option<&Path>) -> Option<PathBuf> {
        let model_folder = match self {
            Self::Folder { folder, .. } => *folder,
            Self::Bundled => return bundled::file(written).map(|_| written.into()),
        };
        let written = written.trim_matches('"').replace('\\', "/");
        let base_name = written.rsplit('/').next().unwrap_or_default();
        // Opening a share such as //host/x would reach the network on Windows.
        let is_remote = written.starts_with("//") || written.contains("://");
        let paths = [written.as_str(), base_name].into_iter().skip(usize::from(is_remote));
        let folders = [referrer.and_then(Path::parent), Some(model_folder)];
        let mut candidates = paths.flat_map(|path| folders.into_iter().flatten().map(move |folder| (folder, path)));
        candidates.find_map(|(folder, path)| find_ignoring_case(folder, Path::new(path)))
    }

    pub fn read(&self, found: &Path) -> Result<Vec<u8>, Cause> {
        match self {
            Self::Folder { used, .. } => {
                used.borrow_mut().extend(found.canonicalize());
                read_regular(found)
            }
            Self::Bundled => Ok(bundled::file(&found.to_string_lossy()).unwrap_or_default().to_vec()),
        }
    }
}

fn find_ignoring_case(folder: &Path, path: &Path) -> Option<PathBuf> {
    let mut found = Path::new(".").join(folder);
    for component in path.components() {
        let exact = found.join(component);
        found = match component {
            Component::Normal(name) if !exact.exists() => {
                let wanted = name.to_string_lossy().to_lowercase();
                let entries = fs::read_dir(&found).ok()?.flatten();
                let matches = entries.filter(|entry| entry.file_name().to_string_lossy().to_lowercase() == wanted);
                matches.map(|entry| entry.path()).min()?
            }
            _ => exact,
        };
    }
    found.is_file().then_some(found)
}

/// Refuses pipes and devices, which could block or never end, and files past the limit.
pub fn read_regular(path: &Path) -> Result<Vec<u8>, Cause> {
    let refuse = |reason: String| Err(Cause::Unsupported(reason));
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(io::Error::new(error.kind(), "no such file").into()),
        Err(error) => Err(error.into()),
        Ok(about) if about.is_dir() => refuse("it is a folder, not a file".into()),
        Ok(about) if !about.is_file() => refuse("it is not a regular file".into()),
        Ok(about) if about.len() > limits::FILE_BYTES => {
            refuse(format!("it holds {} bytes, and the limit is {} GiB", about.len(), limits::FILE_BYTES >> 30))
        }
        Ok(_) => Ok(fs::read(path)?),
    }
}
