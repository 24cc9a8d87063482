//! The materials of an arranged model, made from those of the whole.

use crate::asset::{AlphaMode, Material};
use crate::params::Colour;

/// What is done to one of the whole's materials.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Finish {
    pub material: usize,
    pub paint: Paint,
    pub is_bald: bool,
    /// It fades out by the alpha of its vertices.
    pub is_floor: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Paint {
    Own,
    Plain([u8; 3]),
    /// By the vertices.
    Vessel,
    Cap {
        colour: Option<[u8; 3]>,
        is_marked: bool,
    },
    /// It holds the place of a model that is all ghosts.
    Invisible,
}

impl Finish {
    pub fn applied_to(self, old: &Material) -> Material {
        /// Nowhere solid, or a style that finds outlines in the depth would find one where it began to fade.
        const FLOOR_OPACITY: f32 = 0.97;
        let new = self.painted(old);
        if !self.is_floor {
            return new;
        }
        let opacity = new.opacity.min(FLOOR_OPACITY);
        Material { alpha_mode: AlphaMode::Blend, opacity, is_backdrop: true, is_bald: true, ..new }
    }

    fn painted(self, old: &Material) -> Material {
        let plain = Material { name: old.name.clone(), is_bald: self.is_bald, ..Material::default() };
        let painted =
            Material { is_marked: true, gloss: old.gloss, is_single_sided: old.is_single_sided, ..plain.clone() };
        match self.paint {
            Paint::Plain(colour) if !old.is_invisible() => {
                Material { colour: Some(Colour::from_bytes(colour)), ..painted }
            }
            Paint::Vessel if !old.is_invisible() => Material { colour: Some(Colour::WHITE), ..painted },
            Paint::Cap { colour, is_marked } => Material { colour: colour.map(Colour::from_bytes), is_marked, ..plain },
            Paint::Invisible => Material { alpha_mode: AlphaMode::Blend, opacity: 0.0, ..plain },
            _ => Material { is_bald: self.is_bald, ..old.clone() },
        }
    }
}
