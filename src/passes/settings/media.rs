//! Paper, the direction of hatching, the environment, and the choices that several styles offer.

use crate::params::{ImageFile, choice, settings};

settings! {
    pub struct PaperSettings: "paper." {
        /// A scan of your own paper, which should tile.
        image: ImageFile = ImageFile(None);
        /// How strongly the paper shows where it is bare.
        strength: f32 = 0.25, range 0..=1.5;
        /// The size of its grain.
        scale: f32 = 1.0, range 0.25..=4;
        /// The side of a faint grid's squares, in points. 0 is none.
        grid: f32 = 0.0, range 0..=120;
    }
}

impl PaperSettings {
    /// `None` if there is no grid, or it is too fine to draw.
    pub fn grid_side(&self) -> Option<f32> {
        const FINEST: f32 = 3.0;
        (self.grid >= FINEST).then_some(self.grid)
    }
}

settings! {
    pub struct FieldSettings: "field." {
        /// How far the direction of the hatching is smoothed, in radii. Less follows smaller forms, and swirls more.
        smooth: f32 = 0.2, range 0.02..=0.6;
    }
}

settings! {
    pub struct EnvironmentSettings: "environment." {
        /// A folder with six square images whose names end in px, nx, py, ny, pz and nz, or posx, negx and so on.
        images: ImageFile = ImageFile(None);
        /// Show the environment behind the model too.
        backdrop: bool = true;
    }
}

choice! {
    pub enum Detector: "detector" {
        Sobel = "sobel",
        Opposite = "opposite",
        Range = "range",
        Ring = "ring",
    }
}

choice! {
    pub enum Ink: "ink" {
        Black = "black",
        Shade = "shade",
    }
}
