//! The size of an export: the window's, so many pixels, or a page.

use nalgebra::Vector2;

use crate::gpu::Size;
use crate::limits;
use crate::params::{Typed, Value};
use crate::scene::{Action, Crop, Navigation, Scene};
use crate::viewer::command::Command;
use crate::viewer::overlay::form::Form;

const PAGES: [&str; 3] = ["A4", "A3", "letter"];
const LEAST_SIDE: u32 = 16;

#[derive(Clone, Copy)]
pub struct Sizing {
    /// Of the view.
    pub window: Size,
    /// A film is for a screen, so it has no page.
    pub is_a_film: bool,
}

pub struct Shape {
    is_kept: bool,
    /// From before the number that is being changed, whose first digits would spoil it.
    aspect: f32,
}

impl Default for Shape {
    fn default() -> Self {
        Self { is_kept: true, aspect: 1.0 }
    }
}

fn rounded(sides: Vector2<f32>) -> Size {
    let sides = sides.map(|side| (side.round() as u32).clamp(LEAST_SIDE, limits::PICTURE_SIDE));
    Size::new(sides.x, sides.y)
}

impl Sizing {
    fn page(self, scene: &Scene) -> Option<Size> {
        scene.settings.page.pixels().filter(|_| !self.is_a_film)
    }

    pub fn size(self, scene: &Scene) -> Size {
        self.page(scene).or(scene.export_size).unwrap_or(self.window)
    }

    /// Makes that part of the picture the whole of it. A page keeps its shape, and pixels their longer side.
    pub fn crop(self, form: &mut Form, crop: Crop) {
        let mut size = self.size(form.scene);
        if self.page(form.scene).is_none() {
            let sides = crop.size().component_mul(&Vector2::from(size.to_f32()));
            size = rounded(sides * size.longer_side() as f32 / sides.max());
            form.send(Action::ExportSize(Some(size)));
        }
        form.send(Navigation::Crop(crop, size.aspect()));
    }

    pub fn show(self, form: &mut Form, shape: &mut Shape) -> Size {
        let (scene, size) = (form.scene, self.size(form.scene));
        form.heading("Size");
        let scales = match self.is_a_film {
            true => [("¼", 0.25), ("½", 0.5), ("Window", 1.0), ("2×", 2.0)],
            false => [("Window", 1.0), ("2×", 2.0), ("4×", 4.0), ("8×", 8.0)],
        };
        form.grid(4, scales, |form, (label, times), width| {
            let scaled = rounded(Vector2::from(self.window.to_f32()) * times);
            if form.chip(label, self.page(scene).is_none() && size == scaled, width) {
                form.send(Action::ExportSize((times != 1.0).then_some(scaled)));
                self.page(scene).iter().for_each(|_| use_page(form, "none".into()));
            }
        });
        if !self.is_a_film {
            show_pages(form, size);
        }
        match self.page(scene) {
            Some(_) => form.keys("", &["page.size"]),
            None => self.show_sides(form, size, shape),
        }
        if !self.is_a_film {
            show_density(form, size);
        }
        self.show_trim(form, size);
        size
    }

    fn show_sides(self, form: &mut Form, size: Size, shape: &mut Shape) {
        if !form.ui.is_any_item_active() {
            shape.aspect = size.aspect();
        }
        let (help, range) = ("In pixels. Double-click to type it.", LEAST_SIDE..=limits::PICTURE_SIDE);
        let width = form.count("Width", help, size.width, range.clone(), self.window.width);
        let height = form.count("Height", help, size.height, range, self.window.height);
        let wanted = match shape.is_kept {
            true if width != size.width => rounded(Vector2::new(1.0, 1.0 / shape.aspect) * width as f32),
            true if height != size.height => rounded(Vector2::new(shape.aspect, 1.0) * height as f32),
            _ => Size::new(width, height),
        };
        if wanted != size {
            form.send(Action::ExportSize(Some(wanted).filter(|&size| size != self.window)));
        }
        shape.is_kept = form.flag("Keep shape", "The width and the height change together.", shape.is_kept, true);
    }

    fn show_trim(self, form: &mut Form, size: Size) {
        let trimmed = form.scene.trimmed(size.aspect());
        let label = if self.page(form.scene).is_some() { "Fit the model to the page" } else { "Trim to the model" };
        if form.chip(label, false, -1.0) {
            match trimmed {
                Some(trimmed) => self.crop(form, trimmed),
                None => form.send(Command::Complain("Only one view from outside the model can be trimmed".into())),
            }
        }
        form.tooltip("To crop by hand, drag a corner of the frame.", "");
    }
}

fn show_density(form: &mut Form, size: Size) {
    let page = &form.scene.settings.page;
    let print = page.print(size);
    let dpi = form.count("Dpi", "Pixels an inch.", print.dpi as u32, 36..=1200, print.dpi as u32);
    if dpi != print.dpi as u32 {
        form.send(Action::Set { key: "page.dpi", value: Value::Count(dpi) });
    }
    let centimetres = print.millimetres / 10.0;
    form.remark(&format!("{} × {} pixels, {:.1} × {:.1} cm", size.width, size.height, centimetres.x, centimetres.y));
}

fn show_pages(form: &mut Form, size: Size) {
    let (scene, page) = (form.scene, &form.scene.settings.page);
    let Value::Text(name) = page.size.to_value() else { return };
    let (paper, is_wide) = (name.split('-').next().unwrap_or_default(), size.width > size.height);
    let turned = |paper: &str, is_wide: bool| format!("{paper}-{}", if is_wide { "landscape" } else { "portrait" });
    form.grid(4, PAGES.into_iter().map(Some).chain([None]), |form, choice, width| match choice {
        Some(choice) if form.chip(choice, choice == paper, width) => {
            // The first page lies as the model does.
            let model = scene.trimmed(size.aspect()).filter(|_| page.pixels().is_none()).map(Crop::size);
            use_page(form, turned(choice, model.map_or(is_wide, |sides| sides.x * size.aspect() > sides.y)));
        }
        None if form.chip("Turn", false, width) => match page.pixels() {
            Some(_) => use_page(form, turned(paper, !is_wide)),
            None => form.send(Action::ExportSize(Some(Size::new(size.height, size.width)))),
        },
        _ => {}
    });
}

fn use_page(form: &mut Form, name: String) {
    form.send(Action::Set { key: "page.size", value: Value::Text(name) });
}
