//! A film in one file: GIF or animated PNG.

use std::io::{self, Write};

use color_quant::NeuQuant;
use image::RgbaImage;

use super::picture::{channels, png_encoder};
use super::{ExportError, Timing};
use crate::gpu::Size;
use crate::progress::Progress;
use crate::render::{Painter, render_image};
use crate::scene::Scene;

pub(super) fn write_png(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    timing: &Timing,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    let mut encoder = png_encoder(size, &timing.frame(scene, timing.range.start), size.aspect(), out)?;
    let [seconds, per] = timing.delay();
    let paced = encoder.set_animated(timing.range.len() as u32, 0).and_then(|()| encoder.set_frame_delay(seconds, per));
    let mut writer = paced.and_then(|()| encoder.write_header()).map_err(io::Error::from)?;
    let convert = |image| channels(image, &scene.settings);
    timing.each_picture(painter, scene, size, progress, convert, |bytes, _| {
        Ok(writer.write_image_data(bytes).map_err(io::Error::from)?)
    })?;
    Ok(writer.finish().map_err(io::Error::from)?)
}

/// With no timing, one still frame.
pub(super) fn write_gif(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    timing: Option<&Timing>,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    // One palette for the whole film, since one for each frame would flicker.
    let shrink = size.longer_side().div_ceil(480);
    let samples = (0..4).map(|quarter| {
        let frame = timing.map_or_else(|| scene.clone(), |timing| timing.frame(scene, timing.frames * quarter / 4));
        render_image(painter, &frame, Size::new(size.width.div_ceil(shrink), size.height.div_ceil(shrink)))
    });
    let mut palette =
        Palette::new(&samples.collect::<Result<Vec<_>, _>>()?, scene.settings.common.general.background.opaque_bytes());

    let (width, height) = (size.width as u16, size.height as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &palette.colours()).map_err(io::Error::other)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
    let transparent = scene.settings.common.general.transparent.then_some(Palette::BACKGROUND);
    let fps = timing.map_or(1.0, |timing| timing.fps);
    let mut convert = |image| palette.indices(&image, transparent.is_some());
    let mut add = |indices: &Vec<u8>, number: u32| {
        // Delays are in hundredths of a second.
        let [start, end] = [number, number + 1].map(|number| (100.0 * f64::from(number) / fps).round());
        let delay = (end - start) as u16;
        let dispose = gif::DisposalMethod::Background;
        let frame =
            gif::Frame { width, height, delay, transparent, dispose, buffer: indices.into(), ..Default::default() };
        Ok(encoder.write_frame(&frame).map_err(io::Error::other)?)
    };
    match timing {
        Some(timing) => timing.each_picture(painter, scene, size, progress, convert, add)?,
        None => add(&convert(render_image(painter, scene, size)?), 0)?,
    }
    encoder.into_inner().map(drop).map_err(|error| io::Error::other(error).into())
}

/// 255 colours by Dekker's NeuQuant (1994), and the background exactly.
struct Palette {
    quantiser: NeuQuant,
    background: [u8; 4],
    /// The nearest entry for each colour of six bits a channel, found on first use.
    nearest: Vec<Option<u8>>,
}

impl Palette {
    const BACKGROUND: u8 = 255;

    fn new(samples: &[RgbaImage], background: [u8; 4]) -> Self {
        let drawn =
            samples.iter().flat_map(|image| image.pixels()).filter(|pixel| pixel[3] >= 128 && pixel.0 != background);
        let bytes: Vec<u8> = drawn.flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]).chain(background).collect();
        Self {
            quantiser: NeuQuant::new(if bytes.len() < 1 << 18 { 1 } else { 4 }, 255, &bytes),
            background,
            nearest: vec![None; 1 << 18],
        }
    }

    fn colours(&self) -> Vec<u8> {
        [&self.quantiser.color_map_rgb(), &self.background[..3]].concat()
    }

    /// With no dithering, which would crawl from frame to frame and spoil flat colour.
    fn indices(&mut self, image: &RgbaImage, is_transparent: bool) -> Vec<u8> {
        let index = |pixel: &image::Rgba<u8>| {
            if pixel[3] < 128 || (pixel.0 == self.background && !is_transparent) {
                return Self::BACKGROUND;
            }
            let [r, g, b, _] = pixel.0.map(|channel| channel >> 2);
            let slot = &mut self.nearest[usize::from(r) << 12 | usize::from(g) << 6 | usize::from(b)];
            *slot.get_or_insert_with(|| {
                self.quantiser.index_of(&[r, g, b, 63].map(|channel| channel << 2 | channel >> 4)) as u8
            })
        };
        image.pixels().map(index).collect()
    }
}
