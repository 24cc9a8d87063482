//! What moves by itself in the window: the spin, the clock, and hair on its way to a new direction.

use nalgebra::Vector3;

use super::Scene;

const SPIN_DEGREES_PER_SECOND: f32 = 30.0;
/// The share of the way that is left shrinks by e in this time.
const SWING_SECONDS: f32 = 0.07;
/// Keeps the clock precise in a window that is left open.
const CLOCK_WRAP_SECONDS: f32 = 3600.0;

/// A strand is linear in its direction, so it can swing at redraw and be captured again only once it rests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swing {
    pub captured: Vector3<f32>,
    pub shown: Vector3<f32>,
}

impl Scene {
    pub fn is_moving(&self) -> bool {
        self.spinning || self.swing.is_some() || self.follows_the_clock()
    }

    fn follows_the_clock(&self) -> bool {
        let common = &self.settings.common;
        let animates_a_shader = self.spinning && self.shader.is_some();
        animates_a_shader
            || (common.hair.show && common.hair.wind > 0.0)
            || (common.deform.twist != 0.0 && common.deform.swing > 0.0)
    }

    pub fn advance(&mut self, seconds: f32) {
        if self.spinning {
            self.settings.camera.spin(SPIN_DEGREES_PER_SECOND * seconds);
        }
        if self.follows_the_clock() {
            let time = &mut self.settings.common.general.time;
            *time = (*time + seconds) % CLOCK_WRAP_SECONDS;
        }
        let target = self.settings.common.hair.direction;
        self.swing.take_if(|swing| {
            swing.shown = target.lerp(&swing.shown, (-seconds / SWING_SECONDS).exp());
            (swing.shown - target).norm() < 0.01
        });
    }

    /// As it will be once the hair has come to rest.
    pub fn settled(&self) -> Self {
        Self { swing: None, ..self.clone() }
    }
}
