//! Wavefront OBJ, parsed by obj-rs behind a sanitiser that passes on only what it can take.

mod extras;
mod faces;
mod maps;
mod mtl;
mod pipeline;
mod sanitiser;

use nalgebra::Vector3;
use obj::raw::object::Polygon;

use crate::asset::{Asset, Corner, Soup};
use crate::formats::common::source::Source;
use crate::formats::common::text::{self, Statements};
use crate::formats::error::Cause;
use crate::geometry::{Point, Vector};
use crate::progress::Progress;
use extras::Extras;
use sanitiser::Sanitiser;

pub fn recognises(source: Source) -> bool {
    looks_like_obj(&source.opening())
}

fn looks_like_obj(text: &str) -> bool {
    Statements::new(text)
        .take(1000)
        .any(|statement| statement.keyword() == "v" && statement.words().take(3).filter_map(text::number).count() == 3)
}

pub fn find_side_files(source: Source) {
    let text = source.text();
    let statements = Statements::new(&text).filter(|statement| statement.keyword() == "mtllib");
    let libraries: Vec<String> = statements.map(|statement| statement.rest().into()).collect();
    mtl::read_materials(&libraries, &[], source, &mut Vec::new());
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let text = &source.text();
    let progress = source.progress;
    if !looks_like_obj(text) && text.trim_end_matches('\0').contains('\0') {
        let cause = "it holds binary data, or UTF-16 with no byte-order mark, and not OBJ text, so it has no faces";
        return Err(Cause::Unsupported(cause.into()));
    }
    let (mut soup, mut extras) = read_geometry(text, None, progress)?;
    // obj-rs narrows to f32, so a model far from the origin is read again, recentred by the sanitiser.
    if let Some(origin) = soup.far_centre() {
        (soup, extras) = read_geometry(text, Some(origin), progress)?;
    }
    let mut warnings = extras.warnings();
    let materials = mtl::read_materials(&extras.libraries, &extras.material_names, source, &mut warnings);
    Ok(Asset::of_one_mesh(soup, materials, warnings))
}

fn read_geometry(text: &str, origin: Option<Vector3<f64>>, progress: &Progress) -> Result<(Soup, Extras), Cause> {
    let sanitiser = Sanitiser::new(Statements::new(text).reporting(progress), origin);
    let (raw, mut extras) = pipeline::parse(sanitiser)?;
    progress.check()?;

    let corner = |position: usize, uv: Option<usize>, normal: Option<usize>| Corner {
        uv: uv.map_or(Corner::ABSENT, |index| index as u32),
        normal: normal.map_or(Corner::ABSENT, |index| index as u32),
        ..Corner::at(position as u32)
    };
    let mut corners = Vec::with_capacity(extras.faces.iter().map(|face| face.corner_count as usize).sum());
    for polygon in raw.polygons {
        match polygon {
            Polygon::P(list) => corners.extend(list.into_iter().map(|p| corner(p, None, None))),
            Polygon::PT(list) => corners.extend(list.into_iter().map(|(p, t)| corner(p, Some(t), None))),
            Polygon::PN(list) => corners.extend(list.into_iter().map(|(p, n)| corner(p, None, Some(n)))),
            Polygon::PTN(list) => corners.extend(list.into_iter().map(|(p, t, n)| corner(p, Some(t), Some(n)))),
        }
    }
    let soup = Soup {
        origin: origin.unwrap_or_default(),
        colours: extras.colour_bytes(raw.positions.len()),
        positions: raw.positions.into_iter().map(|(x, y, z, _)| Point::new(x, y, z)).collect(),
        uvs: raw.tex_coords.into_iter().map(|(u, v, _)| [u, v]).collect(),
        normals: raw.normals.into_iter().map(|(x, y, z)| Vector::new(x, y, z)).collect(),
        corners,
        groups: extras.name_parts(),
        faces: std::mem::take(&mut extras.faces),
        ..Soup::default()
    };
    Ok((soup, extras))
}
