//! Hair and spikes.

use nalgebra::Vector3;

use crate::params::{Colour, choice, settings};

choice! {
    pub enum Roots: "roots" {
        Area = "area",
        Triangle = "triangle",
    }
}

settings! {
    pub struct HairSettings: "hair." {
        /// Grow hair, over any style.
        show: bool = false;
        /// The shortest strand, in radii of the model. The longest is twice this.
        length: f32 = 0.036, range 0.002..=1;
        /// Which way the strands bend, on the upright model.
        direction: Vector3<f32> = Vector3::new(0.0, -0.5, 0.0), range -4..=4;
        /// Spread strands evenly by area, or grow one on each triangle.
        roots: Roots = Roots::Area, classic Roots::Triangle;
        /// How many strands are spread by area. More than 5 million can be set, but are refused when they are drawn.
        count: u32 = 64_000, range 1..=4e9;
        /// A strand's width at its root, in thousandths of the model's radius.
        width: f32 = 5.0, range 0.5..=30, classic 2.5;
        /// How much a strand narrows towards its tip.
        taper: f32 = 0.9, range 0..=1, classic 0.0;
        /// How much darker a strand is at its root.
        root_shade: f32 = 0.3, range 0..=1, classic 0.0;
        /// How much neighbouring strands gather into tufts.
        clumping: f32 = 0.45, range 0..=1, classic 0.0;
        /// How much the strands droop towards the foot of the picture.
        gravity: f32 = 0.2, range 0..=2, classic 0.0;
        /// The strength of a gusty wind from the left.
        wind: f32 = 0.0, range 0..=3;
        /// How far the strands trail and swing as a clip moves them.
        lag: f32 = 1.0, range 0..=3, classic 0.0;
        /// Draw fewer, wider strands where they are too far off to be told apart.
        thinning: bool = true, classic false;
        /// Treat the coat as one soft surface: lit as such, with a sheen, and never sinking into the body.
        soft: bool = true, classic false;
        /// The radius of the comb that Shift+drag uses, as a share of the picture's height.
        brush: f32 = 0.07, range 0.02..=0.25;
        /// Keep hair away from small glossy parts, such as eyes.
        spare_eyes: bool = true, classic false;
    }
}

impl HairSettings {
    pub fn reach(&self) -> f32 {
        if self.show { 1.5 * self.length * (self.direction.norm() + self.gravity + self.wind).max(1.0) } else { 0.0 }
    }
}

choice! {
    pub enum Layout: "layout" {
        Spots = "spots",
        Triangle = "triangle",
    }
}

settings! {
    pub struct SpikeSettings: "spikes." {
        /// Grow spikes, over any style.
        show: bool = false;
        /// A spike's height, in radii of the model.
        length: f32 = 0.11, range 0.002..=1;
        /// Which way the spikes lean, on the upright model.
        direction: Vector3<f32> = Vector3::zeros(), range -1..=1;
        /// Thorns on spots that lie apart, or a pyramid on each triangle.
        roots: Layout = Layout::Spots, classic Layout::Triangle;
        /// The least distance between thorns, in radii.
        spacing: f32 = 0.1, range 0.02..=1;
        /// The width of a thorn's foot, as a share of the spacing.
        width: f32 = 0.75, range 0.1..=1;
        /// Give a model with no colour of its own a cellular skin under its thorns.
        skin: bool = true;
        /// The colour that thorns take towards their tips.
        tip_colour: Colour = Colour::hex(0x3d5a99);
    }
}

impl SpikeSettings {
    pub fn reach(&self) -> f32 {
        if self.show { self.length } else { 0.0 }
    }
}
