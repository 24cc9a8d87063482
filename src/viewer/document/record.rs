//! A small file of remembered state, with a format version.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::memory;
use crate::export::ExportError;
use crate::formats::{self, Cause, ReadError};
use crate::scene::look::parse_toml;

const VERSION: i64 = 1;
const VERSION_KEY: &str = "version";

/// The default keeps nothing.
#[derive(Default)]
pub struct RecordFile {
    /// `None` if it must not be written.
    path: Option<PathBuf>,
}

impl RecordFile {
    pub fn at(folder: Option<&Path>, name: &str) -> Self {
        Self { path: folder.map(|folder| folder.join(name)) }
    }

    pub fn is_kept(&self) -> bool {
        self.path.is_some()
    }

    /// `None` if there is none. What cannot be used is set aside, with a warning.
    pub fn read<T: DeserializeOwned>(&mut self, warnings: &mut Vec<String>) -> Option<T> {
        let path = self.path.clone().filter(|path| path.exists())?;
        let parse = |text: String| {
            let mut toml = parse_toml(&text)?;
            match toml.remove(VERSION_KEY).and_then(|version| version.as_integer()) {
                Some(version) if version > VERSION => Err(Cause::Newer { version, known: VERSION }),
                _ => toml.try_into().map_err(|error: toml::de::Error| Cause::Unsupported(error.message().into())),
            }
        };
        let read = formats::read_text(&path).and_then(|text| parse(text).map_err(|cause| ReadError::at(&path, cause)));
        read.map_err(|error| self.path.take_if(|_| !memory::set_aside(error, warnings))).ok()
    }

    pub fn write(&self, record: &impl Serialize) -> Result<(), ExportError> {
        let Some(path) = &self.path else { return Ok(()) };
        let text = toml::to_string(record)
            .map_err(|error| ExportError::Write { path: path.clone(), cause: std::io::Error::other(error) })?;
        memory::write(path, &format!("{VERSION_KEY} = {VERSION}\n{text}"))
    }

    pub fn remove(&self) {
        self.path.iter().for_each(|path| drop(std::fs::remove_file(path)));
    }
}
