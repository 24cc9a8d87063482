//! What moves by itself in the window: a clip, the spin, the clock, and hair on its way to a new direction.

use nalgebra::Vector3;

use super::Scene;
use super::flight::FLIGHT_SECONDS;
use crate::mesh::motion::looped;

const SPIN_DEGREES_PER_SECOND: f32 = 30.0;
/// From the last change of direction until the hair is at rest.
const SWING_SECONDS: f32 = 0.25;
/// Keeps the clock precise in a window that is left open.
const CLOCK_WRAP_SECONDS: f32 = 3600.0;

/// The frames that `film.hold` counts in the window.
const FRAMES_PER_SECOND: f32 = 25.0;

/// A strand is linear in its direction, so it can swing at redraw and be captured again only once it rests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swing {
    pub captured: Vector3<f32>,
    pub shown: Vector3<f32>,
    seconds_left: f32,
}

impl Swing {
    /// A swing that is under way carries on from where it is.
    pub(super) fn begun(earlier: Option<Self>, from: Vector3<f32>) -> Self {
        let (captured, shown) = earlier.map_or((from, from), |swing| (swing.captured, swing.shown));
        Self { captured, shown, seconds_left: SWING_SECONDS }
    }
}

impl Scene {
    pub fn is_moving(&self) -> bool {
        self.spinning || self.swing.is_some() || self.follows_the_clock() || self.is_playing()
    }

    pub fn is_playing(&self) -> bool {
        self.playing && self.clip().is_some_and(|clip| clip.seconds() > 0.0)
    }

    /// Within the clip.
    pub fn clip_time(&self) -> f32 {
        looped(self.settings.common.general.time, self.clip().map_or(0.0, |clip| clip.seconds()))
    }

    /// Plays one of the model's clips from its start, or goes back to rest. Returns a note.
    pub(super) fn choose_clip(&mut self, number: Option<usize>) -> String {
        let common = &mut self.settings.common;
        common.clip.choose(&self.model, number);
        common.general.time = 0.0;
        // The camera then holds still.
        common.clip.frame_all = true;
        self.playing = true;
        self.clip().map_or("At rest".into(), |clip| format!("Clip: {}", clip.name))
    }

    pub(super) fn step_clip(&mut self, steps: isize) -> String {
        let count = self.model.clips().len() as isize;
        if count == 0 {
            return "This model has no clips".into();
        }
        // The pose at rest comes between the last and the first.
        let place = self.settings.common.clip.number(&self.model).map_or(count, |number| number as isize);
        let next = (place + steps).rem_euclid(count + 1);
        self.choose_clip((next < count).then_some(next as usize))
    }

    pub(super) fn toggle_playing(&mut self) -> String {
        if self.clip().is_none() {
            return match self.model.first_moving_clip() {
                Some(number) => self.choose_clip(Some(number)),
                None => self.step_clip(1),
            };
        }
        self.playing ^= true;
        self.settings.common.clip.frame_all |= self.playing;
        if self.playing { "Playing" } else { "Paused" }.into()
    }

    fn follows_the_clock(&self) -> bool {
        let common = &self.settings.common;
        let animates_a_shader = self.spinning && self.shader.is_some();
        let runs = animates_a_shader
            || (self.spinning && common.film.boil > 0.0)
            || (common.hair.show && common.hair.wind > 0.0)
            || (common.deform.twist != 0.0 && common.deform.swing > 0.0);
        // The clock is the clip's, and a pause stops it.
        runs && self.clip().is_none()
    }

    pub fn advance(&mut self, seconds: f32) {
        self.swing_on(seconds);
        self.held_seconds += seconds;
        let hold = self.settings.common.film.hold;
        let seconds = match hold as f32 / FRAMES_PER_SECOND {
            _ if hold == 1 => self.held_seconds,
            drawing => (self.held_seconds / drawing).floor() * drawing,
        };
        self.held_seconds -= seconds;
        if let Some(length) = self.clip().map(|clip| clip.seconds()).filter(|_| self.is_playing()) {
            let common = &mut self.settings.common;
            // At the end of a loop, so that nothing jumps.
            let wrap = (CLOCK_WRAP_SECONDS / length).ceil() * length;
            common.general.time = (common.general.time + seconds * common.clip.speed) % wrap;
        }
        if self.spinning && self.is_in_flight() {
            let along = &mut self.settings.explanation.vessels.along;
            *along = (*along + seconds / FLIGHT_SECONDS).fract();
        } else if self.spinning {
            self.settings.camera.spin(SPIN_DEGREES_PER_SECOND * seconds);
        }
        if self.follows_the_clock() {
            let time = &mut self.settings.common.general.time;
            *time = (*time + seconds) % CLOCK_WRAP_SECONDS;
        }
    }

    /// Moves the hair alone on. It slows as it arrives.
    pub fn swing_on(&mut self, seconds: f32) {
        let target = self.settings.common.hair.direction;
        self.swing.take_if(|swing| {
            swing.shown = target.lerp(&swing.shown, (1.0 - seconds / swing.seconds_left).powi(3));
            swing.seconds_left -= seconds;
            swing.seconds_left <= 0.0
        });
    }

    /// As it will be once the hair has come to rest.
    pub fn settled(&self) -> Self {
        Self { swing: None, ..self.clone() }
    }
}
