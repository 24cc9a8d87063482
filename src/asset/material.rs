//! What a surface is made of.

use super::map::{Map, Maps};
use crate::params::Colour;

/// A surface this opaque is drawn as a solid. `glsl/lib/surface.glsl` has the same figure.
const SOLID_OPACITY: f32 = 0.98;
/// Formats with no alpha mode often hold 0 for opaque, and an invisible model helps nobody.
const LEAST_IMPLIED_OPACITY: f32 = 0.2;

#[derive(Clone, Debug)]
pub struct Material {
    pub name: String,
    /// `None` where the file gives no colour, so that the user's can stand in.
    pub colour: Option<Colour>,
    /// Alpha is this times that of the base map and of the vertices.
    pub opacity: f32,
    pub alpha_mode: AlphaMode,
    /// How much light passes through, as in glass: from 0 to 1.
    pub transmission: f32,
    pub gloss: Gloss,
    /// What the roughness map multiplies.
    pub roughness: f32,
    pub emission: Colour,
    /// The colour of a cloth's pile.
    pub sheen: Colour,
    /// The strengths of those two maps.
    pub normal_scale: f32,
    pub occlusion_strength: f32,
    pub is_unlit: bool,
    /// The file says that its back is not drawn.
    pub is_single_sided: bool,
    /// Nothing grows on it.
    pub is_bald: bool,
    /// It is the floor under a subject. No line is drawn on it, and the subject is outlined as if on paper.
    pub is_backdrop: bool,
    /// The user chose its colour, so a style that leaves colours out still shows it.
    pub is_marked: bool,
    pub maps: Maps,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlphaMode {
    Opaque,
    /// Cut away where alpha is under the cutoff, and opaque elsewhere.
    Mask {
        cutoff: f32,
    },
    Blend,
}

/// A highlight.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gloss {
    /// From 0 to 1.
    pub strength: f32,
    pub exponent: f32,
}

impl Gloss {
    /// `glsl/lib/material.glsl` does the same for each texel of a roughness map.
    pub fn of_roughness(roughness: f32) -> Self {
        let smoothness = 1.0 - roughness.clamp(0.0, 1.0);
        Self { strength: 0.6 * smoothness, exponent: 8.0 + 200.0 * smoothness * smoothness }
    }
}

impl Default for Material {
    fn default() -> Self {
        Self {
            name: String::new(),
            colour: None,
            opacity: 1.0,
            alpha_mode: AlphaMode::Opaque,
            transmission: 0.0,
            gloss: Gloss::default(),
            roughness: 1.0,
            emission: Colour::BLACK,
            sheen: Colour::BLACK,
            normal_scale: 1.0,
            occlusion_strength: 1.0,
            is_unlit: false,
            is_single_sided: false,
            is_bald: false,
            is_backdrop: false,
            is_marked: false,
            maps: Maps::default(),
        }
    }
}

impl Material {
    /// For formats with no alpha mode. A texture's own alpha cuts holes, and a map made for opacity blends.
    pub fn with_implied_alpha(self, has_opacity_map: bool) -> Self {
        let opacity = if self.opacity.is_nan() { 1.0 } else { self.opacity.max(LEAST_IMPLIED_OPACITY) };
        let blends = opacity < 1.0 || has_opacity_map;
        Self { opacity, alpha_mode: if blends { AlphaMode::Blend } else { AlphaMode::Mask { cutoff: 0.5 } }, ..self }
    }

    /// Brings whatever a file said into range.
    pub fn sanitised(self) -> Self {
        let within = |value: f32, most: f32| if value.is_nan() { most } else { value.clamp(0.0, most) };
        let colour_within = |colour: Colour| Colour(colour.0.map(|channel| within(channel, 1.0)));
        let mut colour = self.colour.map(colour_within);
        let glows = self.emission != Colour::BLACK;
        // A missing colour would tint the texture and a black one would hide it, unless the picture is its glow.
        if self.maps.base.is_some() && colour.is_none_or(|colour| colour == Colour::BLACK && !glows) {
            colour = Some(Colour::WHITE);
        }
        let mut maps = self.maps.filter_map(|map| Some(Map::sanitised(map)));
        maps.emission.take_if(|_| !glows);
        // Stained glass is seen for its pattern. What is behind would only muddle that.
        const LIGHTEST_STAINED: f32 = 0.5;
        let is_deep = |map: &Map| map.image.mean[..3].iter().sum::<f32>() / 3.0 < LIGHTEST_STAINED;
        let is_stained = maps.base.as_ref().is_some_and(is_deep);
        Self {
            colour,
            opacity: if self.alpha_mode == AlphaMode::Opaque { 1.0 } else { within(self.opacity, 1.0) },
            transmission: if is_stained { 0.0 } else { within(self.transmission, 1.0) },
            gloss: Gloss { strength: within(self.gloss.strength, 1.0), exponent: within(self.gloss.exponent, 1000.0) },
            roughness: within(self.roughness, 1.0),
            emission: colour_within(self.emission),
            sheen: colour_within(self.sheen),
            normal_scale: if self.normal_scale.is_finite() { self.normal_scale } else { 1.0 },
            occlusion_strength: within(self.occlusion_strength, 1.0),
            maps,
            ..self
        }
    }

    /// Exporters ask for masks and blending that change nothing, and an opaque surface is quicker to draw.
    pub fn drop_idle_alpha(&mut self, least_vertex_alpha: u8) {
        let least_texel_alpha = self.maps.base.as_ref().map_or(255, |map| map.image.least_alpha);
        let least = self.opacity * f32::from(least_texel_alpha) * f32::from(least_vertex_alpha) / (255.0 * 255.0);
        let is_idle = match self.alpha_mode {
            AlphaMode::Opaque => true,
            AlphaMode::Mask { cutoff } => least >= cutoff,
            AlphaMode::Blend => least >= SOLID_OPACITY,
        };
        if is_idle {
            self.alpha_mode = AlphaMode::Opaque;
            self.opacity = 1.0;
        }
    }

    /// As wet-looking as an eye. Exporters' default materials stay under this.
    pub fn is_glossy(&self) -> bool {
        self.gloss.strength > 0.6 && self.gloss.exponent >= 150.0
    }

    pub fn is_opaque(&self) -> bool {
        self.alpha_mode == AlphaMode::Opaque && self.transmission == 0.0
    }

    /// Somewhere, what is behind it may show through it.
    pub fn is_translucent(&self) -> bool {
        self.alpha_mode == AlphaMode::Blend || self.transmission > 0.0
    }

    /// Somewhere, it may hide what is behind it.
    pub fn may_be_solid(&self) -> bool {
        let blends_throughout = self.alpha_mode == AlphaMode::Blend && self.opacity < SOLID_OPACITY;
        let transmits_throughout = self.transmission > 1.0 - SOLID_OPACITY && self.maps.transmission.is_none();
        !blends_throughout && !transmits_throughout && !self.is_invisible()
    }

    /// As the collision shapes of a game level are.
    pub fn is_invisible(&self) -> bool {
        match self.alpha_mode {
            AlphaMode::Opaque => false,
            AlphaMode::Mask { cutoff } => self.opacity < cutoff,
            AlphaMode::Blend => self.opacity < 1.0 / 255.0,
        }
    }

    /// Where alpha is under this, nothing is drawn, or too little to count.
    pub fn least_visible_alpha(&self) -> f32 {
        const FAINT: f32 = 0.1;
        match self.alpha_mode {
            AlphaMode::Opaque => 0.0,
            AlphaMode::Mask { cutoff } => cutoff,
            AlphaMode::Blend => FAINT * self.opacity,
        }
    }
}
