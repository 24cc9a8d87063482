//! The fixed-function state of a pass. Every pass states all of it, so none depends on the one before.

use glow::HasContext;

use super::{Gpu, Rect};

#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub depth: Depth,
    /// For the first colour attachment; the others are always replaced.
    pub blend: Blend,
    pub cull: Cull,
    pub stencil: Stencil,
    pub scissor: Option<Rect>,
    /// Moves polygons towards the eye by this many pixels' worth of their own slope.
    pub depth_lift: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Depth {
    #[default]
    Ignore,
    Test,
    TestAndWrite,
    /// For a full-screen pass: only where something has been drawn.
    WhereDrawn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Blend {
    #[default]
    Replace,
    /// Of premultiplied colour.
    Over,
    /// The same, but behind what is there.
    Under,
    /// Leaves every colour attachment alone.
    Keep,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cull {
    #[default]
    Nothing,
    Back,
    Front,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stencil {
    #[default]
    Ignore,
    WriteOne,
    WhereOne,
}

impl State {
    pub fn solid() -> Self {
        Self { depth: Depth::TestAndWrite, ..Self::default() }
    }

    pub(super) fn apply(&self, gpu: &Gpu) {
        let gl = &gpu.gl;
        // SAFETY: the context is current, and only plain values are passed.
        unsafe {
            let switch = |feature, on| if on { gl.enable(feature) } else { gl.disable(feature) };
            switch(glow::DEPTH_TEST, self.depth != Depth::Ignore);
            gl.depth_func(if self.depth == Depth::WhereDrawn { glow::GREATER } else { glow::LEQUAL });
            gl.depth_mask(self.depth == Depth::TestAndWrite);
            switch(glow::POLYGON_OFFSET_FILL, self.depth_lift != 0.0);
            gl.polygon_offset(-self.depth_lift, -4.0 * self.depth_lift);

            switch(glow::STENCIL_TEST, self.stencil != Stencil::Ignore);
            gl.stencil_func(if self.stencil == Stencil::WhereOne { glow::EQUAL } else { glow::ALWAYS }, 1, 0xff);
            gl.stencil_op(
                glow::KEEP,
                glow::KEEP,
                if self.stencil == Stencil::WriteOne { glow::REPLACE } else { glow::KEEP },
            );

            gl.disable(glow::BLEND);
            let factors = match self.blend {
                Blend::Over => Some([glow::ONE, glow::ONE_MINUS_SRC_ALPHA]),
                Blend::Under => Some([glow::ONE_MINUS_DST_ALPHA, glow::ONE]),
                Blend::Replace | Blend::Keep => None,
            };
            if let Some([source, destination]) = factors {
                gl.enable_draw_buffer(glow::BLEND, 0);
                gl.blend_equation(glow::FUNC_ADD);
                gl.blend_func(source, destination);
            }
            let writes = self.blend != Blend::Keep;
            gl.color_mask(writes, writes, writes, writes);

            switch(glow::CULL_FACE, self.cull != Cull::Nothing);
            gl.cull_face(if self.cull == Cull::Front { glow::FRONT } else { glow::BACK });
            switch(glow::SCISSOR_TEST, self.scissor.is_some());
            if let Some(Rect { x, y, size }) = self.scissor {
                gl.scissor(x, y, size.width as i32, size.height as i32);
            }
        }
    }
}
