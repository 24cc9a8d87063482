//! Output names with `{model}`, `{style}` and `{frame}` in them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub struct Template<'a>(pub &'a Path);

/// A model's name without its extension, safe as part of a file name.
pub fn file_stem(model_name: &str) -> String {
    let stem = Path::new(model_name).file_stem().unwrap_or_default().to_string_lossy();
    // Dots alone would name a folder.
    let is_dots = stem.chars().all(|c| c == '.');
    stem.replace(|c: char| is_dots || c.is_control() || r#"/\:*?"<>|"#.contains(c), "_")
}

impl Template<'_> {
    pub fn has(&self, field: &str) -> bool {
        self.0.to_string_lossy().contains(&format!("{{{field}}}"))
    }

    /// Whether it names a folder by a field, which cannot be expected to exist.
    pub fn makes_folders(&self) -> bool {
        self.0
            .parent()
            .is_some_and(|folder| ["model", "style", "frame"].iter().any(|field| Template(folder).has(field)))
    }

    /// In one pass, so that a model called `{frame}` keeps its name.
    pub fn fill(&self, model_name: &str, style: &str, frame: u32) -> PathBuf {
        let Some(mut rest) = self.0.to_str() else { return self.0.into() };
        let values =
            [("{model}", file_stem(model_name)), ("{style}", style.into()), ("{frame}", format!("{frame:04}"))];
        let mut name = OsString::new();
        while let Some((at, field, value)) =
            values.iter().filter_map(|(field, value)| Some((rest.find(field)?, field, value))).min()
        {
            name.extend([&rest[..at], value].map(OsString::from));
            rest = &rest[at + field.len()..];
        }
        name.push(rest);
        name.into()
    }
}
