//! Finds the files that a model refers to, wherever its author's paths pointed.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::archive::Archive;
use super::disk::{Disk, Found};
use super::names::{base_name, is_an_image};
use super::regular::read_regular;
use crate::formats::error::{Cause, invalid};
use crate::formats::{Access, bundled};

pub enum SideFiles {
    Disk(Disk),
    /// For a built-in or pasted model.
    Bundled,
    Nowhere,
    /// With the model's folder within it. Nothing outside the archive is ever found.
    Archive(Rc<Archive>, PathBuf),
}

impl SideFiles {
    pub fn beside(model: &Path, access: &Access) -> Self {
        Self::Disk(Disk::new(model, access.clone()))
    }

    pub fn in_archive(archive: Rc<Archive>, model: &str) -> Self {
        Self::Archive(archive, Path::new(model).parent().unwrap_or(Path::new("")).into())
    }

    pub fn are_in_an_archive(&self) -> bool {
        matches!(self, Self::Archive(..))
    }

    /// The model's own file and each that it names, whether or not that was read.
    pub fn into_found(self) -> Vec<PathBuf> {
        if let Self::Disk(disk) = self { disk.into_named() } else { Vec::new() }
    }

    /// One that may be read. `referrer` is the side file that names it, if the model itself does not.
    pub fn find(&self, written: &str, referrer: Option<&Path>) -> Option<PathBuf> {
        match self.locate(written, referrer)? {
            Found::Readable(path) => Some(path),
            Found::Outside(_) => None,
        }
    }

    /// Of the names that a model gives one file, the first that can be read, or else that is there at all.
    pub fn best_of<Name: AsRef<str>>(&self, names: impl IntoIterator<Item = Name>) -> Option<Name> {
        names.into_iter().min_by_key(|name| match self.locate(name.as_ref(), None) {
            Some(Found::Readable(_)) => 0,
            Some(Found::Outside(_)) => 1,
            None => 2,
        })
    }

    /// For a file that the picture needs. The error says why there is none, and follows its name in a message.
    pub fn require(&self, written: &str, referrer: Option<&Path>) -> Result<PathBuf, String> {
        match (self.locate(written, referrer), self) {
            (Some(Found::Readable(path)), _) => Ok(path),
            (Some(Found::Outside(path)), Self::Disk(disk)) => Err(disk.access.withhold(&path)),
            _ => Err("was not found".into()),
        }
    }

    fn locate(&self, written: &str, referrer: Option<&Path>) -> Option<Found> {
        let written = &written.trim_matches('"').replace('\\', "/");
        let (name, beside) = (base_name(written), referrer.and_then(Path::parent));
        match self {
            Self::Disk(disk) => disk.locate(written, beside),
            Self::Bundled => bundled::file(written).map(|_| Found::Readable(written.into())),
            Self::Nowhere => None,
            Self::Archive(archive, folder) => {
                let paths = [written.clone(), name.into(), format!("textures/{name}"), format!("../textures/{name}")];
                let folders = || beside.into_iter().chain([folder.as_path()]);
                let mut places = paths.iter().flat_map(|path| folders().map(move |folder| folder.join(path)));
                places
                    .find_map(|place| archive.at(&place.to_string_lossy()))
                    .or_else(|| archive.named(name))
                    .or_else(|| converted_names(name).iter().find_map(|name| archive.named(name)))
                    .map(|entry| Found::Readable(entry.path.clone().into()))
            }
        }
    }

    pub fn read(&self, found: &Path) -> Result<Vec<u8>, Cause> {
        let name = found.to_string_lossy();
        match self {
            Self::Disk(_) => read_regular(found),
            Self::Nowhere => Err(invalid("no such file")),
            Self::Bundled => Ok(bundled::file(&name).unwrap_or_default().to_vec()),
            Self::Archive(archive, _) => archive.unpack(archive.at(&name).ok_or_else(|| invalid("no such file"))?),
        }
    }
}

/// Sites convert a model's images, and leave the old names in it.
fn converted_names(name: &str) -> Vec<String> {
    let image = name.rsplit_once('.').filter(|_| is_an_image(name));
    let starts = image.into_iter().flat_map(|(stem, _)| [stem, name]);
    starts.flat_map(|start| ["png", "jpg", "jpeg"].map(|extension| format!("{start}.{extension}"))).collect()
}
