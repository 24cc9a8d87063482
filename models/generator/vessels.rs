//! The arteries of the neck, from the aortic arch to the base of the brain, in centimetres. The body's left is +X.

use crate::contour::contour;
use crate::field::{Blend, Field};
use crate::obj::{Material, Model, Part};
use crate::remesh::{Remesher, Sizing};
use crate::space::{Vec3, rgb, smoothstep, xyz};
use crate::spline::{Knot, Spline, knot};

pub fn model() -> Model {
    let tree = Tree::grow();
    let rough = contour(&tree, tree.arteries[0].spine.at(0.5).centre, 0.1);
    let mut remesher = Remesher::new(&tree, &rough, Sizing { shortest: 0.075, longest: &|_| 0.33, turn: 0.41 });
    remesher.refine();
    for opening in &tree.openings {
        remesher.cut(opening.centre, opening.tip);
    }
    remesher.refine();
    let blood = Material { name: "artery", diffuse: rgb(0.8, 0.16, 0.16), specular: 0.3, shininess: 40.0 };
    Model { parts: vec![Part::new(remesher.into_mesh(), blood)], texture: None }
}

struct Artery {
    spine: Spline,
    /// The width of the blend into the arteries added before it.
    fillet: f64,
}

/// A cut square across an artery, just short of its rounded tip.
struct Opening {
    centre: Vec3,
    tip: Vec3,
}

#[derive(Default)]
struct Tree {
    arteries: Vec<Artery>,
    openings: Vec<Opening>,
}

impl Field for Tree {
    fn distance(&self, p: Vec3) -> f64 {
        let near = self.arteries.iter().filter(|artery| artery.spine.is_within(p, artery.fillet + 0.8));
        near.fold(3.0, |tree, artery| tree.join(artery.spine.tube(p), artery.fillet))
    }
}

impl Tree {
    fn grow() -> Self {
        let mut tree = Self::default();
        tree.add_aorta();
        tree.add_great_vessels();
        for side in [-1.0, 1.0] {
            tree.add_carotid_branches(side);
            tree.add_subclavian_branches(side);
        }
        tree.add_vertebrobasilar();
        tree
    }

    fn add_aorta(&mut self) {
        let arch = [
            knot(-1.3, -4.1, 3.2, 1.5),
            knot(-2.6, -2.8, 1.9, 1.55),
            knot(-2.5, -0.3, 1.5, 1.5),
            knot(0.2, 1.4, 0.3, 1.42),
            knot(3.0, 0.6, -1.4, 1.3),
            knot(3.6, -2.2, -2.2, 1.2),
            knot(3.2, -5.4, -2.2, 1.15),
        ];
        self.add(&arch, 0.1);
        self.open(0.04);
        self.open(0.96);
    }

    fn add_great_vessels(&mut self) {
        // The brachiocephalic trunk runs on as the right subclavian.
        let trunk = [
            knot(-1.4, 0.3, 1.1, 0.9),
            knot(-1.8, 2.4, 1.2, 0.76),
            knot(-2.6, 4.4, 0.8, 0.72),
            knot(-4.2, 5.9, 0.0, 0.58),
            knot(-6.4, 6.3, -0.1, 0.52),
            knot(-8.2, 5.4, 0.2, 0.48),
            knot(-9.1, 4.6, 1.5, 0.46),
        ];
        self.branch(1.0, &trunk);
        let left_subclavian = [
            knot(1.9, 0.7, -0.7, 0.7),
            knot(2.5, 2.8, -0.8, 0.6),
            knot(3.0, 4.8, -0.6, 0.58),
            knot(4.4, 6.1, -0.3, 0.55),
            knot(6.4, 6.3, -0.1, 0.52),
            knot(8.2, 5.4, 0.2, 0.48),
            knot(9.1, 4.6, 1.5, 0.46),
        ];
        self.branch(1.0, &left_subclavian);

        // Each common carotid swells at its bulb and runs on as the internal carotid.
        let right_root = [knot(2.4, 3.9, 0.9, 0.5), knot(2.3, 5.6, 1.2, 0.49), knot(2.2, 7.8, 1.4, 0.47)];
        let left_root = [knot(0.3, 1.0, 0.3, 0.6), knot(0.6, 3.8, 0.9, 0.5), knot(1.6, 7.2, 1.4, 0.47)];
        let carotid = [
            knot(2.5, 10.0, 1.4, 0.45),
            knot(2.8, 11.6, 1.3, 0.47),
            knot(2.7, 12.8, 1.0, 0.62),
            knot(2.9, 14.2, 0.6, 0.39),
            knot(3.4, 15.8, 0.3, 0.36),
            knot(3.1, 17.3, 0.0, 0.35),
            knot(2.2, 18.1, 0.2, 0.34),
            knot(2.0, 19.0, 0.8, 0.33),
            knot(2.7, 19.8, 0.5, 0.32),
            knot(2.8, 20.7, 1.1, 0.31),
        ];
        self.branch(-1.0, &[&right_root[..], &carotid].concat());
        self.branch(1.0, &[&left_root[..], &carotid].concat());
    }

    fn add_carotid_branches(&mut self, side: f64) {
        let external = [
            knot(2.75, 11.2, 1.3, 0.33),
            knot(3.4, 12.3, 1.5, 0.35),
            knot(4.5, 13.6, 1.5, 0.32),
            knot(5.0, 15.4, 1.2, 0.29),
            knot(5.0, 17.0, 1.0, 0.26),
            knot(5.9, 18.3, 0.9, 0.23),
            knot(6.0, 19.6, 1.4, 0.21),
        ];
        self.branch(side, &external);
        let superior_thyroid = [
            knot(3.6, 12.5, 1.5, 0.19),
            knot(4.3, 12.3, 1.9, 0.18),
            knot(4.6, 11.6, 2.0, 0.17),
            knot(4.4, 10.8, 2.1, 0.16),
        ];
        self.branch(side, &superior_thyroid);
        let facial = [
            knot(4.4, 13.7, 1.45, 0.22),
            knot(5.4, 14.1, 1.7, 0.2),
            knot(6.2, 13.3, 1.9, 0.19),
            knot(7.2, 13.6, 2.1, 0.17),
            knot(7.6, 14.5, 2.6, 0.16),
        ];
        self.branch(side, &facial);
        let occipital = [
            knot(4.9, 15.1, 1.25, 0.2),
            knot(5.8, 15.7, 0.8, 0.19),
            knot(6.9, 16.0, 0.3, 0.17),
            knot(7.6, 17.3, -0.1, 0.16),
        ];
        self.branch(side, &occipital);
        let maxillary = [
            knot(5.1, 16.8, 1.05, 0.19),
            knot(4.6, 17.9, 1.1, 0.18),
            knot(4.5, 18.7, 1.0, 0.17),
            knot(4.2, 19.4, 1.4, 0.16),
        ];
        self.branch(side, &maxillary);
    }

    fn add_subclavian_branches(&mut self, side: f64) {
        let thyrocervical = [
            knot(5.2, 6.0, -0.1, 0.26),
            knot(5.3, 7.3, 0.1, 0.23),
            knot(5.0, 8.5, 0.2, 0.19),
            knot(5.5, 9.4, 0.1, 0.17),
            knot(6.5, 10.0, 0.2, 0.15),
        ];
        self.branch(side, &thyrocervical);
        let transverse_cervical = [
            knot(5.25, 7.2, 0.1, 0.18),
            knot(6.1, 7.8, 0.1, 0.17),
            knot(7.0, 8.1, -0.2, 0.16),
            knot(8.1, 8.6, -0.6, 0.15),
        ];
        self.branch(side, &transverse_cervical);
        let internal_thoracic = [
            knot(5.6, 6.1, -0.1, 0.22),
            knot(5.7, 5.1, 0.6, 0.2),
            knot(5.6, 3.8, 1.1, 0.18),
            knot(6.1, 2.2, 1.3, 0.17),
        ];
        self.branch(side, &internal_thoracic);
    }

    fn add_vertebrobasilar(&mut self) {
        let vertebral = [
            knot(3.9, 5.5, -0.2, 0.3),
            knot(3.7, 6.9, -0.5, 0.28),
            knot(2.2, 8.0, -0.5, 0.26),
            knot(1.1, 9.4, -0.3, 0.25),
            knot(1.4, 11.0, -0.2, 0.25),
            knot(0.7, 12.6, -0.1, 0.25),
            knot(0.9, 14.0, -0.1, 0.25),
            knot(2.0, 14.9, -0.3, 0.25),
            knot(1.9, 16.2, -0.8, 0.25),
            knot(0.8, 16.4, -0.5, 0.25),
            knot(0.45, 17.3, -0.2, 0.24),
            knot(0.0, 18.1, -0.1, 0.22),
        ];
        for side in [-1.0, 1.0] {
            self.add(&sided(side, &vertebral), 0.4);
        }
        // The basilar artery forks into the two posterior cerebrals.
        let cerebral = [knot(0.0, 20.1, 0.1, 0.17), knot(0.4, 20.9, 0.1, 0.2), knot(1.4, 21.5, -0.2, 0.18)];
        self.add(&[knot(0.0, 18.1, -0.1, 0.24), knot(0.12, 19.1, 0.1, 0.32), knot(0.0, 20.1, 0.1, 0.2)], 0.15);
        for side in [-1.0, 1.0] {
            self.branch(side, &cerebral);
        }
    }

    fn add(&mut self, knots: &[Knot], fillet: f64) {
        self.arteries.push(Artery { spine: Spline::new(knots), fillet });
    }

    /// Adds an artery that starts inside another and ends in the open. A `side` of -1 mirrors it.
    fn branch(&mut self, side: f64, knots: &[Knot]) {
        self.add(&sided(side, knots), 0.15 + 1.1 * knots[0].radius);
        self.open(1.0 - 0.15 / (knots.len() - 1) as f64);
    }

    /// Opens the newest artery at `t`, discarding its nearer end.
    fn open(&mut self, t: f64) {
        let spine = &self.arteries[self.arteries.len() - 1].spine;
        let Knot { centre, radius } = spine.at(t);
        self.openings.push(Opening { centre, tip: centre + spine.tangent(t) * 1.5 * radius.copysign(t - 0.5) });
    }
}

/// Mirrors to one side of the body, and tilts the upper neck a little because no body is symmetric.
fn sided(side: f64, knots: &[Knot]) -> Vec<Knot> {
    let place = |p: Vec3| xyz(side * p.x, p.y + 0.06 * side * p.x * smoothstep(6.5, 13.0, p.y), p.z);
    knots.iter().map(|knot| Knot { centre: place(knot.centre), ..*knot }).collect()
}
