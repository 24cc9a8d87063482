//! A model of so many triangles that most are smaller than a pixel. It is drawn from a simplified copy that suits the
//! picture, and the whole is cleaned up and analysed only if some picture shows that much.

mod clustering;
mod survey;

use std::sync::Arc;

use super::build::Joined;
use super::{BuildError, Facts, Model};
use crate::asset::{Asset, Flattened, Soup};
use crate::geometry::is_finite;
use crate::memo::Memo;
use crate::progress::Progress;
use clustering::Clustering;
use survey::Survey;

const FEWEST_TRIANGLES: usize = if cfg!(test) { 300_000 } else { 1_000_000 };
/// Of the coarsest copy: about those of an ordinary model.
const DRAFT_TRIANGLES: f32 = 70_000.0;
/// The widest that a cell is in the picture. A copy's surface stays within a small part of that of the original's.
const CELL_PIXELS: f32 = 2.8;
/// A copy has about this many triangles for each square of a cell's side.
const TRIANGLES_PER_CELL: f32 = 2.9;
/// One with more than this share of the triangles is not worth making.
const MOST_KEPT: f32 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// The coarsest copy, for a picture that is moving.
    Draft,
    /// A cell's side is half a radius, and each step halves its area.
    Cells {
        steps: u32,
    },
    Whole,
}

#[derive(Debug)]
pub struct Scan {
    original: Joined,
    survey: Survey,
    models: Memo<Detail, Model>,
}

impl Model {
    /// As [`Self::build`], but a scan comes as its coarsest copy. `height` is that of the pictures to be drawn, in
    /// pixels, or 0 if that is not known.
    pub fn for_pictures(name: String, asset: Asset, height: u32, progress: &Progress) -> Result<Self, BuildError> {
        let mut original = Joined::new(name, asset, progress)?;
        let Flattened { soup, sources, .. } = &original.surface;
        let is_a_scan = soup.triangle_count() >= FEWEST_TRIANGLES
            && sources.is_empty()
            && soup.second_uvs.is_empty()
            && soup.positions.iter().all(is_finite);
        let survey =
            is_a_scan.then(|| Soup::check_size(soup.triangle_count()).map(|()| Survey::of(soup))).transpose()?;
        // A model that fills the picture is at least this large in it.
        let least_pixels_per_radius = height as f32 / 2.0;
        let Some(survey) =
            survey.flatten().filter(|survey| survey.detail_for(least_pixels_per_radius) != Detail::Whole)
        else {
            return Self::clean_up(original, None, progress);
        };
        progress.check()?;
        original.surface.soup.pack(original.materials.len());
        let scan = Scan { original, survey, models: Memo::default() };
        match scan.copy(Detail::Draft, progress) {
            Ok(draft) => Ok(Self { scan: Some(scan.into()), ..draft }),
            // It is all dust.
            Err(BuildError::NoFaces | BuildError::Collapsed) => Self::clean_up(scan.original, None, progress),
            Err(fault) => Err(fault),
        }
    }

    /// Itself, unless it is the coarsest copy of a scan.
    pub fn in_detail(self: &Arc<Self>, detail: Detail, progress: &Progress) -> Result<Arc<Self>, BuildError> {
        let Some(scan) = self.scan.as_ref().filter(|_| detail != Detail::Draft) else { return Ok(self.clone()) };
        if let Some(known) = scan.models.peek(&detail) {
            return Ok(known);
        }
        let finer = scan.copy(detail, progress)?;
        let facts = Facts { warnings: self.facts.warnings.clone(), ..finer.facts };
        let finer = Self { name: self.name.clone(), files: self.files.clone(), facts, ..finer };
        Ok(scan.models.get(detail, || finer))
    }
}

impl Scan {
    pub fn detail_for(&self, pixels_per_radius: f32) -> Detail {
        self.survey.detail_for(pixels_per_radius)
    }

    fn copy(&self, detail: Detail, progress: &Progress) -> Result<Model, BuildError> {
        let (original, survey) = (&self.original, &self.survey);
        let soup = &original.surface.soup;
        let clustering = match detail {
            Detail::Whole => return Model::clean_up(original.clone(), None, progress),
            Detail::Cells { steps } => Clustering { cell: cell_side(steps), keeps_features: true },
            Detail::Draft => {
                Clustering { cell: (TRIANGLES_PER_CELL * survey.area / DRAFT_TRIANGLES).sqrt(), keeps_features: false }
            }
        };
        let surface = Flattened {
            soup: clustering.simplify(soup, survey),
            parts: original.surface.parts.clone(),
            sources: Vec::new(),
        };
        let copy = Joined {
            name: original.name.clone(),
            surface,
            materials: original.materials.clone(),
            rig: original.rig.clone(),
            warnings: original.warnings.clone(),
            ..*original
        };
        progress.check()?;
        let mut model = Model::clean_up(copy, Some(survey.space), progress)?;
        model.mesh.adopt_hull(&survey.hull);
        model.facts.triangles = survey.triangle_count;
        model.facts.vertices = survey.vertex_count;
        model.facts.bounds = survey.bounds;
        model.facts.area = f64::from(survey.area) * survey.space.radius.powi(2);
        Ok(model)
    }
}

/// In radii.
fn cell_side(steps: u32) -> f32 {
    0.5 * 0.5f32.powf(steps as f32 / 2.0)
}

impl Survey {
    fn detail_for(&self, pixels_per_radius: f32) -> Detail {
        let steps = (2.0 * (cell_side(0) * pixels_per_radius / CELL_PIXELS).log2()).ceil() as u32;
        let kept = TRIANGLES_PER_CELL * self.area / cell_side(steps).powi(2);
        match kept {
            _ if kept > MOST_KEPT * self.triangle_count as f32 => Detail::Whole,
            // Never coarser than a draft.
            _ if kept < DRAFT_TRIANGLES => self.detail_for(pixels_per_radius.max(1.0) * 1.2),
            _ => Detail::Cells { steps },
        }
    }
}

#[cfg(test)]
mod tests;
