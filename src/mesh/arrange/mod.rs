//! A model with parts hidden, ghosted, coloured, moved apart or cut. It is a [`Model`] like any other, so every style,
//! line, shadow and strand respects that with no code of its own.
//!
//! 1. `treatment` says what the rules ask of each triangle.
//! 2. `patchwork` copies the triangles that stay, and `walls` gives a wall that two parts share to both. `vignette`
//!    trims a backdrop.
//! 3. `section` cuts them. `bodies` knows which are solids, and `caps` closes those.
//! 4. `explosion` moves the parts, and `assembly` makes the meshes.

mod assembly;
mod bodies;
mod caps;
mod explosion;
mod finish;
mod patchwork;
mod section;
mod treatment;
mod vignette;
mod walls;

use std::sync::Arc;

use super::vessels::VesselError;
use super::{Model, Normalising};
use crate::geometry::{Point, Vector};
use crate::markup::{Arrangement, Explanation};
use assembly::Assembly;
use patchwork::Patchwork;
use vignette::Vignette;

pub use explosion::Guide;
pub use section::Section;
pub use treatment::Presence;

#[derive(Debug, thiserror::Error)]
pub enum ArrangeError {
    #[error(
        "nothing of {0} is left to draw: it is all hidden or cut away. A section takes a share of the model, such as z=0.5"
    )]
    NothingLeft(String),
    #[error(transparent)]
    Vessels(#[from] VesselError),
}

/// What ties an arranged model to the whole one.
#[derive(Debug)]
pub struct Arranged {
    pub whole: Arc<Model>,
    /// What it was made from.
    pub explanation: Explanation,
    pub arrangement: Arrangement,
    /// It has the same positions, so it is framed and posed alike.
    pub ghost: Option<Model>,
    /// For each triangle of the whole.
    pub presences: Vec<Presence>,
    pub section: Section,
    pub rims: Vec<Rim>,
    pub caps: Vec<Cap>,
    pub guides: Vec<Guide>,
    /// For each part, in the whole's model space.
    shifts: Vec<Vector>,
    /// From that space to this model's.
    root: Normalising,
}

/// A chain along the edge of a cut.
#[derive(Debug)]
pub struct Rim {
    pub positions: Vec<u32>,
    /// No cap lies within it.
    pub is_of_a_sheet: bool,
}

/// All that one plane cuts of one solid.
#[derive(Debug)]
pub struct Cap {
    pub axis: usize,
    /// Counts the solids that are cut, from the largest.
    pub solid: usize,
    /// In order.
    pub triangles: Vec<u32>,
}

impl Model {
    /// Itself, unless it is arranged.
    pub fn whole(&self) -> &Self {
        self.arranged.as_ref().map_or(self, |arranged| &arranged.whole)
    }

    pub fn ghost(&self) -> Option<&Self> {
        self.arranged.as_ref()?.ghost.as_ref()
    }

    /// Where a point of the whole has gone, at rest, with the part that it is on.
    pub fn placed(&self, point: Point, part: Option<usize>) -> Point {
        let Some(arranged) = &self.arranged else { return point };
        arranged.root.to_model((point + part.map_or_else(Vector::zeros, |part| arranged.shifts[part])).coords.cast())
    }

    /// The way back.
    pub fn unplaced(&self, point: Point, part: usize) -> Point {
        let Some(arranged) = &self.arranged else { return point };
        Point::from(arranged.root.to_file(point).cast()) - arranged.shifts[part]
    }

    /// Itself, if the explanation leaves the surface alone.
    pub fn arrange(self: &Arc<Self>, explanation: &Explanation) -> Result<Arc<Self>, ArrangeError> {
        let Some(arrangement) = explanation.arrangement() else { return Ok(self.clone()) };
        let treatments = treatment::of_triangles(self, &arrangement.rules);
        let mut patchwork = Patchwork::new(self, &treatments, arrangement.explode > 0.0);
        let backdrop = arrangement.trims_backdrop.then(|| self.backdrop());
        let vignette =
            backdrop.as_deref().and_then(Option::as_ref).map(|backdrop| Vignette::trim(&mut patchwork, backdrop));
        let section = Section::new(self, &arrangement.section.planes);
        let cuts = section.cut(&mut patchwork, self, &arrangement);
        if patchwork.faces.is_empty() {
            return Err(ArrangeError::NothingLeft(self.name.clone()));
        }
        let (shifts, guides) = explosion::explode(self, &treatments, &patchwork, arrangement.explode);
        let assembly = Assembly::new(self, &patchwork, &shifts, &treatments, &arrangement, vignette)?;
        let (model, cap_triangles) = assembly.subject(cuts.caps.len());
        let caps = cuts.caps.into_iter().zip(cap_triangles).map(|(cap, triangles)| Cap { triangles, ..cap });
        let renumbered =
            |rim: Rim| Rim { positions: rim.positions.iter().map(|&old| assembly.number_of(old)).collect(), ..rim };
        let arranged = Arranged {
            whole: self.clone(),
            explanation: explanation.clone(),
            ghost: assembly.ghost(),
            presences: treatments.iter().map(|treatment| treatment.presence).collect(),
            section,
            rims: cuts.rims.into_iter().map(renumbered).collect(),
            caps: caps.filter(|cap| !cap.triangles.is_empty()).collect(),
            guides,
            root: assembly.root,
            shifts,
            arrangement,
        };
        Ok(Arc::new(Self { arranged: Some(arranged.into()), ..model }))
    }
}

#[cfg(test)]
mod tests;
