use std::path::Path;

use crate::formats::Access;
use crate::markup::PartRule;
use crate::mesh::Model;
use crate::scene::look::{Look, parse_toml};
use crate::scene::*;
use crate::testing::{boxes, cube, scene, settings};

fn read(text: &str) -> Result<Look, String> {
    parse_toml(text).and_then(Look::from_toml).map_err(|cause| cause.to_string())
}

#[test]
fn a_look_is_small_and_restores_everything() {
    let saved = settings(
        "style=ink hair.length=0.1 hair.direction=1,0,-0.3 lines.colour=#123456 seed=7 camera.turn=1.2345678,0,0",
    );
    let text = Look::of(&saved, Default::default()).to_toml().to_string();
    assert!(text.len() < 250 && text.contains("[hair]\nlength = 0.1\n"), "{text}");
    let mut restored = settings("style=toon spikes.show=true");
    read(&text).unwrap().apply(&mut restored);
    assert_eq!(restored, saved);
}

#[test]
fn a_look_written_by_hand_changes_only_what_it_names() {
    let mut changed = settings("style=toon");
    read("hair.length = 1\n[watercolour]\nbleed = 2").unwrap().apply(&mut changed);
    assert_eq!(changed, settings("style=toon hair.length=1 watercolor.bleed=2"));
}

#[test]
fn version_1_still_opens_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let (look, mut restored) =
        (Look::load(&folder.join("look-v1.toml"), &Default::default()).unwrap(), Settings::default());
    look.apply(&mut restored);
    let mut wanted = settings(
        "style=watercolor background=#fff8e0 hair.show=true hair.direction=1,-0.5,0 hair.count=20000 texture.rule=B36/S23 \
         camera.azimuth=-40 camera.turn=5,0,0 camera.up=+z",
    );
    wanted.common.paper.image.0 = Some(folder.join("paper.png"));
    assert_eq!((restored, look.warnings()), (wanted, vec![]));
}

#[test]
fn version_2_opens_whole_and_is_written_back_the_same() {
    let (look, mut restored) =
        (read(include_str!("../../../tests/fixtures/look-v2.toml")).unwrap(), Settings::default());
    look.apply(&mut restored);
    let markup = &restored.explanation.markup;
    assert!(
        look.warnings().is_empty()
            && restored.explanation.section == settings("section.planes=z=0.5+y=0.25,flip").explanation.section
    );
    assert_eq!(
        (markup.parts[1].number, markup.parts[1].name.as_deref(), markup.parts[0].ghost),
        (Some(9), Some("M6 bolt"), Some(true))
    );
    assert_eq!((markup.notes[0].text.as_str(), markup.notes[0].pin().at.y, markup.branches.len()), ("Zúžení", 1.0, 1));
    assert_eq!(markup.measures.iter().map(|measure| measure.pins().len()).collect::<Vec<_>>(), [2, 3, 1]);
    let (text, mut again) = (Look::of(&restored, Default::default()).to_toml().to_string(), Settings::default());
    read(&text).unwrap().apply(&mut again);
    assert!(text.starts_with("version = 2") && again == restored, "{text}");
    assert!(
        Look::of(&settings("parts.explode=1"), Default::default()).to_toml().to_string().starts_with("version = 2")
    );

    // Neither another look nor the same one again changes the notes.
    look.apply(&mut again);
    built_in_looks::MEDIA[1].read().apply(&mut again);
    assert_eq!(again.explanation, restored.explanation);
}

#[test]
fn unknown_keys_warn_and_are_kept() {
    let look = read("glow = 1\n[hair]\ncurl = 0.5\nlength = 0.2").unwrap();
    assert!(look.warnings().len() == 2 && look.warnings()[1].contains("'hair.curl'"));
    let written = Look::of(&settings("hair.width=9"), look.unknown).to_toml().to_string();
    assert!(written.contains("glow = 1") && written.contains("curl = 0.5\nwidth = 9"), "{written}");
}

#[test]
fn an_unknown_key_in_a_list_warns_and_is_kept_too() {
    let place = "[0.0, 0.0, 1.0]";
    let look = read(&format!(
        "[[part]]\nmatch = 'a'\ngohst = true\n[[note]]\nat = {place}\ntext = 'Crack'\nshade = 1\n\
         [[measure]]\ndiameter = {place}\nfit = 'H7'\n[[branch]]\nmatch = '1'\nflow = 2\n\
         [[comb]]\nat = {place}\nalong = {place}\nradius = 1.0\ncurl = 3"
    ))
    .unwrap();
    assert!(look.markup.notes[0].text == "Crack" && look.warnings().concat().contains("'part.gohst'"));
    assert!(look.warnings().len() == 5 && read(&look.to_toml().to_string()).unwrap() == look);
}

#[test]
fn a_setting_can_be_given_the_value_that_auto_usually_has() {
    let drawn = |assignments: &str| scene(cube(), assignments).drawn_settings();
    let tan = "#e3a877".parse().ok();
    assert!(drawn("surface.colour=#e3a877").common.surface.colour == tan && drawn("").common.surface.colour != tan);
    assert_eq!(settings("surface.colour=#123456 surface.colour=AUTO"), settings(""));
    assert!(drawn("").inks_the_mesh_s_outline() && !drawn("comic.depth_limit=0.022").inks_the_mesh_s_outline());
    let (chosen, mut restored) =
        (settings("surface.colour=#e3a877 comic.detector=ring watercolor.pigment=#e6cda4"), Settings::default());
    read(&Look::of(&chosen, Default::default()).to_toml().to_string()).unwrap().apply(&mut restored);
    assert!(restored == chosen && restored != Settings::default());
}

#[test]
fn a_look_reads_images_only_from_its_own_folder() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(folder.path().join("download/papers")).unwrap();
    for image in ["private.png", "download/papers/laid.png"] {
        std::fs::write(folder.path().join(image), "").unwrap();
    }
    let path = folder.path().join("download/nice.toml");
    let private = folder.path().join("private.png").display().to_string();
    for (written, is_read) in
        [("papers/laid.png", true), ("../private.png", false), (&private, false), ("//host/a/b.png", false)]
    {
        std::fs::write(&path, format!("[paper]\nimage = '{written}'")).unwrap();
        let look = Look::load(&path, &Access::default()).unwrap();
        assert_eq!(
            (look.values.len() == 1, look.warnings().concat().contains("--allow-folder")),
            (is_read, !is_read),
            "{written}"
        );
        let allowed = Look::load(&path, &Access::allowing([folder.path()])).unwrap();
        assert_eq!(allowed.values.is_empty(), written.starts_with("//"));
    }
}

#[test]
fn a_borrowed_look_brings_no_notes_and_takes_no_names() {
    let text = "style = 'ink'\n[[part]]\nmatch = 'lid'\ncolour = '#ff0000'\nname = 'Theirs'\n\
        [[part]]\nmatch = 'impeller'\nshow = false\n[[note]]\nat = [0.5, 0.5, 1.0]\ntext = 'Crack'";
    let look = read(text).unwrap().stamped(&Model { name: "theirs.obj".into(), ..cube() });
    let other = boxes(&[("lid", [0.0; 3], [0.8; 3]), ("base", [-1.0; 3], [-0.5; 3])]);
    let mut own = Settings::default();
    own.explanation.markup_mut().add_rule(PartRule { name: Some("Mine".into()), ..PartRule::matching("lid") });
    look.suited_to(&other).apply(&mut own);
    let markup = &own.explanation.markup;
    assert!(markup.notes.is_empty() && markup.names().eq(["Mine"]) && markup.parts[1].colour.is_some());
    // Its own model, in another format with more triangles, and under another name.
    let finer = settings("subdivide.creases=true").subdivide.apply(&cube(), &Default::default()).unwrap();
    assert_eq!(look.suited_to(&finer).markup.notes.len(), 1);
}

#[test]
fn faults_are_named() {
    for (text, wanted) in [
        ("version = 3", "version 3, from a newer"),
        ("seed = 1\nstyle = ", "line 2"),
        ("[hair]\nlength = 9", "hair.length"),
        ("[[part]]\nmatch = 'a'\ncolour = 'puce'", "'puce' is not a colour"),
        ("[[note]]\nat = [0, 1]\ntext = ''", "note"),
        ("[[note]]\nat = [0, 1, nan]\ntext = ''", "finite"),
        ("[[measure]]\nfrom = [0, 1, 2]", "from and to"),
        (&"[[note]]\nat = [0, 1, 2]\ntext = ''\n".repeat(10_001), "the limit is 10000"),
    ] {
        assert!(read(text).unwrap_err().contains(wanted), "{text}");
    }
}

#[test]
fn stored_combing_opens_whole() {
    let look = read(include_str!("../../../tests/fixtures/look-v2-combed.toml")).unwrap();
    let mut restored = Settings::default();
    look.apply(&mut restored);
    let [comb] = &restored.explanation.markup.combs[..] else { panic!("there is one touch") };
    assert_eq!((comb.pin().at.z, comb.pin().part, comb.radius, comb.along().y), (-2.0, Some(2), 0.25, -1.0));
}
