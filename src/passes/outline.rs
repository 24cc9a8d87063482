//! What the styles that find outlines in the picture share. The detectors are in `glsl/lib/edges.glsl`.

use std::rc::Rc;

use super::{Canvas, DrawResult, Frame, Shading};
use crate::gpu::{Blend, Pass, PixelFormat, Recipe, State, Target, Texture};
use crate::params::choice;

choice! {
    pub enum Detector: "detector" {
        Sobel = "sobel",
        Opposite = "opposite",
        Range = "range",
        Ring = "ring",
    }
}

choice! {
    pub enum Ink: "ink" {
        Black = "black",
        Shade = "shade",
    }
}

/// The background's depth, in any unit.
pub(super) const FAR_AWAY: f32 = 1000.0;

/// What a first pass leaves for a second, as `glsl/lib/layers.glsl` writes it.
pub struct Layers {
    pub shaded: Rc<Texture>,
    pub depth: Rc<Texture>,
    /// The normal and the material, for styles that outline creases and borders.
    pub facing: Option<Rc<Texture>>,
}

pub enum Contents {
    /// The surface and spikes, with colour and depth.
    Solids,
    /// Hair too, and normals and materials.
    Everything,
}

impl Layers {
    pub fn bind<'p>(&self, pass: &'p Pass) -> &'p Pass {
        if let Some(facing) = &self.facing {
            pass.texture("u_facing", facing);
        }
        pass.texture("u_shaded", &self.shaded).texture("u_depth", &self.depth)
    }
}

impl Frame<'_> {
    /// Draws into new textures, with the canvas's depth buffer. `ground` is the colour where nothing is drawn.
    pub fn draw_layers(
        &self,
        canvas: &Canvas,
        shading: &Shading,
        contents: Contents,
        ground: [f32; 4],
    ) -> DrawResult<Layers> {
        let everything = matches!(contents, Contents::Everything);
        let facing = everything.then(|| self.texture(PixelFormat::Rgba8)).transpose()?;
        let layers =
            Layers { shaded: self.texture(PixelFormat::Rgba8)?, depth: self.texture(PixelFormat::R32F)?, facing };
        let colours: Vec<&Texture> =
            [&layers.shaded, &layers.depth].into_iter().chain(&layers.facing).map(Rc::as_ref).collect();
        let target = Target::Textures { colours: &colours, depth: Some(&canvas.depth) };
        target.clear(self.gpu(), &[ground, [FAR_AWAY; 4], [0.0; 4]][..colours.len()]);
        self.draw_solids(shading, target)?;
        if everything {
            self.draw_hair(shading, target)?;
        }
        Ok(layers)
    }

    /// Begins the full-screen pass that reads the layers and blends its result over the canvas.
    pub fn begin_merge(&self, canvas: &Canvas, layers: &Layers, fragment: &'static str) -> DrawResult<Pass> {
        let pass = self.begin(
            &Recipe::full_screen(fragment),
            Target::colours(&[&canvas.colour]),
            State { blend: Blend::Over, ..State::default() },
        )?;
        layers.bind(&pass);
        Ok(pass)
    }

    /// A thick black wireframe, of which only an outline shows once the model is drawn over it.
    pub fn draw_wire_outline(&self, canvas: &Canvas, width_points: f32) -> DrawResult {
        let recipe = Recipe {
            geometry: Some("passes/wire_outline.geom"),
            ..Recipe::new("passes/position.vert", "passes/black.frag")
        };
        let spikes = self.settings.spikes.show.then(|| self.spikes()).transpose()?;
        let pass = canvas.draw(|target| self.begin(&recipe, target, State::solid()))?;
        pass.set("u_width_points", width_points);
        self.draw_triangles(&pass, spikes.as_deref());
        Ok(())
    }
}
