//! Hatching with tonal art maps (Praun and others 2001; Radman 2009), or with exact strokes. One pass, and then the lines.

use super::{StylePlan, StyleSettings};
use crate::params::{ImageFile, choice, settings};
use crate::passes::DrawResult;
use crate::passes::frame::Frame;
use crate::passes::geometry::GroundMarks;
use crate::passes::light::form::simplified;
use crate::passes::media::tonal_maps::tonal_map;
use crate::passes::shading::Shading;
use crate::textures::stroke_sets::StrokeSet;

choice! {
    pub enum Anisotropy: "anisotropy" {
        Level = "level",
        Driver = "driver",
        Off = "off",
        Auto = "auto",
    }
}

settings! {
    pub struct HatchSettings: "hatch." {
        /// The size of the strokes.
        scale: f32 = 1.0, range 0.5..=4;
        /// How dark the drawing is.
        darkness: f32 = 1.0, range 0.3..=2;
        /// Shade as an engraver would: bare lights, reflected light, and the model's own dark colours.
        modelled: bool = true, classic false;
        /// The darkest tone that is drawn. Under a half, strokes never cross.
        deepest: f32 = 1.0, range 0.1..=1;
        /// Shade flat faces too.
        flats: bool = true;
        /// Draw the lights and not the shadows, for light ink on a dark background.
        inverted: bool = false;
        /// How far a map's strokes thin out instead of turning grey. The engraved lines of hatch always do.
        crisp: f32 = 0.93, range 0..=1, classic 0.0;
        /// How a map's strokes are kept fine where the surface turns away: by the choice of mip level, or by the driver's
        /// anisotropic filter, which is slow without a GPU. Auto takes the driver's where there is one.
        anisotropy: Anisotropy = Anisotropy::Auto;
        /// How much each stroke wavers, as a hand's would.
        waver: f32 = 0.0, range 0..=1;
        /// Your own tonal art map: five square tones side by side, darkest first.
        map: ImageFile = ImageFile(None);
    }
}

impl HatchSettings {
    /// Whether the `hatch` style draws each stroke exactly, and reads no map and no field of directions.
    pub fn is_engraved(&self) -> bool {
        self.modelled && self.map.0.is_none() && !self.inverted
    }

    pub fn choose_anisotropy(&mut self, driver_is_fast: bool) {
        if self.anisotropy == Anisotropy::Auto {
            self.anisotropy = if driver_is_fast { Anisotropy::Driver } else { Anisotropy::Level };
        }
    }
}

pub fn long(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    // A user's shader may read the map.
    if !settings.hatch.is_engraved() || frame.shader.is_some() {
        return plan(frame, &settings.hatch, StrokeSet::Long, &["LANES"]);
    }
    let shading = with_the_hand(frame, &settings.hatch, &["LANES"]);
    Ok(StylePlan::of(shading).grounded(GroundMarks::OnCanvas("styles/hatch_ground.frag")))
}

pub fn short(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    plan(frame, &settings.hatch, StrokeSet::Short, &[])
}

pub fn stipple(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    plan(frame, &settings.hatch, StrokeSet::Dots, &[])
}

pub fn ink(frame: &Frame, settings: &StyleSettings) -> DrawResult<StylePlan> {
    plan(frame, &settings.hatch, StrokeSet::Long, &["LANES", "SWELLING"])
}

fn plan(frame: &Frame, hatch: &HatchSettings, set: StrokeSet, defines: &[&'static str]) -> DrawResult<StylePlan> {
    let map = tonal_map(frame, set, &hatch.map, frame.samples_per_point() * hatch.scale)?;
    map.texture.set_anisotropic(hatch.anisotropy == Anisotropy::Driver);
    let shading = with_the_hand(frame, hatch, defines)
        .hatched()
        .sampling("u_tones", map.texture.clone())
        .setting("u_lightest_ink", map.lightest_ink);
    let ground = if set == StrokeSet::Dots { "styles/stipple_ground.frag" } else { "styles/hatch_ground.frag" };
    Ok(StylePlan::of(shading).grounded(GroundMarks::OnCanvas(ground)))
}

fn with_the_hand(frame: &Frame, hatch: &HatchSettings, defines: &[&'static str]) -> Shading {
    let shading = simplified(frame, "styles/hatch.frag").defining_all(defines).defining("EVEN_STRANDS");
    if hatch.waver > 0.0 || frame.settings.film.boil > 0.0 { shading.defining("WAVERING") } else { shading }
}

#[test]
fn hardware_gets_the_driver_s_anisotropic_filter() {
    let chosen = |driver_is_fast| {
        let mut settings = HatchSettings::default();
        settings.choose_anisotropy(driver_is_fast);
        settings.anisotropy
    };
    assert_eq!([true, false].map(chosen), [Anisotropy::Driver, Anisotropy::Level]);
}
