//! Keeps the materials that faces use, and settles what only the faces can tell about them.

use crate::asset::{AlphaMode, Material, Soup};
use crate::mesh::{Sides, Submesh};
use crate::params::Colour;

/// What the vertices of one material's faces hold.
#[derive(Clone, Copy)]
struct Paint {
    has_colours: bool,
    least_alpha: u8,
}

/// In the file's order. Each face is renumbered to match, and one with no material gets a plain one.
pub fn those_in_use(soup: &mut Soup, mut listed: Vec<Material>, warnings: &mut Vec<String>) -> Vec<Material> {
    let plain = listed.len();
    listed.push(Material::default());
    let mut paints: Vec<Option<Paint>> = vec![None; listed.len()];
    for (face, corners) in soup.polygons() {
        let paint =
            paints[plain.min(face.material as usize)].get_or_insert(Paint { has_colours: false, least_alpha: 255 });
        for colour in corners.iter().filter_map(|corner| soup.colours.get(corner.position as usize)) {
            paint.has_colours |= colour[..3] != [255; 3];
            paint.least_alpha = paint.least_alpha.min(colour[3]);
        }
    }

    let mut used = Vec::new();
    let mut numbers = vec![0; listed.len()];
    for ((material, paint), number) in listed.into_iter().zip(paints).zip(&mut numbers) {
        let Some(paint) = paint else { continue };
        let mut material = material.sanitised();
        material.drop_idle_alpha(paint.least_alpha);
        if paint.has_colours {
            material.colour.get_or_insert(Colour::WHITE);
        }
        *number = used.len() as u32;
        used.push(material);
    }
    soup.faces.iter_mut().for_each(|face| face.material = numbers[plain.min(face.material as usize)]);

    if used.iter().all(Material::is_invisible) {
        warnings.push("every material is fully transparent, so they are drawn opaque".into());
        used = used
            .into_iter()
            .map(|material| Material { alpha_mode: AlphaMode::Opaque, opacity: 1.0, ..material })
            .collect();
    }
    used
}

/// Of those that are drawn, and have one.
pub fn names(materials: &[Material], submeshes: &[Submesh]) -> Vec<String> {
    let mut is_drawn = vec![false; materials.len()];
    for submesh in submeshes {
        is_drawn[submesh.material] = true;
        if let Sides::Doubled { material, .. } = submesh.sides {
            is_drawn[material] = true;
        }
    }
    let drawn = materials.iter().zip(is_drawn).filter(|(material, is_drawn)| *is_drawn && !material.name.is_empty());
    drawn.map(|(material, _)| material.name.clone()).collect()
}
