//! A file of remembered state. Several windows may have it open, so each writes only its own changes, under a lock.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::Table as Toml;

use super::merge::merged;
use crate::export::{ExportError, PendingFile};
use crate::formats::{self, Cause, ReadError};
use crate::scene::look::{Look, parse_toml};

const LOCK_FOLDER: &str = "locks";

/// What such a file holds.
pub trait Contents: Sized {
    fn from_toml(toml: Toml) -> Result<Self, Cause>;
    fn to_toml(&self) -> Toml;
}

impl Contents for Look {
    fn from_toml(toml: Toml) -> Result<Self, Cause> {
        Self::from_toml(toml)
    }

    fn to_toml(&self) -> Toml {
        self.to_toml()
    }
}

/// Contents that are their fields, and a version.
pub trait Record: Serialize + DeserializeOwned {}

const RECORD_VERSION: i64 = 1;
const VERSION_KEY: &str = "version";

impl<T: Record> Contents for T {
    fn from_toml(mut toml: Toml) -> Result<Self, Cause> {
        match toml.remove(VERSION_KEY).and_then(|version| version.as_integer()) {
            Some(version) if version > RECORD_VERSION => Err(Cause::Newer { version, known: RECORD_VERSION }),
            _ => toml.try_into().map_err(|error: toml::de::Error| Cause::Unsupported(error.message().into())),
        }
    }

    fn to_toml(&self) -> Toml {
        let fields = Toml::try_from(self).expect("a record's paths are Unicode");
        std::iter::once((VERSION_KEY.into(), RECORD_VERSION.into())).chain(fields).collect()
    }
}

/// `None` for a path that TOML cannot hold, since that is only Unicode.
pub fn storable(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok().filter(|path| path.to_str().is_some())
}

/// The default keeps nothing.
#[derive(Default)]
pub struct Stored {
    /// The folder of all the remembered state. `None` if the file must not be written.
    config: Option<PathBuf>,
    name: PathBuf,
    /// As this window last read or wrote it.
    base: Toml,
    /// Its first line.
    pub comment: Option<String>,
}

impl Stored {
    pub fn at(config: Option<&Path>, name: impl Into<PathBuf>) -> Self {
        Self { config: config.map(Into::into), name: name.into(), ..Self::default() }
    }

    pub fn path(&self) -> Option<PathBuf> {
        Some(self.config.as_ref()?.join(&self.name))
    }

    /// `None` if there is none. It changes nothing.
    pub fn peek<T: Contents>(&self) -> Option<Result<T, ReadError>> {
        let path = self.path().filter(|path| path.exists())?;
        let parse =
            |text: String| parse_toml(&text).and_then(T::from_toml).map_err(|cause| ReadError::at(&path, cause));
        Some(formats::read_text(&path).and_then(parse))
    }

    /// `None` if there is none. What cannot be used is set aside, with a warning.
    pub fn read<T: Contents>(&mut self, warnings: &mut Vec<String>) -> Option<T> {
        let error = match self.peek::<T>()? {
            Ok(contents) => {
                self.base = contents.to_toml();
                return Some(contents);
            }
            Err(error) => error,
        };
        match set_aside(&error) {
            Some(aside) => warnings.push(format!("{error}. It is set aside as {}", aside.display())),
            None => {
                warnings.push(format!("{error}. It is left as it is, and nothing will be remembered in it"));
                self.config = None;
            }
        }
        None
    }

    /// Writes what has changed since it was last read or saved, and keeps what others have written meanwhile.
    pub fn save<T: Contents>(&mut self, contents: &T) -> Result<(), ExportError> {
        let ours = contents.to_toml();
        if ours != self.base {
            self.replace(|theirs: Option<T>| {
                theirs.map_or(ours.clone(), |theirs| merged(&self.base, &ours, &theirs.to_toml()))
            })?;
            self.base = ours;
        }
        Ok(())
    }

    /// Changes what the file holds now, or else `own`, and leaves the result in `own`.
    pub fn update<T: Contents>(&self, own: &mut T, change: impl Fn(&mut T)) -> Result<(), ExportError> {
        change(own);
        self.replace(|theirs: Option<T>| {
            if let Some(theirs) = theirs {
                *own = theirs;
                change(own);
            }
            own.to_toml()
        })
    }

    fn replace<T: Contents>(&self, with: impl FnOnce(Option<T>) -> Toml) -> Result<(), ExportError> {
        let Some((config, path)) = self.config.as_ref().zip(self.path()) else { return Ok(()) };
        let _lock = lock(config)?;
        let theirs = match self.peek().transpose() {
            Err(error) if set_aside(&error).is_none() => {
                return Err(ExportError::Write { path, cause: io::Error::other(error.cause) });
            }
            theirs => theirs.unwrap_or(None),
        };
        let comment = self.comment.as_ref().map(|comment| format!("# {comment}\n")).unwrap_or_default();
        write(&path, &format!("{comment}{}", with(theirs)))
    }

    pub fn remove(&mut self) {
        self.path().map(std::fs::remove_file);
        self.base.clear();
    }
}

/// Returns the new name of a file that cannot be read. That of a newer release, or one that is out of reach, stays.
fn set_aside(error: &ReadError) -> Option<PathBuf> {
    if matches!(error.cause, Cause::Newer { .. } | Cause::Io(_)) {
        return None;
    }
    let (path, stem) = (&error.path, error.path.file_stem().unwrap_or_default().display());
    let mut names = (1..).map(|number| path.with_file_name(format!("{stem}-damaged-{number}.toml")));
    names.find(|name| !name.exists()).filter(|aside| std::fs::rename(path, aside).is_ok())
}

pub(super) fn lock_file(config: &Path, name: &str) -> Result<File, ExportError> {
    let folder = config.join(LOCK_FOLDER);
    let open = |()| File::options().create(true).append(true).read(true).open(folder.join(name));
    std::fs::create_dir_all(&folder).and_then(open).map_err(|cause| ExportError::Write { path: config.into(), cause })
}

/// No other window writes until it is dropped.
pub(super) fn lock(config: &Path) -> Result<File, ExportError> {
    // On a drive with no locks, merging is still better than not saving.
    lock_file(config, "writing").inspect(|file| _ = file.lock())
}

pub(super) fn write(path: &Path, text: &str) -> Result<(), ExportError> {
    PendingFile::replacing_with_folders(path)?.finish_with(text.as_bytes()).map(drop)
}
