//! KTX2 textures that Basis Universal compressed.

use basisu::{DecodeFlags, TargetFormat, Transcoder};
use image::RgbaImage;

use super::bytes::Bytes;
use crate::formats::error::{Cause, invalid};

pub const MAGIC: &[u8; 12] = b"\xabKTX 20\xbb\r\n\x1a\n";

pub struct Ktx2<'a> {
    file: &'a [u8],
    pub width: u32,
    pub height: u32,
}

impl<'a> Ktx2<'a> {
    /// Checks what the transcoder would take on trust, or report without its cause.
    pub fn new(file: &'a [u8]) -> Result<Self, Cause> {
        const LEVELS_OFFSET: usize = 80;
        const BLOCK_BYTES: u64 = 16;
        let mut bytes = Bytes::new(file);
        let header = bytes.take(LEVELS_OFFSET, "its header")?;
        let [_, _, width, height, _, layers, faces]: [u32; 7] =
            Bytes::new(&header[MAGIC.len()..]).value("its header")?;
        let [offset, length, unpacked]: [u64; 3] = bytes.value("its list of levels")?;
        if offset.saturating_add(length) > file.len() as u64 {
            return Err(invalid("it is cut short"));
        } else if layers > 1 || faces > 1 {
            return Err(invalid("it is an array or a cube map, and not one picture"));
        } else if unpacked / BLOCK_BYTES > u64::from(width).div_ceil(2) * u64::from(height).div_ceil(2) {
            return Err(invalid(format!("it claims to unpack to {unpacked} bytes, far more than its pixels need")));
        }
        Ok(Self { file, width, height })
    }

    pub fn decode(&self) -> Result<RgbaImage, Cause> {
        let texels = Transcoder::new(self.file)
            .and_then(|transcoder| transcoder.transcode(0, TargetFormat::Rgba32, DecodeFlags::NONE));
        let image = texels.ok().and_then(|texels| RgbaImage::from_raw(self.width, self.height, texels));
        image.ok_or_else(|| invalid("it is damaged, or is a kind of KTX2 other than Basis Universal in 8 bits"))
    }
}
