//! Turning, moving and zooming the model in front of the orbit camera.

use nalgebra::{Point2, Unit, UnitQuaternion, Vector2, Vector3};

use super::{Camera, View};

/// From -1 to 1 across the picture, with y up.
pub type PicturePoint = Point2<f32>;

fn about(axis: Unit<Vector3<f32>>, degrees: f32) -> UnitQuaternion<f32> {
    UnitQuaternion::from_axis_angle(&axis, degrees.to_radians())
}

impl Camera {
    pub(super) fn framed_orientation(&self) -> UnitQuaternion<f32> {
        about(Vector3::z_axis(), self.roll)
            * about(Vector3::x_axis(), self.elevation)
            * about(Vector3::y_axis(), -self.azimuth)
    }

    fn turning(&self) -> UnitQuaternion<f32> {
        UnitQuaternion::from_scaled_axis(self.turn.map(f32::to_radians))
    }

    /// From upright space to the axes of the view.
    pub fn orientation(&self) -> UnitQuaternion<f32> {
        self.turning() * self.framed_orientation()
    }

    /// `rotation` is in the axes of the view.
    pub fn rotate(&mut self, rotation: UnitQuaternion<f32>) {
        self.turn = (rotation * self.turning()).scaled_axis().map(f32::to_degrees);
    }

    /// Turns the model about its own up axis.
    pub fn spin(&mut self, degrees: f32) {
        self.rotate(about(self.orientation() * Vector3::y_axis(), degrees));
    }

    /// Turns the model about its up axis, and tips it no further than to a view from straight above or below.
    pub fn drag_upright(&mut self, degrees: Vector2<f32>) {
        self.spin(degrees.x);
        let up = self.orientation() * Vector3::y();
        let tipped = up.z.atan2(up.y).to_degrees();
        let wanted = (tipped - degrees.y).clamp(tipped.min(-90.0), tipped.max(90.0));
        self.rotate(about(Vector3::x_axis(), wanted - tipped));
    }

    /// Frames the model afresh, as it is turned now.
    pub fn reframe(&mut self) {
        let orientation = self.orientation();
        let to_eye = orientation.inverse() * Vector3::z();
        self.azimuth = to_eye.x.atan2(to_eye.z).to_degrees();
        self.elevation = to_eye.y.atan2(to_eye.xz().norm()).to_degrees();
        // Taking the roll from what is left over also holds straight above the model, where azimuth is arbitrary.
        self.roll = 0.0;
        let right = orientation * self.framed_orientation().inverse() * Vector3::x();
        self.roll = right.y.atan2(right.x).to_degrees();
        (self.turn, self.pan, self.zoom) = (Vector3::zeros(), Vector3::zeros(), 1.0);
    }

    /// Turns the model so that the point of its trackball under `from` comes under `to`.
    pub fn drag_trackball(&mut self, view: &View, from: PicturePoint, to: PicturePoint) {
        let (from, to) = (on_trackball(view, from), on_trackball(view, to));
        if let Some(axis) = Unit::try_new(from.cross(&to), 1e-9) {
            self.rotate(UnitQuaternion::from_axis_angle(&axis, from.cross(&to).norm().atan2(from.dot(&to))));
        }
    }

    /// Moves the model across the picture by `step`, in the units of [`PicturePoint`].
    pub fn slide(&mut self, view: &View, step: Vector2<f32>) {
        self.pan += step.component_mul(&view.half_size_at((-view.centre().z).max(0.2))).push(0.0);
    }
}

/// Where the ray through `point` meets a sphere round the model, as a direction from its centre. Past the sphere's
/// outline the point rolls on round the back, so a drag never sticks.
pub(super) fn on_trackball(view: &View, point: PicturePoint) -> Vector3<f32> {
    let across = point.coords.component_mul(&view.half_size);
    let centre = view.centre().coords;
    let (start, along) =
        if view.ortho { (across.push(0.0), -Vector3::z()) } else { (Vector3::zeros(), across.push(-1.0).normalize()) };
    // The sphere shrinks when the eye would be inside it.
    let radius = if view.ortho { 1.0 } else { (0.8 * centre.norm()).clamp(1e-3, 1.0) };
    let miss = (start - centre) - along * (start - centre).dot(&along);
    let share = miss.norm() / radius;
    let angle = if share < 1.0 { share.asin() } else { std::f32::consts::FRAC_PI_2 + share - 1.0 };
    miss.try_normalize(1e-9).unwrap_or_default() * angle.sin() - along * angle.cos()
}
