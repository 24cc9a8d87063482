//! Draws the reference picture: the triangle, depth, colour and normal of what is nearest at each sample.
//!
//! It is drawn once for a picture, and not for each tile. The line finder reads it back, and the study samples it. It has
//! one sample to a point at any size of picture, so a draft, a print and an SVG all get the same lines. Glass has a
//! second layer, since lines show through it.

use std::rc::Rc;

use super::error::DrawResult;
use super::frame::Frame;
use super::geometry::FAR_AWAY;
use super::shading::Shading;
use super::surface::{buffers, draw, peeling};
use super::valleys;
use crate::gpu::{Pass, PixelFormat, Readback, Rect, Size, Target, Texture};
use crate::lines::{self, Drawing, LineSettings, MeshView, Projected, Reference, SampleGrid, Samples, Tone, Vec2};
use crate::mesh::Parts;

/// A picture with more than this across the model has fewer samples to a point.
const WIDEST: u32 = 4096;

pub struct ReferencePicture<'a> {
    pub seen: MeshView<'a>,
    projected: Projected,
    /// In samples: the whole picture, and the part of that which the textures hold.
    picture: Size,
    tile: Rect,
    solid: Layer,
    glass: Option<Layer>,
}

/// As `glsl/passes/reference.frag` writes it.
struct Layer {
    numbers: Rc<Texture>,
    depth: Rc<Texture>,
    colour: Rc<Texture>,
    facing: Rc<Texture>,
    shading: Rc<Texture>,
}

/// The picture on its way from the GPU.
pub struct Reading<'a> {
    picture: &'a ReferencePicture<'a>,
    readback: Readback,
    /// Their valleys are the first textures read.
    tones: Vec<Tone>,
    grid: SampleGrid,
}

impl Layer {
    fn drawn(frame: &Frame, nearest: &Texture, draw: fn(&Frame, &Shading, Target) -> DrawResult) -> DrawResult<Self> {
        let bytes = || frame.target(PixelFormat::Rgba8);
        let layer = Self {
            numbers: bytes()?,
            depth: frame.target(PixelFormat::R32F)?,
            colour: bytes()?,
            facing: bytes()?,
            // The steps of eight bits would be faint valleys.
            shading: frame.target(PixelFormat::Rgb10A2)?,
        };
        let colours = [&*layer.numbers, &layer.depth, &layer.colour, &layer.facing, &layer.shading];
        Target::colours(&colours)
            .clear(frame.gpu(), &[[0.0; 4], [FAR_AWAY.max(2.0 * frame.view.far); 4], [0.0; 4], [0.0; 4], [0.0; 4]]);
        let shading = Shading::new("passes/reference.frag")
            .omitting_backdrop()
            .defining_all(if frame.gpu().has_primitive_id { &[] } else { &["ONE_AT_A_TIME"] });
        draw(frame, &shading, Target::Textures { colours: &colours, depth: Some(nearest) })?;
        Ok(layer)
    }
}

impl<'a> ReferencePicture<'a> {
    pub fn draw(frame: &Frame<'a>) -> DrawResult<Self> {
        let seen = frame.settings.surface.mesh_view(frame.mesh, frame.view.clone());
        let projected = seen.project();
        let ([low, high], widest) = (projected.covered, WIDEST.min(frame.gpu().max_texture_side));
        let per_point = ((widest - 8) as f32 / (high.x - low.x).max(1.0)).min(1.0);
        let side = |half: f32| ((2.0 * half * per_point).round() as u32).max(2);
        let picture = Size::new(side(seen.half_size.x), side(seen.half_size.y));
        let size = Size::new(picture.width.min(widest), picture.height);
        let left = ((low.x + seen.half_size.x) * per_point) as i32 - 4;
        let tile = Rect { x: left.clamp(0, (picture.width - size.width) as i32), y: 0, size };

        // A surface that is not shown still tells its outline from its inner lines.
        let mut settings = frame.settings.clone();
        settings.surface.show = true;
        let frame = &Frame { settings: &settings, shader: None, pattern: None, picture, tile, ..*frame };
        let nearest = frame.target(PixelFormat::DepthStencil)?;
        Target::Textures { colours: &[], depth: Some(&nearest) }.clear(frame.gpu(), &[]);
        let solid = Layer::drawn(frame, &nearest, draw::solids)?;
        let glass = peeling::is_needed(frame).then(|| Layer::drawn(frame, &nearest, draw::clear_parts)).transpose()?;
        Ok(Self { seen, projected, picture, tile, solid, glass })
    }

    /// Gives a pass the depth and the normal of what is solid.
    pub fn bind<'p>(&self, pass: &'p Pass) -> &'p Pass {
        let [width, height] = self.picture.to_f32();
        pass.texture("u_depth", &self.solid.depth)
            .texture("u_facing", &self.solid.facing)
            .set("u_reference_placing", [width, height, self.tile.x as f32, self.tile.y as f32])
    }

    /// With the valleys that any of the pens draws. Only the part that the model can be in is read.
    pub fn begin_reading(&'a self, frame: &Frame, pens: &[&LineSettings]) -> DrawResult<Reading<'a>> {
        /// In samples. What is beyond is taken to be as the border is, which must then be bare.
        const BORDER: i32 = 3;
        let per_point = Vec2::from(self.picture.to_f32()).component_div(&self.seen.half_size) / 2.0;
        let [low, high] = self.projected.covered.map(|corner| (corner + self.seen.half_size).component_mul(&per_point));
        let [width, height] = (high - low).map(|side| side as u32 + 2 * BORDER as u32).into();
        let wanted = Rect { x: low.x as i32 - BORDER, y: low.y as i32 - BORDER, size: Size::new(width, height) };
        let rect = wanted.intersection(self.tile).unwrap_or(self.tile);
        let layers = std::iter::once(&self.solid).chain(&self.glass);
        let own = &Frame { shader: None, picture: self.picture, tile: self.tile, ..*frame };
        let mut tones = valleys::tones_of(frame)?.to_vec();
        tones.retain(|&tone| pens.iter().any(|pen| pen.wants(tone)));
        let measure = |&tone: &Tone| {
            let source = if tone == Tone::Shading { &self.solid.shading } else { &self.solid.colour };
            valleys::measure(own, tone, source, &self.solid.depth)
        };
        let valleys: Vec<_> = tones.iter().map(measure).collect::<DrawResult<_>>()?;
        let of_layers = layers.flat_map(|layer| [&*layer.numbers, &layer.depth, &layer.colour]);
        let textures = Vec::from_iter(valleys.iter().map(Rc::as_ref).chain(of_layers));
        let first = Vec2::new(rect.x as f32, rect.y as f32).add_scalar(0.5).component_div(&per_point);
        Ok(Reading {
            picture: self,
            tones,
            readback: Readback::begin(frame.gpu(), &frame.resources.pool, &textures, rect.relative_to(self.tile))?,
            grid: SampleGrid {
                first: first - self.seen.half_size,
                per_point,
                size: [rect.size.width, rect.size.height],
            },
        })
    }
}

impl Reading<'_> {
    /// Waits for it, and lends it.
    pub fn with_reference<T>(self, frame: &Frame, work: impl FnOnce(&Reference) -> T) -> DrawResult<T> {
        let (ReferencePicture { seen, projected, .. }, order) = (self.picture, &buffers::plain(frame)?.order);
        Ok(self.readback.with_texels(|texels| {
            let (valleys, texels) = texels.split_at(self.tones.len());
            let valleys = self.tones.into_iter().zip(valleys.iter().map(|it| bytemuck::cast_slice(it))).collect();
            let layer = |first: usize| Samples {
                numbers: texels[first],
                depths: bytemuck::cast_slice(texels[first + 1]),
                colours: bytemuck::cast_slice(texels[first + 2]),
            };
            work(&Reference::new(
                seen,
                projected,
                order,
                self.grid,
                layer(0),
                (texels.len() > 3).then(|| layer(3)),
                valleys,
            ))
        })?)
    }
}

/// For a caller that has no other passes to queue meanwhile.
pub fn find_lines(frame: &Frame, parts: &Parts, settings: &LineSettings) -> DrawResult<Drawing> {
    let (picture, style) = (ReferencePicture::draw(frame)?, frame.settings.line_style(settings));
    picture.begin_reading(frame, &[settings])?.with_reference(frame, |reference| lines::draw(reference, parts, style))
}
