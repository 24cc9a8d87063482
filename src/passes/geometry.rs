//! The one geometry pass. Every style's surface, spikes, hair and glass are drawn here, by the style's [`Plan`].

use std::rc::Rc;

use super::canvas::Canvas;
use super::error::DrawResult;
use super::frame::Frame;
use super::fur::{hair, spikes};
use super::ink::{strokes, wire};
use super::light::ground;
use super::media::environment;
use super::media::paper;
use super::shading::Shading;
use super::surface::draw;
use super::surface::peeling;
use crate::gpu::{Blend, Pass, PixelFormat, Recipe, Target, Texture};

/// The background's distance, in any unit. `glsl/passes/distance.frag` has the same figure.
pub const FAR_AWAY: f32 = 1000.0;

/// What a style asks of the geometry pass. `Finish` is its own passes, which turn a G-buffer into the picture.
pub struct Plan<Finish> {
    pub backdrop: Backdrop,
    /// Draws the shadow on the ground, if there is one.
    pub ground_shadow: GroundMarks,
    pub surface: Shading,
    /// For hair and spikes.
    pub growth: Shading,
    pub output: Output<Finish>,
    /// The finish draws the mesh's lines as strokes, and needs no mask of them.
    pub inks_strokes: bool,
}

/// A fragment shader, and where it draws.
#[derive(Clone, Copy)]
pub enum GroundMarks {
    OnCanvas(&'static str),
    /// For the style's finish to work on, as on the model.
    InGBuffer(&'static str),
}

pub enum Backdrop {
    Plain,
    Paper,
    /// A cube map.
    Environment(Rc<Texture>),
    /// A thick black wireframe, of which only an outline shows once the model is drawn over it.
    Wire {
        width_points: f32,
    },
}

pub enum Output<Finish> {
    /// The shading is the picture.
    Canvas,
    /// The same, but the whole model is glass: its nearest back and then its nearest front are blended in.
    GlassOnCanvas,
    /// `ground` is the G-buffer's colour where nothing is drawn.
    GBuffer { layers: Attachments, ground: [f32; 4], finish: Finish },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Attachments {
    /// Hair is left until the picture is finished, since every strand would be an edge.
    ColourAndDepth,
    /// The same, for a picture that is to have no hair.
    ColourAndDepthAlone,
    /// Normals and materials too, and so hair, which those tell apart.
    All,
    /// A second colour as well.
    AllAndTint,
    /// And after that, each sample's place at rest.
    AllAndRest,
}

impl Attachments {
    fn has_facing(self) -> bool {
        matches!(self, Self::All | Self::AllAndTint | Self::AllAndRest)
    }
}

impl<Finish> Plan<Finish> {
    /// One shading for everything, straight onto a plain canvas.
    pub fn of(shading: Shading) -> Self {
        Self {
            backdrop: Backdrop::Plain,
            ground_shadow: GroundMarks::OnCanvas("passes/ground.frag"),
            surface: shading.clone(),
            growth: shading,
            output: Output::Canvas,
            inks_strokes: false,
        }
    }

    /// The same, with hair and spikes lit as published.
    pub fn with_lit_growth(surface: Shading) -> Self {
        Self { growth: Shading::growth(), ..Self::of(surface) }
    }

    pub fn on(self, backdrop: Backdrop) -> Self {
        Self { backdrop, ..self }
    }

    pub fn grounded(self, ground_shadow: GroundMarks) -> Self {
        Self { ground_shadow, ..self }
    }

    pub fn finished_by(self, layers: Attachments, finish: Finish) -> Self {
        Self { output: Output::GBuffer { layers, ground: [0.0; 4], finish }, ..self }
    }
}

/// What the geometry pass leaves for a style's own passes, as `glsl/lib/layers.glsl` writes it.
pub struct GBuffer {
    pub colour: Rc<Texture>,
    /// Of the nearest surface, glass included.
    nearest: Shape,
    /// Of the nearest solid, where there is glass: and the glass's own colour.
    behind_glass: Option<(Shape, Rc<Texture>)>,
    /// In its alpha, for a style that was given the mesh's own.
    inner_lines: Option<Rc<Texture>>,
    pub tint: Option<Rc<Texture>>,
    pub rest: Option<Rc<Texture>>,
}

struct Shape {
    /// The distance from the eye.
    depth: Rc<Texture>,
    /// The normal and the material.
    facing: Option<Rc<Texture>>,
}

impl Shape {
    fn new(frame: &Frame, layers: Attachments) -> DrawResult<Self> {
        let facing = layers.has_facing().then(|| frame.target(PixelFormat::Rgba8)).transpose()?;
        Ok(Self { depth: frame.target(PixelFormat::R32F)?, facing })
    }

    fn textures(&self) -> Vec<&Texture> {
        std::iter::once(&self.depth).chain(&self.facing).map(Rc::as_ref).collect()
    }
}

impl GBuffer {
    /// Begins a full-screen pass that reads it.
    pub fn begin(&self, frame: &Frame, fragment: &'static str, output: &Texture, blend: Blend) -> DrawResult<Pass> {
        self.begin_with(frame, Recipe::full_screen(fragment), output, blend)
    }

    pub fn begin_with(&self, frame: &Frame, recipe: Recipe, output: &Texture, blend: Blend) -> DrawResult<Pass> {
        let defines = [
            self.behind_glass.as_ref().map(|_| "GLASS"),
            self.inner_lines.as_ref().map(|_| "INNER_LINES"),
            frame.prepared.inner_lines.as_ref().filter(|lines| lines.has_outline).map(|_| "MESH_OUTLINE"),
        ];
        let pass = frame.begin_filter(&recipe.defining(defines.into_iter().flatten()), output, blend)?;
        pass.texture("u_shaded", &self.colour);
        if let Some(inner_lines) = &self.inner_lines {
            pass.texture("u_inner_lines", inner_lines);
        }
        for (name, texture) in ["u_depth", "u_facing"].into_iter().zip(self.nearest.textures()) {
            pass.texture(name, texture);
        }
        if let Some((shape, glass)) = &self.behind_glass {
            pass.texture("u_glass", glass);
            for (name, texture) in ["u_depth_behind_glass", "u_facing_behind_glass"].into_iter().zip(shape.textures()) {
                pass.texture(name, texture);
            }
        }
        Ok(pass)
    }
}

/// `run` is given the plan's finish, if it has one.
pub fn draw<Finish>(
    frame: &Frame,
    plan: &Plan<Finish>,
    run: impl FnOnce(&Finish, &GBuffer, &Canvas) -> DrawResult,
) -> DrawResult<Canvas> {
    let mut canvas = canvas_with(frame, &plan.backdrop)?;
    if frame.switch.is_none() {
        draw_ground(frame, plan, &canvas)?;
    }
    match &plan.output {
        Output::Canvas => {
            canvas.draw(|target| draw_solids(frame, plan, target, true))?;
            canvas.glass = peeling::draw(frame, &plan.surface, &canvas.colour, &canvas.depth, &[])?;
        }
        Output::GlassOnCanvas => canvas.draw(|target| {
            draw::as_glass(frame, &plan.surface, target)?;
            draw_growth(frame, &plan.growth, target)
        })?,
        Output::GBuffer { layers, ground, finish } => {
            let gbuffer = fill_gbuffer(frame, plan, *layers, *ground, &mut canvas)?;
            run(finish, &gbuffer, &canvas)?;
            if *layers == Attachments::ColourAndDepth {
                canvas.draw(|target| hair::draw(frame, &plan.growth, target))?;
            }
        }
    }
    Ok(canvas)
}

/// Unless it is for the style's finish to work on.
pub fn draw_ground<Finish>(frame: &Frame, plan: &Plan<Finish>, canvas: &Canvas) -> DrawResult {
    match plan.ground_shadow {
        GroundMarks::OnCanvas(fragment) => ground::draw(frame, fragment, &canvas.colour, Blend::Over),
        GroundMarks::InGBuffer(_) => Ok(()),
    }
}

pub fn draw_growth(frame: &Frame, shading: &Shading, target: Target) -> DrawResult {
    spikes::draw(frame, shading, target)?;
    hair::draw(frame, shading, target)
}

fn canvas_with(frame: &Frame, backdrop: &Backdrop) -> DrawResult<Canvas> {
    let canvas = Canvas::new(frame)?;
    let is_wanted = !frame.settings.general.transparent;
    match backdrop {
        Backdrop::Paper if is_wanted => canvas.colour.copy_from(&*paper::bare_paper(frame)?),
        Backdrop::Environment(cube) if is_wanted && frame.settings.environment.backdrop => {
            environment::draw_backdrop(frame, cube, &canvas.colour)?
        }
        Backdrop::Wire { width_points } => wire::draw_outline(frame, &canvas, *width_points)?,
        _ => {}
    }
    Ok(canvas)
}

fn draw_solids<Finish>(frame: &Frame, plan: &Plan<Finish>, target: Target, with_hair: bool) -> DrawResult {
    spikes::draw(frame, &plan.growth, target)?;
    draw::solids(frame, &plan.surface, target)?;
    if with_hair { hair::draw(frame, &plan.growth, target) } else { Ok(()) }
}

fn fill_gbuffer<Finish>(
    frame: &Frame,
    plan: &Plan<Finish>,
    layers: Attachments,
    ground: [f32; 4],
    canvas: &mut Canvas,
) -> DrawResult<GBuffer> {
    let colour = frame.target(PixelFormat::Rgba8)?;
    let solid = Shape::new(frame, layers)?;
    let extra = |is_wanted: bool| is_wanted.then(|| frame.target(PixelFormat::Rgba8)).transpose();
    let tint = extra(matches!(layers, Attachments::AllAndTint | Attachments::AllAndRest))?;
    let rest = extra(layers == Attachments::AllAndRest)?;
    let extras = tint.iter().chain(&rest).map(Rc::as_ref).collect();
    let colours = [vec![colour.as_ref()], solid.textures(), extras].concat();
    let target = Target::Textures { colours: &colours, depth: Some(&canvas.depth) };
    Target::colours(&colours)
        .clear(frame.gpu(), &[ground, [FAR_AWAY; 4], [0.0; 4], [0.0; 4], [0.0; 4]][..colours.len()]);
    if let GroundMarks::InGBuffer(fragment) = plan.ground_shadow {
        ground::draw(frame, fragment, &colour, Blend::Replace)?;
    }
    draw_solids(frame, plan, target, layers.has_facing())?;
    let inner_lines = if plan.inks_strokes { None } else { strokes::inner_line_mask(frame, canvas)? };
    if !peeling::is_needed(frame) {
        return Ok(GBuffer { colour, nearest: solid, behind_glass: None, inner_lines, tint, rest });
    }

    let nearest = Shape::new(frame, layers)?;
    nearest.textures().into_iter().zip(solid.textures()).for_each(|(copy, original)| copy.copy_from(original));
    canvas.glass = peeling::draw(frame, &plan.surface, &colour, &canvas.depth, &nearest.textures())?;
    let behind_glass = canvas.glass.as_ref().map(|glass| (solid, glass.colour.clone()));
    Ok(GBuffer { colour, nearest, behind_glass, inner_lines, tint, rest })
}
