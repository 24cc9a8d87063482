//! Finds the model in a zip archive, as model sites offer them.

use super::common::archive::{Archive, Entry};
use super::common::names::{base_name, folded, has_extension};
use super::common::text::excerpt_of;
use super::error::{Cause, invalid};
use super::table::{ModelFormat, Preference};
use super::unread::UnreadFormat;

/// Some sites put the author's own archive within theirs.
const MOST_INNER_ARCHIVES: usize = 8;

pub struct Zipped {
    pub archive: Archive,
    pub model: Entry,
    /// Names the models that were passed over.
    pub warning: Option<String>,
}

struct Candidate<'a> {
    entry: &'a Entry,
    preference: Preference,
    /// The same for one model in several formats.
    stem: String,
    size: u64,
}

impl Zipped {
    pub fn open(bytes: &[u8]) -> Result<Self, Cause> {
        let mut archive = Archive::open(bytes)?;
        if candidates(&archive).iter().all(|candidate| candidate.preference == Preference::LastResort) {
            let inner = visible(&archive).filter(|entry| has_extension(&entry.path, &["zip"]));
            for entry in Vec::from_iter(inner.take(MOST_INNER_ARCHIVES).cloned()) {
                archive.open_inner(&entry)?;
            }
        }
        let candidates = candidates(&archive);
        let largest = candidates.iter().max_by_key(|each| (each.preference != Preference::LastResort, each.size));
        let unread = visible(&archive).find_map(|entry| Some((entry, UnreadFormat::by_extension(&entry.path)?)));
        let largest = match (largest, unread) {
            (Some(largest), _) if largest.preference != Preference::LastResort => largest,
            (_, Some((entry, format))) => return Err(Cause::Unread(format).within(&entry.path)),
            (largest, None) => largest.ok_or_else(|| invalid("the archive holds no model that Meshink reads"))?,
        };
        let (same, others): (Vec<_>, Vec<_>) = candidates.iter().partition(|each| each.stem == largest.stem);
        let model = same.into_iter().max_by_key(|each| (each.preference, each.size)).unwrap_or(largest).entry.clone();
        let others = others.into_iter().filter(|each| each.preference != Preference::LastResort);
        let others = Vec::from_iter(others.map(|each| each.entry.path.as_str())).join(", ");
        let warning = (!others.is_empty()).then(|| {
            format!("only {}, the archive's largest model, is shown, and not {}", model.path, excerpt_of(&others, 300))
        });
        Ok(Self { archive, model, warning })
    }
}

/// Without what macOS adds.
fn visible(archive: &Archive) -> impl Iterator<Item = &Entry> {
    archive.entries.iter().filter(|entry| !base_name(&entry.path).starts_with('.') && !entry.path.contains("__MACOSX/"))
}

fn candidates<'a>(archive: &'a Archive) -> Vec<Candidate<'a>> {
    let candidate = |entry: &'a Entry| {
        let preference = ModelFormat::by_extension(&entry.path)?.preference?;
        let (stem, _) = entry.path.rsplit_once('.')?;
        // A glTF file keeps its bulk beside it.
        let buffer = archive.at(&format!("{stem}.bin")).map_or(0, |buffer| buffer.size);
        Some(Candidate { entry, preference, stem: folded(base_name(stem)), size: entry.size + buffer })
    };
    visible(archive).filter_map(candidate).collect()
}
