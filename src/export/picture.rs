//! A still picture as PNG, as JPEG, or on a page of PDF.

use std::io::{self, Write};

use image::buffer::ConvertBuffer;
use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{GrayImage, RgbImage, RgbaImage};

use super::{ExportError, OutputFormat, pdf};
use crate::annotate;
use crate::artwork::Artwork;
use crate::camera::StereoMode;
use crate::gpu::Size;
use crate::limits;
use crate::progress::Progress;
use crate::render::{Painter, render_strips};
use crate::scene::look::PNG_KEYWORD;
use crate::scene::page::{PageSettings, Print};
use crate::scene::{Scene, Settings};

const JPEG_QUALITY: u8 = 93;

/// An encoder that will write the scene's look into the file. `aspect` is that of one picture of the scene.
pub(super) fn png_encoder<'a>(
    size: Size,
    scene: &Scene,
    aspect: f32,
    out: &'a mut dyn Write,
) -> io::Result<png::Encoder<'static, &'a mut dyn Write>> {
    let settings = &scene.settings;
    let mut encoder = png::Encoder::new(out, size.width, size.height);
    encoder.set_color(if settings.common.general.transparent { png::ColorType::Rgba } else { png::ColorType::Rgb });
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let density = settings.page.print(size).pixels_per_metre();
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: density, yppu: density, unit: png::Unit::Meter }));
    if settings.picture.metadata {
        let texts = if settings.explanation.markup.is_empty() { Vec::new() } else { annotate::texts(scene, aspect) };
        encoder.add_itxt_chunk(PNG_KEYWORD.into(), scene.public_look(aspect, &texts).to_toml().to_string())?;
    }
    Ok(encoder)
}

/// The bytes of the rows, with alpha only if the picture is transparent.
pub(super) fn channels(image: RgbaImage, settings: &Settings) -> Vec<u8> {
    if settings.common.general.transparent {
        image.into_raw()
    } else {
        Vec::from_iter(image.as_chunks::<4>().0.iter().map(|&[r, g, b, _]| [r, g, b])).into_flattened()
    }
}

/// Strip by strip, so that the picture is never whole in memory.
pub(super) fn write_png(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    stream_png(size, scene, out, |rows| {
        render_strips(painter, scene, size, progress, |strip| Ok(rows.write_all(&channels(strip, &scene.settings))?))
    })
}

fn stream_png(
    size: Size,
    scene: &Scene,
    out: &mut dyn Write,
    write_rows: impl FnOnce(&mut dyn Write) -> Result<(), ExportError>,
) -> Result<(), ExportError> {
    let mut writer = png_encoder(size, scene, size.aspect(), out)?.write_header().map_err(io::Error::from)?;
    let mut rows = writer.stream_writer_with_size(1 << 16).map_err(io::Error::from)?;
    write_rows(&mut rows)?;
    Ok(rows.finish().and_then(|()| writer.finish()).map_err(io::Error::from)?)
}

pub(super) fn write_jpeg(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    let byte_count = 3 * size.width as usize * size.height as usize;
    if !limits::can_allocate(byte_count) {
        return Err(io::Error::other("a JPEG of that size does not fit in memory; a PNG need not").into());
    }
    let mut bytes = Vec::with_capacity(byte_count);
    render_strips(painter, scene, size, progress, |strip| {
        bytes.write_all(&channels(strip, &scene.settings)).map_err(ExportError::from)
    })?;
    Ok(jpeg(&bytes, scene.settings.page.print(size), out)?)
}

pub(super) fn write_pdf(
    painter: &dyn Painter,
    scene: &Scene,
    size: Size,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    let mut picture = pdf::Picture::new(scene.settings.common.general.transparent);
    // Labels stay text, unless each eye has its own.
    let mut under = scene.clone();
    under.draws_annotations = scene.settings.stereo.mode != StereoMode::Off;
    let over = if under.draws_annotations { Artwork::default() } else { painter.annotations(scene, size.aspect())? };
    render_strips(painter, &under, size, progress, |strip| picture.add_rows(&strip).map_err(ExportError::from))?;
    pdf::write(Some(picture), &over, scene.settings.page.print(size), out)
}

fn jpeg(rgb: &[u8], print: Print, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = JpegEncoder::new_with_quality(out, JPEG_QUALITY);
    encoder.set_pixel_density(PixelDensity::dpi(print.dpi as u16));
    encoder
        .encode(rgb, print.pixels.width, print.pixels.height, image::ExtendedColorType::Rgb8)
        .map_err(io::Error::other)
}

/// For a picture that is already whole.
pub(super) fn encode(
    format: OutputFormat,
    image: RgbaImage,
    scene: &Scene,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let (size, settings) = (Size::new(image.width(), image.height()), &scene.settings);
    if format == OutputFormat::Pdf {
        let mut picture = pdf::Picture::new(settings.common.general.transparent);
        picture.add_rows(&image)?;
        return pdf::write(Some(picture), &Artwork::default(), settings.page.print(size), out);
    }
    let bytes = channels(image, settings);
    if format == OutputFormat::Jpeg {
        return Ok(jpeg(&bytes, settings.page.print(size), out)?);
    }
    stream_png(size, scene, out, |rows| Ok(rows.write_all(&bytes)?))
}

/// Small and not quick, with one channel where that is enough.
pub fn encode_texture(format: OutputFormat, image: &RgbaImage, out: &mut dyn Write) -> Result<(), ExportError> {
    let colour = || -> RgbImage { image.convert() };
    let encoder = |out| PngEncoder::new_with_quality(out, CompressionType::Best, FilterType::Adaptive);
    let written = match format {
        OutputFormat::Gif | OutputFormat::Svg | OutputFormat::Pdf => {
            return Err(ExportError::Mismatch("a texture is a .png or a .jpg".into()));
        }
        OutputFormat::Jpeg => {
            return Ok(jpeg(&colour(), PageSettings::default().print(Size::new(image.width(), image.height())), out)?);
        }
        OutputFormat::Png if image.pixels().any(|pixel| pixel[0] != pixel[1] || pixel[1] != pixel[2]) => {
            colour().write_with_encoder(encoder(out))
        }
        OutputFormat::Png => ConvertBuffer::<GrayImage>::convert(image).write_with_encoder(encoder(out)),
    };
    Ok(written.map_err(io::Error::other)?)
}
