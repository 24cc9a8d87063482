//! What is chosen for some parts, or for a branch of a vessel. The field names are those of a look.

use serde::{Deserialize, Serialize};

use super::Unknown;
use crate::params::Colour;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PartChoice {
    /// As `parts.hide` takes it.
    pub pattern: String,
    /// Picks one part of several with that very name: its place in the file's list, from 1.
    pub number: Option<usize>,
}

/// What it does not say stays as it was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PartRule {
    #[serde(rename = "match")]
    pub pattern: String,
    pub number: Option<usize>,
    pub show: Option<bool>,
    pub ghost: Option<bool>,
    #[serde(alias = "color")]
    pub colour: Option<Colour>,
    /// If any rule gives hair, the other parts have none.
    pub hair: Option<bool>,
    /// For its label. An empty one leaves it unlabelled.
    pub name: Option<String>,
    #[serde(flatten)]
    pub unknown: Unknown,
}

impl PartRule {
    pub fn matching(pattern: &str) -> Self {
        Self { pattern: pattern.into(), ..Self::default() }
    }

    pub fn of(choice: &PartChoice) -> Self {
        Self { number: choice.number, ..Self::matching(&choice.pattern) }
    }

    pub fn choice(&self) -> PartChoice {
        PartChoice { pattern: self.pattern.clone(), number: self.number }
    }

    pub fn is_idle(&self) -> bool {
        *self == Self::of(&self.choice())
    }

    /// Forgets what a later rule for the same parts says anew.
    pub(super) fn yield_to(&mut self, later: &Self) {
        if later.show.is_some() || later.ghost.is_some() {
            self.show = None;
            self.ghost = None;
        }
        self.colour.take_if(|_| later.colour.is_some());
        self.hair.take_if(|_| later.hair.is_some());
        self.name.take_if(|_| later.name.is_some());
    }
}

/// It holds downstream too, as far as a branch with a rule of its own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BranchRule {
    /// As `meshink vessels` names it.
    #[serde(rename = "match")]
    pub branch: String,
    pub name: Option<String>,
    #[serde(alias = "color")]
    pub colour: Option<Colour>,
    #[serde(flatten)]
    pub unknown: Unknown,
}
