//! Work that runs off the window's thread, so that the window never freezes.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::progress::Progress;

pub struct Job<T> {
    pub label: String,
    pub progress: Progress,
    result: Receiver<T>,
}

/// A job in progress, as the overlay shows it.
#[derive(Clone, Copy)]
pub struct Activity<'a> {
    pub label: &'a str,
    pub share: f32,
}

impl<T: Send + 'static> Job<T> {
    /// If the job is dropped, its work runs to the end unheard.
    pub fn start(label: impl Into<String>, work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        let (progress, (sender, result)) = (Progress::default(), mpsc::channel());
        let shared = progress.clone();
        std::thread::spawn(move || sender.send(work(&shared)).ok());
        Self { label: label.into(), progress, result }
    }

    /// Waits up to `patience` for the job in `slot`, and empties the slot once it is over.
    pub fn collect(slot: &mut Option<Self>, patience: Duration) -> Option<T> {
        let received = slot.as_ref()?.result.recv_timeout(patience);
        if !matches!(received, Err(RecvTimeoutError::Timeout)) {
            *slot = None;
        }
        received.ok()
    }

    pub fn activity(&self) -> Activity<'_> {
        Activity { label: &self.label, share: self.progress.share() }
    }
}
