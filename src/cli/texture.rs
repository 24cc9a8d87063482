//! `meshink texture`.

use std::path::Path;

use super::picture::Output;
use super::{Console, Failure, arguments};
use crate::gpu::Size;
use crate::scene::Settings;
use crate::textures::{paper, pencil, stroke_sets::StrokeSet, tonal_map::TonalMap};

pub fn write(
    kind: &str,
    path: &Path,
    size: Option<Size>,
    pairs: &[String],
    console: &mut Console,
) -> Result<(), Failure> {
    let mut settings = Settings::default();
    arguments::assign(&mut settings, pairs)?;
    let size = size.unwrap_or(Size::new(1024, 1024));
    let make = match kind {
        "paper" => paper::paper,
        "pencil" => pencil::light,
        "pencil-dense" => pencil::dense,
        "hatch" => |_, _, seed| TonalMap::generate(StrokeSet::Long, 1, seed).to_sheet(),
        "hatch-short" => |_, _, seed| TonalMap::generate(StrokeSet::Short, 1, seed).to_sheet(),
        "stipple" => |_, _, seed| TonalMap::generate(StrokeSet::Dots, 1, seed).to_sheet(),
        _ => return Err(Failure::Usage(format!("unknown texture '{kind}'"))),
    };
    let image = make(size.width as usize, size.height as usize, settings.common.general.seed.into());
    Output::open(path, &settings)?.write_with(console, |format, out| format.encode_texture(&image, out)).map(drop)
}
