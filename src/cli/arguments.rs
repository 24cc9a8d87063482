//! The arguments, and the settings they stand for.

use std::ops::Range;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, CommandFactory, Parser};

use super::explaining::{ExplainOptions, PartOptions};
use super::list::Listing;
use super::{Console, Failure};
use crate::camera::Camera;
use crate::export::{Film, Sprites};
use crate::formats::table::ModelFormat;
use crate::gpu::Size;
use crate::limits;
use crate::mesh::Model;
use crate::params::{self, ValueKind};
use crate::scene::{SPECS, Settings};

pub const DEFAULT_SIZE: Size = Size::new(1280, 720);

const EXAMPLES: &str = "\
Examples:
  meshink                                    the built-in rabbit; H shows the keys
  meshink model.obj --style phong --hair     a furry model, in a window
  meshink --look maricevic                   one thesis's program; see `list looks`
  meshink model.glb --look pen-and-wash      a ready-made look
  meshink model.obj -o out.png               a picture, with no display
  meshink model.obj -o all.png --style all   every style on one sheet
  meshink model.stl -o plot.svg --style ink  vector strokes for a plotter
  meshink model.glb -o print.pdf --page A4   a page to print
  meshink model.glb -o turn.gif --frames 48  a turntable
  meshink hero.glb --clip Walk -o walk.gif   a clip; `info` lists them
  meshink pump.glb --explode 1 --labels numbers --look manual -o parts.pdf
  meshink pump.glb --section z=0.5 -o cut.png
  meshink *.obj -o '{model}.png' --style watercolor --no-background
  meshink model.obj --hair --set hair.length=0.1 --set hair.direction=1,0,0
  meshink info model.obj --json";

fn formats_and_examples() -> String {
    format!("Formats:\n  {}\n\n{EXAMPLES}", ModelFormat::names())
}

#[derive(Parser)]
#[command(name = "meshink", version, about, after_help = formats_and_examples(), args_conflicts_with_subcommands = true, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    /// The model to draw; with -o, any number [default: the built-in rabbit]
    #[arg(value_name = "MODEL")]
    pub models: Vec<PathBuf>,
    /// Write a file and open no window: .png, .jpg, .svg, .pdf, .gif, .apng, or - for PNG on standard output.
    /// The name may hold {model}, {style} and {frame}
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The output's format, where its name does not say
    #[arg(long, value_name = "KIND", requires = "output", ignore_case = true,
        value_parser = ["png", "apng", "jpg", "jpeg", "gif", "svg", "pdf"])]
    pub format: Option<String>,
    /// Let a model or a look read files in this folder too. Repeatable
    #[arg(long, value_name = "DIR", global = true, value_parser = parse_folder)]
    pub allow_folder: Vec<PathBuf>,
    /// The size of the picture or window [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub resolution: Option<Size>,
    /// Neither read nor write remembered state
    #[arg(long)]
    pub no_config: bool,
    /// Reload the model when its file changes, keeping the camera
    #[arg(long, conflicts_with = "output")]
    pub watch: bool,
    /// Draw with your own GLSL from this folder, reloaded on save
    #[arg(long, value_name = "DIR", help_heading = "Look")]
    pub shader: Option<PathBuf>,
    #[command(flatten)]
    pub look: LookOptions,
    #[command(flatten)]
    pub film: FilmOptions,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Say what was read from a model
    Info {
        model: PathBuf,
        /// As JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        pose: PoseOptions,
        #[command(flatten)]
        parts: PartOptions,
    },
    /// Find the centre-lines, radii and branches of a tubular model
    Vessels {
        model: PathBuf,
        /// As JSON, with every point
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
        /// A setting for every case, repeatable
        #[arg(long, value_name = "KEY=VALUE")]
        set: Vec<String>,
        /// Time only this case and phong, repeatable
        #[arg(long, value_name = "NAME")]
        case: Vec<String>,
        /// Time the analysis alone, with no OpenGL
        #[arg(long)]
        analysis_only: bool,
        /// Time a large scan as the window draws it while it moves
        #[arg(long)]
        drafts: bool,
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
    /// List the styles, looks, settings, keys or formats
    List { what: Listing },
    /// Print a script that completes these arguments in a shell
    Completions { shell: clap_complete::Shell },
}

/// Each option is shorthand for a setting, which checks its value.
#[derive(Args)]
#[command(next_help_heading = "Look")]
pub struct LookOptions {
    /// How to draw; see `meshink list styles`. With -o, `all` makes a contact sheet
    #[arg(long, value_name = "NAME")]
    style: Option<String>,
    /// Any setting, repeatable; see `meshink list settings`
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Settings and camera from a TOML file, a PNG that Meshink wrote, or a name in `meshink list looks`.
    /// With -o, `all` makes a contact sheet
    #[arg(long = "look", value_name = "FILE|NAME")]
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
    /// Write no look into a PNG
    #[arg(long)]
    no_metadata: bool,
    /// N by N samples a pixel; 1 is off [default: 2, or 1 where that looks the same]
    #[arg(long, value_name = "N")]
    aa: Option<String>,
    /// auto, free, front, back, left, right, top, bottom, iso, sheet or turnaround [default: auto, unless a camera is given]
    #[arg(long, value_name = "NAME", help_heading = "Camera", conflicts_with_all = ["azimuth", "elevation"])]
    view: Option<String>,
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
    /// The paper that a file is for, such as A4, A3-landscape, letter, 210x297mm or 8x10in
    #[arg(long, value_name = "SIZE", help_heading = "Paper")]
    pub page: Option<String>,
    /// Pixels an inch [default: 300 on a page]
    #[arg(long, value_name = "N", help_heading = "Paper")]
    dpi: Option<String>,
    #[command(flatten)]
    pose: PoseOptions,
    #[command(flatten)]
    explaining: ExplainOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Motion")]
pub struct PoseOptions {
    /// A clip, by name or else by number from 0; `meshink info` lists them
    #[arg(long, value_name = "NAME")]
    clip: Option<String>,
    /// The second of the clip to show. Clips loop
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    time: Option<String>,
}

impl PoseOptions {
    pub fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        for (key, text) in [("clip.name", &self.clip), ("time", &self.time)] {
            text.iter().try_for_each(|text| settings.set(key, text))?;
        }
        Ok(())
    }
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
    pub fn wants_every_style(&self) -> bool {
        self.style.as_deref() == Some("all")
    }

    pub fn wants_every_look(&self) -> bool {
        self.file.as_ref().is_some_and(|name| name.as_os_str() == "all" && !name.is_file())
    }

    pub fn places_the_camera(&self) -> bool {
        let is_set = self.set.iter().any(|pair| Camera::PLACING_KEYS.iter().any(|key| pair.starts_with(key)));
        self.view.is_some() || self.azimuth.is_some() || self.elevation.is_some() || is_set
    }

    /// Whether a clip or morph target was typed. A look's own need not be in every model.
    pub fn names_a_pose(&self) -> bool {
        self.pose.clip.is_some() || self.set.iter().any(|pair| pair.starts_with("clip."))
    }

    /// Whether the second to show was typed.
    pub fn sets_the_time(&self) -> bool {
        self.pose.time.is_some() || self.set.iter().any(|pair| pair.starts_with("time="))
    }

    pub fn chooses_a_style(&self) -> bool {
        self.style.is_some() || self.file.is_some()
    }

    /// Applies the options, but not the look file.
    pub fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        let flag = |given: bool| given.then_some("true");
        let shorthands = [
            ("style", self.style.as_deref().filter(|_| !self.wants_every_style())),
            ("hair.show", flag(self.hair)),
            ("spikes.show", flag(self.spikes)),
            ("lines.show", flag(self.lines)),
            ("wireframe.show", flag(self.wireframe)),
            ("stereo.mode", self.stereo.as_deref()),
            ("subdivide.levels", self.subdivide.as_deref()),
            ("background", self.background.as_deref()),
            ("transparent", flag(self.no_background)),
            ("metadata", self.no_metadata.then_some("false")),
            ("aa", self.aa.as_deref()),
            // Angles that are given beat the view of a look.
            ("camera.view", self.view.as_deref().or(self.places_the_camera().then_some("free"))),
            ("camera.azimuth", self.azimuth.as_deref()),
            ("camera.elevation", self.elevation.as_deref()),
            ("camera.zoom", self.zoom.as_deref()),
            ("camera.ortho", flag(self.ortho)),
            ("camera.up", self.up.as_deref()),
            ("page.size", self.page.as_deref()),
            ("page.dpi", self.dpi.as_deref()),
        ];
        for (key, text) in shorthands.into_iter().filter_map(|(key, text)| Some((key, text?))) {
            settings.set(key, text)?;
        }
        self.pose.apply(settings)?;
        self.explaining.apply(settings)?;
        assign(settings, &self.set)
    }

    pub(super) fn check_names(&self, model: &Model, settings: &Settings, console: &mut Console) -> Result<(), Failure> {
        self.explaining.check(model, settings, &self.set, console)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Motion")]
pub struct FilmOptions {
    /// Frames in the clip, or with no clip in one full turn [default for .gif, .apng and {frame}: the clip at --fps, or 60]
    #[arg(long, value_name = "N", requires = "output", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Frames a second [default: 25, or what plays a clip's --frames in real time]
    #[arg(long, value_name = "N", requires = "output", value_parser = clap::value_parser!(u32).range(1..=1000))]
    fps: Option<u32>,
    /// Only frames A to B, counted from 0, without B
    #[arg(long, value_name = "A..B", requires = "output", value_parser = parse_range)]
    frame_range: Option<Range<u32>>,
    /// With --clip, also turn once
    #[arg(long)]
    pub spin: bool,
    /// A transparent sprite sheet with a row for each of N directions, and a JSON file of its cells.
    /// --resolution is that of a cell [default: 256x256]
    #[arg(long, value_name = "N", requires = "output", conflicts_with = "spin",
        value_parser = clap::value_parser!(u32).range(1..=i64::from(Sprites::MOST_DIRECTIONS)))]
    pub sprites: Option<u32>,
}

impl FilmOptions {
    /// `is_implied` if the output's name asks for one by itself.
    pub fn film(&self, is_implied: bool) -> Option<Film> {
        let asks = self.frames.is_some()
            || self.fps.is_some()
            || self.frame_range.is_some()
            || self.spin
            || self.sprites.is_some();
        let film = Film { frames: self.frames, fps: self.fps, range: self.frame_range.clone(), spin: self.spin };
        (is_implied || asks).then_some(film)
    }
}

fn parse_folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

fn parse_range(text: &str) -> Result<Range<u32>, String> {
    let range = text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    range.filter(|range| !range.is_empty()).ok_or("give it as A..B with A less than B, such as 0..30".into())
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

/// The command as a shell should complete it. Parsing leaves these values to the settings, whose errors say more.
pub fn with_known_values() -> clap::Command {
    let offer = |command: clap::Command, (option, values): (&str, Vec<String>)| {
        command.mut_arg(option, |argument| argument.value_parser(PossibleValuesParser::new(values)))
    };
    let choices = |key: &str| match params::find(&SPECS, key).map(|spec| &spec.kind) {
        Ok(ValueKind::Choice(choices)) => choices.names.iter().map(|&name| name.into()).collect(),
        _ => Vec::new(),
    };
    let keys = SPECS.iter().map(|spec| format!("{}=", spec.key)).collect();
    [
        ("style", choices("style")),
        ("stereo", choices("stereo.mode")),
        ("up", choices("camera.up")),
        ("view", choices("camera.view")),
        ("labels", choices("labels.parts")),
        ("unit", choices("labels.unit")),
        ("vessels", choices("vessels.colour")),
        ("set", keys),
    ]
    .into_iter()
    .fold(Arguments::command(), offer)
}
