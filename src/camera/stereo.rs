//! Two parallel eyes with shifted frusta, converging at the model's centre (Žagar 2012).

use nalgebra::{Point3, Translation3, UnitQuaternion, Vector3};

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Focus {
    /// How far ahead the eyes converge.
    depth: f32,
    /// Of the usual distance between them.
    eye_share: f32,
}

impl Focus {
    /// Eyes that look at something near are closer together.
    pub(super) fn nearer(depth: f32) -> Self {
        /// From where a model is usually seen.
        const USUAL_DISTANCE: f32 = 4.0;
        Self { depth, eye_share: depth / USUAL_DISTANCE }
    }
}

impl View {
    /// From inside the model there is no centre ahead to converge on.
    fn centre_depth(&self) -> f32 {
        (-self.centre().z).max(0.25)
    }

    /// For a close view of a surface that lies between those depths. The eyes converge nearer, and then close up, until
    /// its two pictures can be fused.
    pub fn focused_on(self, nearest: f32, furthest: f32) -> Self {
        /// In half heights of the picture, for each radius between the eyes. A whole model stays under it.
        const MOST_PARALLAX: f32 = 0.8;
        let centre = self.centre_depth();
        // Parallax is linear in this.
        let nearness = |depth: f32| if self.ortho { -depth / centre } else { 1.0 / depth };
        let [near, far, of_the_centre] = [nearest, furthest, centre].map(nearness);
        let most = MOST_PARALLAX * self.half_size.y;
        let reach = most.max((near - far) / 2.0);
        let converged = of_the_centre.max(near - reach).min(far + reach);
        let depth = if self.ortho { -converged * centre } else { 1.0 / converged };
        Self { focus: (converged != of_the_centre).then_some(Focus { depth, eye_share: most / reach }), ..self }
    }

    pub fn through(mut self, eye: Eye, stereo: &Stereo) -> Self {
        if eye == Eye::Both {
            return self;
        }
        let Focus { depth, eye_share } = self.focus.unwrap_or(Focus { depth: self.centre_depth(), eye_share: 1.0 });
        let offset = eye as i32 as f32 * stereo.eye_distance / 2.0 * eye_share;
        if self.ortho {
            // Parallel views without perspective would be the same picture, so each eye turns instead.
            let turn = UnitQuaternion::from_axis_angle(&Vector3::y_axis(), -(offset / self.centre_depth()).atan());
            let pivot = self.focus.map_or(self.centre(), |focus| Point3::new(0.0, 0.0, -focus.depth));
            self.model_to_view.append_rotation_wrt_point_mut(&turn, &pivot);
        } else {
            self.model_to_view = Translation3::new(-offset, 0.0, 0.0) * self.model_to_view;
            self.lens_shift = offset / (depth * self.half_size.x);
        }
        Self { view_to_model: self.model_to_view.inverse().to_homogeneous(), ..self }
    }
}
