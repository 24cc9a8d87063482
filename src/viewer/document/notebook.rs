//! Keeps each model as it was left, with its notes, as a look named after the contents of its file. So it comes back
//! wherever the file has gone, and whatever it is called. When the file at a path gets new contents, they inherit the
//! notebook of the old.

use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::stored::Stored;
use crate::export::{self, ExportError, PendingFile};
use crate::formats::bundled;
use crate::markup::{self, Explanation, Markup};
use crate::mesh::Model;
use crate::printable::printable;
use crate::scene::Settings;
use crate::scene::borrowing::ModelStamp;
use crate::scene::look::Look;

const FOLDER: &str = "models";

/// A checksum and a length.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Fingerprint(String);

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Fingerprint {
    pub fn of_file(path: &Path) -> Option<Self> {
        // A pipe would have nothing left, or wait for more.
        Self::of(std::fs::File::open(path.is_file().then_some(path)?).ok()?).ok()
    }

    pub fn of_bundled(name: &str) -> Option<Self> {
        Self::of(bundled::file(name)?).ok()
    }

    pub fn of(contents: impl Read) -> io::Result<Self> {
        let mut reader = flate2::CrcReader::new(contents);
        let length = io::copy(&mut reader, &mut io::sink())?;
        Ok(Self(format!("{:08x}-{length}", reader.crc().sum())))
    }
}

/// The default keeps nothing.
#[derive(Default)]
pub struct Notebook {
    file: Stored,
    pub fingerprint: Option<Fingerprint>,
    model_name: String,
    stamp: Option<ModelStamp>,
    kept: Settings,
    /// It holds every setting, and not only the explanation.
    is_whole: bool,
    unknown: toml::Table,
    /// The file does not have all of that.
    is_unwritten: bool,
    /// What is in this file or in a look, and so is not lost with the window.
    safe: Arc<Markup>,
}

impl Notebook {
    /// `config` is the folder of the remembered state.
    pub fn file_of(config: Option<&Path>, model: &Fingerprint) -> Stored {
        Stored::at(config, Path::new(FOLDER).join(format!("{}.toml", export::file_stem(&model.0))))
    }

    /// Never fails: what cannot be used is set aside, with a warning.
    pub fn open(
        config: Option<&Path>,
        model: &Model,
        fingerprint: Option<Fingerprint>,
        warnings: &mut Vec<String>,
    ) -> Self {
        let mut file = fingerprint.as_ref().map(|contents| Self::file_of(config, contents)).unwrap_or_default();
        file.comment = Some(format!("For {}", printable(&model.name)));
        let holding = Self::holding(file.read(warnings).unwrap_or_default());
        Self { file, fingerprint, model_name: model.name.clone(), stamp: Some(ModelStamp::of(model)), ..holding }
    }

    /// One that is only read.
    pub fn peek(config: Option<&Path>, model: &Fingerprint) -> Self {
        Self::holding(Self::file_of(config, model).peek().and_then(Result::ok).unwrap_or_default())
    }

    fn holding(look: Look) -> Self {
        let mut kept = Settings::default();
        look.apply(&mut kept);
        Self { kept, is_whole: look.from_defaults, unknown: look.unknown, safe: look.markup, ..Self::default() }
    }

    /// Takes over from the contents that its model's path had before. Those keep their own notebook too.
    pub fn inherit(&mut self, earlier: Self, model: &Model) -> Result<(), ExportError> {
        if self.explanation().markup.is_empty() && (earlier.is_whole || !earlier.explanation().markup.is_empty()) {
            (self.kept, self.is_whole) = (earlier.kept, earlier.is_whole);
            // The new contents may be too large for that.
            self.kept.subdivide.levels = 0;
        } else {
            // Both have notes, so they may be two models that have had one name.
            let borrowed = Look { markup: earlier.kept.explanation.markup, ..Look::default() }.suited_to(model);
            self.kept.explanation.markup_mut().take_in(&borrowed.markup);
        }
        self.is_unwritten = true;
        self.write()
    }

    /// All that was typed about the model.
    pub fn words(&self) -> Vec<String> {
        let markup = &self.explanation().markup;
        markup.notes.iter().map(|note| &note.text).chain(markup.names()).cloned().collect()
    }

    pub fn explanation(&self) -> &Explanation {
        &self.kept.explanation
    }

    /// Some of the explanation is the user's own.
    pub fn has_choices(&self) -> bool {
        let mut plain = Explanation::default();
        plain.parts.backdrop = self.explanation().parts.backdrop;
        *self.explanation() != plain
    }

    /// `None` for a model that has not been left yet.
    pub fn as_it_was_left(&self) -> Option<&Settings> {
        self.is_whole.then_some(&self.kept)
    }

    /// Writes only if something has changed. Unless it `is_whole`, only the explanation is taken. A failure is
    /// reported once for each change, and every call tries again.
    pub(super) fn keep(&mut self, settings: &Settings, is_whole: bool) -> Result<(), ExportError> {
        let others = if is_whole { settings } else { &self.kept };
        let mut settings = Settings { explanation: settings.explanation.clone(), ..others.clone() };
        // Nobody should start inside a vessel.
        settings.explanation.vessels.fly.clear();
        settings.explanation.vessels.along = 0.0;
        let is_new = settings != self.kept || is_whole && !self.is_whole;
        self.kept = settings;
        self.is_whole |= is_whole;
        self.is_unwritten |= is_new;
        self.write().or_else(|error| if is_new { Err(error) } else { Ok(()) })
    }

    pub(super) fn write(&mut self) -> Result<(), ExportError> {
        if self.is_unwritten && self.file.path().is_some() {
            self.file.save(&self.look().with_absolute_paths())?;
            self.is_unwritten = false;
            self.safe = self.explanation().markup.clone();
        }
        Ok(())
    }

    fn look(&self) -> Look {
        let mut look = Look { from_defaults: self.is_whole, ..Look::of(&self.kept, self.unknown.clone()) };
        look.values.retain(|(key, _)| self.is_whole || markup::owns(key));
        look
    }

    /// They are in a look, or on the command line.
    pub fn count_as_safe(&mut self, markup: &Markup) {
        Arc::make_mut(&mut self.safe).take_in(markup);
    }

    pub(super) fn safe(&self) -> &Markup {
        &self.safe
    }

    /// Some notes, measures, names or combing are nowhere but here.
    pub fn is_at_risk(&self) -> bool {
        !self.safe.has_the_work_of(&self.explanation().markup)
    }

    /// Writes it as a look in the current folder, or failing that with the temporary files.
    pub(super) fn rescue(&self) -> Result<PathBuf, ExportError> {
        let name = PathBuf::from(format!("{}-notes.toml", export::file_stem(&self.model_name)));
        let save = |path: &Path| {
            export::save_look(Look { made_for: self.stamp.clone(), ..self.look() }, PendingFile::new_near(path)?)
        };
        save(&name).or_else(|_| save(&std::env::temp_dir().join(&name)))
    }

    /// For contents that the file no longer has. A watched model would leave a file for every save.
    pub(super) fn discard_unless_marked(&mut self) {
        let stored = self.file.peek::<Look>().and_then(Result::ok);
        if stored.is_some_and(|look| look.markup.is_empty()) {
            self.file.remove();
        }
    }
}
