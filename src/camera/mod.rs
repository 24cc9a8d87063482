//! Where the model is seen from. The whole camera is a group of settings, so a picture needs nothing else.
//!
//! The orbit camera frames the model for one direction (azimuth, elevation and roll) and then stays put, while
//! `turn` and `pan` move the model. So the picture does not pump as the model turns.

mod deform;
mod fly;
mod framing;
mod orbit;
mod stereo;
mod view;

use nalgebra::{UnitQuaternion, Vector3};

use crate::geometry::Side;
use crate::params::{choice, settings};
pub use deform::{Deform, DeformSettings};
pub use framing::Subject;
pub use orbit::PicturePoint;
pub use stereo::{Eye, Focus, Stereo, StereoMode};
pub use view::View;

choice! {
    pub enum Up: "axis" {
        Auto = "auto",
        PlusX = "+x",
        MinusX = "-x",
        PlusY = "+y",
        MinusY = "-y",
        PlusZ = "+z",
        MinusZ = "-z",
    }
}

choice! {
    pub enum Hud: "hud" {
        Auto = "auto",
        Show = "show",
        Hide = "hide",
    }
}

choice! {
    pub enum Dragging: "way of dragging" {
        Upright = "upright",
        Trackball = "trackball",
    }
}

choice! {
    pub enum NamedView: "view" {
        Free = "free",
        Auto = "auto",
        Front = "front",
        Back = "back",
        Left = "left",
        Right = "right",
        Top = "top",
        Bottom = "bottom",
        Iso = "iso",
        Sheet = "sheet",
        Turnaround = "turnaround",
    }
}

settings! {
    pub struct Camera: "camera." {
        /// Takes the place of the angles below. Auto finds a telling side, and the rest have no perspective. Sheet is
        /// three views and iso at one scale; turnaround is front, three-quarter, side and back.
        view: NamedView = NamedView::Free;
        /// Degrees round the model. At 0 the camera looks from +Z.
        azimuth: f32 = 30.0, range -720..=720;
        /// Degrees above the model.
        elevation: f32 = 15.0, range -180..=180;
        /// Degrees by which the picture is tilted.
        roll: f32 = 0.0, range -180..=180;
        /// Magnification. At 1 the model fills the picture.
        zoom: f32 = 1.0, range 0.02..=500;
        /// The vertical field of view, in degrees.
        fov: f32 = 30.0, range 5..=140;
        /// Draw without perspective.
        ortho: bool = false;
        /// Fly through the scene, and do not orbit the model.
        fly: bool = false;
        /// How fast the fly camera moves.
        speed: f32 = 1.0, range 0.1..=10;
        /// The two pads that turn and move the camera. Auto shows them while flying.
        hud: Hud = Hud::Auto;
        /// How a drag turns the model: about its up axis, so that it stays upright, or freely as a ball.
        drag: Dragging = Dragging::Upright, classic Dragging::Trackball;
        /// Which axis of the file points up.
        up: Up = Up::Auto;
        /// Which axis of the file the model faces. The named views go by it.
        front: Up = Up::Auto;
        /// In a named view, find the top, the front and the backdrop from the model's shape, where those are auto. Off
        /// takes the file as it is.
        guess: bool = true;
        /// The model's rotation after framing: an axis of the view, times an angle in degrees.
        turn: Vector3<f32> = Vector3::zeros(), range -360..=360;
        /// How far the model has moved right, up and closer after framing, in radii.
        pan: Vector3<f32> = Vector3::zeros(), range -100..=100;
        /// Frame the model so that a full turn about its up axis never crops it.
        turntable: bool = false;
        /// Frame the model's outline closely, and not its bounding sphere.
        tight: bool = true, classic false;
    }
}

impl Camera {
    /// Whoever gives one of these has placed the camera, even at its default.
    pub const PLACING_KEYS: [&str; 3] = ["camera.azimuth", "camera.elevation", "camera.view"];

    /// Frames the model afresh from there.
    pub fn face(&mut self, Bearing { azimuth, elevation }: Bearing) {
        (self.view, self.azimuth, self.elevation) = (NamedView::Free, azimuth, elevation);
        (self.roll, self.turn, self.pan, self.fly) = (0.0, Vector3::zeros(), Vector3::zeros(), false);
    }

    pub fn shows_hud(&self) -> bool {
        self.hud == Hud::Show || self.hud == Hud::Auto && self.fly
    }
}

/// Where the camera stands, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bearing {
    pub azimuth: f32,
    pub elevation: f32,
}

impl NamedView {
    /// For a model that faces +Z. `None` unless it is one fixed view.
    pub fn bearing(self) -> Option<Bearing> {
        /// From where the three axes are foreshortened alike.
        const ISOMETRIC: f32 = 35.264_39;
        let [azimuth, elevation] = match self {
            Self::Front => [0.0, 0.0],
            Self::Back => [180.0, 0.0],
            Self::Left => [-90.0, 0.0],
            Self::Right => [90.0, 0.0],
            Self::Top => [0.0, 90.0],
            Self::Bottom => [0.0, -90.0],
            Self::Iso => [45.0, ISOMETRIC],
            Self::Free | Self::Auto | Self::Sheet | Self::Turnaround => return None,
        };
        Some(Bearing { azimuth, elevation })
    }

    pub fn has_panels(self) -> bool {
        matches!(self, Self::Sheet | Self::Turnaround)
    }
}

impl Up {
    /// In the order of [`Side::ALL`].
    const SIDES: [Self; 6] = [Self::PlusX, Self::MinusX, Self::PlusY, Self::MinusY, Self::PlusZ, Self::MinusZ];

    pub fn of(side: Side) -> Self {
        Self::SIDES[side.number()]
    }

    /// `None` for `Auto`.
    pub fn side(self) -> Option<Side> {
        Side::ALL.into_iter().find(|&side| Self::of(side) == self)
    }

    /// From the file's axes to upright space, in which +Y is up.
    pub fn to_upright(self) -> UnitQuaternion<f32> {
        let (axis, quarter_turns) = match self {
            Self::Auto | Self::PlusY => (Vector3::x_axis(), 0.0),
            Self::MinusY => (Vector3::z_axis(), 2.0),
            Self::PlusZ => (Vector3::x_axis(), -1.0),
            Self::MinusZ => (Vector3::x_axis(), 1.0),
            Self::PlusX => (Vector3::z_axis(), 1.0),
            Self::MinusX => (Vector3::z_axis(), -1.0),
        };
        UnitQuaternion::from_axis_angle(&axis, quarter_turns * std::f32::consts::FRAC_PI_2)
    }
}

#[cfg(test)]
mod tests;
