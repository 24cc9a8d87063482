//! What a click on the model does: choose a part or a branch, pin a note, or take a measure.

use super::Document;
use crate::camera::PicturePoint;
use crate::markup::{Measure, Note, PartChoice, Pin};
use crate::mesh::vessels::Tree;
use crate::scene::{Action, Edit};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Part,
    Branch,
    Note,
    Distance,
    Angle,
    Diameter,
}

#[derive(Default)]
pub struct Pointing {
    pub tool: Tool,
    /// Of a measure that needs more.
    pub pins: Vec<Pin>,
    pub part: Option<PartChoice>,
    pub branch: Option<usize>,
}

impl Tool {
    /// What to do next, after so many clicks.
    pub fn advice(self, clicks: usize) -> &'static str {
        match (self, clicks) {
            (Self::Part, _) => "Click the model to choose a part.",
            (Self::Branch, _) => "Click a vessel to choose its branch.",
            (Self::Note, _) => "Click where the note belongs, and type.",
            (Self::Distance | Self::Angle, 0) => "Click the first point. It snaps to a corner.",
            (Self::Angle, 1) => "Click the corner of the angle.",
            (Self::Distance | Self::Angle, _) => "Click the last point.",
            (Self::Diameter, _) => "Click the wall of a bore, a shaft or a vessel.",
        }
    }

    pub fn makes_marks(self) -> bool {
        !matches!(self, Self::Part | Self::Branch)
    }
}

impl Pointing {
    pub fn take_up(&mut self, tool: Tool) {
        self.tool = tool;
        self.pins.clear();
    }

    /// Drops the measure in hand, or else the tool, or else the choice. Returns false if there was none.
    pub fn let_go(&mut self) -> bool {
        if !self.pins.is_empty() {
            self.pins.clear();
        } else if self.tool.makes_marks() {
            self.tool = Tool::Part;
        } else {
            return self.part.take().is_some();
        }
        true
    }
}

impl Document {
    /// Returns what is then to be done to the scene.
    pub fn click(&mut self, at: PicturePoint, aspect: f32) -> Option<Action> {
        let (scene, pointing) = (&self.scene, &mut self.pointing);
        let Some(pin) = scene.pick(at, aspect, matches!(pointing.tool, Tool::Distance | Tool::Angle)) else {
            pointing.part = None;
            return None;
        };
        let wanted_pins = match pointing.tool {
            Tool::Part => {
                let choice = scene.model.choice_of(pin.part? - 1);
                self.messages.inform(&choice.pattern);
                pointing.part = Some(choice);
                return None;
            }
            Tool::Branch => {
                let footing = scene.model.footing(pin)?;
                let (branch, _) = scene.model.known_vessels()?.nearest(footing.triangle, footing.point)?;
                self.messages.inform(Tree::name_of(branch));
                pointing.branch = Some(branch);
                return None;
            }
            Tool::Note => return Some(Action::Edit(Edit::AddNote(Note::new(pin, "Note".into())))),
            Tool::Diameter => 1,
            Tool::Distance => 2,
            Tool::Angle => 3,
        };
        pointing.pins.extend(Some(pin).filter(|pin| pointing.pins.last() != Some(pin)));
        if pointing.pins.len() < wanted_pins {
            self.messages.inform(pointing.tool.advice(pointing.pins.len()));
            return None;
        }
        let measure = Measure::of(&std::mem::take(&mut pointing.pins))?;
        let Some(reading) = scene.locator().reading(&measure) else {
            self.messages.complain(&"The surface is not round there, so it has no diameter");
            return None;
        };
        self.messages.confirm(reading);
        Some(Action::Edit(Edit::AddMeasure(measure)))
    }
}
