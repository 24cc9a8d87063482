//! Hears of changes to a file or a folder.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

/// A save is often several writes, so the file is read only once it has been quiet for this long.
const QUIET: Duration = Duration::from_millis(150);

/// Wakes the event loop from another thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

pub struct Watch {
    _watcher: RecommendedWatcher,
    last_change: Arc<Mutex<Option<Instant>>>,
}

impl Watch {
    /// A file is watched through its folder, since editors save by replacing it. Files of the same name with another
    /// extension count too, such as a model's materials.
    pub fn new(path: &Path, wake: Waker) -> notify::Result<Self> {
        let path = path.canonicalize()?;
        let (folder, stem) = match path.parent() {
            Some(folder) if !path.is_dir() => (folder, path.file_stem().map(ToOwned::to_owned)),
            _ => (path.as_path(), None),
        };
        let last_change = Arc::new(Mutex::new(None));
        let shared = last_change.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let matters = |changed: &std::path::PathBuf| stem.is_none() || changed.file_stem() == stem.as_deref();
            // Reading the file is an event too, and would never end.
            if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(matters)) {
                *shared.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
                wake();
            }
        })?;
        watcher.watch(folder, RecursiveMode::NonRecursive)?;
        Ok(Self { _watcher: watcher, last_change })
    }

    pub fn due_at(&self) -> Option<Instant> {
        self.last_change.lock().unwrap_or_else(PoisonError::into_inner).map(|change| change + QUIET)
    }

    /// True once for each change.
    pub fn take_change(&self) -> bool {
        self.last_change
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take_if(|change| change.elapsed() >= QUIET)
            .is_some()
    }
}
