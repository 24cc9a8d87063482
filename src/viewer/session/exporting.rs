//! An export from the window. It runs on a thread of its own, and asks the window's thread for each tile, since only
//! that has the GL context. So the window stays alive, and the file is drawn by the very renderer that drew the window.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crate::export::{Content, Export, ExportError, PendingFile, Template};
use crate::passes::DrawResult;
use crate::progress::Progress;
use crate::render::{Errand, Painter, Renderer};
use crate::scene::Scene;
use crate::viewer::job::{Job, Outcome};

/// Small enough that one tile never holds the window up for long.
const TILE_SIDE: u32 = 2048;
/// Of each frame of the window, spent on tiles.
const TIME_SLICE: Duration = Duration::from_millis(150);

pub struct Exporting {
    /// `None` once it is cancelled.
    requests: Option<Receiver<Errand>>,
    pub job: Option<Job<PathBuf, ExportError>>,
}

struct Remote {
    requests: Sender<Errand>,
    tile_side: u32,
}

impl Painter for Remote {
    fn tile_side(&self) -> u32 {
        self.tile_side
    }

    fn run(&self, errand: Errand) -> DrawResult {
        self.requests.send(errand).ok();
        Ok(())
    }
}

impl Exporting {
    pub fn start(export: Export, name: PathBuf, scene: Scene, renderer: &Renderer) -> Self {
        let (sender, requests) = mpsc::channel();
        let remote = Remote { requests: sender, tile_side: renderer.tile_side.min(TILE_SIDE) };
        Self {
            requests: Some(requests),
            job: Some(Job::start("Exporting", move |progress| save(export, &name, &scene, &remote, progress))),
        }
    }

    /// Draws the tiles that are asked for, for a while. Returns the outcome once there is one, unless it was cancelled.
    pub fn serve(&mut self, renderer: &Renderer) -> Option<Outcome<PathBuf, ExportError>> {
        let until = Instant::now() + TIME_SLICE;
        while let Some(requests) = self.requests.as_ref().filter(|_| Instant::now() < until)
            && let Ok(errand) = requests.recv_timeout(TIME_SLICE / 5)
        {
            errand(renderer);
        }
        Job::collect(&mut self.job, Duration::ZERO).filter(|outcome| outcome.is_ok() || self.requests.is_some())
    }

    /// The export fails at its next tile, which removes what it has written of its file.
    pub fn cancel(&mut self) {
        self.requests = None;
    }
}

impl Drop for Exporting {
    fn drop(&mut self) {
        self.cancel();
        Job::collect(&mut self.job, Duration::MAX);
    }
}

/// Never over an existing file. Numbered frames go into a new folder.
fn save(
    export: Export,
    name: &Path,
    scene: &Scene,
    painter: &dyn Painter,
    progress: &Progress,
) -> Result<PathBuf, ExportError> {
    let (Content::Animation(film), true) = (&export.content, Template(name).has("frame")) else {
        let saved = export.save(painter, scene, PendingFile::new_near(name)?, progress)?;
        if let Some(cells) = export.cells(scene, &saved)? {
            PendingFile::new_near(&saved.with_extension("json"))?.finish_with(cells.as_bytes())?;
        }
        return Ok(saved);
    };
    let timing = film.timing(scene)?;
    let wanted = name.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or("frames".as_ref());
    let mut folders =
        (1..).map(
            |number| if number == 1 { wanted.into() } else { PathBuf::from(format!("{}-{number}", wanted.display())) },
        );
    let folder = folders.find(|folder| !folder.exists()).unwrap_or_default();
    std::fs::create_dir_all(&folder).map_err(|cause| ExportError::Write { path: folder.clone(), cause })?;
    let still = Export { content: Content::Still, ..export.clone() };
    let (template, style) = (Template(name.file_name().unwrap_or_default().as_ref()), scene.settings.picture.style);
    timing.each_frame(scene, progress, |frame, number| {
        let file = PendingFile::replacing(&folder.join(template.fill(&scene.model.name, style.row().name, number)))?;
        still.save(painter, frame, file, &Progress::default()).map(drop)
    })?;
    Ok(folder)
}
