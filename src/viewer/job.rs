//! Work that runs off the window's thread, so that the window never freezes.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::progress::Progress;

/// Dropping it cancels its work.
pub struct Job<T, E> {
    label: String,
    progress: Progress,
    outcome: Receiver<Outcome<T, E>>,
}

pub type Outcome<T, E> = Result<T, Fault<E>>;

#[derive(Debug, thiserror::Error)]
pub enum Fault<E> {
    #[error(transparent)]
    Refused(E),
    #[error("{label} failed because of a fault in Meshink: {message}")]
    Panicked { label: String, message: String },
}

/// A job in progress, as the overlay shows it.
#[derive(Clone, Copy)]
pub struct Activity<'a> {
    pub label: &'a str,
    pub share: f32,
}

impl<T: Send + 'static, E: Send + 'static> Job<T, E> {
    pub fn start(label: impl Into<String>, work: impl FnOnce(&Progress) -> Result<T, E> + Send + 'static) -> Self {
        let (sender, outcome) = mpsc::channel();
        let job = Self { label: label.into(), progress: Progress::default(), outcome };
        let label = job.label.clone();
        let progress = job.progress.clone();
        std::thread::spawn(move || {
            // The work owns all that it changes, so a panic leaves nothing half done.
            let outcome = match panic::catch_unwind(AssertUnwindSafe(|| work(&progress))) {
                Ok(result) => result.map_err(Fault::Refused),
                Err(payload) => Err(Fault::Panicked { label, message: message_of(&*payload) }),
            };
            sender.send(outcome).ok();
        });
        job
    }

    /// Waits up to `patience` for the job in `slot`, and empties the slot once it is over.
    pub fn collect(slot: &mut Option<Self>, patience: Duration) -> Option<Outcome<T, E>> {
        let outcome = slot.as_ref()?.outcome.recv_timeout(patience).ok()?;
        *slot = None;
        Some(outcome)
    }

    pub fn activity(&self) -> Activity<'_> {
        Activity { label: &self.label, share: self.progress.share() }
    }
}

impl<T, E> Drop for Job<T, E> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

fn message_of(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    text.unwrap_or("no reason was given").into()
}
