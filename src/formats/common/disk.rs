//! Looks for a model's side files on disk: as written, then by their base names in the folders that it may read.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::fs::{self, DirEntry};
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{base_name, folded, is_an_image};
use super::text;
use crate::formats::access::{Access, Scope, is_an_asset_folder};

/// Entries by their folded names.
type Listing = FxHashMap<String, PathBuf>;

pub struct Disk {
    pub access: Access,
    /// The model's, with its links resolved.
    folder: PathBuf,
    /// With their links resolved.
    named: RefCell<FxHashSet<PathBuf>>,
    /// Each folder is listed once, however many names are sought in it.
    listings: RefCell<FxHashMap<PathBuf, Listing>>,
    images_round_about: OnceCell<Listing>,
}

pub enum Found {
    Readable(PathBuf),
    /// The model may not read it. Its links are resolved.
    Outside(PathBuf),
}

impl Disk {
    pub fn new(model: &Path, access: Access) -> Self {
        Self {
            access,
            folder: Scope::folder_of(model),
            named: RefCell::new(model.canonicalize().into_iter().collect()),
            listings: RefCell::default(),
            images_round_about: OnceCell::new(),
        }
    }

    pub fn into_named(self) -> Vec<PathBuf> {
        self.named.into_inner().into_iter().collect()
    }

    /// `written` has `/` between its folders. `beside` is the folder of the side file that names it.
    pub fn locate(&self, written: &str, beside: Option<&Path>) -> Option<Found> {
        let name = base_name(written);
        let as_written = Some(Path::new(written)).filter(|path| self.access.may_look_for(path));
        let folders = || beside.into_iter().chain([self.folder.as_path()]);
        let paths = as_written.into_iter().chain([Path::new(name)]);
        let near = paths.flat_map(|path| folders().filter_map(move |folder| self.follow(folder, path)));
        // Another model's buffer or materials would be wrong more often than right.
        let further = std::iter::once_with(|| {
            let images = is_an_image(name).then(|| self.images_round_about.get_or_init(|| self.list_images()))?;
            images.get(&folded(name)).cloned()
        });
        let (scope, mut outside) = (Scope::Model(self.folder.clone()), None);
        for path in near.chain(further.flatten()) {
            let Ok(resolved) = path.canonicalize() else { continue };
            self.named.borrow_mut().insert(resolved.clone());
            if self.access.may_read(&scope, &resolved) {
                return Some(Found::Readable(path));
            }
            outside.get_or_insert(resolved);
        }
        outside.map(Found::Outside)
    }

    /// In any case, and however its accents are composed.
    fn follow(&self, folder: &Path, path: &Path) -> Option<PathBuf> {
        let mut found = folder.to_path_buf();
        for component in path.components() {
            let exact = found.join(component);
            found = match component {
                Component::Normal(name) if !exact.exists() => {
                    let mut listings = self.listings.borrow_mut();
                    let listing = listings.entry(found).or_insert_with_key(|folder| list(&entries(folder)));
                    listing.get(&folded(&name.to_string_lossy()))?.clone()
                }
                _ => exact,
            };
        }
        found.is_file().then_some(found)
    }

    /// Of two with one name, that in the likelier folder is kept.
    fn list_images(&self) -> Listing {
        let asset_folders = |above: &Path| {
            let found = entries(above).into_iter().filter(|entry| is_an_asset_folder(&entry.file_name()));
            found.map(|entry| entry.path()).collect::<Vec<_>>()
        };
        let mut roots: Vec<PathBuf> = self.folder.ancestors().take(3).flat_map(asset_folders).collect();
        roots.push(self.folder.clone());
        roots.extend_from_slice(self.access.allowed());
        let mut images = Listing::default();
        for (name, path) in roots.into_iter().flat_map(images_below) {
            images.entry(name).or_insert(path);
        }
        images
    }
}

/// The shallowest first. Links to folders are not followed.
fn images_below(root: PathBuf) -> Vec<(String, PathBuf)> {
    /// A model may lie in the home folder.
    const DEEPEST: u32 = 3;
    const MOST_ENTRIES: usize = 20_000;
    let (mut images, mut open, mut count) = (Vec::new(), VecDeque::from([(root, 0)]), 0);
    while let Some((folder, depth)) = open.pop_front().filter(|_| count < MOST_ENTRIES) {
        let entries = entries(&folder);
        count += entries.len();
        let is_searched = |entry: &&DirEntry| {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            depth < DEEPEST && !is_hidden && entry.file_type().is_ok_and(|kind| kind.is_dir())
        };
        open.extend(entries.iter().filter(is_searched).map(|entry| (entry.path(), depth + 1)));
        images.extend(list(&entries).into_iter().filter(|(name, _)| is_an_image(name)));
    }
    images
}

/// In order.
fn entries(folder: &Path) -> Vec<DirEntry> {
    let mut entries: Vec<DirEntry> = fs::read_dir(folder).into_iter().flatten().flatten().collect();
    entries.sort_by_cached_key(DirEntry::file_name);
    entries
}

/// Of names that fold to the same, the first is kept.
fn list(entries: &[DirEntry]) -> Listing {
    let named = |entry: &DirEntry| (folded(&text::decode(entry.file_name().as_encoded_bytes())), entry.path());
    entries.iter().rev().map(named).collect()
}
