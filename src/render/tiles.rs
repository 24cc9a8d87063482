//! Pictures of any size, drawn in tiles and handed over in strips, so that memory stays bounded.

use image::{RgbaImage, imageops};

use super::{Region, Renderer};
use crate::gpu::{Rect, Size};
use crate::limits;
use crate::lines::POINTS_HIGH;
use crate::passes::{DrawError, Drawn};
use crate::scene::Scene;

/// Of one strip.
const MOST_PIXELS: u32 = 1 << 24;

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

impl Renderer {
    /// Gives `take` the picture from the top down, with alpha that is not premultiplied.
    pub fn render_strips<E: From<DrawError>>(
        &self,
        scene: &Scene,
        size: Size,
        mut take: impl FnMut(RgbaImage) -> Result<(), E>,
    ) -> Result<(), E> {
        let (wanted, limit) = (size.longer_side() as usize, limits::PICTURE_SIDE as usize);
        if wanted > limit {
            return Err(DrawError::TooMany { what: "pixels a side", wanted, limit }.into());
        }
        let aa = scene.settings.picture.aa;
        let fits = size.longer_side() * aa <= self.tile_side;
        // A very wide margin makes the padded tile larger than usual, rather than leave nothing inside it.
        let side = if fits {
            size.longer_side()
        } else {
            (self.tile_side / aa).saturating_sub(2 * margin(scene, size) + 2).max(self.tile_side / aa / 4).max(1)
        };
        let strip_height = side.min(MOST_PIXELS / size.width);
        for top in (0..size.height).step_by(strip_height as usize) {
            let height = strip_height.min(size.height - top);
            let mut strip = RgbaImage::new(0, 0);
            for left in (0..size.width).step_by(side as usize) {
                let rect = Rect {
                    x: left as i32,
                    y: (size.height - top - height) as i32,
                    size: Size::new(side.min(size.width - left), height),
                };
                let tile =
                    self.render_region(scene, Region { picture: size, rect, aa })?.read().map_err(DrawError::from)?;
                if tile.width() == size.width {
                    strip = tile;
                } else {
                    strip = if left == 0 { RgbaImage::new(size.width, height) } else { strip };
                    imageops::replace(&mut strip, &tile, left.into(), 0);
                }
            }
            unmultiply(&mut strip);
            take(strip)?;
        }
        Ok(())
    }

    /// The whole picture as files hold it.
    pub fn image(&self, scene: &Scene, size: Size) -> Drawn<RgbaImage> {
        let mut bytes = Vec::new();
        self.render_strips(scene, size, |strip| -> Drawn {
            bytes.extend_from_slice(&strip);
            Ok(())
        })?;
        Ok(RgbaImage::from_raw(size.width, size.height, bytes).expect("the strips make up the picture"))
    }
}

fn unmultiply(image: &mut RgbaImage) {
    for pixel in image.pixels_mut().filter(|pixel| (1..255).contains(&pixel[3])) {
        let alpha = u32::from(pixel[3]);
        pixel.0[..3]
            .iter_mut()
            .for_each(|channel| *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8);
    }
}
