//! A zip archive, unpacked in memory an entry at a time. Its names never reach the file system.

use std::cell::{Cell, RefCell};
use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;
use zip::ZipArchive;
use zip::result::ZipError;

use super::names::{base_name, folded};
use super::text;
use crate::formats::error::{Cause, invalid};
use crate::limits;

#[derive(Default)]
pub struct Archive {
    /// The file, and any within it that were opened.
    zips: Vec<RefCell<ZipArchive<Cursor<Vec<u8>>>>>,
    pub entries: Vec<Entry>,
    /// Into `entries`, by every folded spelling.
    by_path: FxHashMap<String, usize>,
    by_base_name: FxHashMap<String, usize>,
    unpacked_bytes: Cell<u64>,
}

#[derive(Clone)]
pub struct Entry {
    /// With `/` between its folders, and no `.` or `..`.
    pub path: String,
    /// Unpacked, as the archive claims.
    pub size: u64,
    zip: usize,
    index: usize,
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Without unpacking anything.
pub fn has_entry(bytes: &[u8], is_sought: impl Fn(&[u8]) -> bool) -> bool {
    is_zip(bytes) && ZipArchive::new(Cursor::new(bytes)).is_ok_and(|zip| zip.file_names_raw().any(is_sought))
}

impl Archive {
    pub fn open(bytes: &[u8]) -> Result<Self, Cause> {
        let mut copy = limits::buffer(bytes.len()).ok_or_else(|| invalid("there is not enough memory to open it"))?;
        copy.extend_from_slice(bytes);
        let mut archive = Self::default();
        archive.add("", copy)?;
        Ok(archive)
    }

    /// Lists what an archive among the entries holds, as if that were a folder. The limits are for all together.
    pub fn open_inner(&mut self, entry: &Entry) -> Result<(), Cause> {
        let bytes = self.unpack(entry)?;
        self.add(&entry.path, bytes).map_err(|cause| cause.within(&entry.path))
    }

    fn add(&mut self, folder: &str, bytes: Vec<u8>) -> Result<(), Cause> {
        let damaged = |error: ZipError| invalid(format!("the archive is cut short or damaged: {error}"));
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let count = self.entries.len() + zip.len();
        if count > limits::ARCHIVE_ENTRIES {
            return Err(invalid(format!("it has {count} entries, and the limit is {}", limits::ARCHIVE_ENTRIES)));
        }
        // All together, since one name is too short to tell a code page by.
        let encoding = text::encoding_of(&Vec::from_iter(zip.file_names_raw()).join(&b'\n'));
        for index in 0..zip.len() {
            let listed = zip.by_index_data(index).map_err(damaged)?;
            if listed.is_dir() || listed.is_symlink() {
                continue;
            }
            let mut names = vec![encoding.decode(listed.name_raw()).0.into_owned()];
            // The format's own code page.
            names.extend(listed.name().map(String::from));
            let paths: Vec<String> = names.iter().map(|name| plain_path(&format!("{folder}/{name}"))).collect();
            for path in paths.iter().map(|path| folded(path)) {
                self.by_base_name.entry(base_name(&path).into()).or_insert(self.entries.len());
                self.by_path.entry(path).or_insert(self.entries.len());
            }
            self.entries.push(Entry { path: paths[0].clone(), size: listed.size(), zip: self.zips.len(), index });
        }
        self.zips.push(RefCell::new(zip));
        check_size(self.entries.iter().fold(0, |sum, entry| entry.size.saturating_add(sum)))
    }

    /// In any case. A path that leads out of the archive stops at its top.
    pub fn at(&self, path: &str) -> Option<&Entry> {
        self.by_path.get(&folded(&plain_path(path))).map(|&index| &self.entries[index])
    }

    /// In whichever folder.
    pub fn named(&self, base_name: &str) -> Option<&Entry> {
        self.by_base_name.get(&folded(base_name)).map(|&index| &self.entries[index])
    }

    pub fn unpack(&self, entry: &Entry) -> Result<Vec<u8>, Cause> {
        self.unpacked_bytes.set(self.unpacked_bytes.get() + entry.size);
        check_size(self.unpacked_bytes.get())?;
        let Entry { size, .. } = *entry;
        let fault = |what: String| invalid(what).within(&entry.path);
        let mut bytes = limits::buffer(size as usize + 1)
            .ok_or_else(|| fault(format!("it unpacks to {size} bytes, and there is not enough memory for that")))?;
        let mut zip = self.zips[entry.zip].borrow_mut();
        let mut file = zip.by_index(entry.index).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
                fault("it is locked with a password; unpack it first".into())
            }
            ZipError::CompressionMethodNotSupported(_) => {
                fault("it is not packed with Deflate; unpack it with another program".into())
            }
            error => fault(format!("it is damaged: {error}")),
        })?;
        // The reader stops at the size that was claimed.
        file.read_to_end(&mut bytes).map_err(|error| fault(format!("it is damaged: {error}")))?;
        Ok(bytes)
    }
}

fn check_size(bytes: u64) -> Result<(), Cause> {
    if bytes > limits::UNPACKED_BYTES {
        return Err(invalid(format!(
            "it unpacks to {bytes} bytes, and the limit is {} GiB",
            limits::UNPACKED_BYTES >> 30
        )));
    }
    Ok(())
}

fn plain_path(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()),
            part => parts.push(part),
        }
    }
    parts.join("/")
}
