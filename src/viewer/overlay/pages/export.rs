//! Saving what the window shows: a picture of any size, line art, a film, sprites or a contact sheet.

use crate::export::{Content, Export, Film, OutputFormat, Sprites, Variety};
use crate::gpu::Size;
use crate::limits;
use crate::params::{Typed, Value, ValueKind};
use crate::scene::Action;
use crate::viewer::command::{Command, Task};
use crate::viewer::overlay::form::{Field, Form};
use crate::viewer::overlay::status::Status;
use crate::viewer::overlay::theme;

/// A chip's label, the format, and how the file's name ends.
const KINDS: [(&str, OutputFormat, &str); 9] = [
    ("PNG", OutputFormat::Png, ".png"),
    ("JPEG", OutputFormat::Jpeg, ".jpg"),
    ("SVG", OutputFormat::Svg, ".svg"),
    ("PDF", OutputFormat::Pdf, ".pdf"),
    ("GIF", OutputFormat::Gif, ".gif"),
    ("Animated PNG", OutputFormat::Png, "-film.png"),
    ("Numbered frames", OutputFormat::Png, "/{frame}.png"),
    ("Sprites", OutputFormat::Png, "-sprites.png"),
    ("Every style", OutputFormat::Png, "-sheet.png"),
];
const FILMS: std::ops::Range<usize> = 4..7;
const SPRITES: usize = 7;
const SHEET: usize = 8;
const USUAL_DIRECTIONS: u32 = 8;
/// A chip's label, and the value of `page.size`.
const PAGES: [(&str, &str); 4] =
    [("A4", "A4"), ("A4 wide", "A4-landscape"), ("A3 wide", "A3-landscape"), ("Letter", "letter")];

pub struct ExportPage {
    kind: usize,
    /// `None` follows the window.
    height: Option<u32>,
    /// Of a turn. A clip has its own length.
    frames: u32,
    fps: u32,
    spin: bool,
    directions: u32,
    cell_side: u32,
    /// Without its ending. Empty follows the model and the style.
    name: String,
}

impl ExportPage {
    pub fn new() -> Self {
        Self {
            kind: 0,
            height: None,
            frames: Film::USUAL_FRAMES,
            fps: Film::USUAL_FPS,
            spin: false,
            directions: USUAL_DIRECTIONS,
            cell_side: Sprites::USUAL_CELL.height,
            name: String::new(),
        }
    }

    pub fn show(&mut self, form: &mut Form, picture: Size, status: Status) {
        let indexed: Vec<_> = KINDS.iter().enumerate().collect();
        form.flow(
            &indexed,
            |(_, kind)| kind.0,
            |form, &(index, kind), width| {
                if form.chip(kind.0, index == self.kind, width) {
                    self.kind = index;
                }
            },
        );
        let size = if self.kind == SPRITES { self.choose_cells(form) } else { self.choose_size(form, picture) };
        let content = match self.kind {
            SHEET => Content::Sheet(Variety::Styles),
            SPRITES => Content::Sprites(Sprites { directions: self.directions, film: self.choose_film(form) }),
            kind if FILMS.contains(&kind) => Content::Animation(self.choose_film(form)),
            _ => Content::Still,
        };
        form.keys("", if self.kind == SPRITES { &["aa"] } else { &["transparent", "aa"] });
        let (_, format, ending) = KINDS[self.kind];
        if matches!(format, OutputFormat::Svg | OutputFormat::Pdf) {
            form.group("Vectors", "vector");
        }

        form.heading("File");
        let usual = form.document.file_name("png").with_extension("").display().to_string();
        form.ui.set_next_item_width(-1.0);
        form.ui.input_text("##name", &mut self.name).hint(&usual).build();
        form.tooltip("A name or a path, without its ending. An existing file is never replaced.", "");
        let name = format!(
            "{}{ending}",
            if self.name.trim().is_empty() { &usual } else { self.name.trim().trim_end_matches(ending) }
        );
        let export = Export { format, size, content };
        form.remark(&crate::printable::printable(
            &std::path::absolute(&name).unwrap_or_default().display().to_string(),
        ));
        if let Some(warning) = export.warning(&form.scene.settings, form.scene.shader.is_some()) {
            form.remark(&warning);
        }
        match export.check(&form.scene.settings) {
            _ if status.is_exporting => form.command_chip("Cancel the export", false, -1.0, Command::CancelExport),
            Ok(()) => form.command_chip("Export", true, -1.0, Command::Export { export, name: name.into() }),
            Err(refusal) => form.remark_in(theme::TROUBLE, &refusal.to_string()),
        }
        form.heading("Quickly");
        let quick = [("Save a picture", Command::SavePicture), ("Save the look", Task::SaveLook.into())];
        form.grid(2, quick, |form, (label, command), width| form.command_chip(label, false, width, command));
    }

    fn choose_film(&mut self, form: &mut Form) -> Film {
        let scene = form.scene;
        if scene.clip().is_none() && self.kind == SPRITES {
            return Film::default();
        }
        if scene.clip().is_none() {
            self.frames =
                count(form, "Frames", "In one full turn.", self.frames, 2..=limits::FRAMES, Film::USUAL_FRAMES);
        }
        self.fps = count(
            form,
            "Per second",
            "How fast the frames are played.",
            self.fps,
            1..=Film::FASTEST_GIF,
            Film::USUAL_FPS,
        );
        let Some(clip) = scene.clip() else {
            form.remark("A turntable is framed afresh, so that it never crops the model.");
            return Film { frames: Some(self.frames), fps: Some(self.fps), ..Film::default() };
        };
        if self.kind != SPRITES {
            let (help, default) = ("Also turn once while the clip plays.", &Value::Switch(false));
            let field = Field { label: "Spin", help, small_print: "", kind: &ValueKind::Switch, default };
            self.spin ^= form.field(&field, &Value::Switch(self.spin), false).is_some();
        }
        let film = Film { fps: Some(self.fps), spin: self.spin && self.kind != SPRITES, ..Film::default() };
        form.remark(&match film.timing(scene) {
            Ok(timing) => format!("{} frames of {}", timing.frames, crate::printable::printable(&clip.name)),
            Err(refusal) => refusal.to_string(),
        });
        film
    }

    fn choose_cells(&mut self, form: &mut Form) -> Size {
        form.heading("Cells");
        let usual = Sprites::USUAL_CELL.height;
        self.cell_side = count(form, "Size", "The side of a cell, in pixels.", self.cell_side, 16..=1024, usual);
        let help = "A row for each, starting from the side that is in view.";
        self.directions = count(form, "Directions", help, self.directions, 1..=32, USUAL_DIRECTIONS);
        Size::new(self.cell_side, self.cell_side)
    }

    /// A page, or else the shape of the window's picture, so that the file shows the same.
    fn choose_size(&mut self, form: &mut Form, picture: Size) -> Size {
        form.heading("Size");
        let page = form.scene.settings.page.clone();
        let use_page =
            |form: &mut Form, name: &str| form.send(Action::Set { key: "page.size", value: Value::Text(name.into()) });
        form.grid(4, [1, 2, 4, 8], |form, times, width| {
            let is_lit = page.pixels().is_none() && self.height.unwrap_or(picture.height) == times * picture.height;
            if form.chip(&format!("{times}×"), is_lit, width) {
                self.height = (times > 1).then_some(times * picture.height);
                use_page(form, "none");
            }
        });
        form.grid(4, PAGES, |form, (label, name), width| {
            if form.chip(label, page.size.to_value() == Value::Text(name.into()), width) {
                use_page(form, name);
            }
        });
        let size = page.pixels().unwrap_or_else(|| self.choose_height(form, picture));
        if page.pixels().is_some() {
            form.keys("", &["page.size"]);
        }
        let print = page.print(size);
        let dpi = count(form, "Dpi", "Pixels an inch.", print.dpi as u32, 36..=1200, print.dpi as u32);
        if dpi != print.dpi as u32 {
            form.send(Action::Set { key: "page.dpi", value: Value::Count(dpi) });
        }
        let centimetres = print.millimetres / 10.0;
        form.remark(&format!(
            "{} × {} pixels; {:.1} × {:.1} cm at {} dpi",
            size.width, size.height, centimetres.x, centimetres.y, print.dpi
        ));
        size
    }

    fn choose_height(&mut self, form: &mut Form, picture: Size) -> Size {
        let tallest = (limits::PICTURE_SIDE as f32 / picture.aspect().max(1.0)) as u32;
        let help = "In pixels. Ctrl+click to type it.";
        let height = self.height.unwrap_or(picture.height);
        let height = count(form, "Height", help, height, 16..=tallest.max(17), picture.height);
        self.height = (height != picture.height).then_some(height);
        Size::new(((height as f32 * picture.aspect()).round() as u32).max(1), height)
    }
}

fn count(
    form: &mut Form,
    label: &str,
    help: &str,
    value: u32,
    range: std::ops::RangeInclusive<u32>,
    default: u32,
) -> u32 {
    let field =
        Field { label, help, small_print: "", kind: &ValueKind::Count(range.clone()), default: &Value::Count(default) };
    match form.field(&field, &Value::Count(value), false) {
        Some(Value::Count(changed)) => changed.clamp(*range.start(), *range.end()),
        _ => value,
    }
}
