use std::time::{Duration, Instant};

use crate::testing::{cube, scene};
use crate::viewer::memory::Memory;
use crate::viewer::{Desk, Task};

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

#[track_caller]
fn poll_until(desk: &mut Desk, is_done: impl Fn(&Desk) -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_done(desk) {
        assert!(Instant::now() < deadline, "{}", desk.notes.text());
        std::thread::sleep(Duration::from_millis(10));
        desk.poll();
    }
}

#[test]
fn a_failed_load_keeps_the_model_and_says_why() {
    let mut desk = Desk::new(scene(cube(), ""), Memory::default());
    desk.carry_out(Task::OpenText(format!("{TRIANGLE}f 1 2 7")));
    poll_until(&mut desk, |desk| desk.activity().is_none());
    assert!(desk.scene.model.facts.triangles == 12 && desk.notes.text().contains("line 5"));
    desk.carry_out(Task::OpenBundled("teapot.obj"));
    poll_until(&mut desk, |desk| desk.scene.model.name == "teapot.obj");
    assert!(desk.scene.model.parts[0].material.texture.is_some());
}

#[test]
fn a_watched_model_is_reloaded_with_the_camera_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.obj");
    std::fs::write(&path, TRIANGLE).unwrap();
    let mut desk = Desk::new(scene(cube(), "camera.zoom=2"), Memory::default());
    desk.watches_model = true;
    desk.carry_out(Task::Open(path.clone()));
    poll_until(&mut desk, |desk| desk.scene.model.facts.triangles == 1);
    assert_eq!((desk.scene.settings.camera.zoom, &desk.memory.extras.recent), (1.0, &vec![path.clone()]));

    desk.scene.settings.camera.zoom = 3.0;
    // As an editor saves: to another name, and then over the old.
    std::fs::write(folder.path().join("new"), format!("{TRIANGLE}v 1 1 0\nf 2 4 3")).unwrap();
    std::fs::rename(folder.path().join("new"), &path).unwrap();
    poll_until(&mut desk, |desk| desk.scene.model.facts.triangles == 2);
    assert_eq!(desk.scene.settings.camera.zoom, 3.0);
}
