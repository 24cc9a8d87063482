//! Decides when the window's picture is drawn again, and how finely.
//!
//! A change is first drawn as a draft, at a lower resolution where that is quicker. Once nothing has changed for a
//! moment it is drawn again exactly as a file would be, a strip at a time if that is slow, so that no key waits long.
//! After that nothing is drawn at all.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::draft_scale::DraftScale;
use crate::gpu::{Gpu, Rect, Size, Texture};
use crate::passes::DrawResult;
use crate::render::Renderer;
use crate::scene::Scene;

const REST: Duration = Duration::from_millis(180);
/// About the longest that one strip should take, and the most strips. Each passes over the whole mesh again.
const LONGEST_STRIP: Duration = Duration::from_millis(150);
const MOST_STRIPS: u32 = 8;
/// Of one strip, however quick it is. It bounds the GPU's memory in a large window.
const MOST_SAMPLES: u64 = 6_000_000;

pub struct Shown {
    pub texture: Rc<Texture>,
    pub scene: Scene,
    size: Size,
    /// `None` once it is drawn finely.
    refining: Option<Refining>,
}

struct Refining {
    due: Instant,
    strip_count: u32,
    strips_done: u32,
    /// What they have been drawn on.
    texture: Option<Rc<Texture>>,
    time: Duration,
}

#[derive(Default)]
pub struct Picture {
    pub shown: Option<Shown>,
    /// Of the latest picture drawn.
    pub frame_time: Duration,
    draft_scale: DraftScale,
}

fn timed<T>(gpu: &Gpu, draw: impl FnOnce() -> DrawResult<T>) -> DrawResult<(T, Duration)> {
    let start = Instant::now();
    let drawn = draw();
    gpu.finish();
    Ok((drawn?, start.elapsed()))
}

/// Along each side of a pixel.
fn samples(gpu: &Gpu, scene: &Scene, size: Size) -> u32 {
    scene.samples(size.height).min(gpu.max_texture_side / size.longer_side())
}

impl Picture {
    pub fn refine_at(&self) -> Option<Instant> {
        Some(self.shown.as_ref()?.refining.as_ref()?.due)
    }

    /// Of the strips, while there are some to go.
    pub fn share_refined(&self) -> Option<f32> {
        let refining = self.shown.as_ref()?.refining.as_ref().filter(|refining| refining.strips_done > 0)?;
        Some(refining.strips_done as f32 / refining.strip_count as f32)
    }

    /// On an error the last picture stays.
    pub fn update(&mut self, gpu: &Gpu, renderer: &Renderer, scene: &Scene, size: Size) -> DrawResult {
        if let Some(shown) = self.shown.as_mut().filter(|shown| shown.size == size && shown.scene.looks_like(scene)) {
            self.frame_time = shown.refine(gpu, renderer)?.unwrap_or(self.frame_time);
            return Ok(());
        }

        // A lone change is not movement, and gets the full resolution. So do interlaced rows, which cannot be scaled.
        let is_moving = self.refine_at().is_some() || scene.is_moving();
        if !is_moving || scene.settings.stereo.mode.is_interlaced() {
            self.draft_scale.restart();
        }
        let scale = self.draft_scale.scale();
        let [width, height] = size.to_f32().map(|side| (side * scale).ceil() as u32);
        let draft = scene.draft();
        let (texture, frame_time) = timed(gpu, || renderer.render(&draft, Size::new(width, height), 1))?;
        self.frame_time = frame_time;
        self.draft_scale.record(frame_time);
        let aa = samples(gpu, scene, size);
        let is_rough = aa > 1 || scale < 1.0 || !draft.looks_like(scene);
        // Time grows more slowly than the samples do.
        let strips = frame_time.div_duration_f32(LONGEST_STRIP) * aa as f32 / scale;
        let least_strips = (u64::from(size.width * aa) * u64::from(size.height * aa)).div_ceil(MOST_SAMPLES) as u32;
        let refining = (is_rough || self.draft_scale.scale() < 1.0).then(|| Refining {
            due: Instant::now() + REST,
            // With none, the wait only tells the next change that it is part of a movement.
            strip_count: if is_rough { (strips as u32).min(MOST_STRIPS).max(least_strips).min(size.height) } else { 0 },
            strips_done: 0,
            texture: None,
            time: Duration::ZERO,
        });
        self.shown = Some(Shown { texture, scene: scene.clone(), size, refining });
        Ok(())
    }
}

impl Shown {
    /// Draws the next strip, if it is due. Returns the time that all of them took, after the last.
    fn refine(&mut self, gpu: &Gpu, renderer: &Renderer) -> DrawResult<Option<Duration>> {
        let due = self.refining.take_if(|refining| refining.due <= Instant::now());
        let Some(mut refining) = due.filter(|refining| refining.strip_count > 0) else { return Ok(None) };
        let Size { width, height } = self.size;
        let [low, high] = [0, 1].map(|step| height * (refining.strips_done + step) / refining.strip_count);
        let strip = Rect { x: 0, y: low as i32, size: Size::new(width, high - low) };
        let (aa, onto) = (samples(gpu, &self.scene, self.size), refining.texture.take());
        let (texture, time) = timed(gpu, || renderer.render_part(&self.scene, self.size, aa, strip, onto))?;
        refining.strips_done += 1;
        refining.time += time;
        if refining.strips_done < refining.strip_count {
            self.refining = Some(Refining { texture: Some(texture), ..refining });
            return Ok(None);
        }
        self.texture = texture;
        Ok(Some(refining.time))
    }
}
