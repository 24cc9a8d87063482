//! The files under `glsl`. They are compiled into the program, or read from the folder that `MESHINK_GLSL` names, so
//! that a changed shader shows with no rebuild.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

const FOLDER_VARIABLE: &str = "MESHINK_GLSL";

/// By their paths within the folder, with `/` between the names.
type Texts = BTreeMap<String, Cow<'static, str>>;

static TEXTS: LazyLock<Texts> = LazyLock::new(|| {
    static EMBEDDED: Dir = include_dir!("$CARGO_MANIFEST_DIR/glsl");
    let mut texts = Texts::new();
    match std::env::var_os(FOLDER_VARIABLE) {
        Some(folder) => add_from_disk(folder.as_ref(), "", &mut texts),
        None => add_embedded(&EMBEDDED, &mut texts),
    }
    texts
});

fn add_embedded(folder: &'static Dir, texts: &mut Texts) {
    for file in folder.files() {
        let path = file.path().to_string_lossy().replace('\\', "/");
        texts.extend(file.contents_utf8().map(|text| (path, text.into())));
    }
    folder.dirs().for_each(|inner| add_embedded(inner, texts));
}

fn add_from_disk(folder: &Path, prefix: &str, texts: &mut Texts) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = format!("{prefix}{}", entry.file_name().display());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            add_from_disk(&entry.path(), &format!("{path}/"), texts);
        } else if let Ok(text) = std::fs::read_to_string(entry.path()) {
            texts.insert(path, text.into());
        }
    }
}

pub(super) fn built_in_text(path: &str) -> Option<&'static str> {
    TEXTS.get(path).map(AsRef::as_ref)
}

/// Empty if there is no such file.
pub fn built_in_source(path: &str) -> &'static str {
    built_in_text(path).unwrap_or_default()
}

/// Of every file in `glsl/lib`.
pub(super) fn library_texts() -> impl Iterator<Item = &'static str> {
    TEXTS.iter().filter(|(path, _)| path.starts_with("lib/")).map(|(_, text)| text.as_ref())
}

/// The error for a shader that is not there.
pub(super) fn missing(path: &str) -> String {
    match std::env::var_os(FOLDER_VARIABLE) {
        Some(folder) => format!("there is no shader {path} in {}, which {FOLDER_VARIABLE} names", folder.display()),
        None => format!("there is no shader {path}"),
    }
}
