//! The one render path: a scene in, an offscreen picture out. The window and every file use it.

mod painter;
mod picture;
mod stereo;
mod tiles;

use std::cell::RefCell;
use std::rc::Rc;

use nalgebra::Vector2;

use crate::artwork::{Artwork, raster};
use crate::camera::Eye;
use crate::gpu::{Blend, Gpu, GpuError, Pass, PixelFormat, Recipe, Rect, Sampling, Size, State, Target, Texture};
use crate::lines::POINTS_HIGH;
use crate::passes::DrawResult;
use crate::passes::canvas::Canvas;
use crate::passes::frame::{Frame, Resources};
use crate::passes::layers::PictureLayer;
use crate::passes::surface::draw;
use crate::scene::{SPECS, Scene};
use picture::EyePicture;

pub use painter::{Errand, Painter};
pub use tiles::{check_size, render_image, render_layer, render_strips};

pub struct Renderer {
    resources: Resources,
    /// Of the last scene drawn, for its next tile.
    latest: RefCell<Option<Latest>>,
    /// Larger pictures are drawn in tiles of at most this many samples a side.
    pub tile_side: u32,
}

struct Latest {
    scene: Scene,
    pictures: Vec<(PictureKey, Rc<EyePicture>)>,
}

#[derive(Clone, Copy, PartialEq)]
struct PictureKey {
    eye: Eye,
    aspect: f32,
    size: Size,
    aa: u32,
}

/// Part of a picture.
#[derive(Clone, Copy)]
pub struct Region {
    picture: Size,
    rect: Rect,
    /// Samples along each side of a pixel.
    aa: u32,
    /// `None` for all of them together.
    layer: Option<PictureLayer>,
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            resources: Resources::new(gpu, SPECS.clone()),
            latest: RefCell::default(),
            tile_side: gpu.max_texture_side.min(4096),
        }
    }

    /// The picture with premultiplied alpha, at `aa` by `aa` samples a pixel. The scene must be prepared.
    pub fn render(&self, scene: &Scene, size: Size, aa: u32) -> DrawResult<Rc<Texture>> {
        self.render_region(scene, Region { picture: size, rect: size.into(), aa, layer: None })
    }

    /// Draws one part of that picture `onto` those before it. The rest of the texture is undefined.
    pub fn render_part(
        &self,
        scene: &Scene,
        size: Size,
        aa: u32,
        rect: Rect,
        onto: Option<Rc<Texture>>,
    ) -> DrawResult<Rc<Texture>> {
        let part = self.render_region(scene, Region { picture: size, rect, aa, layer: None })?;
        if rect.size == size {
            return Ok(part);
        }
        let whole = onto.map_or_else(|| self.resources.pool.take(size, PixelFormat::Rgba8), Ok)?;
        self.paste(scene, &part, rect, &whole, Region { picture: size, rect: size.into(), aa, layer: None })?;
        Ok(whole)
    }

    fn render_region(&self, scene: &Scene, region: Region) -> DrawResult<Rc<Texture>> {
        let picture = self.render_panels(scene, region);
        self.resources.pool.end_picture();
        self.resources.gpu.check()?;
        picture
    }

    fn render_panels(&self, scene: &Scene, region: Region) -> DrawResult<Rc<Texture>> {
        let panels = scene.panels(region.picture.aspect());
        if panels.is_empty() {
            return self.render_eyes(scene, region);
        }
        let whole = self.resources.pool.take(region.rect.size, PixelFormat::Rgba8)?;
        for panel in panels {
            let [low, high] = panel
                .cell
                .map(|share| share.component_mul(&Vector2::from(region.picture.to_f32())).map(|at| at.round() as u32));
            let cell = Rect { x: low.x as i32, y: low.y as i32, size: Size::new(high.x - low.x, high.y - low.y) };
            if let Some(rect) = cell.intersection(region.rect) {
                self.paste(scene, &*self.render_eyes(&panel.scene, Region { rect, ..region })?, rect, &whole, region)?;
            }
        }
        Ok(whole)
    }

    /// One eye's picture, finished to the last filter.
    fn render_eye(&self, scene: &Scene, eye: Eye, aspect: f32, region: Region) -> DrawResult<Rc<Texture>> {
        let Region { rect, aa, .. } = region;
        let padded = tiles::padded(scene, region);
        let picture = self.eye_picture(scene, PictureKey { eye, aspect, size: region.picture, aa })?;
        let samples = picture.draw_tile(&self.resources, scene, padded, region.layer)?;
        let pixels = if aa == 1 && padded == rect {
            samples
        } else {
            let pixels = self.resources.pool.take(rect.size, PixelFormat::Rgba8)?;
            let recipe = Recipe::full_screen("passes/resolve.frag").defining((aa == 2).then_some("TWO_BY_TWO"));
            let pass = self.resources.shaders.begin(
                &recipe,
                &scene.settings,
                Target::colours(&[&pixels]),
                State::default(),
            )?;
            pass.texture("u_samples", &samples).set("u_factor", aa).set("u_offset", rect.offset_from(padded)).fill();
            pixels
        };
        if !picture.annotations.is_empty() && region.layer.is_none() {
            self.lay_over(scene, &picture.annotations, aspect, &pixels, region)?;
        }
        Ok(pixels)
    }

    fn lay_over(
        &self,
        scene: &Scene,
        artwork: &Artwork,
        aspect: f32,
        onto: &Texture,
        Region { picture, rect, .. }: Region,
    ) -> DrawResult {
        // They differ where a whole picture is squeezed into half of one.
        let pixels_per_point = Vector2::new(picture.width as f32 / aspect, picture.height as f32) / POINTS_HIGH;
        let from_the_middle = Vector2::new(rect.x as f32, rect.y as f32) - Vector2::from(picture.to_f32()) / 2.0;
        let corner = from_the_middle.component_div(&pixels_per_point);
        let image = raster::draw(artwork, corner, pixels_per_point, [rect.size.width, rect.size.height]);
        let texture =
            Texture::from_image(&self.resources.gpu, &image.ok_or(GpuError::OutOfMemory)?, Sampling::NEAREST)?;
        let pass = self.begin(
            scene,
            "passes/copy.frag",
            Target::colours(&[onto]),
            State { blend: Blend::Over, ..State::default() },
        )?;
        pass.texture("u_image", &texture).set("u_offset", [0.0; 2]).fill();
        Ok(())
    }

    fn begin(&self, scene: &Scene, fragment: &'static str, target: Target, state: State) -> DrawResult<Pass> {
        Ok(self.resources.shaders.begin(&Recipe::full_screen(fragment), &scene.settings, target, state)?)
    }

    /// Prepared for its first tile, and kept for the rest.
    fn eye_picture(&self, scene: &Scene, key: PictureKey) -> DrawResult<Rc<EyePicture>> {
        let mut latest = self.latest.borrow_mut();
        latest.take_if(|latest| !latest.scene.looks_like(scene));
        let pictures =
            &mut latest.get_or_insert_with(|| Latest { scene: scene.clone(), pictures: Vec::new() }).pictures;
        if let Some((_, picture)) = pictures.iter().find(|(known, _)| *known == key) {
            return Ok(picture.clone());
        }
        pictures.retain(|(known, _)| known.eye != key.eye);
        let view = scene.eye_view(key.eye, key.aspect);
        let picture =
            Rc::new(EyePicture::new(&self.resources, scene, view, key.size, key.aa)?.prepared(&self.resources, scene)?);
        pictures.push((key, picture.clone()));
        Ok(picture)
    }

    /// Lends the frame of a whole picture, with nothing prepared.
    pub fn with_frame<T>(
        &self,
        scene: &Scene,
        size: Size,
        work: impl FnOnce(&Frame) -> DrawResult<T>,
    ) -> DrawResult<T> {
        let picture = EyePicture::new(&self.resources, scene, scene.view(size.aspect()), size, 1)?;
        work(&picture.frame(&self.resources, scene, size.into()))
    }

    /// The least that any renderer must do, which the benchmark measures the rest against.
    pub fn render_bare(&self, scene: &Scene, size: Size) -> DrawResult {
        self.with_frame(scene, size, |frame| {
            let recipe = Recipe::new("passes/bare.vert", "passes/bare.frag");
            let canvas = Canvas::new(frame)?;
            draw::bare_triangles(frame, &canvas.draw(|target| frame.begin(&recipe, target, State::solid()))?)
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

#[cfg(test)]
mod tests;
