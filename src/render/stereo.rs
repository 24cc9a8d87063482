//! Puts the two eyes' pictures together. Each is finished first, so that no filter can mix them.

use std::rc::Rc;

use super::{Region, Renderer};
use crate::camera::{Eye, StereoMode};
use crate::gpu::{Blend, PixelFormat, Rect, Size, State, Stencil, Target, Texture};
use crate::passes::DrawResult;
use crate::scene::Scene;

/// The stencil buffer for interlacing is written only when this changes.
#[derive(PartialEq)]
struct StencilKey {
    size: Size,
    mode: StereoMode,
    phase: [f32; 2],
    parity: bool,
}

impl Renderer {
    pub(super) fn render_eyes(&self, scene: &Scene, region: Region) -> DrawResult<Rc<Texture>> {
        let eye = |eye| self.render_eye(scene, eye, region.picture.aspect(), region);
        match scene.settings.stereo.mode {
            StereoMode::Off => eye(Eye::Both),
            StereoMode::Left => eye(Eye::Left),
            StereoMode::Right => eye(Eye::Right),
            StereoMode::Rows | StereoMode::Columns | StereoMode::Checker => {
                self.interlace(scene, region, eye(Eye::Left)?, &*eye(Eye::Right)?)
            }
            StereoMode::SideBySide | StereoMode::TopBottom => self.split(scene, region),
            StereoMode::Anaglyph => {
                let (left, right, both) = (
                    eye(Eye::Left)?,
                    eye(Eye::Right)?,
                    self.resources.pool.take(region.rect.size, PixelFormat::Rgba8)?,
                );
                let pass = self.begin(scene, "passes/anaglyph.frag", Target::colours(&[&both]), State::default())?;
                pass.texture("u_left", &left).texture("u_right", &right).fill();
                Ok(both)
            }
        }
    }

    /// Žagar 2012: writes 1 into the stencil buffer on every other row. The left eye, which is in the target already,
    /// keeps the zeros, and the right eye is drawn where the ones are.
    fn interlace(&self, scene: &Scene, region: Region, left: Rc<Texture>, right: &Texture) -> DrawResult<Rc<Texture>> {
        let (gpu, Region { picture, rect, .. }) = (&self.resources.gpu, region);
        // Rows are counted from the top of the screen, and GL's from the bottom of the tile.
        let [left_edge, top_edge] = scene.place_on_screen;
        let phase = [rect.x + left_edge, picture.height as i32 - 1 - rect.y + top_edge]
            .map(|offset| offset.rem_euclid(2) as f32);
        let stereo = &scene.settings.stereo;
        let key = StencilKey { size: rect.size, mode: stereo.mode, phase, parity: stereo.parity };
        let stencil = self.resources.cache.get(key, || {
            let stencil = Texture::target(gpu, rect.size, PixelFormat::DepthStencil)?;
            let target = Target::Textures { colours: &[], depth: Some(&stencil) };
            target.clear(gpu, &[]);
            let state = State { stencil: Stencil::WriteOne, blend: Blend::Keep, ..State::default() };
            self.begin(scene, "passes/interlace_mask.frag", target, state)?.set("u_phase", phase).fill();
            Ok(stencil)
        })?;
        let target = Target::Textures { colours: &[&left], depth: Some(&stencil) };
        let pass =
            self.begin(scene, "passes/copy.frag", target, State { stencil: Stencil::WhereOne, ..State::default() })?;
        pass.texture("u_image", right).set("u_offset", [0.0; 2]).fill();
        Ok(left)
    }

    fn split(&self, scene: &Scene, region: Region) -> DrawResult<Rc<Texture>> {
        let (Size { width, height }, stereo) = (region.picture, &scene.settings.stereo);
        let place = |x: u32, y: u32, width, height| Rect { x: x as i32, y: y as i32, size: Size::new(width, height) };
        let halves = if stereo.mode == StereoMode::SideBySide {
            [place(0, 0, width / 2, height), place(width / 2, 0, width - width / 2, height)]
        } else {
            [place(0, height - height / 2, width, height / 2), place(0, 0, width, height - height / 2)]
        };
        let both = self.resources.pool.take(region.rect.size, PixelFormat::Rgba8)?;
        for (eye, half) in [Eye::Left, Eye::Right].into_iter().zip(halves) {
            let Some(shared) = half.intersection(region.rect) else { continue };
            let aspect = if stereo.squeeze { region.picture } else { half.size }.aspect();
            let part = self.render_eye(
                scene,
                eye,
                aspect,
                Region { picture: half.size, rect: shared.relative_to(half), ..region },
            )?;
            self.paste(scene, &part, shared, &both, region)?;
        }
        Ok(both)
    }

    /// Copies a part, which belongs at `place` in the picture, into a texture of the region.
    pub(super) fn paste(
        &self,
        scene: &Scene,
        part: &Texture,
        place: Rect,
        onto: &Texture,
        region: Region,
    ) -> DrawResult {
        let state = State { scissor: Some(place.relative_to(region.rect)), ..State::default() };
        let pass = self.begin(scene, "passes/copy.frag", Target::colours(&[onto]), state)?;
        pass.texture("u_image", part).set("u_offset", region.rect.offset_from(place)).fill();
        Ok(())
    }
}
