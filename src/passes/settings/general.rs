//! The settings that belong to no group.

use crate::params::{Colour, settings};

settings! {
    pub struct General: "" {
        /// Switch off all that goes beyond the published methods.
        classic: bool = false;
        /// The colour behind the model, and of the paper.
        background: Colour = Colour::hex(0xf7f3ea);
        /// Leave the background out.
        transparent: bool = false;
        /// Picks another pattern for all that is random.
        seed: u32 = 1, range 0..=1_000_000;
        /// The clock, in seconds, for wind and a swinging twist.
        time: f32 = 0.0, range 0..=100_000;
    }
}
