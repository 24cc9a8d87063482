//! The editor's unsaved texts. They are written at every change, so that even a kill loses nothing.
//!
//! Texts cannot be merged, so each window has a file of its own, and holds a lock on it for as long as it runs.

use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Document;
use super::stored::{self, Record, Stored};
use crate::export::ExportError;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Draft {
    pub uses_geometry: bool,
    pub vertex: String,
    pub geometry: String,
    pub fragment: String,
    pub model: String,
    pub includes: BTreeMap<String, String>,
}

impl Record for Draft {}

/// The default keeps nothing.
#[derive(Default)]
pub struct Drafts {
    config: Option<PathBuf>,
    slot: Option<Slot>,
    pub current: Option<Draft>,
    /// The current one could not be written.
    pub is_at_risk: bool,
    /// A window that has ended left another.
    pub has_others: bool,
    /// Counts the times that one was taken up.
    pub restorations: u32,
}

/// A file that no other window uses.
struct Slot {
    number: u32,
    file: Stored,
    _lock: File,
}

impl Slot {
    fn name(number: u32) -> String {
        if number == 1 { "draft.toml".into() } else { format!("draft-{number}.toml") }
    }

    /// `None` if a window has it.
    fn claim(config: &Path, number: u32) -> Result<Option<Self>, ExportError> {
        let lock = stored::lock_file(config, &format!("draft-{number}"))?;
        let is_free = !matches!(lock.try_lock(), Err(TryLockError::WouldBlock));
        Ok(is_free.then(|| Self { number, file: Stored::at(Some(config), Self::name(number)), _lock: lock }))
    }

    /// Those that hold a draft and that no window has, from the one after `last` and round again.
    fn left_behind(config: &Path, last: u32) -> impl Iterator<Item = Self> {
        let number = |name: &str| match name {
            "draft.toml" => Some(1),
            _ => name.strip_prefix("draft-")?.strip_suffix(".toml")?.parse().ok(),
        };
        let entries = std::fs::read_dir(config).into_iter().flatten().flatten();
        let mut numbers: Vec<u32> = entries.filter_map(|entry| number(entry.file_name().to_str()?)).collect();
        numbers.sort_by_key(|&number| (number <= last, number));
        numbers
            .into_iter()
            .filter(move |&number| number != last)
            .filter_map(|number| Self::claim(config, number).ok()?)
    }

    fn empty(config: &Path) -> Result<Self, ExportError> {
        let unused = (1..).filter(|&number| !config.join(Self::name(number)).exists());
        unused.into_iter().find_map(|number| Self::claim(config, number).transpose()).expect("the numbers never end")
    }
}

impl Drafts {
    pub fn open(config: Option<&Path>, warnings: &mut Vec<String>) -> Self {
        let mut drafts = Self { config: config.map(Into::into), ..Self::default() };
        drafts.take_up_another(warnings);
        drafts
    }

    /// The current one stays in its file.
    pub fn take_up_another(&mut self, warnings: &mut Vec<String>) {
        let Some(config) = self.config.as_deref().filter(|_| !self.is_at_risk) else { return };
        let last = self.slot.as_ref().map_or(0, |slot| slot.number);
        let read = |mut slot: Slot| Some((slot.file.read::<Draft>(warnings)?, slot));
        let Some((draft, slot)) = Slot::left_behind(config, last).find_map(read) else {
            self.has_others = false;
            return;
        };
        let number = slot.number;
        (self.current, self.slot) = (Some(draft), Some(slot));
        self.restorations += 1;
        self.has_others = Slot::left_behind(config, number).next().is_some();
    }

    fn keep(&mut self, draft: Option<Draft>) -> Result<(), ExportError> {
        self.is_at_risk = draft.is_some();
        self.current = draft;
        let Some(config) = &self.config else { return Ok(()) };
        let Some(draft) = &self.current else {
            self.slot.take().into_iter().for_each(|mut slot| slot.file.remove());
            return Ok(());
        };
        let slot = self.slot.take().map_or_else(|| Slot::empty(config), Ok)?;
        self.slot.insert(slot).file.save(draft)?;
        self.is_at_risk = false;
        Ok(())
    }
}

impl Document {
    pub(super) fn keep_draft(&mut self, draft: Option<Draft>) {
        if let Err(error) = self.drafts.keep(draft) {
            self.messages.complain(&error);
        }
    }
}
