//! The small pictures to choose from, drawn one at a time while the window has nothing to do.
//!
//! The scene of each is prepared on another thread. Drawing it also compiles its style's shaders, so the first switch
//! to that style is quick. The drawn styles are done for that reason even if no page shows them.

mod of_a_model;
mod of_a_style;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use image::RgbaImage;

use super::document::Document;
use super::document::library::{Entry, Source};
use super::job::Job;
use crate::gpu::Size;
use crate::progress::Progress;
use crate::render::Renderer;
use crate::scene::Scene;
use crate::scene::built_in_looks::BuiltInLook;
use crate::styles::Style;

/// About twice the size that they are shown at.
pub const SIZE: Size = Size::new(208, 168);
const WARMED: [Style; 5] = [Style::Pencil, Style::Watercolor, Style::Hatch, Style::Lines, Style::Comic];
/// Compiling holds up any key, so it waits for a pause this long.
const PAUSE: Duration = Duration::from_millis(500);
const PATIENCE: Duration = Duration::from_millis(15);
/// Those that have been out of view for longest go first.
const MOST_KEPT: usize = 200;
/// A larger model's analysis is too costly to do on a guess.
const MOST_TRIANGLES: usize = 600_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    /// This and the next show the open model.
    Style(Style),
    Look(BuiltInLook),
    Model(Source),
}

struct Thumbnail {
    subject: Subject,
    /// `None` if it cannot be drawn.
    image: Option<Arc<RgbaImage>>,
    /// It is shown until its successor is ready.
    is_stale: bool,
}

enum Prepared {
    Stored(RgbaImage),
    ToDraw { scene: Box<Scene>, store_at: Option<PathBuf> },
}

pub struct Thumbnails {
    /// The last one wanted is last.
    known: Vec<Thumbnail>,
    wanted: Vec<Subject>,
    /// What the styles are shown on.
    base: Option<Scene>,
    listings: u32,
    warmed: usize,
    job: Option<Job<Option<Prepared>, std::convert::Infallible>>,
    /// What the job is for.
    in_hand: Option<Subject>,
    due: Instant,
}

impl Thumbnails {
    pub fn new() -> Self {
        let due = Instant::now() + PAUSE;
        Self {
            known: Vec::new(),
            wanted: Vec::new(),
            base: None,
            listings: 0,
            warmed: 0,
            job: None,
            in_hand: None,
            due,
        }
    }

    pub fn of(&self, subject: &Subject) -> Option<&Arc<RgbaImage>> {
        self.known.iter().find(|known| known.subject == *subject)?.image.as_ref()
    }

    /// Call after each frame, with the subjects that it had in view.
    pub fn want(&mut self, subjects: Vec<Subject>, document: &Document) {
        let base = of_a_style::base(&document.scene);
        let is_relisted = std::mem::replace(&mut self.listings, document.library.listings) != self.listings;
        let is_restyled = !self.base.as_ref().is_some_and(|known| of_a_style::are_alike(known, &base));
        let is_outdated =
            |subject: &Subject| if matches!(subject, Subject::Model(_)) { is_relisted } else { is_restyled };
        if self.base.as_ref().is_some_and(|known| !Arc::ptr_eq(known.opened(), base.opened())) {
            self.known.retain(|known| matches!(known.subject, Subject::Model(_)));
        }
        self.known.iter_mut().for_each(|known| known.is_stale |= is_outdated(&known.subject));
        if self.in_hand.take_if(|subject| is_outdated(subject)).is_some() {
            self.job = None;
        }
        if is_restyled {
            self.base = Some(base);
        }
        self.known.sort_by_key(|known| subjects.contains(&known.subject));
        self.known.drain(..self.known.len().saturating_sub(MOST_KEPT));
        self.wanted = subjects;
    }

    fn next_wanted(&self) -> Option<&Subject> {
        self.wanted.iter().find(|&subject| !self.known.iter().any(|known| known.subject == *subject && !known.is_stale))
    }

    /// Of those in view.
    pub fn are_all_drawn(&self) -> bool {
        self.next_wanted().is_none()
    }

    /// `None` once there is nothing left to do.
    pub fn due_at(&self) -> Option<Instant> {
        let has_work =
            self.in_hand.is_some() || !self.are_all_drawn() || self.base.is_some() && self.warmed < WARMED.len();
        has_work.then_some(self.due)
    }

    pub fn put_off(&mut self) {
        self.due = Instant::now() + PAUSE;
    }

    /// Returns whether one in view has changed. A fault is passed over; it shows when the user chooses that thing.
    pub fn step(&mut self, renderer: &Renderer, document: &Document) -> bool {
        if self.in_hand.is_none() {
            self.begin_the_next(document);
        }
        let Some(outcome) = Job::collect(&mut self.job, PATIENCE) else { return false };
        let Some(subject) = self.in_hand.take() else { return false };
        let image = outcome.ok().flatten().and_then(|prepared| match prepared {
            Prepared::Stored(image) => Some(image),
            Prepared::ToDraw { scene, store_at } => {
                let image = renderer.render(&scene, SIZE, 1).ok()?.read().ok()?;
                store_at.iter().for_each(|path| of_a_model::store(&image, path));
                Some(image)
            }
        });
        let is_in_view = self.wanted.contains(&subject);
        self.known.retain(|known| known.subject != subject);
        self.known.push(Thumbnail { subject, image: image.map(Arc::new), is_stale: false });
        is_in_view
    }

    fn begin_the_next(&mut self, document: &Document) {
        let Some(base) = self.base.clone() else { return };
        self.in_hand = self.next_wanted().cloned().or_else(|| {
            self.warmed += 1;
            let subject = Subject::Style(*WARMED.get(self.warmed - 1)?);
            self.known.iter().all(|known| known.subject != subject).then_some(subject)
        });
        let Some(subject) = self.in_hand.clone() else { return };
        let config: Option<PathBuf> = document.memory.folder().map(Into::into);
        let is_its_entry = |entry: &&Entry| matches!(&subject, Subject::Model(source) if *source == entry.source);
        let entry = document.library.entries.iter().find(is_its_entry).cloned();
        let access = match &subject {
            Subject::Model(Source::File(path)) => document.permissions.access_for(path),
            _ => Default::default(),
        };
        let prepare = move |progress: &Progress| match subject {
            Subject::Model(_) => of_a_model::prepare(&entry?, config.as_deref(), &access, progress),
            _ if base.model.mesh.triangles.len() > MOST_TRIANGLES => None,
            Subject::Style(style) => of_a_style::prepare(base, |settings| settings.picture.style = style, progress),
            Subject::Look(look) => of_a_style::prepare(base, |settings| look.read().apply(settings), progress),
        };
        self.job = Some(Job::start("Drawing a thumbnail", move |progress| Ok(prepare(progress))));
    }
}
