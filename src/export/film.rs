//! The frames of a clip, or of one full turn. Each depends only on its number, so any range can be drawn anywhere.

use std::ops::Range;

use image::RgbaImage;

use super::ExportError;
use crate::geometry::widened;
use crate::gpu::Size;
use crate::limits;
use crate::passes::DrawError;
use crate::progress::Progress;
use crate::render::{Painter, render_image};
use crate::scene::Scene;

/// What is asked for. The scene's clip decides the rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Film {
    pub frames: Option<u32>,
    pub fps: Option<u32>,
    pub range: Option<Range<u32>>,
    /// Turn the model while its clip plays. With no clip it always turns.
    pub spin: bool,
}

/// A film of one scene.
#[derive(Clone, Debug, PartialEq)]
pub struct Timing {
    pub frames: u32,
    /// It need not be whole, since a few frames may stand for a long clip.
    pub fps: f64,
    /// The frames that are wanted.
    pub range: Range<u32>,
    pub turns: bool,
}

impl Film {
    pub const USUAL_FRAMES: u32 = 60;
    pub const USUAL_FPS: u32 = 25;
    /// The most that a GIF can play.
    pub const FASTEST_GIF: u32 = 50;

    pub fn timing(&self, scene: &Scene) -> Result<Timing, ExportError> {
        self.lasting(scene.clip().map(|clip| clip.seconds() / scene.settings.common.clip.speed))
    }

    /// `seconds` is `None` with no clip.
    pub fn lasting(&self, seconds: Option<f32>) -> Result<Timing, ExportError> {
        let turns = self.spin || seconds.is_none();
        // A clip that is one pose has no pace of its own.
        let seconds = seconds.filter(|&seconds| seconds > 0.0 || !turns);
        let in_real_time = self
            .frames
            .zip(seconds.filter(|&seconds| seconds > 0.0))
            .map(|(frames, seconds)| f64::from(frames) / widened(seconds));
        let fps = self.fps.map(f64::from).or(in_real_time).unwrap_or(Self::USUAL_FPS.into());
        let at_that_pace = |seconds: f32| ((f64::from(seconds) * fps).round() as u32).max(1);
        let frames = self.frames.or(seconds.map(at_that_pace)).unwrap_or(Self::USUAL_FRAMES);
        let range = self.range.clone().unwrap_or(0..frames);
        if frames > limits::FRAMES {
            Err(DrawError::TooMany { what: "frames", wanted: frames as usize, limit: limits::FRAMES as usize }.into())
        } else if range.end > frames {
            let noun = if seconds.is_some() { "clip" } else { "turn" };
            Err(ExportError::Mismatch(format!(
                "--frame-range ends at {}, but the {noun} has {frames} frames",
                range.end
            )))
        } else {
            Ok(Timing { frames, fps, range, turns })
        }
    }
}

/// Frames the model afresh, so that no turn about its up axis crops it.
pub(super) fn turn(scene: &mut Scene, degrees: f32) {
    let camera = &mut scene.settings.camera;
    let zoom = camera.zoom;
    camera.reframe();
    (camera.zoom, camera.fly, camera.turntable) = (zoom, false, true);
    camera.spin(degrees);
}

impl Timing {
    /// Of a clip in more frames than a GIF can play in its time, as many as it can.
    pub fn for_a_gif(self) -> Self {
        let share = (f64::from(Film::FASTEST_GIF) / self.fps).min(1.0);
        let frames = ((f64::from(self.frames) * share) as u32).max(1);
        let scaled = |number: u32| number * frames / self.frames;
        let start = scaled(self.range.start);
        let fps = (self.fps * f64::from(frames) / f64::from(self.frames)).min(Film::FASTEST_GIF.into());
        Self { frames, fps, range: start..scaled(self.range.end).max(start + 1), ..self }
    }

    /// Of one frame in seconds, as a numerator and a denominator.
    pub fn delay(&self) -> [u16; 2] {
        let most = f64::from(u16::MAX);
        // The larger of the two is as large as can be, unless the pace is whole.
        let scale = if self.fps.fract() == 0.0 { 1.0 } else { (most / self.fps.max(1.0)).floor() };
        [scale, scale * self.fps].map(|part| (part.round() as u16).max(1))
    }

    /// The last frame stops one step short of the first, so the film loops cleanly.
    pub fn frame(&self, scene: &Scene, number: u32) -> Scene {
        let share = (number - number % scene.settings.common.film.hold) as f32 / self.frames as f32;
        let clip_seconds = scene.clip().map(|clip| clip.seconds()).filter(|&seconds| seconds > 0.0);
        let start = if clip_seconds.is_some() { scene.clip_time() } else { scene.settings.common.general.time.fract() };
        let mut scene = scene.clone();
        if scene.is_in_flight() {
            scene.settings.explanation.vessels.along = share;
        } else if self.turns {
            turn(&mut scene, 360.0 * share);
        }
        let common = &mut scene.settings.common;
        // Wind repeats each second. The clock and the swing are bent a little to fit whole periods into a turn.
        let seconds = clip_seconds.unwrap_or((self.frames as f32 / self.fps as f32).round().max(1.0));
        if common.deform.swing > 0.0 {
            common.deform.swing = (common.deform.swing * seconds).round().max(1.0) / seconds;
        }
        common.general.time = start + seconds * share;
        common.clip.frame_all |= clip_seconds.is_some();
        scene
    }

    /// Hands over each wanted frame with its number, in order.
    pub fn each_frame<E>(
        &self,
        scene: &Scene,
        progress: &Progress,
        mut take: impl FnMut(&Scene, u32) -> Result<(), E>,
    ) -> Result<(), E> {
        self.range.clone().try_for_each(|number| {
            progress.set((number - self.range.start) as f32 / self.range.len() as f32);
            take(&self.frame(scene, number), number)
        })
    }

    /// The same with each one's picture, of which a held one is drawn once.
    pub(super) fn each_picture<Picture>(
        &self,
        painter: &dyn Painter,
        scene: &Scene,
        size: Size,
        progress: &Progress,
        mut convert: impl FnMut(RgbaImage) -> Picture,
        mut take: impl FnMut(&Picture, u32) -> Result<(), ExportError>,
    ) -> Result<(), ExportError> {
        let mut held = None;
        self.each_frame(scene, progress, |frame, number| {
            let picture = match held.take().filter(|_| !number.is_multiple_of(scene.settings.common.film.hold)) {
                Some(picture) => picture,
                None => convert(render_image(painter, frame, size)?),
            };
            take(held.insert(picture), number)
        })
    }
}
