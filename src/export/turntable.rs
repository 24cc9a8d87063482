//! The frames of one full turn. Each depends only on its number, so any range of them can be drawn anywhere.

use std::ops::Range;

use crate::progress::Progress;
use crate::scene::Scene;

#[derive(Clone, Debug, PartialEq)]
pub struct Turntable {
    pub frames: u32,
    pub fps: u32,
    /// The frames that are wanted.
    pub range: Range<u32>,
}

impl Turntable {
    pub const USUAL_FRAMES: u32 = 60;
    pub const USUAL_FPS: u32 = 25;

    /// The last frame stops one step short of the first, so the turn loops cleanly.
    pub fn frame(&self, scene: &Scene, number: u32) -> Scene {
        let (mut scene, share) = (scene.clone(), number as f32 / self.frames as f32);
        let (camera, common) = (&mut scene.settings.camera, &mut scene.settings.common);
        let zoom = camera.zoom;
        camera.reframe();
        (camera.zoom, camera.fly, camera.turntable) = (zoom, false, true);
        camera.spin(360.0 * share);
        // Wind repeats each second. The clock and the swing are bent a little to fit whole periods into the turn.
        let seconds = (self.frames as f32 / self.fps as f32).round().max(1.0);
        if common.deform.swing > 0.0 {
            common.deform.swing = (common.deform.swing * seconds).round().max(1.0) / seconds;
        }
        common.general.time = common.general.time.fract() + seconds * share;
        scene
    }

    /// Hands over each wanted frame with its number, in order.
    pub fn each_frame<E>(
        &self,
        scene: &Scene,
        progress: &Progress,
        mut take: impl FnMut(&Scene, u32) -> Result<(), E>,
    ) -> Result<(), E> {
        self.range.clone().try_for_each(|number| {
            progress.set(self.share(number));
            take(&self.frame(scene, number), number)
        })
    }

    /// Tells how far `number` is through the range, from 0 to 1.
    pub(super) fn share(&self, number: u32) -> f32 {
        (number - self.range.start) as f32 / self.range.len() as f32
    }
}
