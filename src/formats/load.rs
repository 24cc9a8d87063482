//! From a file to a model.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::common::regular::read_regular;
use super::common::side_files::SideFiles;
use super::common::source::Source;
use super::error::{Cause, ReadError, invalid};
use super::table::{ModelFormat, Reader};
use super::unread::POINT_CLOUD;
use super::zipped::Zipped;
use super::{Access, bundled};
use crate::asset::Asset;
use crate::mesh::Model;
use crate::progress::Progress;

/// Of the progress bar, once the file is read.
const READ_SHARE: f32 = 0.75;

/// What a model is read for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// Every triangle is wanted.
    Whole,
    /// As [`Model::for_pictures`] takes it.
    Pictures { height: u32 },
}

impl Purpose {
    pub const WINDOW: Self = Self::Pictures { height: 0 };
}

pub fn load(path: &Path, purpose: Purpose, access: &Access, progress: &Progress) -> Result<Model, ReadError> {
    let side_files = SideFiles::beside(path, access);
    let read = read_regular(path).and_then(|bytes| read(&name_of(path), bytes, &side_files, purpose, progress));
    let model = read.map_err(|cause| ReadError::at(path, cause))?;
    Ok(Model { files: side_files.into_found(), ..model })
}

/// The canonical paths of a model's file and of those that it names. Quicker than loading it, and a fault is ignored.
pub fn files_of(path: &Path, access: &Access) -> Vec<PathBuf> {
    let side_files = SideFiles::beside(path, access);
    if let Ok(bytes) = read_regular(path) {
        let source = Source { bytes: &bytes, side_files: &side_files, progress: &Progress::default() };
        if let Ok(format) = ModelFormat::of(&name_of(path), source) {
            (format.find_side_files)(source);
        }
    }
    side_files.into_found()
}

/// One of [`bundled::MODELS`].
pub fn load_bundled(name: &str, progress: &Progress) -> Result<Model, ReadError> {
    from_memory(name, bundled::file(name).unwrap_or_default(), progress)
}

/// A model that was pasted as text, and so has no side files of its own.
pub fn from_text(name: &str, text: &str, progress: &Progress) -> Result<Model, ReadError> {
    from_memory(name, text.as_bytes(), progress)
}

/// With no side files at all.
pub fn from_bytes(name: &str, bytes: &[u8], progress: &Progress) -> Result<Model, ReadError> {
    read(name, bytes, &SideFiles::Nowhere, Purpose::Whole, progress)
        .map_err(|cause| ReadError::at(name.as_ref(), cause))
}

pub(super) fn from_memory(name: &str, bytes: &[u8], progress: &Progress) -> Result<Model, ReadError> {
    read(name, bytes, &SideFiles::Bundled, Purpose::Whole, progress)
        .map_err(|cause| ReadError::at(name.as_ref(), cause))
}

fn name_of(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

fn read(
    name: &str,
    contents: impl AsRef<[u8]>,
    side_files: &SideFiles,
    purpose: Purpose,
    progress: &Progress,
) -> Result<Model, Cause> {
    let source = Source { bytes: contents.as_ref(), side_files, progress };
    let format = ModelFormat::of(name, source)?;
    if source.bytes.is_empty() {
        return Err(invalid("it is empty, so it has no faces"));
    }
    let asset = match format.reader {
        Reader::Prepared(read) => return read(name, source.bytes),
        Reader::Archive if side_files.are_in_an_archive() => return Err(invalid("it is an archive, and not a model")),
        Reader::Archive => return read_zipped(name, Zipped::open(source.bytes)?, purpose, progress),
        Reader::Raw(read) => read(source).and_then(refuse_points),
    };
    // To a reader that is cancelled, its text seems to end.
    progress.check()?;
    // Building is the peak of memory.
    drop(contents);
    progress.set(READ_SHARE);
    Ok(match purpose {
        Purpose::Whole => Model::build(name.into(), asset?, progress),
        Purpose::Pictures { height } => Model::for_pictures(name.into(), asset?, height, progress),
    }?)
}

fn read_zipped(
    name: &str,
    Zipped { archive, model, warning }: Zipped,
    purpose: Purpose,
    progress: &Progress,
) -> Result<Model, Cause> {
    let bytes = archive.unpack(&model)?;
    let side_files = SideFiles::in_archive(Rc::new(archive), &model.path);
    let mut model =
        read(&model.path, bytes, &side_files, purpose, progress).map_err(|cause| cause.within(&model.path))?;
    model.facts.warnings.extend(warning);
    Ok(Model { name: name.into(), ..model })
}

fn refuse_points(asset: Asset) -> Result<Asset, Cause> {
    let is_only_points =
        asset.meshes.iter().all(|mesh| !mesh.has_faces()) && asset.meshes.iter().any(|mesh| !mesh.positions.is_empty());
    if is_only_points { Err(Cause::Unread(&POINT_CLOUD)) } else { Ok(asset) }
}
