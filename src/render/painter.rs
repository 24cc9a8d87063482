//! What an export asks of a renderer, which may be on another thread.

use std::sync::mpsc;

use image::RgbaImage;

use super::picture::EyePicture;
use super::{Region, Renderer};
use crate::annotate;
use crate::artwork::Artwork;
use crate::gpu::{GpuError, Size};
use crate::lines::{Drawing, LineSettings, POINTS_HIGH};
use crate::passes::{DrawResult, reference};
use crate::scene::Scene;

pub type Errand = Box<dyn FnOnce(&Renderer) + Send>;

/// A renderer, or a stand-in that asks one.
pub trait Painter {
    /// The most samples a side that a tile should have.
    fn tile_side(&self) -> u32;

    /// The errand is dropped if nothing is drawing any more.
    fn run(&self, errand: Errand) -> DrawResult;
}

impl Painter for Renderer {
    fn tile_side(&self) -> u32 {
        self.tile_side
    }

    fn run(&self, errand: Errand) -> DrawResult {
        errand(self);
        Ok(())
    }
}

impl dyn Painter + '_ {
    fn ask<T: Send + 'static>(
        &self,
        scene: &Scene,
        work: impl FnOnce(&Renderer, &Scene) -> DrawResult<T> + Send + 'static,
    ) -> DrawResult<T> {
        let ((reply, answer), scene) = (mpsc::channel(), scene.clone());
        self.run(Box::new(move |renderer| _ = reply.send(work(renderer, &scene))))?;
        answer.recv().unwrap_or(Err(GpuError::Driver("nothing is drawing any more".into()).into()))
    }

    /// Top row first, with premultiplied alpha.
    pub fn paint(&self, scene: &Scene, region: Region) -> DrawResult<RgbaImage> {
        self.ask(scene, move |renderer, scene| Ok(renderer.render_region(scene, region)?.read()?))
    }

    /// For a scene of one view.
    pub fn lines(&self, scene: &Scene, aspect: f32, pen: LineSettings) -> DrawResult<Drawing> {
        self.ask(scene, move |renderer, scene| {
            let picture = EyePicture::new(&renderer.resources, scene, scene.view(aspect), in_points(aspect), 1)?;
            let frame = picture.frame(&renderer.resources, scene, in_points(aspect).into());
            reference::find_lines(&frame, &scene.model.parts, &pen)
        })
    }

    /// Of every view of the picture, as shapes and text.
    pub fn annotations(&self, scene: &Scene, aspect: f32) -> DrawResult<Artwork> {
        let ghost_strokes = move |renderer: &Renderer, scene: &Scene| {
            EyePicture::new(&renderer.resources, scene, scene.view(aspect), in_points(aspect), 1)?
                .ghost_strokes(&renderer.resources, scene)
        };
        annotate::draw_all(scene, aspect, |view| self.ask(view, ghost_strokes))
    }
}

fn in_points(aspect: f32) -> Size {
    Size::new(((POINTS_HIGH * aspect).round() as u32).max(1), POINTS_HIGH as u32)
}
