//! How far a long piece of work has come, and whether it is still wanted. The thread that does the work shares this
//! with the one that waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

#[derive(Clone, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Default)]
struct Shared {
    share_bits: AtomicU32,
    is_cancelled: AtomicBool,
}

#[derive(Debug, thiserror::Error)]
#[error("it was cancelled")]
pub struct Cancelled;

impl Progress {
    /// From 0 to 1.
    pub fn set(&self, share: f32) {
        self.0.share_bits.store(share.to_bits(), Ordering::Relaxed);
    }

    pub fn share(&self) -> f32 {
        f32::from_bits(self.0.share_bits.load(Ordering::Relaxed))
    }

    /// The work stops at its next [`Self::check`].
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.is_cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}
