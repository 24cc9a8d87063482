//! Asks once whether a model or a look may read files outside its folder, and remembers the answer for that path alone.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::stored::{Record, Stored, storable};
use super::{Arrival, Document, is_look};
use crate::formats::Access;

const FILE: &str = "permissions.toml";

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Answers {
    #[serde(rename = "answer")]
    list: Vec<Answer>,
    #[serde(flatten)]
    unknown: toml::Table,
}

impl Record for Answers {}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Answer {
    /// The model or the look.
    asker: PathBuf,
    files: Vec<PathBuf>,
    allowed: bool,
}

pub struct Question {
    pub asker: PathBuf,
    pub files: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Permissions {
    file: Stored,
    /// From the command line. They hold for every file.
    folders: Vec<PathBuf>,
    answers: Answers,
    /// The last is shown.
    pub questions: Vec<Question>,
}

impl Permissions {
    pub fn open(config: Option<&Path>, folders: Vec<PathBuf>, warnings: &mut Vec<String>) -> Self {
        let mut file = Stored::at(config, FILE);
        Self { answers: file.read(warnings).unwrap_or_default(), file, folders, questions: Vec::new() }
    }

    fn answers_to(&self, asker: &Path) -> impl Iterator<Item = &Answer> {
        let asker = storable(asker);
        self.answers.list.iter().filter(move |answer| Some(&answer.asker) == asker.as_ref())
    }

    pub fn access_for(&self, asker: &Path) -> Access {
        let allowed = self.answers_to(asker).filter(|answer| answer.allowed).flat_map(|answer| &answer.files);
        Access::allowing(self.folders.iter().chain(allowed))
    }

    /// `access` is what it has been read with.
    pub fn ask_for(&mut self, asker: &Path, access: &Access) {
        let mut files = access.withheld();
        files.retain(|file| self.answers_to(asker).all(|answer| !answer.files.contains(file)));
        self.questions.retain(|question| question.asker != asker);
        self.questions.extend((!files.is_empty()).then(|| Question { asker: asker.into(), files }));
    }
}

impl Document {
    pub(super) fn answer(&mut self, allowed: bool) {
        let Permissions { file, answers, questions, .. } = &mut self.permissions;
        let Some(Question { asker, files }) = questions.pop() else { return };
        let files = files.iter().filter_map(|file| storable(file)).collect();
        let answer = storable(&asker).map(|asker| Answer { asker, files, allowed });
        if let Err(error) = file.update(answers, |answers| answers.list.extend(answer.clone())) {
            self.messages.complain(&error);
        }
        if allowed && is_look(&asker) {
            self.open_look(&asker);
        } else if allowed {
            let is_shown = self.trouble.is_none() && self.model_path.as_ref() == Some(&asker);
            self.load_file(asker, if is_shown { Arrival::Reloaded } else { Arrival::Opened });
        }
    }
}
