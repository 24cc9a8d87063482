//! Two parallel eyes with shifted frusta, converging at the model's centre (Žagar 2012).

use nalgebra::{Translation3, UnitQuaternion, Vector3};

use super::View;
use crate::params::{choice, settings};

choice! {
    pub enum StereoMode: "stereo mode" {
        Off = "off",
        Rows = "rows",
        Columns = "columns",
        Checker = "checker",
        Anaglyph = "anaglyph",
        SideBySide = "side-by-side",
        TopBottom = "top-bottom",
        Left = "left",
        Right = "right",
    }
}

settings! {
    pub struct Stereo: "stereo." {
        /// How the two eyes share the picture. Left and right give one eye alone.
        mode: StereoMode = StereoMode::Off;
        /// The distance between the eyes, in radii. Negative swaps them.
        eye_distance: f32 = 0.14, range -1..=1;
        /// Give the first row or column to the right eye, and not the left.
        parity: bool = false;
        /// Squeeze a whole picture into each half, as 3D televisions expect.
        squeeze: bool = false;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Eye {
    Left = -1,
    Both = 0,
    Right = 1,
}

impl StereoMode {
    /// Every pixel must then reach the screen as it is.
    pub fn is_interlaced(self) -> bool {
        matches!(self, Self::Rows | Self::Columns | Self::Checker)
    }
}

impl View {
    pub fn through(mut self, eye: Eye, stereo: &Stereo) -> Self {
        if eye == Eye::Both {
            return self;
        }
        /// From where a model is usually seen. Eyes that look at something nearer are closer together.
        const USUAL_DISTANCE: f32 = 4.0;
        let offset =
            eye as i32 as f32 * stereo.eye_distance / 2.0 * self.focus.map_or(1.0, |focus| focus / USUAL_DISTANCE);
        // From inside the model there is no centre ahead to converge on.
        let convergence = self.focus.unwrap_or((-self.centre().z).max(0.25));
        if self.ortho {
            // Parallel views without perspective would be the same picture, so each eye turns instead.
            let turn = UnitQuaternion::from_axis_angle(&Vector3::y_axis(), -(offset / convergence).atan());
            self.model_to_view.rotation = turn * self.model_to_view.rotation;
        } else {
            self.model_to_view = Translation3::new(-offset, 0.0, 0.0) * self.model_to_view;
            self.lens_shift = offset / (convergence * self.half_size.x);
        }
        Self { view_to_model: self.model_to_view.inverse().to_homogeneous(), ..self }
    }
}
