//! The colours of branches and calibres.

use std::sync::Arc;

use super::{Tree, VesselError};
use crate::geometry::Point;
use crate::markup::{BranchRule, VesselColour};
use crate::mesh::Model;
use crate::params::Colour;

/// Neighbours in it differ in lightness as well as hue, for the colour-blind.
const BRANCH_COLOURS: [u32; 8] = [0xd9604c, 0x5b9bd5, 0xf0c24f, 0x58ad8a, 0xb283c4, 0xf29e6d, 0x8fcfe0, 0xb5c25a];
/// From narrow to wide.
const CALIBRE_COLOURS: [u32; 5] = [0xc2374a, 0xf08a4b, 0xf3dc8a, 0x7cc4b0, 0x4a83bf];
/// For a branch that no rule reaches, on a model with no colour.
const PLAIN: Colour = Colour::hex(0xd9cfc3);

pub struct Colouring {
    tree: Arc<Tree>,
    method: VesselColour,
    radii: [f32; 2],
    /// For each branch.
    given: Vec<Option<Colour>>,
    /// For each branch, what its surface has.
    own: Vec<Colour>,
    /// For each branch, an index into [`BRANCH_COLOURS`].
    hues: Vec<usize>,
}

/// `share` runs from the narrowest to the widest, by ratio.
pub fn calibre_colour(share: f32) -> Colour {
    let place = share.clamp(0.0, 1.0) * (CALIBRE_COLOURS.len() - 1) as f32;
    let low = (place as usize).min(CALIBRE_COLOURS.len() - 2);
    Colour::hex(CALIBRE_COLOURS[low]).mixed(Colour::hex(CALIBRE_COLOURS[low + 1]), place - low as f32)
}

/// In turn, but never that of a parent, a grandparent or a sibling, which it would seem to be part of.
fn hues(tree: &Tree) -> Vec<usize> {
    let mut hues: Vec<usize> = Vec::new();
    let mut of_children = vec![Vec::new(); tree.branches.len()];
    for (index, branch) in tree.branches.iter().enumerate() {
        let elders = std::iter::successors(branch.parent, |&elder| tree.branches[elder].parent).take(2);
        let taken: Vec<usize> =
            elders.flat_map(|elder| of_children[elder].iter().copied().chain([hues[elder]])).collect();
        let mut in_turn = (0..BRANCH_COLOURS.len()).map(|step| (index + step) % BRANCH_COLOURS.len());
        hues.push(in_turn.find(|hue| !taken.contains(hue)).unwrap_or(0));
        branch.parent.into_iter().for_each(|parent| of_children[parent].push(hues[index]));
    }
    hues
}

impl Colouring {
    pub fn new(model: &Model, method: VesselColour, rules: &[BranchRule]) -> Result<Self, VesselError> {
        let tree = model.vessels()?;
        let mut own = vec![None; tree.branches.len()];
        for (triangle, branch) in
            tree.near_branches.iter().enumerate().filter_map(|(index, branch)| Some((index, (*branch)?)))
        {
            own[branch as usize]
                .get_or_insert_with(|| model.whole().mesh.material_at(triangle).colour.unwrap_or(PLAIN));
        }
        let own = own.into_iter().map(|colour| colour.unwrap_or(PLAIN)).collect();
        Ok(Self {
            method,
            radii: tree.calibres(),
            given: tree.passed_down(rules, |rule| rule.colour),
            own,
            hues: hues(&tree),
            tree,
        })
    }

    /// The triangle is part of a tube.
    pub fn covers(&self, triangle: usize) -> bool {
        self.tree.near_branches[triangle].is_some()
    }

    fn of_branch(&self, branch: usize) -> Colour {
        self.given[branch].unwrap_or(match self.method {
            VesselColour::Branch => Colour::hex(BRANCH_COLOURS[self.hues[branch]]),
            _ => self.own[branch],
        })
    }

    pub fn at(&self, triangle: usize, point: Point) -> Colour {
        let [least, most] = self.radii;
        match self.tree.nearest(triangle, point) {
            Some((_, station)) if self.method == VesselColour::Calibre => {
                calibre_colour((station.radius / least).ln() / (most / least).ln())
            }
            Some((branch, _)) => self.of_branch(branch),
            None => PLAIN,
        }
    }
}
