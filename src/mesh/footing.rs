//! Finds the place of a note or a measure on the surface.

use super::Model;
use super::arrange::Presence;
use crate::geometry::Point;
use crate::markup::Pin;

/// A pin, found on the whole model at rest.
#[derive(Clone, Copy)]
pub struct Footing {
    /// In its model space.
    pub point: Point,
    /// The nearest point of the surface, and its triangle.
    pub on_the_surface: Point,
    pub triangle: usize,
    pub part: usize,
}

impl Model {
    /// `None` if it is nowhere near this model.
    pub fn footing(&self, pin: Pin) -> Option<Footing> {
        self.footing_at(self.whole().normalising.to_model(pin.at), pin.part)
    }

    /// For a point in the model space of the whole, and a part's number from 1.
    pub fn footing_at(&self, point: Point, number: Option<usize>) -> Option<Footing> {
        /// In radii.
        const FURTHEST: f32 = 2.0;
        const ON_ITS_PART: f32 = 0.02;
        let whole = self.whole();
        let (mesh, bvh) = (&whole.mesh, whole.mesh.bvh());
        let part_of = |triangle: usize| whole.parts.part_of(triangle) as usize;
        let anywhere = bvh.nearest(mesh, point, FURTHEST, |_| true)?;
        let reach = anywhere.distance + ON_ITS_PART;
        let own = number.and_then(|number| bvh.nearest(mesh, point, reach, |triangle| part_of(triangle) + 1 == number));
        let nearest = own.unwrap_or(anywhere);
        Some(Footing {
            point,
            on_the_surface: nearest.point,
            triangle: nearest.triangle,
            part: part_of(nearest.triangle),
        })
    }

    /// Its part is hidden, or that place is cut away.
    pub fn has_lost(&self, footing: Footing) -> bool {
        self.arranged.as_ref().is_some_and(|arranged| {
            arranged.presences[footing.triangle] == Presence::Hidden || arranged.section.removes(footing.point)
        })
    }

    /// `None` also if the model [has lost](Self::has_lost) it.
    pub fn shown_footing(&self, pin: Pin) -> Option<Footing> {
        self.footing(pin).filter(|&footing| !self.has_lost(footing))
    }

    /// So far that it will hardly be in the picture.
    pub fn is_far_from(&self, pin: Pin) -> bool {
        /// In radii from the centre.
        const FURTHEST: f32 = 1.5;
        self.whole().normalising.to_model(pin.at).coords.norm() > FURTHEST
    }
}
