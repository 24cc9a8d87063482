//! The lines that stay put on the surface, whatever the view. Each kind is found when it is first wanted.

mod accents;
mod bevels;
mod borders;
mod creases;
mod intersections;
mod paint;

use std::sync::Arc;

use super::curve::Curve;
use super::cut_outs::{self, CutSides};
use crate::memo::Memo;
use crate::mesh::Mesh;
use intersections::Joints;

pub use accents::Sphere;
pub use borders::colour_distance;
pub use creases::Creases;
pub use paint::Paint;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WantedFeatures {
    /// As [`Mesh::creases`] takes it.
    pub tidy: bool,
    pub fillets: bool,
    pub intersections: bool,
    pub borders: bool,
    pub paint: bool,
}

#[derive(Debug, Default)]
pub struct Features {
    creases: Memo<bool, Creases>,
    rims: Memo<(), Vec<Curve>>,
    cut_sides: Memo<(), CutSides>,
    fillets: Memo<(), Vec<Curve>>,
    intersections: Memo<(), Vec<Curve>>,
    joints: Memo<(), Joints>,
    borders: Memo<(), Vec<Curve>>,
    paint: Memo<(), Paint>,
}

impl Features {
    pub fn has(&self, wanted: WantedFeatures) -> bool {
        self.creases.peek(&wanted.tidy).is_some()
            && self.rims.peek(&()).is_some()
            && (!wanted.fillets || self.fillets.peek(&()).is_some())
            && (!wanted.intersections || self.intersections.peek(&()).is_some())
            && (!wanted.borders || self.borders.peek(&()).is_some())
            && (!wanted.paint || self.has_paint())
    }

    pub fn has_paint(&self) -> bool {
        self.paint.peek(&()).is_some()
    }
}

impl Mesh {
    /// At the mesh's crease angle. Without `tidy` they are exactly the edges that fold by that much.
    pub fn creases(&self, tidy: bool) -> Arc<Creases> {
        let rest = self.at_rest();
        rest.derived.features.creases.get(tidy, || Creases::new(rest, tidy))
    }

    /// The edges of the holes that textures cut.
    pub fn rims(&self) -> Arc<Vec<Curve>> {
        let carry = |curves: &Vec<Curve>| self.carry_curves(curves);
        self.derived.features.rims.get((), || self.found_or_carried(cut_outs::rims, Self::rims, carry))
    }

    pub fn cut_sides(&self) -> Arc<CutSides> {
        let rest = self.at_rest();
        rest.derived.features.cut_sides.get((), || cut_outs::cut_sides(rest))
    }

    /// Along the middle of each.
    pub fn fillets(&self) -> Arc<Vec<Curve>> {
        let carry = |curves: &Vec<Curve>| self.carry_curves(curves);
        self.derived.features.fillets.get((), || self.found_or_carried(bevels::find, Self::fillets, carry))
    }

    pub fn intersections(&self) -> Arc<Vec<Curve>> {
        let rest = self.at_rest();
        self.derived.features.intersections.get((), || match &self.posing {
            None => intersections::find(self),
            Some(posing) => {
                let joints = rest.derived.features.joints.get((), || Joints::new(rest, posing.bodies()));
                joints.intersections_in(self)
            }
        })
    }

    /// The edges across which the colour jumps.
    pub fn borders(&self) -> Arc<Vec<Curve>> {
        let carry = |curves: &Vec<Curve>| self.carry_curves(curves);
        self.derived.features.borders.get((), || self.found_or_carried(borders::find, Self::borders, carry))
    }

    pub fn paint(&self) -> Arc<Paint> {
        let carry = |paint: &Paint| self.carry_paint(paint);
        self.derived.features.paint.get((), || self.found_or_carried(Paint::new, Self::paint, carry))
    }

    pub(super) fn prepare_features(&self, wanted: WantedFeatures) {
        let of_form = || {
            self.creases(wanted.tidy);
            wanted.fillets.then(|| self.fillets());
        };
        let of_the_rest = || {
            self.cut_sides();
            self.rims();
            wanted.intersections.then(|| self.intersections());
            wanted.borders.then(|| self.borders());
        };
        rayon::join(|| wanted.paint.then(|| self.paint()), || rayon::join(of_form, of_the_rest));
    }
}
