//! Saving what the window shows: a picture of any size, line art, a film, sprites or a contact sheet.

use super::export_size::{Shape, Sizing};
use crate::export::{Content, Export, Film, OutputFormat, PendingFile, Sprites, Variety};
use crate::gpu::Size;
use crate::limits;
use crate::printable::printable;
use crate::scene::Action;
use crate::viewer::command::Command;
use crate::viewer::overlay::form::Form;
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

pub struct ExportPage {
    kind: usize,
    shape: Shape,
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
            shape: Shape::default(),
            frames: Film::USUAL_FRAMES,
            fps: Film::USUAL_FPS,
            spin: false,
            directions: USUAL_DIRECTIONS,
            cell_side: Sprites::USUAL_CELL.height,
            name: String::new(),
        }
    }

    /// `None` unless the view is to show the export's frame. `window` is the size of the view.
    pub fn sizing(&self, window: Size) -> Option<Sizing> {
        (self.kind != SPRITES && self.kind != SHEET).then_some(Sizing { window, is_a_film: FILMS.contains(&self.kind) })
    }

    pub fn show(&mut self, form: &mut Form, window: Size, status: Status) {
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
        let size = if self.kind == SPRITES {
            self.choose_cells(form)
        } else {
            Sizing { window, is_a_film: FILMS.contains(&self.kind) }.show(form, &mut self.shape)
        };
        let content = match self.kind {
            SHEET => Content::Sheet(Variety::Styles),
            SPRITES => Content::Sprites(Sprites { directions: self.directions, film: self.choose_film(form) }),
            kind if FILMS.contains(&kind) => Content::Animation(self.choose_film(form)),
            _ => Content::Still,
        };
        form.section("", |spec| spec.key == "transparent" && self.kind != SPRITES);
        let (_, format, ending) = KINDS[self.kind];

        form.heading("File");
        let usual = form.document.file_name("png").with_extension("").display().to_string();
        form.ui.set_next_item_width(-1.0);
        form.ui.input_text("##name", &mut self.name).hint(&usual).build();
        form.name("File name");
        form.tooltip("A name or a path, without its ending. An existing file is never replaced.", "");
        let name = format!(
            "{}{ending}",
            if self.name.trim().is_empty() { &usual } else { self.name.trim().trim_end_matches(ending) }
        );
        let export = Export { format, size, content };
        form.remark(&printable(
            &std::path::absolute(PendingFile::free_name_near(name.as_ref())).unwrap_or_default().display().to_string(),
        ));
        match export.check(&form.scene.settings, form.scene.shader.is_some()) {
            _ if status.is_exporting => form.command_chip("Cancel the export", false, -1.0, Command::CancelExport),
            Ok(()) => form.command_chip("Write the file", true, -1.0, Command::Export { export, name: name.into() }),
            Err(refusal) => form.remark_in(theme::TROUBLE, &refusal.to_string()),
        }
        let is_vector = matches!(format, OutputFormat::Svg | OutputFormat::Pdf);
        form.folded_section("More", |spec| {
            spec.key == "aa"
                || spec.key == "metadata" && format == OutputFormat::Png
                || is_vector && spec.group() == "vector"
        });
        let quick = [("Save the view", Command::SavePicture), ("Save the look as", Command::NameLook)];
        form.grid(2, quick, |form, (label, command), width| form.command_chip(label, false, width, command));
    }

    fn choose_film(&mut self, form: &mut Form) -> Film {
        let scene = form.scene;
        if !scene.model.clips().is_empty() {
            choose_clip(form);
        }
        if scene.clip().is_none() && self.kind == SPRITES {
            return Film::default();
        }
        if scene.clip().is_none() {
            self.frames =
                form.count("Frames", "In one full turn.", self.frames, 2..=limits::FRAMES, Film::USUAL_FRAMES);
        }
        self.fps = form.count(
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
            self.spin = form.flag("Spin", "Also turn once while the clip plays.", self.spin, false);
        }
        let film = Film { fps: Some(self.fps), spin: self.spin && self.kind != SPRITES, ..Film::default() };
        form.remark(&match film.timing(scene) {
            Ok(timing) => format!("{} frames of {}", timing.frames, printable(&clip.name)),
            Err(refusal) => refusal.to_string(),
        });
        film
    }

    fn choose_cells(&mut self, form: &mut Form) -> Size {
        form.heading("Cells");
        let usual = Sprites::USUAL_CELL.height;
        self.cell_side = form.count("Size", "The side of a cell, in pixels.", self.cell_side, 16..=1024, usual);
        let help = "A row for each, starting from the side that is in view.";
        self.directions = form.count("Directions", help, self.directions, 1..=32, USUAL_DIRECTIONS);
        Size::new(self.cell_side, self.cell_side)
    }
}

fn choose_clip(form: &mut Form) {
    let (model, _id) = (&form.scene.model, form.ui.push_id("clip"));
    let clips = model.clips().iter().map(|clip| format!("Clip: {}", printable(&clip.name).replace('#', " ")));
    let names: Vec<String> = std::iter::once("No clip: one turn".into()).chain(clips).collect();
    let chosen = form.scene.settings.common.clip.number(model).map_or(0, |number| number + 1);
    form.ui.set_next_item_width(-1.0);
    if let Some(row) = form.list(&names, Some(chosen), "") {
        form.send(Action::Clip(row.checked_sub(1)));
    }
}
