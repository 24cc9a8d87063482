//! The one render path: a scene in, an offscreen picture out. The window and every file use it.

mod stereo;
mod tiles;

use std::rc::Rc;

pub use tiles::{Painter, check_size, render_image, render_strips};

use crate::camera::{Eye, View};
use crate::gpu::{Gpu, Pass, PixelFormat, Recipe, Rect, Size, State, Target, Texture};
use crate::passes::{DrawResult, Frame, Resources};
use crate::scene::{SPECS, Scene};
use crate::styles::Style;

pub struct Renderer {
    resources: Resources,
    /// Larger pictures are drawn in tiles of at most this many samples a side.
    pub tile_side: u32,
}

/// Part of a picture.
#[derive(Clone, Copy)]
pub struct Region {
    picture: Size,
    rect: Rect,
    /// Samples along each side of a pixel.
    aa: u32,
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self { resources: Resources::new(gpu, SPECS.clone()), tile_side: gpu.max_texture_side.min(4096) }
    }

    /// The picture with premultiplied alpha, at `aa` by `aa` samples a pixel. The scene must be prepared.
    pub fn render(&self, scene: &Scene, size: Size, aa: u32) -> DrawResult<Rc<Texture>> {
        self.render_region(scene, Region { picture: size, rect: size.into(), aa })
    }

    fn render_region(&self, scene: &Scene, region: Region) -> DrawResult<Rc<Texture>> {
        let picture = self.render_eyes(scene, region);
        self.resources.pool.end_picture();
        self.resources.gpu.check()?;
        picture
    }

    /// One eye's picture, finished to the last filter.
    fn render_eye(&self, scene: &Scene, eye: Eye, aspect: f32, region: Region) -> DrawResult<Rc<Texture>> {
        let Region { rect, aa, .. } = region;
        let padded = tiles::padded(scene, region);
        let view = scene.view(aspect).through(eye, &scene.settings.stereo);
        let samples = self.in_frame(scene, view, Region { rect: padded, ..region }, |frame| draw(scene, frame))?;
        if aa == 1 && padded == rect {
            return Ok(samples);
        }
        let pixels = self.resources.pool.take(rect.size, PixelFormat::Rgba8)?;
        let pass = self.begin(scene, "passes/resolve.frag", Target::colours(&[&pixels]), State::default())?;
        pass.texture("u_samples", &samples).set("u_factor", aa).set("u_offset", rect.offset_from(padded)).fill();
        Ok(pixels)
    }

    fn begin(&self, scene: &Scene, fragment: &'static str, target: Target, state: State) -> DrawResult<Pass> {
        Ok(self.resources.shaders.begin(&Recipe::full_screen(fragment), &scene.settings, target, state)?)
    }

    /// Lends the frame of a whole picture.
    pub fn with_frame<T>(
        &self,
        scene: &Scene,
        size: Size,
        work: impl FnOnce(&Frame) -> DrawResult<T>,
    ) -> DrawResult<T> {
        self.in_frame(scene, scene.view(size.aspect()), Region { picture: size, rect: size.into(), aa: 1 }, work)
    }

    fn in_frame<T>(
        &self,
        scene: &Scene,
        view: View,
        region: Region,
        work: impl FnOnce(&Frame) -> DrawResult<T>,
    ) -> DrawResult<T> {
        let settings = scene.drawn_settings();
        work(&Frame {
            resources: &self.resources,
            model: &scene.model,
            derived: self.resources.of_model(&scene.model)?,
            settings: &settings.common,
            values: &settings,
            shader: scene.shader.as_ref(),
            view,
            hair_swing: scene.hair_swing(),
            picture: region.picture.times(region.aa),
            is_supersampled: region.aa > 1,
            tile: region.rect.times(region.aa),
        })
    }

    /// The least that any renderer must do, which the benchmark measures the rest against.
    pub fn render_bare(&self, scene: &Scene, size: Size) -> DrawResult {
        self.with_frame(scene, size, |frame| {
            let recipe = Recipe::new("passes/bare.vert", "passes/bare.frag");
            let canvas = frame.canvas()?;
            frame.draw_triangles(&canvas.draw(|target| frame.begin(&recipe, target, State::solid()))?, None);
            Ok(())
        })
    }

    /// Copies a picture into part of the window.
    pub fn present(&self, scene: &Scene, picture: &Texture, place: Rect) -> DrawResult {
        self.begin(scene, "passes/present.frag", Target::Window(place), State::default())?
            .texture("u_picture", picture)
            .fill();
        Ok(())
    }
}

/// The style, and all that goes over it.
fn draw(scene: &Scene, frame: &Frame) -> DrawResult<Rc<Texture>> {
    let settings = scene.drawn_settings();
    let canvas = match &scene.shader {
        Some(shader) if shader.program.host.is_none() => frame.draw_user_passes(shader)?,
        _ => (settings.picture.style.row().draw)(frame, &settings.styles)?,
    };
    frame.draw_wireframe(&canvas)?;
    if settings.shows_lines() {
        frame.draw_lines(&canvas, settings.picture.style == Style::Lines)?;
    }
    frame.draw_overlays(&canvas)?;
    Ok(canvas.colour)
}

#[cfg(test)]
mod tests;
