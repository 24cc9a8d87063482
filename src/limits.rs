//! The sizes past which work is refused. The manual lists the same figures.

pub const FILE_BYTES: u64 = 2 << 30;
/// Of an archive, and of all the compressed data in one model.
pub const UNPACKED_BYTES: u64 = 2 << 30;
pub const ARCHIVE_ENTRIES: usize = 10_000;
pub const XML_ELEMENTS: usize = 5_000_000;
/// A 3MF file's elements, other than vertices, triangles, colours and UVs.
pub const RESOURCES: usize = 500_000;
pub const TRIANGLES: usize = 50_000_000;
pub const PARTS: usize = 100_000;
/// And as many measures, and rules for parts and for branches.
pub const NOTES: usize = 10_000;
/// In all of a model's clips and morph targets.
pub const MOTION_NUMBERS: usize = 250_000_000;
pub const STRANDS: u32 = 5_000_000;
pub const TEXTURE_SIDE: u32 = 16_384;
pub const PICTURE_SIDE: u32 = 32_768;
pub const FRAMES: u32 = 10_000;
pub const NESTING: usize = 128;

/// Tries it, so that work which cannot fit is refused and does not abort the program halfway. The pages are never
/// touched, so this costs nothing.
pub fn can_allocate(byte_count: usize) -> bool {
    std::hint::black_box(buffer(byte_count)).is_some()
}

/// Empty, with room for so many bytes. `None` if memory cannot hold them.
pub fn buffer(byte_count: usize) -> Option<Vec<u8>> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(byte_count).ok().map(|()| buffer)
}
