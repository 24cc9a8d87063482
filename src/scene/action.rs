//! Everything a person can do to a scene. Keys, the mouse and the panels all emit these.

use nalgebra::{Vector2, Vector3};

use super::{Edit, Navigation, SPECS, Scene, SubdivisionError, Swing};
use crate::camera::{PicturePoint, StereoMode};
use crate::gpu::Size;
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
    Navigate(Navigation),
    Edit(Edit),
    ToggleStereo,
    /// Plays the model's clip of this number, or goes back to rest.
    Clip(Option<usize>),
    StepClip(isize),
    TogglePlaying,
    /// Pauses at this second of the clip.
    Scrub(f32),
    /// Sets the weight of a morph target, or leaves it to the file again.
    Morph(String, Option<f32>),
    /// So many levels up or down.
    Subdivide(i32),
    /// The value of one of the user's sliders.
    SetUniform(usize, Value),
    MoveLight(Vector2<f32>),
    /// Brushes the hair that is under the drag.
    Comb {
        from: PicturePoint,
        to: PicturePoint,
    },
    /// Stretches the axes of the model that lie along the drag.
    Stretch(Vector2<f32>),
    ExportSize(Option<Size>),
    /// All but what was typed or measured.
    Reset,
    /// Puts these settings back to their defaults.
    Clear(&'static [&'static str]),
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
            Self::Navigate(Navigation::Move(axis, rate)) => Navigation::Move(axis, rate * seconds).into(),
            Self::Navigate(Navigation::Turn(axis, rate)) => Navigation::Turn(axis, rate * seconds).into(),
            Self::Navigate(Navigation::Fly(axis, rate)) => Navigation::Fly(axis, rate * seconds).into(),
            Self::Navigate(Navigation::Steer(axis, rate)) => Navigation::Steer(axis, rate * seconds).into(),
            _ => self.clone(),
        }
    }
}

impl From<Navigation> for Action {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

pub(super) fn on_or_off(label: &str, on: bool) -> String {
    format!("{label} {}", if on { "on" } else { "off" })
}

impl Scene {
    /// Returns a brief note of what was done, for the actions that keys emit.
    pub fn apply(&mut self, action: &Action, aspect: f32) -> Result<Option<String>, SubdivisionError> {
        let (view, before, levels) = (self.view(aspect), self.settings.common.clone(), self.settings.subdivide.levels);
        let arrangement = self.settings.explanation.arrangement();
        let reframes = match action {
            Action::Edit(edit) => edit.reframes(),
            Action::Set { key, .. } => *key == "parts.backdrop",
            _ => [Action::Reset, Navigation::Reframe.into()].contains(action),
        };
        let note = self.change(action, aspect);
        if self.settings.explanation.arrangement() != arrangement {
            self.holds_view_at = Some(aspect).filter(|_| !reframes);
        }
        self.settings.clamp();
        if let Err(refusal) = self.check_subdivision() {
            self.settings.subdivide.levels = levels;
            return Err(refusal);
        }
        self.choose_level();
        self.settle_view();
        let common = &self.settings.common;
        if common.hair.show && common.hair.direction != before.hair.direction {
            self.swing = Some(Swing::begun(self.swing, before.hair.direction));
        }
        if (common.reach() != before.reach() || common.deform != before.deform) && *action != Action::Reset {
            // Framing allows for hair and scale, but the camera should not jump as they change.
            self.keep_view(&view, aspect);
        }
        Ok(note)
    }

    fn change(&mut self, action: &Action, aspect: f32) -> Option<String> {
        let settings = &mut self.settings;
        match *action {
            Action::Set { key, ref value } => drop(settings.put(key, value)),
            Action::Toggle { key, label } => {
                let on = settings.get(key) != Some(Value::Switch(true));
                settings.put(key, &Value::Switch(on));
                return Some(on_or_off(label, on));
            }
            Action::Style(style) => {
                settings.take_off_the_look();
                (settings.picture.style, self.shader) = (style, None);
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
                let (growth, direction) = self.direction_in_view();
                direction[axis as usize] = value;
                return Some(format!(
                    "{growth:?}: direction {:.1}, {:.1}, {:.1}",
                    direction.x, direction.y, direction.z
                ));
            }
            Action::ClearHairDirection => {
                let (growth, direction) = self.direction_in_view();
                *direction = Vector3::zeros();
                return Some(format!("{growth:?}: straight out"));
            }
            Action::Navigate(ref navigation) => return self.navigate(navigation, aspect),
            Action::Edit(ref edit) => return self.edit(edit, aspect),
            Action::ToggleStereo => {
                let (mode, remembered) = (&mut settings.stereo.mode, &mut self.stereo_mode);
                (*mode, *remembered) =
                    if *mode == StereoMode::Off { (*remembered, *remembered) } else { (StereoMode::Off, *mode) };
                return Some(on_or_off("Stereo", *mode != StereoMode::Off));
            }
            Action::Clip(number) => return Some(self.choose_clip(number)),
            Action::StepClip(steps) => return Some(self.step_clip(steps)),
            Action::TogglePlaying => return Some(self.toggle_playing()),
            Action::Scrub(seconds) => {
                settings.common.general.time = seconds;
                settings.common.clip.frame_all = true;
                self.playing = false;
            }
            Action::Morph(ref name, weight) => {
                let clip = &mut settings.common.clip;
                clip.morphs.0.remove(name);
                clip.morphs.0.extend(weight.map(|weight| (name.clone(), weight)));
                clip.frame_all = true;
            }
            Action::Subdivide(steps) => {
                settings.subdivide.levels = settings.subdivide.levels.saturating_add_signed(steps);
                return Some(format!("Subdivision level {}", settings.subdivide.levels));
            }
            Action::SetUniform(index, ref value) => self.shader.as_mut()?.values.get_mut(index)?.clone_from(value),
            Action::Comb { from, to } => return self.comb(from, to, aspect),
            Action::ExportSize(size) => self.export_size = size,
            Action::Reset => return Some(self.reset()),
            Action::Clear(keys) => {
                SPECS
                    .iter()
                    .filter(|spec| keys.contains(&spec.key))
                    .for_each(|spec| _ = settings.put(spec.key, &spec.default));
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
                let elevation = settings.light().degrees_up();
                let light = &mut settings.common.light;
                light.azimuth = (light.azimuth + 120.0 * step.x + 180.0).rem_euclid(360.0) - 180.0;
                light.elevation = Some(elevation + 90.0 * step.y);
            }
        }
        None
    }

    pub fn shows_growth(&self) -> bool {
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

    fn direction_in_view(&mut self) -> (Growth, &mut Vector3<f32>) {
        let (growth, common) = (self.growth_in_view(), &mut self.settings.common);
        (growth, if growth == Growth::Hair { &mut common.hair.direction } else { &mut common.spikes.direction })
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
