//! Everything a person can do to a scene. Keys, the mouse and the panels all emit these.

use nalgebra::{UnitQuaternion, Vector2, Vector3};

use super::{Scene, Swing};
use crate::camera::PicturePoint;
use crate::params::{Table, Value};
use crate::styles::Style;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Set {
        key: &'static str,
        value: Value,
    },
    Toggle {
        key: &'static str,
        label: &'static str,
    },
    Style(Style),
    StepStyle(isize),
    /// `hatch`, or from a hatching style the next one.
    NextHatching,
    ToggleGrowth,
    SwitchGrowth,
    /// Multiplies the length of the hair or spikes by e to this power.
    Lengthen(f32),
    SteerHair(Axis, f32),
    ClearHairDirection,
    /// In radii of the model, along an axis of the view.
    Move(Axis, f32),
    /// In degrees, about an axis of the view.
    Turn(Axis, f32),
    ToggleSpin,
    ResetRotation,
    Reframe,
    Trackball {
        from: PicturePoint,
        to: PicturePoint,
    },
    Pan(Vector2<f32>),
    Zoom {
        factor: f32,
        anchor: PicturePoint,
    },
    MoveLight(Vector2<f32>),
    /// Brushes the hair along the drag.
    Comb(Vector2<f32>),
    /// Stretches the axes of the model that lie along the drag.
    Stretch(Vector2<f32>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    X,
    Y,
    Z,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Growth {
    Hair,
    Spikes,
}

impl Action {
    /// For a held key: what this rate per second comes to.
    pub fn over(&self, seconds: f32) -> Self {
        match *self {
            Self::Lengthen(rate) => Self::Lengthen(rate * seconds),
            Self::Move(axis, rate) => Self::Move(axis, rate * seconds),
            Self::Turn(axis, rate) => Self::Turn(axis, rate * seconds),
            _ => self.clone(),
        }
    }
}

fn on_or_off(label: &str, on: bool) -> String {
    format!("{label} {}", if on { "on" } else { "off" })
}

impl Scene {
    /// Returns a brief note of what was done, for the actions that keys emit.
    pub fn apply(&mut self, action: &Action, aspect: f32) -> Option<String> {
        let (view, before) = (self.view(aspect), self.settings.common.clone());
        let note = self.change(action, aspect);
        self.settings.clamp();
        let common = &self.settings.common;
        if common.hair.show && common.hair.direction != before.hair.direction {
            self.swing.get_or_insert(Swing { captured: before.hair.direction, shown: before.hair.direction });
        }
        if common.reach() != before.reach() || common.deform != before.deform {
            // Framing allows for hair and scale, but the camera should not jump as they change.
            let (after, camera) = (self.view(aspect), &mut self.settings.camera);
            camera.pan += view.centre() - after.centre();
            camera.zoom *= after.half_size.y / view.half_size.y;
        }
        self.settings.clamp();
        note
    }

    fn change(&mut self, action: &Action, aspect: f32) -> Option<String> {
        let view = self.view(aspect);
        let settings = &mut self.settings;
        match *action {
            Action::Set { key, ref value } => drop(settings.put(key, value)),
            Action::Toggle { key, label } => {
                let on = settings.get(key) != Some(Value::Switch(true));
                settings.put(key, &Value::Switch(on));
                return Some(on_or_off(label, on));
            }
            Action::Style(style) => {
                settings.picture.style = style;
                return Some(format!("Style: {}", style.row().name));
            }
            Action::StepStyle(steps) => {
                let style = settings.picture.style.stepped(steps);
                return self.change(&Action::Style(style), aspect);
            }
            Action::NextHatching => {
                let next = settings.picture.style.stepped(1);
                let style = if settings.picture.style.is_hatched() && next.is_hatched() { next } else { Style::Hatch };
                return self.change(&Action::Style(style), aspect);
            }
            Action::ToggleGrowth => return Some(self.show_growth(self.growth_in_view(), !self.shows_growth())),
            Action::SwitchGrowth => {
                let other = if self.growth_in_view() == Growth::Hair { Growth::Spikes } else { Growth::Hair };
                let note = self.show_growth(other, self.shows_growth());
                return Some(if self.shows_growth() { note } else { format!("{other:?} chosen: P shows") });
            }
            Action::Lengthen(exponent) => return Some(self.lengthen(exponent)),
            Action::SteerHair(axis, value) => {
                let direction = &mut settings.common.hair.direction;
                direction[axis as usize] = value;
                return Some(format!("Hair direction {:.1}, {:.1}, {:.1}", direction.x, direction.y, direction.z));
            }
            Action::ClearHairDirection => {
                settings.common.hair.direction = Vector3::zeros();
                return Some("Hair direction cleared".into());
            }
            Action::Move(axis, distance) => {
                // Slower when magnified, so that the model crosses the picture at one speed.
                settings.camera.pan[axis as usize] +=
                    distance / if axis == Axis::Z { 1.0 } else { settings.camera.zoom };
                let ways = [["left", "right"], ["down", "up"], ["away", "closer"]];
                return Some(format!("Move {}", ways[axis as usize][usize::from(distance > 0.0)]));
            }
            Action::Turn(axis, degrees) => {
                settings
                    .camera
                    .rotate(UnitQuaternion::from_scaled_axis(Vector3::ith(axis as usize, degrees.to_radians())));
                return Some(format!("Turn about {axis:?}"));
            }
            Action::ToggleSpin => {
                self.spinning ^= true;
                return Some(on_or_off("Spin", self.spinning));
            }
            Action::ResetRotation => {
                (self.spinning, settings.camera.turn) = (false, Vector3::zeros());
                return Some("Rotation reset".into());
            }
            Action::Reframe => {
                settings.camera.reframe();
                return Some("Model framed".into());
            }
            Action::Trackball { from, to } => settings.camera.drag_trackball(&view, from, to),
            Action::Pan(step) => settings.camera.slide(&view, step),
            Action::Zoom { factor, anchor } => {
                let before = settings.camera.zoom;
                settings.camera.zoom *= factor;
                settings.clamp();
                // What is under the pointer stays there.
                settings.camera.slide(&view, anchor.coords * (before / settings.camera.zoom - 1.0));
            }
            Action::Comb(step) => {
                let direction = &mut settings.common.hair.direction;
                let brushed = *direction
                    + settings.camera.orientation().inverse() * Vector3::new(aspect * step.x, step.y, 0.0) * 4.0;
                *direction = brushed.cap_magnitude(direction.norm().max(1.5));
            }
            Action::Stretch(step) => {
                let [right, up] = [Vector3::x(), Vector3::y()]
                    .map(|axis| (settings.camera.orientation().inverse() * axis).map(|part| part * part));
                settings
                    .common
                    .deform
                    .scale
                    .component_mul_assign(&(right * aspect * step.x + up * step.y).map(f32::exp));
            }
            Action::MoveLight(step) => {
                let light = &mut settings.common.light;
                light.azimuth = (light.azimuth + 120.0 * step.x + 180.0).rem_euclid(360.0) - 180.0;
                light.elevation += 90.0 * step.y;
            }
        }
        None
    }

    fn shows_growth(&self) -> bool {
        self.settings.common.hair.show || self.settings.common.spikes.show
    }

    /// The one that shows, however it was switched on; otherwise the one last chosen.
    fn growth_in_view(&self) -> Growth {
        match (self.settings.common.hair.show, self.settings.common.spikes.show) {
            (true, false) => Growth::Hair,
            (false, true) => Growth::Spikes,
            _ => self.growth,
        }
    }

    fn show_growth(&mut self, growth: Growth, show: bool) -> String {
        self.growth = growth;
        self.settings.common.hair.show = show && growth == Growth::Hair;
        self.settings.common.spikes.show = show && growth == Growth::Spikes;
        on_or_off(&format!("{growth:?}"), show)
    }

    fn lengthen(&mut self, exponent: f32) -> String {
        let growth = self.growth_in_view();
        let common = &mut self.settings.common;
        let length = if growth == Growth::Hair { &mut common.hair.length } else { &mut common.spikes.length };
        *length = (*length * exponent.exp()).min(1.0);
        format!("{growth:?}: length {length:.3}")
    }
}
