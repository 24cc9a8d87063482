//! 3MF: the core, materials and production specifications, and the colours of slicers' projects.

mod assembly;
mod document;
mod materials;
mod painting;
mod slicers;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::asset::Asset;
use crate::formats::common::archive::{self, Archive, Entry};
use crate::formats::common::names::has_extension;
use crate::formats::common::side_files::SideFiles;
use crate::formats::common::source::Source;
use crate::formats::common::text::{self, excerpt_of};
use crate::formats::common::xml::Element;
use crate::formats::error::{Cause, invalid};
use document::Document;
use slicers::Project;

const RELATIONSHIPS: &str = "_rels/.rels";

pub fn recognises(source: Source) -> bool {
    archive::has_entry(source.bytes, |name| name.to_ascii_lowercase().ends_with(b"3dmodel.model"))
        || archive::has_entry(source.bytes, |name| name == RELATIONSHIPS.as_bytes())
            && archive::has_entry(source.bytes, |name| name.ends_with(b".model"))
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let archive = Rc::new(Archive::open(source.bytes)?);
    let root = root_entry(&archive, source).ok_or_else(|| invalid("the archive holds no 3D model"))?;
    let documents = documents(&archive, root, source)?;
    let mut warnings = Vec::new();
    let project = Project::read(&archive, source.progress, &mut warnings);
    let side_files = SideFiles::in_archive(archive.clone(), "");
    assembly::assemble(&documents, &project, Source { side_files: &side_files, ..source }, warnings)
}

/// The one that the package points to, or else any.
fn root_entry<'a>(archive: &'a Archive, source: Source) -> Option<&'a Entry> {
    let pointed_to = || {
        let bytes = archive.unpack(archive.at(RELATIONSHIPS)?).ok()?;
        let text = text::decode(&bytes);
        let relationships = Element::parse(&text, source.progress).ok()?;
        let is_model = |each: &&Element| each.tag.get("Type").is_some_and(|kind| kind.ends_with("/3dmodel"));
        entry_at(archive, &relationships.children.iter().find(is_model)?.tag.text_of("Target")?)
    };
    pointed_to()
        .or_else(|| archive.named("3dmodel.model"))
        .or_else(|| archive.entries.iter().find(|entry| has_extension(&entry.path, &["model"])))
}

fn entry_at<'a>(archive: &'a Archive, uri: &str) -> Option<&'a Entry> {
    archive.at(uri).or_else(|| archive.at(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy()))
}

/// The root first, and then those that it uses. Each reference's `document` is set to an index among them.
fn documents(archive: &Archive, root: &Entry, source: Source) -> Result<Vec<Document>, Cause> {
    let mut entries = vec![root];
    let mut indices = FxHashMap::from_iter([(root.path.as_str(), 0)]);
    let mut documents: Vec<Document> = Vec::new();
    while let Some(&entry) = entries.get(documents.len()) {
        let own = documents.len();
        let bytes = archive.unpack(entry)?;
        let mut index_of = |path: Option<String>| {
            let Some(path) = path else { return Ok(own) };
            let missing = || invalid(format!("it uses {}, which the archive lacks", excerpt_of(&path, 200)));
            let entry = entry_at(archive, &path).ok_or_else(missing)?;
            Ok(*indices.entry(&entry.path).or_insert_with(|| {
                entries.push(entry);
                entries.len() - 1
            }))
        };
        let document = Document::parse(&text::decode(&bytes), &mut index_of, source.progress);
        documents.push(document.map_err(|cause| cause.within(&entry.path))?);
    }
    Ok(documents)
}
