//! The fly camera, which moves and turns in its own frame.
//!
//! It shares `turn` and `pan` with the orbit camera: flying forward and bringing the model closer are the same
//! picture. Only the centre of rotation differs, and the framing, which here never changes.

use nalgebra::{UnitQuaternion, Vector3};

use super::{Camera, View};

/// Where the fly camera stands while `pan` is zero.
pub(super) const START_DISTANCE: f32 = 4.0;

impl Camera {
    /// `rotation` turns the camera, in the axes of the view.
    pub fn look(&mut self, view: &View, rotation: UnitQuaternion<f32>) {
        self.rotate(rotation.inverse());
        self.pan += rotation.inverse() * view.centre() - view.centre();
    }

    pub fn fly_by(&mut self, step_view: Vector3<f32>) {
        self.pan -= step_view;
    }
}
