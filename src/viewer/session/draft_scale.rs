//! Chooses the resolution of the window's drafts, from how long the last ones took.
//!
//! Slow drafts go down a step at a time, and quick ones up. Fewer pixels do not help where the time goes to triangles or
//! to lines, as it does on most GPUs. So a step that saves little is taken back, and is not tried again until the
//! drawing has become much quicker or slower. The time cannot be split beforehand, since the driver works alongside.

use std::time::Duration;

const SLOW: Duration = Duration::from_millis(45);
/// Quick enough that twice the pixels would still not be slow.
const QUICK: Duration = Duration::from_millis(20);
/// Each has half the pixels of the one before. Few steps keep the pool of targets small.
const SCALES: [f32; 4] = [1.0, 0.71, 0.5, 0.35];
/// Of the time one step up. A draft that takes longer is not worth its blur.
const WORTHWHILE: f32 = 0.88;
/// A time that changes by this factor is that of another drawing.
const UNLIKE: f32 = 1.5;

#[derive(Default)]
pub struct DraftScale {
    /// An index into [`SCALES`].
    step: usize,
    /// Of the last draft, if that was one step up.
    time_above: Option<Duration>,
    /// The last draft at this step saved little. The first at any size also makes its targets, so it gets another try.
    is_doubted: bool,
    floor: Option<Floor>,
}

/// The lowest step that helped, and the time that it took.
#[derive(Clone, Copy)]
struct Floor {
    step: usize,
    time: Duration,
}

impl DraftScale {
    /// Of the window's sides, for the next draft.
    pub fn scale(&self) -> f32 {
        SCALES[self.step]
    }

    /// The next draft has every pixel, and what is known of the steps is kept.
    pub fn restart(&mut self) {
        *self = Self { floor: self.floor, ..Self::default() };
    }

    /// Of a draft at [`Self::scale`].
    pub fn record(&mut self, time: Duration) {
        if let Some(above) = self.time_above.take().filter(|&above| time > above.mul_f32(WORTHWHILE)) {
            if self.is_doubted {
                self.floor = Some(Floor { step: self.step - 1, time: above });
                // The earlier steps may only have seemed to help, beside a draft that waited for its shaders.
                self.restart();
            } else {
                (self.time_above, self.is_doubted) = (Some(above), true);
            }
            return;
        }
        self.is_doubted = false;
        let is_unlike = |floor: &mut Floor| !(1.0 / UNLIKE..UNLIKE).contains(&time.div_duration_f32(floor.time));
        self.floor.take_if(|floor| floor.step == self.step && is_unlike(floor));
        if time > SLOW && self.step < self.floor.map_or(SCALES.len() - 1, |floor| floor.step) {
            (self.step, self.time_above) = (self.step + 1, Some(time));
        } else if time < QUICK {
            self.step = self.step.saturating_sub(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The scale that it keeps to, if a draft takes so many milliseconds at any size and so many more for all its pixels.
    fn settled(chooser: &mut DraftScale, fixed: f32, for_pixels: f32) -> f32 {
        let draw = |_| {
            let scale = chooser.scale();
            chooser.record(Duration::from_secs_f32((fixed + for_pixels * scale * scale) / 1000.0));
            scale
        };
        let scales = Vec::from_iter((0..20).map(draw));
        assert!(scales[8..].iter().all(|&scale| scale == scales[8]), "{scales:?}");
        scales[8]
    }

    #[test]
    fn it_goes_down_only_while_that_is_needed_and_helps() {
        for (fixed, for_pixels, scale) in
            [(5.0, 20.0, 1.0), (5.0, 70.0, 0.71), (10.0, 900.0, 0.35), (92.0, 4.0, 1.0), (100.0, 45.0, 0.71)]
        {
            assert_eq!(settled(&mut DraftScale::default(), fixed, for_pixels), scale, "{fixed} + {for_pixels}");
        }
    }

    #[test]
    fn a_draft_that_waited_for_its_shaders_does_not_mislead_it() {
        let mut chooser = DraftScale::default();
        chooser.record(Duration::from_secs(1));
        assert_eq!(settled(&mut chooser, 92.0, 4.0), 1.0);
    }

    #[test]
    fn one_slow_draft_at_a_new_size_does_not_either() {
        let mut chooser = DraftScale::default();
        [75, 120].map(Duration::from_millis).into_iter().for_each(|time| chooser.record(time));
        assert_eq!(settled(&mut chooser, 5.0, 70.0), 0.71);
    }

    #[test]
    fn another_drawing_is_tried_afresh() {
        let mut chooser = DraftScale::default();
        for (fixed, for_pixels, scale) in [(92.0, 4.0, 1.0), (10.0, 900.0, 0.35), (2.0, 10.0, 1.0)] {
            assert_eq!(settled(&mut chooser, fixed, for_pixels), scale);
        }
    }
}
