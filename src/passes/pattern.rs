//! A procedural texture on the model, in any style.

use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use image::RgbaImage;

use super::{Common, DrawResult, Frame};
use crate::gpu::{Sampling, Texture};
use crate::memo::Memo;
use crate::params::{Colour, choice, settings};
use crate::textures::pattern::{Pattern, PatternKind};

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
    pattern: Pattern,
    seed: u32,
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
    pattern: Option<PatternKey>,
    placing: Placing,
    plain: Colour,
}

impl Common {
    pub fn colouring(&self) -> Colouring {
        Colouring { pattern: self.pattern_key(), placing: self.placing.clone(), plain: self.surface.colour }
    }

    pub fn pattern_key(&self) -> Option<PatternKey> {
        (self.pattern.kind != PatternKind::None)
            .then(|| PatternKey { pattern: self.pattern.clone(), seed: self.general.seed })
    }
}

impl Frame<'_> {
    pub(super) fn pattern(&self) -> DrawResult<Option<Rc<Texture>>> {
        let upload = |key: PatternKey| {
            self.resources
                .images
                .pattern
                .get(key.clone(), || Ok(Texture::from_image(self.gpu(), &key.image(), Sampling::Tiled)?))
        };
        self.settings.pattern_key().map(upload).transpose()
    }
}
