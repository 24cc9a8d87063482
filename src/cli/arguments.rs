//! The arguments, and the settings they stand for.

use std::path::PathBuf;

use clap::{Args, Parser};

use super::Failure;
use super::list::Listing;
use crate::gpu::Size;
use crate::limits;
use crate::scene::Settings;

pub const DEFAULT_SIZE: Size = Size::new(1280, 720);

const EXAMPLES: &str = "\
Examples:
  meshink                                    the built-in rabbit; H shows the keys
  meshink model.obj --style phong --hair     a furry model, in a window
  meshink model.obj -o out.png               a picture, with no display
  meshink model.obj -o out.png --no-background --resolution 2000x2000
  meshink model.obj --hair --set hair.length=0.1 --set hair.direction=1,0,0
  meshink info model.obj --json";

#[derive(Parser)]
#[command(name = "meshink", version, about, after_help = EXAMPLES, args_conflicts_with_subcommands = true, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    /// The model to draw [default: the built-in rabbit]
    #[arg(value_name = "MODEL")]
    pub models: Vec<PathBuf>,
    /// Write a picture and open no window: .png, .jpg, or - for PNG on standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The size of the picture or window [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub resolution: Option<Size>,
    /// Neither read nor write remembered state
    #[arg(long)]
    pub no_config: bool,
    /// Reload the model when its file changes, keeping the camera
    #[arg(long)]
    pub watch: bool,
    /// Draw with your own GLSL from this folder, reloaded on save
    #[arg(long, value_name = "DIR", help_heading = "Look")]
    pub shader: Option<PathBuf>,
    #[command(flatten)]
    pub look: LookOptions,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Say what was read from a model
    Info {
        model: PathBuf,
        /// As JSON
        #[arg(long)]
        json: bool,
    },
    /// Save a model with its analysis, so that it opens at once
    Prepare {
        model: PathBuf,
        /// The file to write, ending in .npr
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// A setting, such as field.smooth=0.3
        #[arg(long, value_name = "KEY=VALUE")]
        set: Vec<String>,
    },
    /// Time every style
    Bench {
        /// [default: the built-in rabbit]
        model: Option<PathBuf>,
        /// As JSON
        #[arg(long)]
        json: bool,
        /// [default: 1280x720]
        #[arg(long, value_name = "WxH", value_parser = parse_size)]
        resolution: Option<Size>,
        /// Time the analysis alone, with no OpenGL
        #[arg(long)]
        analysis_only: bool,
    },
    /// Write a procedural texture
    Texture {
        /// worley, perlin, simplex, dla, autoregression, automaton, reaction-diffusion, paper, pencil, pencil-dense,
        /// or a tonal art map: hatch, hatch-short, stipple
        kind: String,
        /// The image to write: .png or .jpg
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Its size [default: 1024x1024]
        #[arg(long, value_name = "WxH", value_parser = parse_size)]
        resolution: Option<Size>,
        /// The seed or a texture setting, repeatable
        #[arg(long, value_name = "KEY=VALUE")]
        set: Vec<String>,
    },
    /// List the styles, settings or keys
    List { what: Listing },
}

/// Each option is shorthand for a setting, which checks its value.
#[derive(Args)]
#[command(next_help_heading = "Look")]
pub struct LookOptions {
    /// How to draw; see `meshink list styles`
    #[arg(long, value_name = "NAME")]
    style: Option<String>,
    /// Any setting, repeatable; see `meshink list settings`
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Settings and camera from a TOML file, or from a PNG that Meshink wrote
    #[arg(long = "look", value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Grow hair
    #[arg(long)]
    hair: bool,
    /// Grow spikes
    #[arg(long)]
    spikes: bool,
    /// Draw silhouettes, boundaries and creases
    #[arg(long)]
    lines: bool,
    /// Draw the edges of the triangles
    #[arg(long)]
    wireframe: bool,
    /// rows, columns, checker, anaglyph, side-by-side or top-bottom
    #[arg(long, value_name = "MODE")]
    stereo: Option<String>,
    /// Subdivide the model N times
    #[arg(long, value_name = "N")]
    subdivide: Option<String>,
    /// The colour behind the model, as #rrggbb
    #[arg(long, value_name = "COLOUR")]
    background: Option<String>,
    /// Make the background transparent
    #[arg(long)]
    no_background: bool,
    /// N by N samples a pixel; 1 is off [default: 2]
    #[arg(long, value_name = "N")]
    aa: Option<String>,
    /// Degrees round the model; at 0 the camera looks from +Z [default: 30]
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, help_heading = "Camera")]
    azimuth: Option<String>,
    /// Degrees above the model [default: 15]
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, help_heading = "Camera")]
    elevation: Option<String>,
    /// Magnification; at 1 the model fills the picture
    #[arg(long, value_name = "F", allow_hyphen_values = true, help_heading = "Camera")]
    zoom: Option<String>,
    /// Draw without perspective
    #[arg(long, help_heading = "Camera")]
    ortho: bool,
    /// The axis of the file that points up: +y, -z and so on
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true, help_heading = "Camera")]
    up: Option<String>,
}

impl Arguments {
    /// Žagar's `s`, `b` and `m:PATH`, where no file has that name.
    pub fn expand_short_forms(&mut self) {
        for word in std::mem::take(&mut self.models) {
            match word.to_str().filter(|_| !word.exists()) {
                Some("s") => self.resolution = self.resolution.or(Some(Size::new(1280, 720))),
                Some("b") => self.resolution = self.resolution.or(Some(Size::new(1600, 900))),
                text => {
                    self.models.push(text.and_then(|text| text.strip_prefix("m:")).map_or(word.clone(), Into::into))
                }
            }
        }
    }

    pub fn size(&self) -> Size {
        self.resolution.unwrap_or(DEFAULT_SIZE)
    }
}

impl LookOptions {
    /// Applies the options, but not the look file.
    pub fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        let flag = |given: bool| given.then_some("true");
        let shorthands = [
            ("style", self.style.as_deref()),
            ("hair.show", flag(self.hair)),
            ("spikes.show", flag(self.spikes)),
            ("lines.show", flag(self.lines)),
            ("wireframe.show", flag(self.wireframe)),
            ("stereo.mode", self.stereo.as_deref()),
            ("subdivide.levels", self.subdivide.as_deref()),
            ("background", self.background.as_deref()),
            ("transparent", flag(self.no_background)),
            ("aa", self.aa.as_deref()),
            ("camera.azimuth", self.azimuth.as_deref()),
            ("camera.elevation", self.elevation.as_deref()),
            ("camera.zoom", self.zoom.as_deref()),
            ("camera.ortho", flag(self.ortho)),
            ("camera.up", self.up.as_deref()),
        ];
        for (key, text) in shorthands.into_iter().filter_map(|(key, text)| Some((key, text?))) {
            settings.set(key, text)?;
        }
        assign(settings, &self.set)
    }
}

/// Applies the arguments of `--set`.
pub fn assign(settings: &mut Settings, pairs: &[String]) -> Result<(), Failure> {
    for pair in pairs {
        let mistake = || Failure::Usage(format!("--set takes KEY=VALUE, not '{pair}'"));
        let (key, text) = pair.split_once('=').ok_or_else(mistake)?;
        settings.set(key, text)?;
    }
    Ok(())
}

/// The limit on a side is checked later, since passing it is a refusal and not a mistake of usage.
fn parse_size(text: &str) -> Result<Size, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let sides =
        text.split_once(['x', 'X', '×', ',']).and_then(|(width, height)| Some(Size::new(side(width)?, side(height)?)));
    sides.ok_or_else(|| format!("give it as WxH, such as 1920x1080, with sides from 1 to {}", limits::PICTURE_SIDE))
}
