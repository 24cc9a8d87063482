//! Pictures of any size, drawn in tiles and handed over in strips, so that memory stays bounded.

use image::{RgbaImage, imageops};

use super::{Painter, Region};
use crate::gpu::{GpuError, Rect, Size};
use crate::limits;
use crate::lines::POINTS_HIGH;
use crate::passes::layers::PictureLayer;
use crate::passes::{DrawError, DrawResult};
use crate::progress::Progress;
use crate::scene::Scene;

/// Of one strip.
const MOST_PIXELS: u32 = 1 << 25;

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
    let whole = Region { picture: size, rect: size.into(), aa: scene.samples(size.height), layer: None };
    premultiplied_strips(painter, scene, whole, progress, |mut strip| {
        if scene.settings.common.general.transparent {
            unmultiply(&mut strip);
        }
        take(strip)
    })
}

fn premultiplied_strips<E: From<DrawError>>(
    painter: &dyn Painter,
    scene: &Scene,
    whole @ Region { picture: size, aa, .. }: Region,
    progress: &Progress,
    mut take: impl FnMut(RgbaImage) -> Result<(), E>,
) -> Result<(), E> {
    check_size(size)?;
    let margins = 2 * margin(scene, size) + 2;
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
            match painter.paint(scene, Region { rect, ..whole })? {
                tile if tile.width() == size.width => strip = tile,
                tile => imageops::replace(&mut strip, &tile, left.into(), 0),
            }
        }
        take(strip)?;
    }
    Ok(())
}

/// The whole picture, as files hold it.
pub fn render_image(painter: &dyn Painter, scene: &Scene, size: Size) -> DrawResult<RgbaImage> {
    joined(size, |take| render_strips(painter, scene, size, &Progress::default(), take))
}

/// One layer of it, premultiplied, at one sample a pixel.
pub fn render_layer(painter: &dyn Painter, scene: &Scene, size: Size, layer: PictureLayer) -> DrawResult<RgbaImage> {
    let whole = Region { picture: size, rect: size.into(), aa: 1, layer: Some(layer) };
    joined(size, |take| premultiplied_strips(painter, scene, whole, &Progress::default(), take))
}

fn joined(
    size: Size,
    draw: impl FnOnce(&mut dyn FnMut(RgbaImage) -> DrawResult) -> DrawResult,
) -> DrawResult<RgbaImage> {
    check_size(size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(4 * size.width as usize * size.height as usize).map_err(|_| GpuError::OutOfMemory)?;
    draw(&mut |strip| {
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
