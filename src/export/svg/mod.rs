//! Line art as SVG, for illustration programs and pen plotters. It needs no OpenGL.
//!
//! Everything here is in points from the picture's centre, with y up, until it is written.

mod outlines;
mod paths;
mod streamlines;
mod tone;
mod visibility;

use std::io::{self, Write};

use crate::gpu::Size;
use crate::lines::POINTS_HIGH;
use crate::scene::Scene;
use crate::styles::Style;
use paths::Layer;
use visibility::Visibility;

type Spot = nalgebra::Vector2<f32>;

pub fn can_draw(style: Style) -> bool {
    style == Style::Lines || style.is_hatched()
}

pub fn write(scene: &Scene, size: Size, out: &mut dyn Write) -> io::Result<()> {
    let settings = scene.drawn_settings();
    let common = &settings.common;
    let visibility = Visibility::new(&scene.model.mesh, scene.view(size.aspect()), &common.surface);
    let mut layers = if settings.picture.style.is_hatched() {
        streamlines::layers(&scene.model.mesh, &visibility, &settings)
    } else {
        Vec::new()
    };
    layers.extend(outlines::layers(&scene.model.mesh, &visibility, &settings));

    let Size { width, height } = size;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let spaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;
    writeln!(out, r#"<svg {spaces} width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#)?;
    let layer = |name: &str| format!(r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}""#);
    if !common.general.transparent {
        writeln!(
            out,
            r#"{}><rect width="{width}" height="{height}" fill="{}"/></g>"#,
            layer("paper"),
            common.general.background
        )?;
    }
    let scale = height as f32 / POINTS_HIGH;
    for Layer { name, paths, is_dashed } in layers.into_iter().filter(|layer| !layer.paths.is_empty()) {
        let dashes = if is_dashed {
            format!(r#" stroke-dasharray="{:.2} {:.2}""#, 4.5 * scale, 4.5 * scale)
        } else {
            String::new()
        };
        writeln!(
            out,
            r#"{} fill="none" stroke="{}" stroke-linecap="round" stroke-linejoin="round"{dashes}>"#,
            layer(name),
            common.lines.colour
        )?;
        for path in paths {
            let spots = path.spots.iter().map(|spot| {
                format!("{:.2} {:.2}", width as f32 / 2.0 + scale * spot.x, height as f32 / 2.0 - scale * spot.y)
            });
            writeln!(
                out,
                r#"<path stroke-width="{:.2}" d="M{}"/>"#,
                scale * path.width,
                spots.collect::<Vec<_>>().join(" L")
            )?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}
