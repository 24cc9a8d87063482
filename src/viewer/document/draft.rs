//! The editor's unsaved texts. They are written at every change, so that even a kill loses nothing.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Document;

pub const FILE: &str = "draft.toml";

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

impl Document {
    pub(super) fn keep_draft(&mut self, draft: Option<Draft>) {
        self.draft_is_at_risk = match &draft {
            Some(draft) => {
                let written = self.draft_file.write(draft).map_err(|error| self.messages.complain(&error));
                written.is_err() || !self.draft_file.is_kept()
            }
            None => {
                self.draft_file.remove();
                false
            }
        };
        self.draft = draft;
    }
}
