//! A model of the library, as it was left. Its picture is stored, so that its file is read only once.

use std::path::Path;

use image::RgbaImage;

use super::{Prepared, SIZE, of_a_style};
use crate::camera::NamedView;
use crate::export::{self, OutputFormat, PendingFile};
use crate::formats::{self, Access, Purpose, images};
use crate::progress::Progress;
use crate::scene::{Scene, Settings};
use crate::viewer::document::library::{Entry, Source};
use crate::viewer::document::notebook::{Fingerprint, Notebook};

const FOLDER: &str = "thumbnails";
/// A larger file is read only once the user has opened it.
const MOST_BYTES: u64 = 200 << 20;

/// `config` is the folder of the remembered state.
pub fn prepare(entry: &Entry, config: Option<&Path>, access: &Access, progress: &Progress) -> Option<Prepared> {
    let file = match &entry.source {
        Source::File(path) => Some(path),
        Source::Bundled(_) => None,
    };
    let name = file.map_or(entry.name.as_bytes(), |path| path.as_os_str().as_encoded_bytes());
    let store_at =
        config.zip(Fingerprint::of(name).ok()).map(|(config, name)| config.join(FOLDER).join(format!("{name}.png")));
    let notebook = entry.fingerprint.as_ref().and_then(|model| Notebook::file_of(config, model).path());
    let changed = |path: &Path| path.metadata().and_then(|about| about.modified()).ok();
    let is_fresh = |stored: &&Path| file.into_iter().chain(&notebook).all(|source| changed(source) < changed(stored));
    let stored = store_at.as_deref().filter(is_fresh).and_then(|path| images::load(path).ok());
    if let Some(image) = stored.filter(|image| image.dimensions() == (SIZE.width, SIZE.height)) {
        return Some(Prepared::Stored(image));
    }

    let model = match &entry.source {
        Source::File(path) if entry.fingerprint.is_none() && path.metadata().ok()?.len() > MOST_BYTES => return None,
        Source::File(path) => formats::load(path, Purpose::WINDOW, access, progress),
        Source::Bundled(name) => formats::load_bundled(name, progress),
    };
    let notebook = entry.fingerprint.as_ref().map(|model| Notebook::peek(config, model)).unwrap_or_default();
    let mut settings = notebook.as_it_was_left().cloned().unwrap_or_else(|| {
        let mut fresh = Settings::default();
        fresh.camera.view = NamedView::Auto;
        fresh
    });
    settings.subdivide.levels = 0;
    Some(Prepared::ToDraw { scene: of_a_style::small(Scene::new(model.ok()?, settings), progress)?, store_at })
}

/// One that cannot be stored is drawn again next time.
pub fn store(image: &RgbaImage, path: &Path) {
    let write = |mut file: PendingFile| {
        file.write(|out| export::encode_texture(OutputFormat::Png, image, out))?;
        file.finish()
    };
    PendingFile::replacing_with_folders(path).and_then(write).ok();
}
