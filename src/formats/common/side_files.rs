//! Finds the files that a model refers to, wherever its author's paths pointed.

use std::cell::RefCell;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::bundled;
use crate::formats::error::{Cause, invalid};
use crate::limits;

/// Where download sites put a model's images, from its own folder.
const TEXTURE_FOLDERS: [&str; 2] = ["textures", "../textures"];

/// A folder's entries, by their names in lower case.
type Listing = FxHashMap<String, PathBuf>;

pub struct SideFiles {
    /// The model's. `None` for one in memory, whose side files can only be bundled ones.
    folder: Option<PathBuf>,
    /// Canonical.
    found: RefCell<FxHashSet<PathBuf>>,
    /// Each folder is listed once, however many names are sought in it.
    listings: RefCell<FxHashMap<PathBuf, Listing>>,
}

impl SideFiles {
    pub fn beside(model: &Path) -> Self {
        let found = RefCell::new(model.canonicalize().into_iter().collect());
        Self { folder: Some(model.parent().unwrap_or(Path::new("")).into()), found, ..Self::bundled() }
    }

    pub fn bundled() -> Self {
        Self { folder: None, found: RefCell::default(), listings: RefCell::default() }
    }

    /// The model's own file and each that has been found, whether or not it was then read.
    pub fn into_found(self) -> Vec<PathBuf> {
        self.found.into_inner().into_iter().collect()
    }

    /// `referrer` is the side file that names this one, if the model itself does not.
    pub fn find(&self, written: &str, referrer: Option<&Path>) -> Option<PathBuf> {
        let Some(model_folder) = &self.folder else { return bundled::file(written).map(|_| written.into()) };
        let written = written.trim_matches('"').replace('\\', "/");
        let base_name = written.rsplit('/').next().unwrap_or_default();
        // Opening a share such as //host/x would reach the network on Windows.
        let is_remote = written.starts_with("//") || written.contains("://");
        let paths = [written.as_str(), base_name].into_iter().skip(usize::from(is_remote)).map(PathBuf::from);
        let paths = paths.chain(TEXTURE_FOLDERS.map(|folder| Path::new(folder).join(base_name)));
        let folders = [referrer.and_then(Path::parent), Some(model_folder)];
        let found = paths
            .into_iter()
            .find_map(|path| folders.iter().flatten().find_map(|folder| self.find_ignoring_case(folder, &path)))?;
        self.found.borrow_mut().extend(found.canonicalize());
        Some(found)
    }

    pub fn read(&self, found: &Path) -> Result<Vec<u8>, Cause> {
        match self.folder {
            Some(_) => read_regular(found),
            None => Ok(bundled::file(&found.to_string_lossy()).unwrap_or_default().to_vec()),
        }
    }

    fn find_ignoring_case(&self, folder: &Path, path: &Path) -> Option<PathBuf> {
        let mut found = Path::new(".").join(folder);
        for component in path.components() {
            let exact = found.join(component);
            found = match component {
                Component::Normal(name) if !exact.exists() => {
                    let mut listings = self.listings.borrow_mut();
                    let listing = listings.entry(found).or_insert_with_key(|folder| list(folder));
                    listing.get(&name.to_string_lossy().to_lowercase())?.clone()
                }
                _ => exact,
            };
        }
        found.is_file().then_some(found)
    }
}

/// Of names that differ only in case, the first in order is kept.
fn list(folder: &Path) -> Listing {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
        .into_iter()
        .rev()
        .map(|path| (path.file_name().unwrap_or_default().to_string_lossy().to_lowercase(), path))
        .collect()
}

/// Refuses pipes and devices, which could block or never end, and files past the limit.
pub fn read_regular(path: &Path) -> Result<Vec<u8>, Cause> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(io::Error::new(error.kind(), "no such file").into()),
        Err(error) => Err(error.into()),
        Ok(about) if about.is_dir() => Err(invalid("it is a folder, not a file")),
        Ok(about) if !about.is_file() => Err(invalid("it is not a regular file")),
        Ok(about) if about.len() > limits::FILE_BYTES => {
            Err(invalid(format!("it holds {} bytes, and the limit is {} GiB", about.len(), limits::FILE_BYTES >> 30)))
        }
        Ok(_) => Ok(fs::read(path)?),
    }
}
