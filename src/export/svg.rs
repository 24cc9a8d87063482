//! Artwork as SVG, with Inkscape's layers.

use std::io::{self, Write};

use quick_xml::escape::partial_escape;

use crate::artwork::{Align, Artwork, Layer, Paint, Path, Shape, Step, Text, glyphs};
use crate::gpu::Size;
use crate::lines::{DASH, DASH_PERIOD, POINTS_HIGH, Vec2};
use crate::scene::page::Print;

const NAME_SPACES: &str =
    r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;

/// Its units are the picture's pixels.
pub fn write(artwork: &Artwork, print: Print, out: &mut dyn Write) -> io::Result<()> {
    let Size { width, height } = print.pixels;
    let [real_width, real_height] = match print.is_chosen {
        true => [0, 1].map(|axis| format!("{}mm", number(print.millimetres[axis]))),
        false => [width, height].map(|side| side.to_string()),
    };
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<svg {NAME_SPACES} width="{real_width}" height="{real_height}" viewBox="0 0 {width} {height}">"#)?;
    let group = |name: &str| format!(r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}""#);
    if let Some(paper) = artwork.paper {
        writeln!(out, r#"{}><rect width="{width}" height="{height}" fill="{paper}"/></g>"#, group("paper"))?;
    }
    let sheet = Sheet { middle: Vec2::new(width as f32, height as f32) / 2.0, scale: height as f32 / POINTS_HIGH };
    for Layer { name, shapes } in &artwork.layers {
        // What the first shape has is said once for the layer, where it is easy to change. The others inherit it, so
        // each of them must have a value of its own for that.
        let mut shared = sheet.style(&shapes[0]);
        for style in shapes.iter().map(|shape| sheet.style(shape)) {
            shared.retain(|attribute| style.iter().any(|own| own.name == attribute.name));
        }
        write!(out, r#"{} stroke-linecap="round" stroke-linejoin="round""#, group(name))?;
        shared.iter().try_for_each(|Attribute { name, value }| write!(out, r#" {name}="{value}""#))?;
        writeln!(out, ">")?;
        for shape in shapes {
            write!(out, "<path")?;
            for Attribute { name, value } in sheet.style(shape).into_iter().filter(|own| !shared.contains(own)) {
                write!(out, r#" {name}="{value}""#)?;
            }
            if let Paint::Line { width, .. } | Paint::Area { edge_width: width } = shape.paint {
                write!(out, r#" stroke-width="{}""#, number(sheet.scale * width))?;
            }
            let outlines: Vec<String> = shape.paths.iter().map(|path| sheet.outline(path)).collect();
            writeln!(out, r#" d="{}"/>"#, outlines.join(" "))?;
        }
        writeln!(out, "</g>")?;
    }
    if !artwork.texts.is_empty() {
        writeln!(out, r#"{} font-family="'{}', sans-serif">"#, group("text"), glyphs::FAMILY)?;
        artwork.texts.iter().try_for_each(|text| writeln!(out, "{}", sheet.lettering(text)))?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

#[derive(PartialEq)]
struct Attribute {
    name: &'static str,
    value: String,
}

struct Sheet {
    middle: Vec2,
    /// Units in a point.
    scale: f32,
}

fn number(value: f32) -> f32 {
    (value * 100.0).round() / 100.0
}

impl Sheet {
    fn style(&self, shape: &Shape) -> Vec<Attribute> {
        let attribute = |name, value: &dyn ToString| Attribute { name, value: value.to_string() };
        let [fill, stroke] = ["fill", "stroke"].map(|name| attribute(name, &shape.colour));
        let dashes = format!("{} {}", number(DASH * self.scale), number((DASH_PERIOD - DASH) * self.scale));
        match shape.paint {
            Paint::Line { is_dashed: false, .. } => vec![attribute("fill", &"none"), stroke],
            Paint::Line { .. } => vec![attribute("fill", &"none"), stroke, attribute("stroke-dasharray", &dashes)],
            Paint::Blot => vec![fill, attribute("stroke", &"none")],
            Paint::Area { .. } => vec![fill, stroke, attribute("fill-rule", &"evenodd")],
        }
    }

    fn lettering(&self, text: &Text) -> String {
        let place = |line: usize| {
            let [x, y] = [self.middle.x + self.scale * text.anchor.x, self.middle.y - self.scale * text.baseline(line)];
            format!(r#"x="{}" y="{}""#, number(x), number(y))
        };
        let span =
            |(index, line): (usize, &String)| format!("<tspan {}>{}</tspan>", place(index), partial_escape(line));
        let content = match &text.lines[..] {
            [line] => partial_escape(line).into_owned(),
            lines => lines.iter().enumerate().map(span).collect::<Vec<_>>().join(" "),
        };
        let anchor = match text.align {
            Align::Start => "start",
            Align::Middle => "middle",
            Align::End => "end",
        };
        let (size, colour) = (number(self.scale * text.size), text.colour);
        format!(r#"<text {} font-size="{size}" text-anchor="{anchor}" fill="{colour}">{content}</text>"#, place(0))
    }

    fn outline(&self, path: &Path) -> String {
        let place = |spot: Vec2| {
            format!("{} {}", number(self.middle.x + self.scale * spot.x), number(self.middle.y - self.scale * spot.y))
        };
        let steps = path.steps.iter().map(|step| match *step {
            Step::Line(end) => format!(" L{}", place(end)),
            Step::Curve(controls) => format!(" C{}", controls.map(place).join(" ")),
        });
        format!("M{}{}{}", place(path.start), steps.collect::<String>(), if path.is_closed { " Z" } else { "" })
    }
}
