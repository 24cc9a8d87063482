use std::path::Path;

use crate::scene::Settings;
use crate::scene::shader_files::ShaderFiles;
use crate::styles::Style;
use crate::testing::{cube, scene, settings};
use crate::viewer::document::Document;
use crate::viewer::document::memory::Memory;
use crate::viewer::document::saved_shader::SavedShader;

fn reopen(folder: &Path) -> (Memory, Settings, Vec<String>) {
    let (mut warnings, mut settings) = (Vec::new(), Settings::default());
    let memory = Memory::open(Some(folder.into()), &mut warnings);
    memory.look.apply(&mut settings);
    (memory, settings, warnings)
}

fn with_state(text: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("state.toml"), text).unwrap();
    folder
}

#[test]
fn settings_survive_a_restart_but_the_camera_and_the_hair_s_switch_do_not() {
    let folder = tempfile::tempdir().unwrap();
    let mut memory = reopen(folder.path()).0;
    memory.save(&settings("style=ink hair.length=0.2 hair.show=true camera.zoom=3")).unwrap();
    let (_, restored, warnings) = reopen(folder.path());
    assert_eq!((restored, warnings), (settings("style=ink hair.length=0.2"), vec![]));
}

#[test]
fn version_1_still_opens_whole_and_unknown_keys_are_written_back() {
    let folder =
        with_state(&format!("glow = 2\n{}theme = 'dark'\n", include_str!("../../../tests/fixtures/state-v1.toml")));
    let (mut memory, restored, warnings) = reopen(folder.path());
    assert_eq!(
        (restored, memory.extras.window_size, memory.extras.recent.len()),
        (settings("style=pencil pencil.pressure=1.5"), Some([900, 700]), 1)
    );
    assert!(warnings.len() == 1 && warnings[0].contains("'glow'"));
    memory.save(&settings("style=toon")).unwrap();
    let text = std::fs::read_to_string(folder.path().join("state.toml")).unwrap();
    assert!(["glow = 2", "theme = \"dark\"", "\"toon\""].iter().all(|line| text.contains(line)), "{text}");
}

#[test]
fn damaged_state_is_set_aside_and_newer_state_left_alone() {
    for (text, kept_as, word) in
        [("style = [", "state-damaged-1.toml", "set aside"), ("version = 9", "state.toml", "newer")]
    {
        let folder = with_state(text);
        let (mut memory, restored, warnings) = reopen(folder.path());
        memory.save(&settings("style=toon")).unwrap();
        assert!(restored == Settings::default() && warnings[0].contains(word), "{warnings:?}");
        assert_eq!(std::fs::read_to_string(folder.path().join(kept_as)).unwrap(), text);
    }
}

#[test]
fn the_workbench_is_kept_for_the_next_run() {
    let (folder, files) = (tempfile::tempdir().unwrap(), ShaderFiles::of_style(Style::Toon));
    SavedShader::open(Some(folder.path())).save(&files, "v 0 0 0").unwrap();
    assert_eq!(SavedShader::open(Some(folder.path())).texts(), (Some(files), "v 0 0 0".into()));
}

#[test]
fn the_recent_files_of_version_1_move_to_the_library() {
    let folder = with_state(include_str!("../../../tests/fixtures/state-v1.toml"));
    Document::new(scene(cube(), "style=toon"), reopen(folder.path()).0).remember(None);
    let [state, library] = ["state.toml", "library.toml"].map(|name| std::fs::read_to_string(folder.path().join(name)));
    assert!(!state.unwrap().contains("koala") && library.unwrap().contains("/models/koala.obj"));
}

#[test]
fn version_2_opens_whole_and_two_windows_each_keep_their_changes() {
    let folder = with_state(include_str!("../../../tests/fixtures/state-v2.toml"));
    let [mut first, mut second] = [(); 2].map(|()| reopen(folder.path()).0);
    let stored = "style=pencil surface.colour=#e3a877";
    assert_eq!((reopen(folder.path()).1, first.extras.window_size), (settings(stored), Some([900, 700])));
    first.save(&settings(&format!("{stored} style=ink"))).unwrap();
    second.save(&settings(&format!("{stored} seed=4"))).unwrap();
    assert_eq!(reopen(folder.path()).1, settings(&format!("{stored} style=ink seed=4")));
}
