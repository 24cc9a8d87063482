//! The looks that come with the program. Each is an ordinary look file.

use std::path::Path;

use super::look::{Look, parse_toml};
use crate::formats::{Cause, ReadError};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BuiltInLook {
    pub name: &'static str,
    text: &'static str,
}

macro_rules! looks {
    ($($name:literal),+) => {
        [$(BuiltInLook { name: $name, text: include_str!(concat!("looks/", $name, ".toml")) }),+]
    };
}

/// Each starts one thesis's program.
pub const THESES: [BuiltInLook; 5] = looks!["udovicic", "radman", "maricevic", "zagar", "benda"];
/// Each is a medium, and leaves the view and the model alone.
pub const MEDIA: [BuiltInLook; 8] =
    looks!["pen-and-wash", "manual", "blueprint", "patent", "manga", "linocut", "coloured-pencil", "clay"];

pub fn all() -> impl Iterator<Item = BuiltInLook> {
    THESES.into_iter().chain(MEDIA)
}

impl BuiltInLook {
    pub fn read(self) -> Look {
        parse_toml(self.text).and_then(Look::from_toml).expect("a test reads every built-in look")
    }
}

impl Look {
    /// The file at `path`, or if there is none the built-in look of that name.
    pub fn find(path: &Path) -> Result<Self, ReadError> {
        if path.is_file() {
            return Self::load(path);
        }
        match all().find(|look| {
            look.name
                .replace("colour", "color")
                .eq_ignore_ascii_case(&path.to_string_lossy().replace("colour", "color"))
        }) {
            Some(look) => Ok(look.read()),
            None if path.exists() || path.extension().is_some() => Self::load(path),
            None => {
                let names = all().map(|look| look.name).collect::<Vec<_>>().join(", ");
                Err(ReadError::at(
                    path,
                    Cause::Unsupported(format!("it is neither a file nor a built-in look: {names}")),
                ))
            }
        }
    }
}
