//! Pictures of any size, drawn in tiles and handed over in strips, so that memory stays bounded.

use image::{RgbaImage, imageops};

use super::{Region, Renderer, picture};
use crate::camera::{Eye, StereoMode};
use crate::gpu::{GpuError, Rect, Size};
use crate::limits;
use crate::lines::POINTS_HIGH;
use crate::passes::{DrawError, DrawResult};
use crate::progress::Progress;
use crate::scene::Scene;

/// Of one strip.
const MOST_PIXELS: u32 = 1 << 25;

/// Draws tiles: a renderer, or a stand-in that asks one on another thread.
pub trait Painter {
    /// The most samples a side that a tile should have.
    fn tile_side(&self) -> u32;

    /// Top row first, with premultiplied alpha.
    fn paint(&self, scene: &Scene, region: Region) -> DrawResult<RgbaImage>;

    /// These are the next pictures, in order. A start may be made on them.
    fn expect(&self, _scenes: &[Scene], _size: Size) {}
}

impl Painter for Renderer {
    fn tile_side(&self) -> u32 {
        self.tile_side
    }

    fn paint(&self, scene: &Scene, region: Region) -> DrawResult<RgbaImage> {
        Ok(self.render_region(scene, region)?.read()?)
    }

    fn expect(&self, scenes: &[Scene], size: Size) {
        let aspect = size.aspect();
        let has_one_view =
            |scene: &&Scene| scene.settings.stereo.mode == StereoMode::Off && !scene.settings.camera.view.has_panels();
        let searches = |scene: &Scene| {
            picture::searches(scene, &scene.drawn_settings(), &scene.mesh(), &scene.eye_view(Eye::Both, aspect))
        };
        self.resources.ahead.expect(scenes.iter().filter(has_one_view).flat_map(searches).flatten().collect());
    }
}

/// How far beyond a tile its filters read, in pixels.
fn margin(scene: &Scene, picture: Size) -> u32 {
    (scene.reach_points() * picture.height as f32 / POINTS_HIGH).ceil() as u32 + 4
}

/// The region with that margin, within the picture. It starts on even pixels, so that derivatives are taken over the
/// same pairs of samples in any tile.
pub(super) fn padded(scene: &Scene, Region { picture, rect, .. }: Region) -> Rect {
    if rect.size == picture {
        return rect;
    }
    let margin = margin(scene, picture) as i32;
    let [x, y] = [rect.x, rect.y].map(|start| (start - margin) & !1);
    let size =
        Size::new((rect.x - x + margin) as u32 + rect.size.width, (rect.y - y + margin) as u32 + rect.size.height);
    Rect { x, y, size }.intersection(picture.into()).unwrap_or(rect)
}

pub fn check_size(size: Size) -> DrawResult {
    let (wanted, limit) = (size.longer_side() as usize, limits::PICTURE_SIDE as usize);
    if wanted > limit { Err(DrawError::TooMany { what: "pixels a side", wanted, limit }) } else { Ok(()) }
}

/// Gives `take` the picture from the top down, with alpha that is not premultiplied.
pub fn render_strips<E: From<DrawError>>(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    progress: &Progress,
    mut take: impl FnMut(RgbaImage) -> Result<(), E>,
) -> Result<(), E> {
    check_size(size)?;
    let (aa, margins) = (scene.samples(size.height), 2 * margin(scene, size) + 2);
    let room = (painter.tile_side() / aa).max(2);
    // A very wide margin makes the padded tile larger than usual, rather than leave little inside it.
    let side = if size.longer_side() <= room {
        room
    } else {
        room.saturating_sub(margins).max(room / 2).max(margins.min(2 * room))
    };
    let strip_height = side.min(MOST_PIXELS / size.width);
    for top in (0..size.height).step_by(strip_height as usize) {
        let height = strip_height.min(size.height - top);
        let mut strip = RgbaImage::new(if side < size.width { size.width } else { 0 }, height);
        for left in (0..size.width).step_by(side as usize) {
            progress.set((top as f32 + height as f32 * left as f32 / size.width as f32) / size.height as f32);
            let rect = Rect {
                x: left as i32,
                y: (size.height - top - height) as i32,
                size: Size::new(side.min(size.width - left), height),
            };
            match painter.paint(scene, Region { picture: size, rect, aa })? {
                tile if tile.width() == size.width => strip = tile,
                tile => imageops::replace(&mut strip, &tile, left.into(), 0),
            }
        }
        if scene.settings.common.general.transparent {
            unmultiply(&mut strip);
        }
        take(strip)?;
    }
    Ok(())
}

/// The whole picture, as files hold it.
pub fn render_image(painter: &dyn Painter, scene: &Scene, size: Size) -> DrawResult<RgbaImage> {
    check_size(size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(4 * size.width as usize * size.height as usize).map_err(|_| GpuError::OutOfMemory)?;
    render_strips(painter, scene, size, &Progress::default(), |strip| -> DrawResult {
        bytes.extend_from_slice(&strip);
        Ok(())
    })?;
    Ok(RgbaImage::from_raw(size.width, size.height, bytes).expect("the strips make up the picture"))
}

fn unmultiply(image: &mut RgbaImage) {
    for pixel in image.pixels_mut().filter(|pixel| (1..255).contains(&pixel[3])) {
        let alpha = u32::from(pixel[3]);
        pixel.0[..3]
            .iter_mut()
            .for_each(|channel| *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8);
    }
}
