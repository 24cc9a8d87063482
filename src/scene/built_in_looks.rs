//! The looks that come with the program. Each is an ordinary look file.

use std::path::Path;
use std::sync::LazyLock;

use super::Settings;
use super::look::{Look, parse_toml};
use crate::formats::{Access, Cause, ReadError};
use crate::params::{Table, Value};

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

impl Settings {
    /// The medium that these came from, if they still have its style and most of the rest; and those that they have.
    fn medium(&self) -> Option<(BuiltInLook, Vec<&'static str>)> {
        static READ: LazyLock<Vec<Look>> = LazyLock::new(|| MEDIA.map(BuiltInLook::read).into());
        MEDIA.into_iter().zip(READ.iter()).find_map(|(medium, look)| {
            let (defaults, is_held) =
                (Self::default(), |(key, value): &&(&str, Value)| self.get(key).as_ref() == Some(value));
            let (style, others): (Vec<_>, Vec<_>) = look.values.iter().partition(|(key, _)| *key == "style");
            let telling = others.into_iter().filter(|(key, value)| defaults.get(key).as_ref() != Some(value));
            let held: Vec<&str> = telling.clone().filter(is_held).map(|(key, _)| *key).collect();
            (style.iter().all(is_held) && !held.is_empty() && 3 * held.len() >= 2 * telling.count())
                .then_some((medium, held))
        })
    }

    pub fn look_in_use(&self) -> Option<BuiltInLook> {
        self.medium().map(|(medium, _)| medium)
    }

    /// So that its paper and its ink do not stick to the next style.
    pub fn take_off_the_look(&mut self) {
        let defaults = Self::default();
        for key in self.medium().into_iter().flat_map(|(_, held)| held) {
            defaults.get(key).iter().for_each(|value| _ = self.put(key, value));
        }
    }
}

impl Look {
    /// The file at `path`, or if there is none the built-in look of that name.
    pub fn find(path: &Path, access: &Access) -> Result<Self, ReadError> {
        if path.is_file() {
            return Self::load(path, access);
        }
        match all().find(|look| {
            look.name
                .replace("colour", "color")
                .eq_ignore_ascii_case(&path.to_string_lossy().replace("colour", "color"))
        }) {
            Some(look) => Ok(look.read()),
            None if path.exists() || path.extension().is_some() => Self::load(path, access),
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
