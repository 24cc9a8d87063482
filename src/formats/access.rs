//! Which files a model or a look may read. A download must not put the user's other files into a picture.
//!
//! Every path is judged after its links are resolved, against folders whose own last name is not resolved. So a link
//! called `textures` opens nothing up.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// Where download sites and simulators put a model's images.
const ASSET_FOLDERS: [&str; 4] = ["textures", "materials", "maps", "images"];

/// The folders that the user has allowed. It notes the files that were withheld, and its clones share those notes.
#[derive(Clone, Debug, Default)]
pub struct Access {
    /// Each as it was given, and with its links resolved.
    allowed: Vec<PathBuf>,
    withheld: Arc<Mutex<BTreeSet<PathBuf>>>,
}

/// What a file may read unasked. The folders have their links resolved.
pub enum Scope {
    /// Its folder and below, and the asset folders beside that or its parent.
    Model(PathBuf),
    /// Its folder and below.
    Look(PathBuf),
    /// What lies right beside it.
    Picture(PathBuf),
}

impl Scope {
    /// The folder that a file was named in.
    pub fn folder_of(file: &Path) -> PathBuf {
        let folder = Path::new(".").join(file.parent().unwrap_or(file));
        // With no folder to go by, nothing is within it.
        folder.canonicalize().unwrap_or_else(|_| file.into())
    }

    fn holds(&self, resolved: &Path) -> bool {
        match self {
            Self::Picture(folder) => resolved.parent() == Some(folder),
            Self::Look(folder) => resolved.starts_with(folder),
            Self::Model(folder) => {
                let mut ways = folder.ancestors().take(3).filter_map(|above| resolved.strip_prefix(above).ok());
                resolved.starts_with(folder) || ways.any(|way| way.iter().next().is_some_and(is_an_asset_folder))
            }
        }
    }
}

pub(super) fn is_an_asset_folder(name: &std::ffi::OsStr) -> bool {
    ASSET_FOLDERS.iter().any(|known| name.eq_ignore_ascii_case(known))
}

impl Access {
    pub fn allowing(folders: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let forms = |folder: &Path| [std::path::absolute(folder).ok(), folder.canonicalize().ok()];
        let allowed = folders.into_iter().flat_map(|folder| forms(folder.as_ref())).flatten().collect();
        Self { allowed, ..Self::default() }
    }

    pub fn allowed(&self) -> &[PathBuf] {
        &self.allowed
    }

    fn is_allowed(&self, path: &Path) -> bool {
        self.allowed.iter().any(|folder| path.starts_with(folder))
    }

    /// Whether the file system may be asked about a path as a file has it. Even that would open a network share.
    pub fn may_look_for(&self, written: &Path) -> bool {
        let text = written.to_string_lossy().replace('\\', "/");
        let is_remote = ["//", "/??/", "/net/"].iter().any(|start| text.starts_with(start)) || text.contains("://");
        !is_remote || self.is_allowed(written) && !written.components().any(|part| part == Component::ParentDir)
    }

    /// `resolved` has no links in it.
    pub fn may_read(&self, scope: &Scope, resolved: &Path) -> bool {
        scope.holds(resolved) || self.is_allowed(resolved)
    }

    /// Notes the file. Returns the reason, to follow its name in a message.
    pub fn withhold(&self, file: &Path) -> String {
        self.withheld.lock().unwrap_or_else(PoisonError::into_inner).insert(file.into());
        let is_a_folder = self.may_look_for(file) && file.is_dir();
        let folder = file.parent().filter(|_| !is_a_folder).unwrap_or(file).display();
        format!("is in another folder, and was not read; --allow-folder '{folder}' allows it")
    }

    pub fn withheld(&self) -> Vec<PathBuf> {
        self.withheld.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }
}
