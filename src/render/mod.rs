//! The one render path: a scene in, an offscreen picture out. The window and every file use it.

use std::rc::Rc;

use image::RgbaImage;

use crate::gpu::{Format, Gpu, Recipe, Rect, Size, State, Target, Texture};
use crate::limits;
use crate::passes::{DrawError, Drawn, Frame, Resources};
use crate::scene::{SPECS, Scene};
use crate::styles::Style;

pub struct Renderer {
    resources: Resources,
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self { resources: Resources::new(gpu, SPECS.clone()) }
    }

    /// The picture with premultiplied alpha, at `aa` by `aa` samples a pixel.
    pub fn render(&self, scene: &Scene, size: Size, aa: u32) -> Drawn<Rc<Texture>> {
        let mut picture = self.with_frame(scene, size.times(aa), |frame| {
            let canvas = (scene.settings.picture.style.row().draw)(frame, &scene.settings.in_effect().styles)?;
            frame.draw_wireframe(&canvas)?;
            if scene.settings.shows_lines() {
                frame.draw_lines(&canvas, scene.settings.picture.style == Style::Lines)?;
            }
            frame.draw_overlays(&canvas)?;
            Ok(canvas.colour)
        })?;
        if aa > 1 {
            let samples = std::mem::replace(&mut picture, self.resources.pool.take(size, Format::Rgba8)?);
            let recipe = Recipe::full_screen("passes/resolve.frag");
            let pass = self.resources.shaders.begin(
                &recipe,
                &scene.settings,
                Target::colours(&[&picture]),
                State::default(),
            )?;
            pass.texture("u_samples", &samples).set("u_factor", aa).fill();
        }
        self.resources.pool.end_picture();
        self.resources.gpu.check()?;
        Ok(picture)
    }

    pub fn with_frame<T>(&self, scene: &Scene, size: Size, draw: impl FnOnce(&Frame) -> Drawn<T>) -> Drawn<T> {
        let settings = scene.drawn_settings();
        draw(&Frame {
            resources: &self.resources,
            model: &scene.model,
            derived: self.resources.of_model(&scene.model)?,
            settings: &settings.common,
            values: &settings,
            view: scene.view(size.aspect()),
            hair_swing: scene.hair_swing(),
            picture: size,
            tile: size.into(),
        })
    }

    /// The picture as files hold it: top row first, and alpha not premultiplied.
    pub fn image(&self, scene: &Scene, size: Size) -> Drawn<RgbaImage> {
        let (wanted, limit) = (size.longer_side() as usize, limits::PICTURE_SIDE as usize);
        if wanted > limit {
            return Err(DrawError::TooMany { what: "pixels a side", wanted, limit });
        }
        let mut image = self.render(scene, size, scene.settings.picture.aa)?.read()?;
        for pixel in image.pixels_mut().filter(|pixel| (1..255).contains(&pixel[3])) {
            let alpha = u32::from(pixel[3]);
            pixel.0[..3]
                .iter_mut()
                .for_each(|channel| *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
        Ok(image)
    }

    /// The least that any renderer must do, which the benchmark measures the rest against.
    pub fn render_bare(&self, scene: &Scene, size: Size) -> Drawn {
        self.with_frame(scene, size, |frame| {
            let recipe = Recipe::new("passes/bare.vert", "passes/bare.frag");
            let canvas = frame.canvas()?;
            frame.draw_triangles(&canvas.draw(|target| frame.begin(&recipe, target, State::solid()))?, None);
            Ok(())
        })
    }

    /// Copies a picture into part of the window.
    pub fn present(&self, scene: &Scene, picture: &Texture, place: Rect) -> Drawn {
        let recipe = Recipe::full_screen("passes/present.frag");
        let pass = self.resources.shaders.begin(&recipe, &scene.settings, Target::Window(place), State::default())?;
        pass.texture("u_picture", picture).fill();
        Ok(())
    }
}

#[cfg(test)]
mod tests;
