//! Writes the manual's generated pages, and checks that the stored ones are current.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::formats::table::FORMATS;
use crate::scene::SPECS;
use crate::styles::TABLE;
use crate::viewer::input::bindings::{DROP, MOUSE, SECTIONS, When};

const UPDATE: &str = "UPDATE_MANUAL";
const COMMAND: &str = "UPDATE_MANUAL=1 tests/run --lib manual";

fn stored(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name)
}

fn check(name: &str, title: &str, body: &str) {
    let page = format!("# {title}\n\n<!-- Written by src/manual.rs. To update it: {COMMAND} -->\n\n{body}");
    check_file(name, &page);
}

fn check_file(name: &str, text: &str) {
    if std::env::var_os(UPDATE).is_some() {
        std::fs::write(stored(name), text).unwrap();
    }
    let current = std::fs::read_to_string(stored(name)).unwrap_or_default().replace('\r', "");
    assert!(current == text, "docs/{name} is out of date. Run: {COMMAND}");
}

#[test]
fn the_desktop_files_have_every_format() {
    let typed = || FORMATS.iter().filter_map(|format| Some((format, format.mime_type?)));
    let types: String = typed().map(|(_, mime_type)| format!("{mime_type};")).collect();
    for name in ["linux/meshink.desktop", "linux/meshink.thumbnailer"] {
        let line = |line: &str| {
            if line.starts_with("MimeType=") { format!("MimeType={types}\n") } else { format!("{line}\n") }
        };
        check_file(name, &std::fs::read_to_string(stored(name)).unwrap().lines().map(line).collect::<String>());
    }
    let mut declared = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_string();
    declared += "<mime-info xmlns=\"http://www.freedesktop.org/standards/shared-mime-info\">\n";
    for (format, mime_type) in typed() {
        let globs: String =
            format.extensions.iter().map(|extension| format!("<glob pattern=\"*.{extension}\"/>")).collect();
        writeln!(
            declared,
            "  <mime-type type=\"{mime_type}\"><comment>{} model</comment>{globs}</mime-type>",
            format.name
        )
        .unwrap();
    }
    check_file("linux/meshink.xml", &(declared + "</mime-info>\n"));
}

const SETTINGS: &str = "\
Give a setting as `--set KEY=VALUE`, in a [look](formats.md#looks), or in the overlay. Later sources win: defaults,
remembered state (window only), `--look`, options.

A *radius* is that of the model's bounding sphere, and a *point* is 1/720 of the picture's height. So a picture does
not depend on the model's units or on the resolution. *Classic* is the value that `classic=true` forces.
";

#[test]
fn the_settings_page_is_current() {
    let mut page = SETTINGS.to_string();
    let group_of = |key: &'static str| key.split_once('.').map_or("general", |(group, _)| group);
    for group in SPECS.chunk_by(|a, b| group_of(a.key) == group_of(b.key)) {
        let columns = "| Key | Meaning | Takes | Default | Classic |\n|---|---|---|---|---|";
        writeln!(page, "\n## {}\n\n{columns}", group_of(group[0].key)).unwrap();
        for spec in group {
            let code = |text: String| if text.is_empty() { text } else { format!("`{text}`") };
            let default = code(spec.show(&spec.default));
            let classic = code(spec.classic.as_ref().map(|value| spec.show(value)).unwrap_or_default());
            writeln!(page, "| `{}` | {} | {} | {default} | {classic} |", spec.key, spec.help, spec.accepts()).unwrap();
        }
    }
    check("settings.md", "Settings", &page);
}

const CONTROLS: &str = "\
H shows these in the window, and `meshink list keys` prints them.

[The window](window.md) describes the overlay.

Digits and W, A, S, D go by their place on the keyboard. Other letters go by their label, or by place on a layout that
is not Latin. Where the two clash, as Q and Z do on AZERTY, both go by place, and Shift reaches the letter by its label:
Shift+O on Dvorak and Shift+R on Colemak. While a text field has the focus, only Ctrl+S, Ctrl+O, Ctrl+E, F11 and F12
fire. Some window managers keep Alt+drag for themselves; *Twist and scale* in the Style tab does the same.

The overlay hides in a very narrow window. The fly camera, or `camera.hud`, shows two ellipses that steer with the mouse
alone: one turns and one moves. Pressing in the middle disc drives two axes, faster further out, and the two ends drive
the third.
";

#[test]
fn the_controls_page_is_current() {
    let mut page = format!("{CONTROLS}\n## Mouse\n\n| Gesture | Action |\n|---|---|\n");
    for [gesture, help] in MOUSE.iter().chain([&DROP]) {
        writeln!(page, "| {gesture} | {help} |").unwrap();
    }
    for section in SECTIONS.iter() {
        writeln!(page, "\n## {}\n\n| Key | Action |\n|---|---|", section.title).unwrap();
        for (chords, binding) in section.rows() {
            let help = if binding.when == When::FurShows { binding.describe() } else { binding.help.clone() };
            writeln!(page, "| {chords} | {help} |").unwrap();
        }
    }
    check("controls.md", "Controls", &page);
}

const LICENCES: &str = "\
Meshink, its models and its textures are under the MIT licence. It embeds Dear ImGui (MIT) and the fonts Noto Sans (OFL-1.1) and Hack (MIT and Bitstream Vera). A Linux build links these crates.
";

#[test]
fn the_licences_page_is_current() {
    let arguments = "tree --locked --target x86_64-unknown-linux-gnu --edges normal,no-proc-macro --prefix none";
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(arguments.split(' ')).args(["--format", "{l}|{p}"]).current_dir(env!("CARGO_MANIFEST_DIR"));
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let mut crates = BTreeMap::<String, BTreeSet<&str>>::new();
    for line in str::from_utf8(&output.stdout).unwrap().lines().skip(1) {
        let (licence, package) = line.split_once('|').unwrap();
        assert!(!licence.is_empty(), "{package} states no licence");
        // The same choice is spelt in several ways.
        let licence = licence.replace(" / ", "/").replace('/', " OR ");
        let mut choices: Vec<_> = licence.split(" OR ").collect();
        if !licence.contains(" AND ") {
            choices.sort_unstable();
        }
        crates.entry(choices.join(" OR ")).or_default().insert(package.split(' ').next().unwrap());
    }
    let mut page = LICENCES.to_string();
    for (licence, names) in crates {
        writeln!(page, "\n## {licence}\n\n{}", Vec::from_iter(names).join(", ")).unwrap();
    }
    check("licences.md", "Licences", &page);
}

#[test]
fn the_styles_page_has_a_picture_of_every_style() {
    let page = std::fs::read_to_string(stored("styles.md")).unwrap();
    for row in TABLE {
        assert!(page.contains(&format!("(pictures/{}.jpg)", row.name)), "{}", row.name);
    }
}
