//! Hears of changes to a file or a folder.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// A save is often several writes, so the file is read only once it has been quiet for this long.
const QUIET: Duration = Duration::from_millis(150);

/// Wakes the event loop from another thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

pub struct Watch {
    /// Absolute.
    path: PathBuf,
    wake: Waker,
    _watcher: RecommendedWatcher,
    last_change: LastChange,
}

type LastChange = Arc<Mutex<Option<Instant>>>;

/// A file is watched through its folder, since editors save by replacing it. Files of the same name with another
/// extension count too, such as a model's materials. So does each folder above it, which a build may make anew.
fn watcher(path: &Path, last_change: LastChange, wake: Waker) -> notify::Result<RecommendedWatcher> {
    let targets: Vec<PathBuf> = std::iter::once(path.into()).chain(path.canonicalize()).collect();
    let folders: Vec<PathBuf> =
        targets.iter().flat_map(|target| target.ancestors()).filter(|above| above.is_dir()).map(Into::into).collect();
    let is_a_folder = path.is_dir();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        // Reading the file is an event too, and would never end.
        let Some(event) = event.ok().filter(|event| !event.kind.is_access()) else { return };
        let may_replace = !matches!(event.kind, EventKind::Modify(kind) if !matches!(kind, ModifyKind::Name(_)));
        let matters = |changed: &PathBuf, target: &PathBuf| {
            let is_own = match is_a_folder {
                true => changed.parent() == Some(target),
                false => changed.with_extension("") == target.with_extension(""),
            };
            is_own || may_replace && target.starts_with(changed)
        };
        if event.paths.iter().any(|changed| targets.iter().any(|target| matters(changed, target))) {
            *last_change.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
            wake();
        }
    })?;
    for (place, folder) in folders.iter().enumerate() {
        // Only the nearest is a must. Those above it may not be the user's to read.
        watcher
            .watch(folder, RecursiveMode::NonRecursive)
            .or_else(|error| if place == 0 { Err(error) } else { Ok(()) })?;
    }
    Ok(watcher)
}

impl Watch {
    pub fn new(path: &Path, wake: Waker) -> notify::Result<Self> {
        let (path, last_change) = (std::path::absolute(path)?, LastChange::default());
        Ok(Self { _watcher: watcher(&path, last_change.clone(), wake.clone())?, path, wake, last_change })
    }

    pub fn due_at(&self) -> Option<Instant> {
        self.last_change.lock().unwrap_or_else(PoisonError::into_inner).map(|change| change + QUIET)
    }

    /// True once for each change that leaves something to read.
    pub fn take_change(&mut self) -> bool {
        let is_quiet = |change: &mut Instant| change.elapsed() >= QUIET;
        if self.last_change.lock().unwrap_or_else(PoisonError::into_inner).take_if(is_quiet).is_none() {
            return false;
        }
        // The folders may be new ones.
        if let Ok(watcher) = watcher(&self.path, self.last_change.clone(), self.wake.clone()) {
            self._watcher = watcher;
        }
        self.path.exists()
    }
}
