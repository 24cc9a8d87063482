//! How many samples a pixel needs.

use super::Scene;
use crate::lines::POINTS_HIGH;
use crate::styles::Style;

const USUAL: u32 = 2;

impl Scene {
    /// Along each side of a pixel, in a picture that is so many high.
    pub fn samples(&self, height: u32) -> u32 {
        match self.settings.picture.aa {
            // In a small picture the finest marks are narrower than a pixel.
            0 if height as f32 >= POINTS_HIGH && self.smooths_its_own_edges() => 1,
            0 => USUAL,
            chosen => chosen,
        }
    }

    /// Its shaders work out how much of a pixel each mark covers, and its lines lie over the edges of the triangles.
    fn smooths_its_own_edges(&self) -> bool {
        let settings = self.drawn_settings();
        let common = &settings.common;
        let has_bare_edges = common.general.classic
            || common.general.transparent
            || common.reach() > 0.0
            || common.wireframe.show
            || !common.lines.silhouettes
            || !common.surface.show
            || self.model.mesh.materials.iter().any(|material| material.is_marked)
            || self.shader.is_some();
        let wants_fills = settings.lines().or(settings.inner_lines()).is_some_and(|lines| lines.fills);
        // A fill is many lines, whose soft edges add up to a hard one.
        let has_fills = wants_fills && !self.model.mesh.paint().accents.spheres.is_empty();
        !has_bare_edges
            && !has_fills
            && match settings.picture.style {
                Style::Lines => true,
                // Where two strong colours meet, a fine line does not hide the steps.
                Style::Comic if !self.model.mesh.palette().is_even || common.pattern_key().is_some() => false,
                style => settings.styles.has_soft_marks(style),
            }
    }
}
