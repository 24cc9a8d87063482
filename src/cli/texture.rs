//! `meshink texture`.

use std::path::Path;

use super::{Console, Failure, arguments};
use crate::export::{Inputs, OutputFormat, encode_texture};
use crate::gpu::Size;
use crate::limits;
use crate::passes::DrawError;
use crate::scene::Settings;
use crate::textures::pattern::PatternKind;
use crate::textures::tonal_map::{SIDE, TonalMap};

pub fn write(
    kind: &str,
    path: &Path,
    size: Option<Size>,
    pairs: &[String],
    console: &mut Console,
) -> Result<(), Failure> {
    let mut settings = Settings::default();
    settings.set("texture.kind", kind)?;
    arguments::assign(&mut settings, pairs)?;
    if settings.common.pattern.kind == PatternKind::None {
        return Err(Failure::Usage("name a kind of texture; see `meshink texture --help`".into()));
    }
    let (wanted, limit) = (size.map_or(0, Size::longer_side) as usize, limits::TEXTURE_SIDE as usize);
    if wanted > limit {
        return Err(DrawError::TooMany { what: "pixels a side", wanted, limit }.into());
    }
    let mut inputs = Inputs::default();
    inputs.add_settings(&settings);
    let output =
        (path != "-").then(|| Ok::<_, Failure>((OutputFormat::of(path)?, inputs.output(path)?))).transpose()?;
    let (pattern, seed) = (&settings.common.pattern, settings.common.general.seed.into());
    let image = match pattern.kind.stroke_set() {
        // The size is that of one tone, rounded up to a whole scale.
        Some(set) => TonalMap::generate(set, size.map_or(1, |size| size.height.div_ceil(SIDE).min(8)), seed).to_atlas(),
        None => {
            let size = size.unwrap_or(Size::new(1024, 1024));
            pattern.image(size.width as usize, size.height as usize, seed)
        }
    };
    let Some((format, mut file)) = output else {
        return console.write(|out| encode_texture(OutputFormat::Png, &image, out));
    };
    file.write(|out| encode_texture(format, &image, out))?;
    Ok(file.finish().map(drop)?)
}
