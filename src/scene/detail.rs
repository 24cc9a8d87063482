//! Chooses how finely a scan is drawn.

use std::sync::Arc;

use super::preparation::Levels;
use super::{PrepareError, Scene};
use crate::mesh::Model;
use crate::mesh::scan::Detail;
use crate::passes::settings::fur::{Layout, Roots};
use crate::progress::Progress;

impl Scene {
    /// A model that is no scan is its own draft.
    pub(super) fn wanted_detail(&self) -> Detail {
        /// How far in front of the centre the nearest of a surface usually is, in radii.
        const NEAREST: f32 = 0.5;
        const FOR_A_DRAWING: f32 = 0.66;
        let opened = self.levels.opened();
        let Some(scan) = opened.scan.as_ref().filter(|_| self.height_px > 0) else { return Detail::Draft };
        let settings = self.settings.in_effect();
        let common = &settings.common;
        // What is left may be a speck of the whole, and fill the picture.
        let hides_parts = settings
            .explanation
            .arrangement()
            .is_some_and(|wanted| wanted.trims_backdrop || wanted.rules.iter().any(|rule| rule.show.is_some()));
        let shows_the_triangles = hides_parts
            || self.is_in_flight()
            || settings.subdivide.levels > 0
            || common.general.classic
            || common.wireframe.show
            || common.overlay.is_shown()
            || (common.hair.show && common.hair.roots == Roots::Triangle)
            || (common.spikes.show && common.spikes.roots == Layout::Triangle)
            || self.shader.as_ref().is_some_and(|shader| shader.may_move_the_surface());
        // At the usual shape of picture, so that all the frames and panels of one height agree.
        let view = settings.view_of(opened, 16.0 / 9.0);
        if shows_the_triangles || view.may_be_within_the_model() {
            return Detail::Whole;
        }
        let stretch = view.deform.most_stretch();
        let half_height = view.half_size_at(-view.centre().z - NEAREST * stretch).y;
        // A drawing leaves out the finest shading anyway, but not the colours.
        let style = settings.picture.style;
        let is_loose = (style.simplifies_the_form() || style.has_lines()) && opened.mesh.palette().is_even;
        let fineness = if is_loose { FOR_A_DRAWING } else { 1.0 };
        scan.detail_for(fineness * stretch * self.height_px as f32 / (2.0 * half_height))
    }

    /// What is drawn while the view moves: the same, but for a scan, which is then its coarsest copy.
    pub fn draft(&self) -> Self {
        let (mut draft, opened) = (self.clone(), self.levels.opened());
        if self.has_a_draft() {
            (draft.model, draft.levels, draft.height_px) = (opened.clone(), Levels::new(opened.clone()), 0);
            draft.settings.subdivide.levels = 0;
            draft.settings.common.lines.crease_angle = opened.mesh.crease_angle;
        }
        draft
    }

    /// A scan that is arranged or traced is drawn from one copy alone, so that its pieces and branches are the same.
    pub fn has_a_draft(&self) -> bool {
        let explanation = &self.settings.explanation;
        self.is_a_scan() && explanation.arrangement().is_none() && !explanation.needs_vessels()
    }

    /// As it was read: neither subdivided nor arranged.
    pub fn opened(&self) -> &Arc<Model> {
        self.levels.opened()
    }

    /// The same, but a scan is in the detail that is drawn.
    pub fn source(&self) -> &Arc<Model> {
        self.levels.source()
    }

    pub fn is_a_scan(&self) -> bool {
        self.levels.opened().scan.is_some()
    }

    /// With every triangle of its file.
    pub fn in_whole(&self, progress: &Progress) -> Result<Self, PrepareError> {
        let mut whole = Self { height_px: u32::MAX, ..self.clone() };
        if self.is_a_scan() {
            whole.prepare(progress)?;
        }
        Ok(whole)
    }
}
