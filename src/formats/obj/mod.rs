//! Wavefront OBJ, parsed by obj-rs behind a sanitiser that passes on only what it can take.

mod faces;
mod maps;
mod mtl;
mod pipeline;
mod sanitiser;

use nalgebra::Vector3;
use obj::raw::object::Polygon;

use super::text::Statements;
use super::{Cause, SideFiles};
use crate::mesh::{Bounds, Corner, Point, Soup, Vector};
use crate::progress::Progress;
use sanitiser::{Extras, Sanitiser};

pub fn looks_like_obj(text: &str) -> bool {
    Statements::new(text).take(1000).any(|statement| {
        statement.keyword() == "v" && statement.words().take(3).filter_map(super::text::number).count() == 3
    })
}

pub fn read(text: &str, side_files: &SideFiles, progress: &Progress) -> Result<Soup, Cause> {
    if !looks_like_obj(text) && text.trim_end_matches('\0').contains('\0') {
        return Err(Cause::Unsupported("it holds binary data and not OBJ text, so it has no faces".into()));
    }
    let (mut soup, mut extras) = read_geometry(text, None, progress)?;
    // obj-rs narrows to f32, so a model far from the origin is read again, recentred by the sanitiser.
    if let Some(origin) =
        Bounds::of(soup.corners.iter().map(|corner| &soup.positions[corner.position as usize])).far_centre()
    {
        (soup, extras) = read_geometry(text, Some(origin), progress)?;
    }
    soup.materials = mtl::read_materials(&extras.libraries, &extras.material_names, side_files, &mut soup.warnings);
    Ok(soup)
}

fn read_geometry(text: &str, origin: Option<Vector3<f64>>, progress: &Progress) -> Result<(Soup, Extras), Cause> {
    let sanitiser = Sanitiser::new(Statements::new(text).reporting(progress), origin);
    let (raw, mut extras) = pipeline::parse(sanitiser)?;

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
        faces: std::mem::take(&mut extras.faces),
        warnings: extras.warnings(),
        ..Soup::default()
    };
    Ok((soup, extras))
}

#[cfg(test)]
mod tests;
