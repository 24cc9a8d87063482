//! The settings for parts, sections, labels and vessels.

use super::{PartRule, Planes};
use crate::params::{choice, settings};

choice! {
    pub enum BackdropChoice: "choice" {
        Auto = "auto",
        Trim = "trim",
        Keep = "keep",
    }
}

settings! {
    pub struct PartSettings: "parts." {
        /// The parts to leave out, by their names, an ancestor's or a material's. Commas part the names; * stands for
        /// any text and ? for one character.
        hide: String = String::new();
        /// Leave out all parts but these.
        only: String = String::new();
        /// The parts to draw as pale outlines.
        ghost: String = String::new();
        /// Moves the parts apart. At 1 each is twice as far from the centre.
        explode: f32 = 0.0, range 0..=4;
        /// Draw a thin line from each part that has moved to where it belongs.
        guides: bool = true;
        /// Trim leaves only a patch of the floor or table under a small subject, and none of a sky round it. Auto trims
        /// in a named view.
        backdrop: BackdropChoice = BackdropChoice::Auto;
    }
}

impl PartSettings {
    pub(super) fn rules(&self) -> Vec<PartRule> {
        let show = |pattern: &str, show| PartRule { show: Some(show), ..PartRule::matching(pattern) };
        let ghost = |pattern: &str| PartRule { ghost: Some(true), ..PartRule::matching(pattern) };
        let mut rules = Vec::new();
        // With --only, a ghost of everything is one of everything else.
        let ghosts_the_rest = self.ghost == "*" && !self.only.is_empty();
        if !self.only.is_empty() {
            rules.extend([if ghosts_the_rest { ghost("*") } else { show("*", false) }, show(&self.only, true)]);
        }
        rules.extend((!self.ghost.is_empty() && !ghosts_the_rest).then(|| ghost(&self.ghost)));
        rules.extend((!self.hide.is_empty()).then(|| show(&self.hide, false)));
        rules
    }
}

choice! {
    pub enum CapFill: "fill" {
        Auto = "auto",
        Colour = "colour",
        Hatch = "hatch",
        Black = "black",
        None = "none",
    }
}

settings! {
    pub struct SectionSettings: "section." {
        /// Up to three planes, such as "z=0.5 x=0.3,flip". Each removes what lies beyond that share of the file's axis,
        /// or with flip what lies before it. Together they remove only the corner that they share.
        planes: Planes = Planes::default();
        /// What a cut through a solid shows. Auto is the part's colour, with hatching where the style or the model has
        /// no colours, or the tones are flat.
        fill: CapFill = CapFill::Auto;
        /// Treat an open surface as a solid too, wherever its cut is a ring.
        fill_open: bool = false;
    }
}

choice! {
    pub enum PartLabels: "kind of label" {
        None = "none",
        Names = "names",
        Numbers = "numbers",
    }
}

choice! {
    pub enum ShownUnit: "unit" {
        Auto = "auto",
        None = "none",
        Micrometre = "um",
        Millimetre = "mm",
        Centimetre = "cm",
        Metre = "m",
        Kilometre = "km",
        Inch = "in",
        Foot = "ft",
    }
}

settings! {
    pub struct LabelSettings: "labels." {
        /// Label the parts that can be seen: by name, or by number with a legend.
        parts: PartLabels = PartLabels::None;
        /// Draw the notes and measures.
        notes: bool = true;
        /// The size of the lettering, in points of the picture's shorter side.
        size: f32 = 13.0, range 5..=40;
        /// Write a name's underscores as spaces, and leave out a prefix that all names share.
        tidy: bool = true;
        /// The unit that the file's numbers are in. Auto is the one that the file names.
        unit: ShownUnit = ShownUnit::Auto;
        /// Draw a scale bar. The view then has no perspective.
        scale_bar: bool = false;
    }
}

impl LabelSettings {
    /// In points, which are a share of the picture's height.
    pub fn letter_size(&self, aspect: f32) -> f32 {
        self.size * aspect.min(1.0)
    }

    /// `of_file` is the symbol that the file gives.
    pub fn unit_symbol(&self, of_file: Option<&'static str>) -> Option<&'static str> {
        let symbol = match self.unit {
            ShownUnit::Auto => of_file?,
            ShownUnit::None => return None,
            ShownUnit::Micrometre => "um",
            ShownUnit::Millimetre => "mm",
            ShownUnit::Centimetre => "cm",
            ShownUnit::Metre => "m",
            ShownUnit::Kilometre => "km",
            ShownUnit::Inch => "in",
            ShownUnit::Foot => "ft",
        };
        Some(if symbol == "um" { "µm" } else { symbol })
    }
}

choice! {
    pub enum VesselColour: "colouring" {
        None = "none",
        Branch = "branch",
        Calibre = "calibre",
    }
}

settings! {
    pub struct VesselSettings: "vessels." {
        /// Colour a tubular model by its branches, or by its width.
        colour: VesselColour = VesselColour::None;
        /// Draw the centre-lines.
        lines: bool = false;
        /// The branch whose radius is plotted, by name or by number.
        plot: String = String::new();
        /// The branch to fly to, inside, from the root of its tree.
        fly: String = String::new();
        /// In flight, draw rings on the wall, which show how far things are.
        rings: bool = true;
        /// How far that flight has come. A film goes from 0 to 1.
        along: f32 = 0.0, range 0..=1;
    }
}
