//! The library (Žagar 2012): the models that were opened, and those in the folders that were added. It only ever reads
//! a model's file.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::memory::Memory;
use super::notebook::{Fingerprint, Notebook};
use super::stored::{self, Stored, storable};
use crate::export::ExportError;
use crate::formats::bundled;
use crate::formats::table::ModelFormat;
use crate::progress::Progress;
use crate::viewer::job::Job;

const FILE: &str = "library.toml";
/// Of the search in one folder.
const DEEPEST: u32 = 4;
const MOST_IN_A_FOLDER: usize = 5_000;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Record {
    folders: Vec<PathBuf>,
    /// Removed, though they are in one of those.
    left_out: BTreeSet<PathBuf>,
    /// Those that were opened or tagged, the last opened first.
    #[serde(rename = "model")]
    models: Vec<Card>,
    #[serde(flatten)]
    unknown: toml::Table,
}

impl stored::Record for Record {}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Card {
    path: PathBuf,
    tags: String,
    /// When it was last opened, which finds its notes.
    fingerprint: Option<Fingerprint>,
    #[serde(flatten)]
    unknown: toml::Table,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    File(PathBuf),
    Bundled(&'static str),
}

#[derive(Clone)]
pub struct Entry {
    pub source: Source,
    pub name: String,
    pub tags: String,
    /// The texts of its notes, and the names that its parts and branches were given.
    pub notes: Vec<String>,
    pub fingerprint: Option<Fingerprint>,
    pub is_missing: bool,
    /// All of those texts, in lower case.
    searched: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// Looks at the folders and the notes again.
    Refresh,
    Opened(PathBuf, Fingerprint),
    Tag(PathBuf, String),
    Remove(PathBuf),
    AddFolder(PathBuf),
    RemoveFolder(PathBuf),
}

#[derive(Default)]
pub struct Library {
    file: Stored,
    /// Of the remembered state.
    folder: Option<PathBuf>,
    record: Record,
    pub entries: Vec<Entry>,
    /// Counts the times that those were listed.
    pub listings: u32,
    pub listing: Option<Job<Vec<Entry>, Infallible>>,
}

impl Entry {
    fn new(source: Source, card: Card, config: Option<&Path>) -> Self {
        let (name, is_missing) = match &source {
            Source::File(path) => (path.file_name().unwrap_or_default().to_string_lossy().into(), !path.is_file()),
            Source::Bundled(name) => (bundled::stem(name).into(), false),
        };
        let notes = card.fingerprint.iter().flat_map(|model| Notebook::peek(config, model).words()).collect();
        let entry = Self {
            source,
            name,
            tags: card.tags,
            notes,
            fingerprint: card.fingerprint,
            is_missing,
            searched: String::new(),
        };
        entry.indexed()
    }

    fn indexed(self) -> Self {
        // Downloads are often all called scene.gltf, and only their folders differ.
        let folder = match &self.source {
            Source::File(path) => path.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy(),
            Source::Bundled(_) => "built in".into(),
        };
        Self {
            searched: format!("{} {folder} {} {}", self.name, self.tags, self.notes.join(" ")).to_lowercase(),
            ..self
        }
    }
}

impl Library {
    /// A first one starts with the recent files.
    pub fn open(memory: &Memory, warnings: &mut Vec<String>) -> Self {
        let mut file = Stored::at(memory.folder(), FILE);
        let recent = memory.extras.recent.iter().map(|path| Card { path: path.clone(), ..Card::default() });
        let record = file.read(warnings).unwrap_or_else(|| {
            let first = Record { models: recent.collect(), ..Record::default() };
            if !first.models.is_empty() {
                warnings.extend(file.save(&first).err().map(|error| error.to_string()));
            }
            first
        });
        Self { file, folder: memory.folder().map(Into::into), record, ..Self::default() }
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.record.folders
    }

    /// Those that have every word.
    pub fn search(&self, words: &str) -> Vec<&Entry> {
        let words = words.to_lowercase();
        self.entries.iter().filter(|entry| words.split_whitespace().all(|word| entry.searched.contains(word))).collect()
    }

    pub fn change(&mut self, change: Change) -> Result<(), ExportError> {
        let saved = match change {
            Change::Refresh => {
                self.record = self.latest();
                Ok(())
            }
            _ => self.file.update(&mut self.record, |record| _ = record.apply(&change)),
        };
        match change {
            Change::Opened(..) => {}
            Change::Tag(path, tags) => {
                let source = Source::File(path);
                for entry in self.entries.iter_mut().filter(|entry| entry.source == source) {
                    *entry = Entry { tags: tags.clone(), ..entry.clone() }.indexed();
                }
            }
            Change::Refresh | Change::Remove(_) | Change::AddFolder(_) | Change::RemoveFolder(_) => {
                let (record, config) = (self.record.clone(), self.folder.clone());
                let list = move |progress: &Progress| Ok(record.entries(config.as_deref(), progress));
                self.listing = Some(Job::start("Looking for models", list));
            }
        }
        saved
    }

    /// Another window may have written it since.
    fn latest(&self) -> Record {
        self.file.peek().and_then(Result::ok).unwrap_or_else(|| self.record.clone())
    }

    /// What the file at that path held when it was last opened.
    pub fn last_contents_of(&self, path: &Path) -> Option<Fingerprint> {
        let resolved = path.canonicalize().ok()?;
        let is_it = |card: &Card| {
            card.path.file_name() == path.file_name() && card.path.canonicalize().is_ok_and(|own| own == resolved)
        };
        self.latest().models.into_iter().filter(is_it).find_map(|card| card.fingerprint)
    }

    pub fn poll(&mut self, patience: Duration) {
        if let Some(Ok(entries)) = Job::collect(&mut self.listing, patience) {
            self.entries = entries;
            self.listings += 1;
        }
    }
}

impl Record {
    fn apply(&mut self, change: &Change) -> Option<()> {
        match change {
            Change::Refresh => {}
            Change::Opened(path, fingerprint) => {
                let card = Card { fingerprint: Some(fingerprint.clone()), ..self.take_card(storable(path)?) };
                self.left_out.remove(&card.path);
                self.models.insert(0, card);
            }
            Change::Tag(path, tags) => {
                let place = self.models.iter().position(|card| card.path == *path).unwrap_or(self.models.len());
                let card = Card { tags: tags.clone(), ..self.take_card(storable(path)?) };
                self.models.insert(place, card);
            }
            Change::Remove(path) => {
                let path = self.take_card(storable(path)?).path;
                self.left_out.extend(self.folders.iter().any(|folder| path.starts_with(folder)).then_some(path));
            }
            Change::AddFolder(folder) => {
                let folder = storable(folder)?;
                self.left_out.retain(|path| !path.starts_with(&folder));
                self.folders.retain(|known| *known != folder);
                self.folders.push(folder);
            }
            Change::RemoveFolder(folder) => self.folders.retain(|known| known != folder),
        }
        Some(())
    }

    /// A new one, if there is none.
    fn take_card(&mut self, path: PathBuf) -> Card {
        let place = self.models.iter().position(|card| card.path == path);
        place.map_or(Card { path, ..Card::default() }, |place| self.models.remove(place))
    }

    fn entries(self, config: Option<&Path>, progress: &Progress) -> Vec<Entry> {
        let mut known: BTreeSet<PathBuf> =
            self.models.iter().map(|card| card.path.clone()).chain(self.left_out).collect();
        let found = self.folders.iter().flat_map(|folder| models_in(folder, progress));
        let new = found.filter(|path| known.insert(path.clone())).map(|path| Card { path, ..Card::default() });
        let files = self.models.into_iter().chain(new).map(|card| (Source::File(card.path.clone()), card));
        let built_in =
            |name| (Source::Bundled(name), Card { fingerprint: Fingerprint::of_bundled(name), ..Card::default() });
        files.chain(bundled::MODELS.map(built_in)).map(|(source, card)| Entry::new(source, card, config)).collect()
    }
}

/// By their names. Links to folders are not followed.
pub fn models_in(folder: &Path, progress: &Progress) -> Vec<PathBuf> {
    let (mut models, mut open) = (Vec::new(), vec![(folder.to_path_buf(), 0)]);
    while let Some((folder, depth)) = open.pop().filter(|_| models.len() < MOST_IN_A_FOLDER && progress.check().is_ok())
    {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().to_lowercase();
            match entry.file_type() {
                _ if name.starts_with('.') => {}
                Ok(kind) if kind.is_dir() => open.extend((depth < DEEPEST).then(|| (entry.path(), depth + 1))),
                // Few files of these kinds are models.
                _ if name.ends_with(".json") || name.ends_with(".js") => {}
                _ => models.extend(ModelFormat::by_extension(&name).map(|_| entry.path())),
            }
        }
    }
    models.sort();
    models.truncate(MOST_IN_A_FOLDER);
    models
}
