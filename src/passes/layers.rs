//! A picture taken apart, for vectors and for paint programs.
//!
//! A style is drawn again for each layer, by the same shaders with one switch set, so its layers cannot drift from its
//! picture. It knows only how to leave things out. Shadows and lights are then what parts its shaded colours from its
//! flat ones. A style that heeds no switch has its whole picture as its colours.

use std::rc::Rc;

use super::error::DrawResult;
use super::frame::Frame;
use crate::gpu::{Blend, PixelFormat, Recipe, Texture};

/// From the bottom. Each is premultiplied, and on nothing. On the paper, all but the last make the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PictureLayer {
    /// The shadow on the ground, unless the medium paints that with the model.
    Ground,
    /// Unshaded.
    Colours,
    /// It multiplies.
    Shadows,
    /// It screens.
    Lights,
    /// Hatching, dots and pencil strokes.
    Marks,
    Lines,
    /// Not for looking at: the numbers that a style's shadows or marks are made from. Its shader says what they are.
    Tone,
}

/// What a style's shaders are asked for. `glsl/lib/layer_switches.glsl` explains each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Switch {
    Colours,
    Shaded,
    Marks,
    Lines,
    Tone,
}

impl Switch {
    pub fn define(self) -> &'static str {
        match self {
            Self::Colours => "AS_COLOURS",
            Self::Shaded => "AS_SHADED",
            Self::Marks => "AS_MARKS",
            Self::Lines => "AS_LINES",
            Self::Tone => "AS_TONE",
        }
    }
}

/// The shadows, the lights, or a pen's marks: whatever parts a picture from the `colours` that are under it.
pub fn difference(frame: &Frame, layer: PictureLayer, colours: &Texture, picture: &Texture) -> DrawResult<Rc<Texture>> {
    let define = match layer {
        PictureLayer::Shadows => "SHADOWS",
        PictureLayer::Lights => "LIGHTS",
        _ => "INK",
    };
    let output = frame.target(PixelFormat::Rgba8)?;
    let pass = frame.begin_filter(
        &Recipe::full_screen("passes/difference.frag").defining([define]),
        &output,
        Blend::Replace,
    )?;
    pass.texture("u_colours", colours).texture("u_picture", picture).fill();
    Ok(output)
}
