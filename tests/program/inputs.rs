//! No export replaces a file that its run reads.

use meshink::{Model, Renderer, Settings};

use crate::sandbox::Sandbox;

const TRIANGLE: &str = "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n";

/// `a.obj` has the texture `b.png`, and `b.obj` has none. `paper.png` is a spare image.
fn two_models() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.obj", format!("mtllib a.mtl\nusemtl a\n{TRIANGLE}"));
    sandbox.write("a.mtl", "newmtl a\nmap_Kd b.png");
    sandbox.write("b.obj", TRIANGLE);
    for name in ["b.png", "paper.png"] {
        image::RgbImage::new(2, 2).save(sandbox.path(name)).unwrap();
    }
    sandbox
}

#[test]
fn a_picture_never_replaces_its_own_texture() {
    let sandbox = two_models();
    std::os::unix::fs::symlink("b.png", sandbox.path("link.png")).unwrap();
    sandbox.run("a.obj --subdivide 1 -o b.png").fails(1, &["b.png", "texture", "a.obj"]);
    sandbox.run("a.obj -o link.png").fails(1, &["link.png", "texture"]);
    assert_eq!(sandbox.image("b.png").width(), 2);
}

#[test]
fn a_batch_never_replaces_the_texture_of_another_of_its_models() {
    for models in ["b.obj a.obj", "a.obj b.obj"] {
        let sandbox = two_models();
        let outcome = sandbox.run(&format!("{models} -o {{model}}.png --resolution 16x16"));
        assert!(outcome.status == 1 && outcome.stderr.contains("cannot write b.png"), "{}", outcome.stderr);
        assert_eq!(["a.png", "b.png"].map(|name| sandbox.image(name).width()), [16, 2]);
    }
}

#[test]
fn a_picture_never_replaces_its_paper_or_its_look() {
    let sandbox = two_models();
    sandbox.run("b.obj --style pencil --set paper.image=paper.png -o paper.png").fails(1, &["paper.image"]);
    assert_eq!(sandbox.image("paper.png").width(), 2);
    sandbox.run("b.obj --resolution 16x16 -o look.png").succeeds();
    sandbox.run("b.obj --look look.png -o look.png").fails(1, &["look.png", "the look"]);
    sandbox.run("b.obj --resolution 8x8 -o look.png").succeeds();
}

#[test]
fn prepare_never_replaces_its_model() {
    let sandbox = two_models();
    sandbox.run("prepare b.obj -o b.npr").succeeds();
    let before = sandbox.read("b.npr");
    sandbox.run("prepare b.npr --set subdivide.levels=1 -o b.npr").fails(1, &["b.npr"]);
    assert!(sandbox.read("b.npr") == before);
}

#[test]
fn the_library_spares_the_files_of_every_model_that_is_held() {
    let sandbox = two_models();
    let [a, b] = ["a.obj", "b.obj"].map(|name| Model::load(sandbox.path(name)).unwrap());
    let renderer = Renderer::new().unwrap();
    let mut settings = Settings::default();
    settings.set("paper.image", sandbox.path("paper.png").display()).unwrap();
    let save = |name: &str| renderer.save(&b, &settings, 16, 16, sandbox.path(name));
    assert!(save("b.png").unwrap_err().to_string().contains("a.obj") && save("paper.png").is_err());
    assert_eq!(["b.png", "paper.png"].map(|name| sandbox.image(name).width()), [2, 2]);
    drop(a);
    save("b.png").unwrap();
}
