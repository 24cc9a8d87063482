//! One page of PDF: artwork in layers, over a picture if there is one.

mod lettering;

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use image::RgbaImage;
use nalgebra::Vector2;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::ExportError;
use crate::artwork::{Artwork, Paint, Path, Shape, Step};
use crate::lines::{DASH, DASH_PERIOD, POINTS_HIGH, Vec2};
use crate::passes::DrawError;
use crate::scene::page::Print;
use lettering::Fonts;

const UNITS_PER_INCH: f32 = 72.0;
const PAGES: Ref = Ref::new(1);
const PAGE: Ref = Ref::new(2);
const CONTENTS: Ref = Ref::new(3);
const CATALOG: Ref = Ref::new(4);
const INFO: Ref = Ref::new(5);
const PICTURE: Ref = Ref::new(6);
const PICTURE_ALPHA: Ref = Ref::new(7);
const FIRST_FREE: Ref = Ref::new(8);
const PICTURE_NAME: Name = Name(b"Picture");

/// Of the page, in its units. A picture of many pixels gets a finer density, unless one was asked for.
pub fn sides(print: Print) -> Result<Vector2<f32>, DrawError> {
    /// The most that the format allows.
    const LONGEST_INCHES: f32 = 200.0;
    const ROUNDING: f32 = 1.0001;
    let inches = print.inches();
    if print.is_chosen && inches.max() > ROUNDING * LONGEST_INCHES {
        let (wanted, limit) = (inches.max().ceil() as usize, LONGEST_INCHES as usize);
        return Err(DrawError::TooMany { what: "inches a side in a PDF", wanted, limit });
    }
    let shrunk = inches * (LONGEST_INCHES / inches.max()).min(1.0);
    Ok(shrunk.map(|side| side.min(LONGEST_INCHES)) * UNITS_PER_INCH)
}

/// The picture fills the page.
pub fn write(
    picture: Option<Picture>,
    artwork: &Artwork,
    print: Print,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let (mut pdf, mut content, mut free) = (Pdf::new(), Content::new(), FIRST_FREE);
    let sides = sides(print)?;
    let has_a_picture = picture.is_some();
    if let Some(picture) = picture {
        picture.add_to(&mut pdf, print)?;
        content.save_state().transform([sides.x, 0.0, 0.0, sides.y, 0.0, 0.0]).x_object(PICTURE_NAME).restore_state();
    }
    let mut layers: Vec<(&str, Ref)> = Vec::new();
    let mut begin_layer = |content: &mut Content, name: &'static str| {
        let group = free.bump();
        pdf.indirect(group).dict().pair(Name(b"Type"), Name(b"OCG")).pair(Name(b"Name"), TextStr(name));
        layers.push((name, group));
        content.begin_marked_content_with_properties(Name(b"OC")).properties_named(Name(name.as_bytes()));
    };
    if let Some(paper) = artwork.paper {
        begin_layer(&mut content, "paper");
        let [red, green, blue] = paper.0;
        content.set_fill_rgb(red, green, blue).rect(0.0, 0.0, sides.x, sides.y).fill_nonzero().end_marked_content();
    }
    let scale = sides.y / POINTS_HIGH;
    content.transform([scale, 0.0, 0.0, scale, sides.x / 2.0, sides.y / 2.0]);
    content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    for layer in &artwork.layers {
        begin_layer(&mut content, layer.name);
        layer.shapes.iter().for_each(|shape| paint(shape, &mut content));
        content.end_marked_content();
    }
    let fonts = Fonts::for_texts(&artwork.texts);
    if !artwork.texts.is_empty() {
        begin_layer(&mut content, "text");
        artwork.texts.iter().for_each(|text| fonts.show(text, &mut content));
        content.end_marked_content();
    }
    let fonts = fonts.add_to(&mut pdf, &mut free);

    let mut compressed = compressor();
    compressed.write_all(&content.finish())?;
    pdf.stream(CONTENTS, &compressed.finish()?).filter(Filter::FlateDecode);
    pdf.pages(PAGES).kids([PAGE]).count(1);
    let mut page = pdf.page(PAGE);
    let mut resources =
        page.parent(PAGES).media_box(Rect::new(0.0, 0.0, sides.x, sides.y)).contents(CONTENTS).resources();
    resources
        .insert(Name(b"Properties"))
        .dict()
        .pairs(layers.iter().map(|&(name, group)| (Name(name.as_bytes()), group)));
    resources.x_objects().pairs(has_a_picture.then_some((PICTURE_NAME, PICTURE)));
    resources.fonts().pairs(fonts.iter().map(|(name, font)| (Name(name.as_bytes()), *font)));
    resources.finish();
    page.finish();
    Ok(finish(pdf, &layers.iter().map(|&(_, group)| group).collect::<Vec<_>>(), out)?)
}

fn paint(shape: &Shape, content: &mut Content) {
    let [red, green, blue] = shape.colour.0;
    content.save_state().set_stroke_rgb(red, green, blue).set_fill_rgb(red, green, blue);
    if let Paint::Line { width, .. } | Paint::Area { edge_width: width } = shape.paint {
        content.set_line_width(width);
    }
    if let Paint::Line { is_dashed: true, .. } = shape.paint {
        content.set_dash_pattern([DASH, DASH_PERIOD - DASH], 0.0);
    }
    shape.paths.iter().for_each(|path| follow(path, content));
    match shape.paint {
        Paint::Line { .. } => content.stroke(),
        Paint::Blot => content.fill_nonzero(),
        Paint::Area { .. } => content.fill_even_odd_and_stroke(),
    };
    content.restore_state();
}

fn follow(path: &Path, content: &mut Content) {
    let short = |spot: Vec2| spot.map(|value| (value * 100.0).round() / 100.0);
    content.move_to(short(path.start).x, short(path.start).y);
    for &step in &path.steps {
        match step {
            Step::Line(end) => content.line_to(short(end).x, short(end).y),
            Step::Curve(controls) => {
                let [first, second, end] = controls.map(short);
                content.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y)
            }
        };
    }
    if path.is_closed {
        content.close_path();
    }
}

/// A picture that is compressed as its rows come, from the top.
pub struct Picture {
    colour: ZlibEncoder<Vec<u8>>,
    alpha: Option<ZlibEncoder<Vec<u8>>>,
}

fn compressor() -> ZlibEncoder<Vec<u8>> {
    ZlibEncoder::new(Vec::new(), Compression::default())
}

impl Picture {
    pub fn new(is_transparent: bool) -> Self {
        Self { colour: compressor(), alpha: is_transparent.then(compressor) }
    }

    pub fn add_rows(&mut self, rows: &RgbaImage) -> io::Result<()> {
        let pixels = rows.as_chunks::<4>().0;
        self.colour.write_all(&pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>())?;
        self.alpha
            .iter_mut()
            .try_for_each(|alpha| alpha.write_all(&pixels.iter().map(|pixel| pixel[3]).collect::<Vec<_>>()))
    }

    fn add_to(self, pdf: &mut Pdf, print: Print) -> io::Result<()> {
        let mut add_image = |id: Ref, data: &[u8], space: &str, mask: Option<Ref>| {
            let mut image = pdf.image_xobject(id, data);
            image.width(print.pixels.width as i32).height(print.pixels.height as i32).bits_per_component(8);
            image.color_space_name(Name(space.as_bytes())).filter(Filter::FlateDecode);
            mask.map(|mask| image.s_mask(mask));
        };
        add_image(PICTURE, &self.colour.finish()?, "DeviceRGB", self.alpha.as_ref().map(|_| PICTURE_ALPHA));
        if let Some(alpha) = self.alpha {
            add_image(PICTURE_ALPHA, &alpha.finish()?, "DeviceGray", None);
        }
        Ok(())
    }
}

fn finish(mut pdf: Pdf, layers: &[Ref], out: &mut dyn Write) -> io::Result<()> {
    pdf.document_info(INFO).creator(TextStr("Meshink"));
    let mut catalog = pdf.catalog(CATALOG);
    catalog.pages(PAGES);
    if !layers.is_empty() {
        let mut properties = catalog.insert(Name(b"OCProperties")).dict();
        properties.insert(Name(b"OCGs")).array().items(layers.iter().copied());
        // A panel of layers lists the top one first.
        properties.insert(Name(b"D")).dict().insert(Name(b"Order")).array().items(layers.iter().rev().copied());
    }
    catalog.finish();
    out.write_all(&pdf.finish())
}
