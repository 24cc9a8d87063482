//! The shader workbench (Udovičić 2016): a tab for each stage, and one for a model as text.

use crate::gpu::{UserFile, built_in_source};
use crate::scene::Action;
use crate::scene::Navigation;
use crate::scene::shader_files::{STAGES, ShaderFiles};
use crate::styles::Style;
use crate::viewer::command::Task;
use crate::viewer::document::Document;
use crate::viewer::document::draft::Draft;
use crate::viewer::overlay::form::editor::{Editor, EditorKey};
use crate::viewer::overlay::form::{Field, Form};

const TABS: [&str; 4] = ["Vertex", "Geometry", "Fragment", "Model text"];
const GEOMETRY: usize = 1;
const MODEL: usize = 3;

/// Holds the geometry stage while it is switched off.
const IDLE_GEOMETRY_FILE: &str = "shader.geom.off";

pub struct ShaderPage {
    tab: usize,
    /// One for each tab.
    editors: [Editor; 4],
    /// Every stage has a text, even while the geometry stage is not in use.
    files: ShaderFiles,
    uses_geometry: bool,
    /// The style whose source is shown, until that is edited or the user's own is loaded.
    untouched: Option<Style>,
    /// The document's files as last seen, to notice a reload from disk.
    seen: Option<ShaderFiles>,
    model_text: String,
    /// So that an unchanged text is not read again at each Render.
    shown_model_text: String,
    is_unsaved: bool,
    /// As the document counted them when its draft was last put into the editors.
    restorations: u32,
    /// The button that has asked whether it may replace unsaved text.
    asking: Option<Button>,
}

#[derive(Clone, Copy, PartialEq)]
enum Button {
    Render,
    Animate,
    Save,
    StartFromStyle,
    /// A folder of `glsl/examples`.
    Example(&'static str),
    BuiltIn,
}

impl ShaderPage {
    pub fn new(document: &Document) -> Self {
        let (kept, model_text) = document.saved_shader.texts();
        let mut page = Self {
            tab: 2,
            editors: Default::default(),
            files: ShaderFiles::default(),
            uses_geometry: false,
            untouched: None,
            seen: None,
            // A model that the user has opened gives way only to a new text.
            shown_model_text: if document.model_path.is_some() { model_text.clone() } else { String::new() },
            model_text,
            is_unsaved: false,
            restorations: 0,
            asking: None,
        };
        match kept {
            Some(files) => page.load(files),
            None => page.start_from(document.scene.settings.picture.style),
        }
        let idle = document.saved_shader.text(IDLE_GEOMETRY_FILE).filter(|_| !page.uses_geometry);
        if let (Some(file), Some(text)) = (&mut page.files.stages[GEOMETRY], idle) {
            file.text = text;
        }
        page
    }

    fn restore(&mut self, Draft { uses_geometry, vertex, geometry, fragment, model, includes }: Draft) {
        for (file, text) in self.files.stages.iter_mut().flatten().zip([vertex, geometry, fragment]) {
            file.text = text;
        }
        self.files.includes = includes;
        self.uses_geometry = uses_geometry;
        self.model_text = model;
        self.untouched = None;
        self.is_unsaved = true;
        self.editors.fill_with(Editor::default);
    }

    fn draft(&self) -> Draft {
        let [vertex, geometry, fragment] =
            self.files.stages.clone().map(|file| file.map(|file| file.text).unwrap_or_default());
        let (model, includes) = (self.model_text.clone(), self.files.includes.clone());
        Draft { uses_geometry: self.uses_geometry, vertex, geometry, fragment, model, includes }
    }

    fn start_from(&mut self, style: Style) {
        self.load(ShaderFiles::of_style(style));
        self.untouched = Some(style);
    }

    fn load(&mut self, mut files: ShaderFiles) {
        (self.uses_geometry, self.untouched, self.is_unsaved) = (files.stages[GEOMETRY].is_some(), None, false);
        let starters = ["passes/surface.vert", "examples/explode/shader.geom", "styles/phong.frag"];
        for ((slot, (_, extension, _)), starter) in files.stages.iter_mut().zip(STAGES).zip(starters) {
            slot.get_or_insert_with(|| UserFile {
                name: format!("shader.{extension}"),
                text: built_in_source(starter).into(),
            });
        }
        self.files = files;
        self.editors[..MODEL].fill_with(Editor::default);
    }

    fn note_edit(&mut self, form: &mut Form) {
        self.is_unsaved = true;
        self.asking = None;
        form.send(Task::KeepDraft(Some(self.draft())));
    }

    fn in_use(&self) -> ShaderFiles {
        let mut files = self.files.clone();
        files.stages[GEOMETRY].take_if(|_| !self.uses_geometry);
        files
    }

    pub fn show(&mut self, form: &mut Form) {
        let (ui, document) = (form.ui, form.document);
        if std::mem::replace(&mut self.restorations, document.drafts.restorations) != self.restorations {
            document.drafts.current.iter().for_each(|draft| self.restore(draft.clone()));
        }
        if document.drafts.has_others {
            form.command_chip("Other unsaved texts", false, -1.0, Task::TakeUpAnotherDraft);
            form.tooltip("Another window left some. These are kept too, and come round again.", "");
        }
        if self.seen != document.shader_files && !self.is_unsaved {
            self.seen.clone_from(&document.shader_files);
            self.seen.clone().into_iter().for_each(|files| self.load(files));
        }
        let style = form.scene.settings.picture.style;
        if self.untouched.is_some_and(|shown| shown != style) {
            // The pasted model may be unsaved.
            let is_unsaved = self.is_unsaved;
            self.start_from(style);
            self.is_unsaved = is_unsaved;
        }
        form.grid(4, TABS.iter().enumerate(), |form, (index, name), width| {
            if form.chip(name, index == self.tab, width) {
                self.tab = index;
            }
        });
        if self.tab == GEOMETRY {
            self.uses_geometry ^= form.switch(self.uses_geometry);
            ui.same_line();
            ui.align_text_to_frame_padding();
            ui.text("Use a geometry shader");
        } else if self.tab == MODEL {
            form.remark("Paste a model as text. Render and Animate then show it.");
        }

        let sliders = form.scene.shader.as_ref().map_or(0, |shader| shader.values.len());
        let below = (3.4 + sliders.min(5) as f32) * ui.frame_height_with_spacing();
        let height = (ui.content_region_avail()[1] - below).max(form.theme.px(90.0));
        match self.files.stages.get_mut(self.tab).and_then(Option::as_mut) {
            Some(UserFile { name, text }) => {
                let errors = document.shader_error.iter().flat_map(|error| error.lines());
                let faulty: Vec<usize> = errors
                    .filter_map(|line| line.strip_prefix(name.as_str())?.split(':').nth(1)?.parse().ok())
                    .collect();
                let before = text.clone();
                self.editors[self.tab].show(form, name, text, height, &faulty);
                if *text != before {
                    self.untouched = None;
                    self.note_edit(form);
                }
            }
            None => {
                let before = self.model_text.clone();
                self.editors[MODEL].show(form, "model", &mut self.model_text, height, &[]);
                if self.model_text != before {
                    self.note_edit(form);
                }
            }
        }
        // The buttons come last, so that they stay in place as sliders come and go.
        show_sliders(form);
        self.buttons(form, style);
        if EditorKey::Save.is_pressed(ui) {
            self.press(form, Button::Save, style);
        } else if EditorKey::Run.is_pressed(ui) {
            self.run(form, form.scene.spinning);
        }
    }

    fn buttons(&mut self, form: &mut Form, style: Style) {
        let start = format!("Start from {}", style.row().name);
        let buttons = [
            (Button::Example("phong-120"), "GLSL 1.20", "Replace the texts with an example in GLSL 1.20."),
            (
                Button::Example("spikes-120"),
                "Geometry 1.20",
                "Replace them with an example for GL_EXT_geometry_shader4.",
            ),
            (Button::Example("rim-threejs"), "three.js", "Replace them with an example of a three.js ShaderMaterial."),
            (
                Button::Render,
                "Render",
                "Draw a still with this shader, from the front. Ctrl+Enter draws it from where you are.",
            ),
            (Button::Animate, "Animate", "Spin the model with this shader."),
            (Button::Save, "Save", "Draw with these texts, and start the next run with them. Key: Ctrl+S"),
            (Button::StartFromStyle, start.as_str(), "Replace the texts with this style's source."),
            (Button::Example("toon"), "Toon example", "Replace them with the toon style, written in three passes."),
            (Button::BuiltIn, "Built-in style", "Draw with the style's own shader again. The texts stay."),
        ];
        form.grid(3, buttons, |form, (button, label, help), width| {
            let is_asking = self.asking == Some(button);
            let clicked = form.chip(
                if is_asking { "Lose the edits?" } else { label },
                button == Button::Render || is_asking,
                width,
            );
            form.tooltip(help, "");
            if clicked {
                self.asking =
                    (matches!(button, Button::StartFromStyle | Button::Example(_)) && self.is_unsaved && !is_asking)
                        .then_some(button);
                self.press(form, button, style);
            }
        });
    }

    fn press(&mut self, form: &mut Form, button: Button, style: Style) {
        match button {
            Button::StartFromStyle | Button::Example(_) if self.asking.is_some() => {}
            Button::Render => {
                form.send(Navigation::Face { azimuth: 0.0, elevation: 0.0 });
                self.run(form, false);
            }
            Button::Animate => self.run(form, true),
            Button::Save => {
                self.is_unsaved = false;
                self.run(form, form.scene.spinning);
                let mut files = self.in_use();
                let idle = self.files.stages[GEOMETRY].iter().filter(|_| !self.uses_geometry);
                files.includes.extend(idle.map(|file| (IDLE_GEOMETRY_FILE.into(), file.text.clone())));
                form.send(Task::KeepWorkbench { files, model_text: self.model_text.clone() });
            }
            Button::StartFromStyle => {
                self.start_from(style);
                form.send(Task::DropShader);
                form.send(Task::KeepDraft(None));
            }
            Button::Example(name) => {
                self.load(ShaderFiles::example(name));
                self.run(form, false);
                form.send(Task::KeepDraft(None));
            }
            Button::BuiltIn => form.send(Task::DropShader),
        }
    }

    fn run(&mut self, form: &mut Form, spin: bool) {
        self.seen = Some(self.in_use());
        form.send(Task::UseShader { files: self.in_use(), spin });
        let is_wanted = self.tab == MODEL || self.model_text != self.shown_model_text;
        if is_wanted && !self.model_text.trim().is_empty() {
            self.shown_model_text.clone_from(&self.model_text);
            form.send(Task::OpenText(self.model_text.clone()));
        }
    }
}

/// One for each annotated uniform of the shader that is drawing.
pub fn show_sliders(form: &mut Form) {
    let Some(shader) = &form.scene.shader else { return };
    for (index, (slider, value)) in shader.program.sliders.iter().zip(&shader.values).enumerate() {
        let field = Field {
            label: &slider.name,
            help: &slider.help,
            small_print: "",
            kind: &slider.kind(),
            default: &slider.default,
        };
        if let Some(value) = form.field(&field, value) {
            form.send(Action::SetUniform(index, value));
        }
    }
}
