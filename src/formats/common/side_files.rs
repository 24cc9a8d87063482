//! Finds the files that a model refers to, wherever its author's paths pointed.

use std::cell::RefCell;
use std::fs;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::archive::Archive;
use super::names::{base_name, folded, has_extension, spellings, spellings_of_bytes};
use crate::formats::bundled;
use crate::formats::error::{Cause, invalid};
use crate::limits;

/// Where download sites put a model's images, from its own folder.
const TEXTURE_FOLDERS: [&str; 2] = ["textures", "../textures"];

/// A folder's entries, by their folded names.
type Listing = FxHashMap<String, PathBuf>;

pub struct SideFiles {
    store: Store,
    /// The model's.
    folder: PathBuf,
    /// Canonical, and only those on disk.
    found: RefCell<FxHashSet<PathBuf>>,
    /// Each folder is listed once, however many names are sought in it.
    listings: RefCell<FxHashMap<PathBuf, Listing>>,
}

enum Store {
    Disk,
    /// For a built-in or pasted model.
    Bundled,
    Nowhere,
    Archive(Rc<Archive>),
}

impl SideFiles {
    fn new(store: Store, model: &Path) -> Self {
        let folder = model.parent().unwrap_or(Path::new("")).into();
        Self { store, folder, found: RefCell::default(), listings: RefCell::default() }
    }

    pub fn beside(model: &Path) -> Self {
        Self { found: RefCell::new(model.canonicalize().into_iter().collect()), ..Self::new(Store::Disk, model) }
    }

    pub fn bundled() -> Self {
        Self::new(Store::Bundled, Path::new(""))
    }

    pub fn none() -> Self {
        Self::new(Store::Nowhere, Path::new(""))
    }

    /// Nothing outside the archive is ever found.
    pub fn in_archive(archive: Rc<Archive>, model: &str) -> Self {
        Self::new(Store::Archive(archive), Path::new(model))
    }

    pub fn are_in_an_archive(&self) -> bool {
        matches!(self.store, Store::Archive(_))
    }

    /// The model's own file and each that has been found, whether or not it was then read.
    pub fn into_found(self) -> Vec<PathBuf> {
        self.found.into_inner().into_iter().collect()
    }

    /// `referrer` is the side file that names this one, if the model itself does not.
    pub fn find(&self, written: &str, referrer: Option<&Path>) -> Option<PathBuf> {
        // The code page comes first, since half of a Japanese character may look like a backslash.
        let names = spellings(written.trim_matches('"'));
        names.iter().find_map(|name| self.find_spelt(&name.replace('\\', "/"), referrer))
    }

    fn find_spelt(&self, written: &str, referrer: Option<&Path>) -> Option<PathBuf> {
        let base_name = base_name(written);
        // Opening a share such as //host/x would reach the network on Windows.
        let is_remote = written.starts_with("//") || written.contains("://");
        let paths = [written, base_name].into_iter().skip(usize::from(is_remote)).map(PathBuf::from);
        let paths = paths.chain(TEXTURE_FOLDERS.map(|folder| Path::new(folder).join(base_name)));
        let folders = [referrer.and_then(Path::parent), Some(&self.folder)];
        let mut places = paths.flat_map(|path| folders.into_iter().flatten().map(move |folder| (folder, path.clone())));
        match &self.store {
            Store::Bundled => bundled::file(written).map(|_| written.into()),
            Store::Nowhere => None,
            Store::Disk => {
                let found = places.find_map(|(folder, path)| self.find_on_disk(folder, &path))?;
                self.found.borrow_mut().extend(found.canonicalize());
                Some(found)
            }
            Store::Archive(archive) => places
                .find_map(|(folder, path)| archive.at(&folder.join(path).to_string_lossy()))
                .or_else(|| archive.named(base_name))
                .or_else(|| converted_names(base_name).iter().find_map(|name| archive.named(name)))
                .map(|entry| entry.path.clone().into()),
        }
    }

    pub fn read(&self, found: &Path) -> Result<Vec<u8>, Cause> {
        let name = found.to_string_lossy();
        match &self.store {
            Store::Disk => read_regular(found),
            Store::Nowhere => Err(invalid("no such file")),
            Store::Bundled => Ok(bundled::file(&name).unwrap_or_default().to_vec()),
            Store::Archive(archive) => archive.unpack(archive.at(&name).ok_or_else(|| invalid("no such file"))?),
        }
    }

    fn find_on_disk(&self, folder: &Path, path: &Path) -> Option<PathBuf> {
        let mut found = Path::new(".").join(folder);
        for component in path.components() {
            let exact = found.join(component);
            found = match component {
                Component::Normal(name) if !exact.exists() => {
                    let mut listings = self.listings.borrow_mut();
                    let listing = listings.entry(found).or_insert_with_key(|folder| list(folder));
                    listing.get(&folded(&name.to_string_lossy()))?.clone()
                }
                _ => exact,
            };
        }
        found.is_file().then_some(found)
    }
}

/// Sites convert a model's images, and leave the old names in it.
fn converted_names(name: &str) -> Vec<String> {
    const IMAGES: [&str; 9] = ["png", "jpg", "jpeg", "tga", "tif", "tiff", "bmp", "psd", "dds"];
    let image = name.rsplit_once('.').filter(|_| has_extension(name, &IMAGES));
    let starts = image.into_iter().flat_map(|(stem, _)| [stem, name]);
    starts.flat_map(|start| ["png", "jpg", "jpeg"].map(|extension| format!("{start}.{extension}"))).collect()
}

/// Of names that fold to the same, the first in order is kept.
fn list(folder: &Path) -> Listing {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let mut listing = Listing::default();
    for path in paths {
        for name in spellings_of_bytes(path.file_name().unwrap_or_default().as_encoded_bytes()) {
            listing.entry(folded(&name)).or_insert_with(|| path.clone());
        }
    }
    listing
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
        Ok(about) if about.len() > 2 * PIECE_BYTES as u64 => Ok(read_in_pieces(path, about.len() as usize)?),
        Ok(_) => Ok(fs::read(path)?),
    }
}

const PIECE_BYTES: usize = 1 << 24;

/// Side by side, since most of the time goes on mapping fresh memory.
fn read_in_pieces(path: &Path, length: usize) -> io::Result<Vec<u8>> {
    if !limits::can_allocate(length) {
        return Err(ErrorKind::OutOfMemory.into());
    }
    let mut bytes = vec![0; length];
    bytes.par_chunks_mut(PIECE_BYTES).enumerate().try_for_each(|(number, piece)| {
        let mut file = fs::File::open(path)?;
        file.seek(SeekFrom::Start((number * PIECE_BYTES) as u64))?;
        file.read_exact(piece)
    })?;
    Ok(bytes)
}

#[test]
fn a_large_file_is_read_whole() {
    let mut bytes = vec![0; 2 * PIECE_BYTES + 5];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, &bytes).unwrap();
    assert!(read_regular(file.path()).is_ok_and(|read| read == bytes));
}
