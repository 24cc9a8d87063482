//! A procedural texture on the model, in any style.

use std::sync::{Arc, LazyLock};

use image::RgbaImage;

use crate::memo::Memo;
use crate::params::{Colour, choice, settings};
use crate::textures::pattern::Pattern;

choice! {
    pub enum Mixing: "mixing" {
        Multiply = "multiply",
        Replace = "replace",
    }
}

settings! {
    pub struct Placing: "texture." {
        /// How many times the texture repeats across the model's radius, or across its UVs.
        repeat: f32 = 1.0, range 0.1..=16;
        /// Whether it shades the model's own colours or takes their place.
        mixing: Mixing = Mixing::Multiply;
        /// Project it from three sides, even where the model has UVs.
        project: bool = false;
    }
}

const SIDE: usize = 768;

#[derive(Clone, PartialEq)]
pub struct PatternKey {
    pub(super) pattern: Pattern,
    pub(super) seed: u32,
}

/// Shared between threads, so that the window can have a slow one made in the background.
static IMAGES: LazyLock<Memo<PatternKey, RgbaImage>> = LazyLock::new(Memo::default);

impl PatternKey {
    pub fn image(&self) -> Arc<RgbaImage> {
        IMAGES.get(self.clone(), || self.pattern.image(SIDE, SIDE, self.seed.into()))
    }

    pub fn ready_image(&self) -> Option<Arc<RgbaImage>> {
        IMAGES.peek(self)
    }
}

/// All that the colour at a root depends on, besides the model.
#[derive(Clone, PartialEq)]
pub struct Colouring {
    pub(super) pattern: Option<PatternKey>,
    pub(super) placing: Placing,
    pub(super) plain: Colour,
}
