//! Compresses and writes one frame's file while the next is drawn.

use std::path::PathBuf;
use std::thread::JoinHandle;

use super::{Content, Export, ExportError, OutputFormat, PendingFile, picture};
use crate::progress::Progress;
use crate::render::{Painter, render_image};
use crate::scene::Scene;

/// A larger picture is written in strips, and is never whole in memory.
const MOST_PIXELS: u64 = 1 << 24;

#[derive(Default)]
pub struct Backlog(Option<JoinHandle<Result<PathBuf, ExportError>>>);

impl Backlog {
    /// As [`Export::save`], but a fault in writing shows only at the next call, or at [`Self::finish`].
    pub fn save(
        &mut self,
        export: &Export,
        painter: &dyn Painter,
        scene: &Scene,
        mut file: PendingFile,
    ) -> Result<(), ExportError> {
        let Export { format, size, .. } = *export;
        let is_a_small_picture = matches!(format, OutputFormat::Png | OutputFormat::Jpeg)
            && export.content == Content::Still
            && u64::from(size.width) * u64::from(size.height) <= MOST_PIXELS;
        if !is_a_small_picture {
            return export.save(painter, scene, file, &Progress::default()).map(drop);
        }
        let scene = export.readied(scene)?;
        let image = render_image(painter, &scene, size)?;
        self.finish()?;
        self.0 = Some(std::thread::spawn(move || {
            file.write(|out| picture::encode(format, image, &scene, out))?;
            file.finish()
        }));
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), ExportError> {
        let Some(writer) = self.0.take() else { return Ok(()) };
        writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map(drop)
    }
}

impl Drop for Backlog {
    /// After a fault in drawing, the frame before it is still written whole.
    fn drop(&mut self) {
        self.0.take().map(JoinHandle::join);
    }
}
