//! Nothing is lost, whatever other windows, exporters and disks do.

use std::path::{Path, PathBuf};

use super::document::poll_until;
use crate::markup::{Note, Pin};
use crate::scene::shader_files::ShaderFiles;
use crate::styles::Style;
use crate::testing::{CUBE_FACES, CUBE_POSITIONS, cube, first_material, png, scene};
use crate::viewer::command::Task;
use crate::viewer::document::Document;
use crate::viewer::document::draft::Draft;
use crate::viewer::document::memory::Memory;
use crate::viewer::document::permissions::Permissions;

struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        home.write("a/b/cube.obj", format!("{CUBE_POSITIONS}{CUBE_FACES}"));
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    /// With the cube open.
    fn window(&self) -> Document {
        let config = self.path("config");
        let mut document = Document::new(scene(cube(), ""), Memory::open(Some(config.clone()), &mut Vec::new()));
        document.permissions = Permissions::open(Some(&config), Vec::new(), &mut Vec::new());
        document.watches_model = true;
        open(&mut document, &self.path("a/b/cube.obj"));
        document
    }
}

fn open(document: &mut Document, path: &Path) {
    document.carry_out(Task::Open(path.into()));
    settle(document);
}

fn settle(document: &mut Document) {
    poll_until(document, |document| document.activity().is_none());
    let drawn = document.scene.clone();
    document.note_drawn(&drawn);
}

fn add_note(document: &mut Document, text: &str) {
    let note = Note::new(Pin { at: [0.0, 0.0, 1.0].into(), part: Some(1) }, text.into());
    document.scene.settings.explanation.markup_mut().notes.push(note);
    document.keep_notes();
}

fn notes(document: &Document) -> Vec<&str> {
    document.scene.settings.explanation.markup.notes.iter().map(|note| note.text.as_str()).collect()
}

#[test]
fn two_windows_keep_each_other_s_notes_and_deletions() {
    let home = Home::new();
    add_note(&mut home.window(), "old");
    let [mut first, mut second] = [home.window(), home.window()];
    first.scene.settings.explanation.markup_mut().notes.clear();
    add_note(&mut first, "first");
    add_note(&mut second, "second");
    first.scene.settings.camera.zoom = 2.0;
    first.remember(None);
    let third = home.window();
    assert_eq!((notes(&third), third.scene.settings.camera.zoom), (vec!["first", "second"], 2.0));
}

#[test]
fn two_windows_keep_each_other_s_shaders() {
    let home = Home::new();
    let mut windows = [home.window(), home.window()];
    for (window, text) in windows.iter_mut().zip(["first", "second"]) {
        window.carry_out(Task::KeepWorkbench { files: ShaderFiles::of_style(Style::Toon), model_text: text.into() });
        window.carry_out(Task::KeepDraft(Some(Draft { fragment: text.into(), ..Draft::default() })));
    }
    assert!(home.window().drafts.current.is_none());
    drop(windows);
    let saved = ["shader-2", "shader"]
        .map(|folder| std::fs::read_to_string(home.path("config").join(folder).join("model.txt")));
    assert_eq!(saved.map(Result::unwrap), ["first", "second"]);
    let mut later = home.window();
    for wanted in ["first", "second", "first"] {
        assert!(later.drafts.has_others && later.drafts.current.as_ref().unwrap().fragment == wanted);
        later.carry_out(Task::TakeUpAnotherDraft);
    }
}

#[test]
fn notes_follow_a_path_to_new_contents_and_back() {
    let home = Home::new();
    add_note(&mut home.window(), "Monday");
    home.write("a/b/cube.obj", format!("# Tuesday\n{CUBE_POSITIONS}{CUBE_FACES}"));
    add_note(&mut home.window(), "Tuesday");
    home.write("a/b/cube.obj", format!("{CUBE_POSITIONS}{CUBE_FACES}"));
    assert_eq!(notes(&home.window()), ["Monday", "Tuesday"]);
}

#[test]
fn notes_that_cannot_be_written_hold_up_quitting_and_are_written_once_they_can_be() {
    let home = Home::new();
    home.write("config/models", "a file in the folder's place");
    home.write("other.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    let mut window = home.window();
    assert_eq!(window.risk_of_quitting(), None);
    add_note(&mut window, "Crack");
    open(&mut window, &home.path("other.obj"));
    assert!(notes(&window).is_empty() && window.risk_of_quitting().unwrap().contains("notes"));
    std::fs::remove_file(home.path("config/models")).unwrap();
    assert_eq!((window.risk_of_quitting(), notes(&home.window())), (None, vec!["Crack"]));
}

#[test]
fn a_watch_outlives_its_folders() {
    let home = Home::new();
    let mut window = home.window();
    for count in 1..=3 {
        match count {
            2 => std::fs::rename(home.path("a"), home.path("old")).unwrap(),
            _ => std::fs::remove_dir_all(home.path("a")).unwrap(),
        }
        poll_until(&mut window, |window| window.next_poll_at().is_none());
        home.write("a/b/cube.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf -1 -2 -3\n".repeat(count));
        poll_until(&mut window, |window| window.scene.model.facts.triangles == count);
    }
}

#[test]
fn the_window_asks_once_about_a_file_in_another_folder() {
    for allowed in [true, false] {
        let home = Home::new();
        home.write("a/b/cube.obj", format!("mtllib m.mtl\nusemtl a\n{CUBE_POSITIONS}{CUBE_FACES}"));
        home.write("a/b/m.mtl", "newmtl a\nmap_Kd ../../oak.png");
        home.write("oak.png", png(&image::RgbaImage::from_pixel(1, 1, [9, 9, 9, 255].into())));
        let is_textured = |window: &Document| first_material(&window.scene.model).maps.base.is_some();
        let mut window = home.window();
        assert!(window.permissions.questions[0].files[0].ends_with("oak.png") && !is_textured(&window));
        window.carry_out(Task::Answer { allowed });
        settle(&mut window);
        for window in [window, home.window()] {
            assert!(window.permissions.questions.is_empty() && is_textured(&window) == allowed);
        }
    }
}

#[test]
fn version_1_of_the_answers_opens_whole() {
    let home = Home::new();
    home.write("permissions.toml", include_str!("../../../tests/fixtures/permissions-v1.toml"));
    let permissions = Permissions::open(Some(home.0.path()), Vec::new(), &mut Vec::new());
    assert_eq!(permissions.access_for("/models/chair.obj".as_ref()).allowed(), [Path::new("/pictures/oak.png")]);
    assert!(permissions.access_for("/models/table.obj".as_ref()).allowed().is_empty());
}

#[test]
fn a_saved_look_takes_along_the_images_that_it_could_not_read() {
    let home = Home::new();
    home.write("papers/laid.png", "paper");
    let mut window = home.window();
    window.scene.settings.common.paper.image.0 = Some(home.path("papers/laid.png"));
    window.carry_out(Task::SaveLookAs(home.path("a/mine.toml")));
    let mut other = Document::new(scene(cube(), ""), Memory::default());
    open(&mut other, &home.path("a/mine.toml"));
    assert_eq!(std::fs::read(other.scene.settings.common.paper.image.0.unwrap()).unwrap(), b"paper");
    assert!(!std::fs::read_to_string(home.path("a/mine.toml")).unwrap().contains(home.0.path().to_str().unwrap()));
}
