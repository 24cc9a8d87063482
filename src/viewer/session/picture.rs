//! Decides when the window's picture is drawn again, and how finely.
//!
//! A change is first drawn as a draft, at a lower resolution if drafts have been slow. Once nothing has changed for a
//! moment it is drawn again exactly as a file would be. After that nothing is drawn at all.

use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::gpu::{Gpu, Size, Texture};
use crate::passes::DrawResult;
use crate::render::Renderer;
use crate::scene::Scene;

const REST: Duration = Duration::from_millis(180);
const SLOW_DRAFT: Duration = Duration::from_millis(45);
/// Quick enough that twice the pixels would still not be slow.
const QUICK_DRAFT: Duration = Duration::from_millis(20);
/// Each has half the pixels of the one before. Few steps keep the pool of targets small.
const DRAFT_SCALES: [f32; 4] = [1.0, 0.71, 0.5, 0.35];

pub struct Shown {
    pub texture: Rc<Texture>,
    pub scene: Scene,
    size: Size,
    /// When to draw it finely; `None` once that is done.
    refine_at: Option<Instant>,
}

#[derive(Default)]
pub struct Picture {
    pub shown: Option<Shown>,
    /// Of the latest picture drawn.
    pub frame_time: Duration,
    draft_step: usize,
}

impl Picture {
    pub fn refine_at(&self) -> Option<Instant> {
        self.shown.as_ref()?.refine_at
    }

    /// On an error the last picture stays.
    pub fn update(&mut self, gpu: &Gpu, renderer: &Renderer, scene: &Scene, size: Size) -> DrawResult {
        let aa = scene.settings.picture.aa;
        let timed = |size, aa| {
            let start = Instant::now();
            let texture = renderer.render(scene, size, aa);
            gpu.finish();
            texture.map(|texture| (texture, start.elapsed()))
        };
        if let Some(shown) = self.shown.as_mut().filter(|shown| shown.size == size && shown.scene.looks_like(scene)) {
            if shown.refine_at.take_if(|due| *due <= Instant::now()).is_some() {
                (shown.texture, self.frame_time) = timed(size, aa.min(gpu.max_texture_side / size.longer_side()))?;
            }
            return Ok(());
        }

        // A lone change is not movement, and gets the full resolution. So do interlaced rows, which cannot be scaled.
        let is_moving = self.refine_at().is_some() && !scene.settings.stereo.mode.is_interlaced();
        let step = if is_moving { self.draft_step } else { 0 };
        let [width, height] = size.to_f32().map(|side| (side * DRAFT_SCALES[step]).ceil() as u32);
        let (texture, frame_time) = timed(Size::new(width, height), 1)?;
        self.frame_time = frame_time;
        self.draft_step = match self.frame_time {
            time if time > SLOW_DRAFT => (step + 1).min(DRAFT_SCALES.len() - 1),
            time if time < QUICK_DRAFT => step.saturating_sub(1),
            _ => step,
        };
        let refine_at = (aa > 1 || step > 0 || self.draft_step > 0).then(|| Instant::now() + REST);
        self.shown = Some(Shown { texture, scene: scene.clone(), size, refine_at });
        Ok(())
    }
}
