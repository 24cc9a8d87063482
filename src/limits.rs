//! The sizes past which work is refused. The manual lists the same figures.

pub const FILE_BYTES: u64 = 2 << 30;
pub const TRIANGLES: usize = 50_000_000;
pub const STRANDS: u32 = 5_000_000;
pub const TEXTURE_SIDE: u32 = 16_384;
pub const PICTURE_SIDE: u32 = 32_768;
