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

pub const LOOKS: [BuiltInLook; 5] = looks!["udovicic", "radman", "maricevic", "zagar", "benda"];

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
        match LOOKS.iter().find(|look| path.as_os_str().eq_ignore_ascii_case(look.name)) {
            Some(look) => Ok(look.read()),
            None if path.exists() || path.extension().is_some() => Self::load(path),
            None => {
                let names = LOOKS.map(|look| look.name).join(", ");
                Err(ReadError::at(
                    path,
                    Cause::Unsupported(format!("it is neither a file nor a built-in look: {names}")),
                ))
            }
        }
    }
}
