//! The manual's commands work, and its links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::sandbox::{Outcome, Sandbox, project_file};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let read = |path: PathBuf| (path.clone(), std::fs::read_to_string(path).unwrap());
    paths.chain(["README.md", "CHANGELOG.md"].map(project_file)).map(read).collect()
}

fn blocks<'a>(page: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// These build the project, test it or time it, and so cannot be run from within its tests.
fn needs_the_checkout(line: &str) -> bool {
    ["cargo ", "tests/", "docs/pictures/make"].iter().any(|start| line.starts_with(start))
}

/// With no display, a command that would open the window writes a picture instead.
#[test]
fn the_commands_shown_succeed() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_meshink")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut run_count = 0;
    for (name, page) in pages() {
        let sandbox = Sandbox::new();
        for folder in ["models", "glsl", "docs"] {
            std::os::unix::fs::symlink(project_file(folder), sandbox.path(folder)).unwrap();
        }
        for line in blocks(&page, "sh").flat_map(str::lines) {
            if needs_the_checkout(line) {
                let program = line.split(' ').next().unwrap();
                assert!(program == "cargo" || project_file(program).exists(), "{line}");
                continue;
            }
            let mut shell = sandbox.confine(Command::new("bash"));
            shell.args(["-e", "-o", "pipefail", "-c", line]).env("PATH", &path).env("HOME", sandbox.home.path());
            let outcome = Outcome::from(shell.output().unwrap());
            assert_eq!(outcome.status, 0, "{}: {line}\n{}", name.display(), outcome.stderr);
            run_count += 1;
        }
    }
    assert!(run_count > 20);
}

#[test]
fn the_looks_and_shaders_shown_are_read_without_a_warning() {
    let examples = [("toml", "look.toml", "--look look.toml"), ("glsl", "own/shader.frag", "--shader own")];
    for (language, file, option) in examples {
        let pages = pages();
        let texts: Vec<_> = pages.iter().flat_map(|(_, page)| blocks(page, language)).collect();
        assert!(!texts.is_empty());
        for text in texts {
            let sandbox = Sandbox::new();
            sandbox.write(file, text);
            let outcome = sandbox.run(&format!("models/sphere.obj {option} --resolution 64x64 -o out.png"));
            assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{text}");
        }
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    for (name, page) in pages() {
        let targets = page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { name.clone() } else { name.with_file_name(file) };
            assert!(path.exists(), "{}: {target}", name.display());
            if !anchor.is_empty() {
                let text = std::fs::read_to_string(path).unwrap().to_lowercase().replace(' ', "-");
                assert!(text.contains(&format!("#-{anchor}\n")), "{}: {target}", name.display());
            }
        }
    }
}

#[test]
fn completions_offer_options_and_style_names() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish"] {
        let script = sandbox.run(&format!("completions {shell}")).succeeds();
        assert!(script.contains("no-background") && script.contains("watercolor"), "{shell}");
    }
    assert_eq!(sandbox.run("completions dos").status, 2);
}
