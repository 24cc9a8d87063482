use std::time::{Duration, Instant};

use crate::testing::{cube, first_material, scene};
use crate::viewer::command::Task;
use crate::viewer::document::Document;
use crate::viewer::document::memory::Memory;

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

#[track_caller]
fn poll_until(document: &mut Document, is_done: impl Fn(&Document) -> bool) {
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
    assert_eq!((document.scene.settings.camera.zoom, &document.memory.extras.recent), (1.0, &vec![path.clone()]));

    document.scene.settings.camera.zoom = 3.0;
    // As an editor saves: to another name, and then over the old.
    std::fs::write(folder.path().join("new"), format!("{TRIANGLE}v 1 1 0\nf 2 4 3")).unwrap();
    std::fs::rename(folder.path().join("new"), &path).unwrap();
    poll_until(&mut document, |document| document.scene.model.facts.triangles == 2);
    assert_eq!(document.scene.settings.camera.zoom, 3.0);
}
