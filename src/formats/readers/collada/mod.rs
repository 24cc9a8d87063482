//! COLLADA 1.4 and 1.5. Only what is drawn is looked at, so a file need not follow the schema elsewhere.

mod document;
mod geometry;
mod materials;
mod nodes;

use nalgebra::{Matrix4, Vector3};

use crate::asset::{Asset, Unit};
use crate::formats::common::census::Census;
use crate::formats::common::source::Source;
use crate::formats::common::text::number;
use crate::formats::common::xml::Element;
use crate::formats::error::{Cause, invalid};
use document::Document;

pub fn recognises(source: Source) -> bool {
    let opening = source.opening();
    opening.trim_start().starts_with('<') && opening.contains("<COLLADA")
}

pub fn find_side_files(source: Source) {
    if let Ok(root) = Element::parse(&source.text(), source.progress) {
        materials::find_images(&root, source.side_files);
    }
}

pub fn read(source: Source) -> Result<Asset, Cause> {
    let text = source.text();
    let root = Element::parse(&text, source.progress)?;
    if root.tag.name != "COLLADA" {
        return Err(invalid("it is XML, but not COLLADA"));
    }
    materials::find_images(&root, source.side_files);
    let about = |name| root.child("asset")?.child(name);
    let metres = about("unit").and_then(|unit| number(unit.tag.get("meter")?)).unwrap_or(1.0);
    let (unit, scale) = Unit::of_metres(metres);
    let up_axis = about("up_axis").map_or("Y_UP", |axis| axis.text.trim());
    let turn = if up_axis == "X_UP" { std::f64::consts::FRAC_PI_2 } else { 0.0 };

    let mut asset =
        nodes::read(&Document::new(&root), Matrix4::new_rotation(Vector3::z() * turn).append_scaling(scale), source)?;
    Census::check_rig(&asset.rig, &asset.meshes)?;
    if root.all("library_animations").any(|library| library.find("channel").is_some()) {
        asset.warnings.push("its animation is not read".into());
    }
    Ok(Asset { unit, is_z_up: up_axis == "Z_UP", ..asset })
}
