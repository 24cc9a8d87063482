use std::time::{Duration, Instant};

use crate::camera::PicturePoint;
use crate::scene::{Action, Navigation};
use crate::styles::Style;
use crate::testing::{CUBE_FACES, CUBE_POSITIONS, cube, first_material, scene};
use crate::viewer::command::Task;
use crate::viewer::document::Document;
use crate::viewer::document::history::History;
use crate::viewer::document::library::Change;
use crate::viewer::document::memory::Memory;
use crate::viewer::document::pointing::Tool;

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

#[track_caller]
pub fn poll_until(document: &mut Document, is_done: impl Fn(&Document) -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_done(document) {
        assert!(Instant::now() < deadline, "{}", document.messages.text());
        std::thread::sleep(Duration::from_millis(10));
        document.poll();
    }
}

#[test]
fn a_failed_load_keeps_the_model_and_says_why() {
    let mut document = Document::new(scene(cube(), ""), Memory::default());
    document.carry_out(Task::OpenText(format!("{TRIANGLE}f 1 2 7")));
    poll_until(&mut document, |document| document.activity().is_none());
    assert!(document.scene.model.facts.triangles == 12 && document.messages.text().contains("line 5"));
    document.carry_out(Task::OpenBundled("teapot.obj"));
    poll_until(&mut document, |document| document.scene.model.name == "teapot.obj");
    assert!(first_material(&document.scene.model).maps.base.is_some());
}

#[test]
fn a_watched_model_is_reloaded_with_the_camera_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.obj");
    std::fs::write(&path, TRIANGLE).unwrap();
    let mut document = Document::new(scene(cube(), "camera.zoom=2"), Memory::default());
    document.watches_model = true;
    document.carry_out(Task::Open(path.clone()));
    poll_until(&mut document, |document| document.scene.model.facts.triangles == 1);
    assert_eq!((document.scene.settings.camera.zoom, &document.model_path), (1.0, &Some(path.clone())));

    document.scene.settings.camera.zoom = 3.0;
    // As an editor saves: to another name, and then over the old.
    std::fs::write(folder.path().join("new"), format!("{TRIANGLE}v 1 1 0\nf 2 4 3")).unwrap();
    std::fs::rename(folder.path().join("new"), &path).unwrap();
    poll_until(&mut document, |document| document.scene.model.facts.triangles == 2);
    assert_eq!(document.scene.settings.camera.zoom, 3.0);
}

#[test]
fn notes_and_part_choices_come_back_with_their_model_wherever_it_is_moved() {
    let (config, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let [first, moved, other] = ["first.obj", "moved.obj", "other.obj"].map(|name| folder.path().join(name));
    std::fs::write(&first, format!("{CUBE_POSITIONS}{CUBE_FACES}")).unwrap();
    std::fs::write(&other, TRIANGLE).unwrap();
    let start = || Document::new(scene(cube(), ""), Memory::open(Some(config.path().into()), &mut Vec::new()));
    let open = |document: &mut Document, path: &std::path::Path| {
        document.carry_out(Task::Open(path.into()));
        poll_until(document, |document| document.activity().is_none());
        document.scene.settings.explanation.clone()
    };
    let mut document = start();
    open(&mut document, &first);
    for (tool, clicks) in [(Tool::Note, &[0.0][..]), (Tool::Distance, &[-0.2, 0.2])] {
        document.carry_out(Task::TakeUp(tool));
        for &x in clicks {
            document.click(PicturePoint::new(x, 0.0), 1.0).map(|action| document.scene.apply(&action, 1.0).unwrap());
        }
    }
    document.scene.settings.set("parts.ghost", "piece-1").unwrap();
    let made = document.scene.settings.explanation.clone();
    assert_eq!((made.markup.notes.len(), made.markup.measures.len()), (1, 1));
    assert_eq!(open(&mut document, &other), Default::default());

    std::fs::rename(&first, &moved).unwrap();
    assert_eq!(open(&mut start(), &moved), made);
    let stored: Vec<_> =
        std::fs::read_dir(config.path().join("models")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(stored.len(), 1);
    std::fs::write(&stored[0], "[[note").unwrap();
    let mut document = start();
    assert!(open(&mut document, &moved) == Default::default() && document.messages.text().contains("set aside"));
}

#[test]
fn a_new_model_that_cannot_be_drawn_gives_the_watch_back_to_the_old_one() {
    let folder = tempfile::tempdir().unwrap();
    let [old, new] = ["old.obj", "new.obj"].map(|name| folder.path().join(name));
    [&old, &new].into_iter().for_each(|path| std::fs::write(path, TRIANGLE).unwrap());
    let mut document = Document::new(scene(cube(), ""), Memory::default());
    document.watches_model = true;
    document.carry_out(Task::Open(old.clone()));
    poll_until(&mut document, |document| document.scene.model.name == "old.obj");
    let drawn = document.scene.clone();
    document.note_drawn(&drawn);
    document.carry_out(Task::Open(new));
    poll_until(&mut document, |document| document.scene.model.name == "new.obj");
    document.fall_back_to(drawn);
    std::fs::write(&old, format!("{TRIANGLE}v 1 1 0\nf 2 4 3")).unwrap();
    poll_until(&mut document, |document| document.scene.model.facts.triangles == 2);
    assert_eq!(document.scene.model.name, "old.obj");
}

#[test]
fn undo_leaves_what_moved_by_itself_and_a_turn_of_the_wheel_is_one_step() {
    let (mut history, mut scene) = (History::default(), scene(cube(), ""));
    let zoom = Navigation::Zoom { factor: 1.5, anchor: PicturePoint::origin() };
    for action in [zoom.clone().into(), zoom.into(), Action::Style(Style::Ink)] {
        history.begin(&scene, matches!(action, Action::Navigate(_)));
        scene.apply(&action, 1.0).unwrap();
        history.rest(&scene);
    }
    scene.spinning = true;
    scene.advance(1.0);
    let turn = scene.settings.camera.turn;
    assert_eq!(history.undo(&mut scene, 1.0), "Undone: style");
    assert_eq!((scene.settings.picture.style, scene.settings.camera.zoom), (Style::Comic, 2.25));
    history.undo(&mut scene, 1.0);
    assert_eq!((scene.settings.camera.zoom, scene.settings.camera.turn, history.can_undo()), (1.0, turn, false));
}

#[test]
fn version_1_of_the_library_and_of_a_draft_opens_whole_and_a_newer_one_is_left_alone() {
    let config = tempfile::tempdir().unwrap();
    let start = || Document::new(scene(cube(), ""), Memory::open(Some(config.path().into()), &mut Vec::new()));
    let library = config.path().join("library.toml");
    std::fs::write(&library, include_str!("../../../tests/fixtures/library-v1.toml")).unwrap();
    std::fs::write(config.path().join("draft.toml"), include_str!("../../../tests/fixtures/draft-v1.toml")).unwrap();
    let mut document = start();
    document.carry_out(Task::Library(Change::Refresh));
    document.library.poll(Duration::MAX);
    let found = document.library.search("CAST iron");
    assert!(found.len() == 1 && found[0].name == "pump.stl" && found[0].is_missing && found[0].fingerprint.is_some());
    assert_eq!(document.library.folders(), [std::path::Path::new("/models")]);
    let draft = document.drafts.current.unwrap();
    assert!(draft.uses_geometry && draft.fragment == "// fragment\n" && draft.includes["tone.glsl"] == "// tone\n");

    std::fs::write(&library, "version = 9").unwrap();
    let mut document = start();
    document.carry_out(Task::Library(Change::AddFolder(config.path().into())));
    assert!(document.messages.text().contains("newer") && std::fs::read(&library).unwrap() == b"version = 9");
}
