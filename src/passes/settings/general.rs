//! The settings that belong to no group.

use crate::params::{Colour, settings};

settings! {
    pub struct General: "" {
        /// Switch off all that goes beyond the published methods.
        classic: bool = false;
        /// How much is drawn, from a bare outline at 0 to every line that can be found at 1.
        detail: f32 = 0.5, range 0..=1, classic 0.5;
        /// The colour behind the model, and of the paper.
        background: Colour = Colour::hex(0xf7f3ea);
        /// Leave the background out.
        transparent: bool = false;
        /// Picks another pattern for all that is random.
        seed: u32 = 1, range 0..=1_000_000;
        /// The clock, in seconds, for a clip, wind and a swinging twist.
        time: f32 = 0.0, range 0..=100_000;
    }
}

settings! {
    pub struct FilmSettings: "film." {
        /// Show each drawing for this many frames, as hand-made animation does.
        hold: u32 = 1, range 1..=4;
        /// How many times a second the hand's wobble is drawn afresh. At 0 it never is.
        boil: f32 = 0.0, range 0..=30;
    }
}
