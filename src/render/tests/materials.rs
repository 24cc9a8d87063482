use image::{Rgba, RgbaImage};

use crate::testing::{Studio, bundled, load_files, png};

const FRONT: &str = "style=flat camera.azimuth=0 camera.elevation=0 background=#000000";

fn square(mtl: &str, texture: &RgbaImage) -> Studio {
    let obj =
        "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl m\nf 1/1 2/2 3/3 4/4";
    let mtl = format!("newmtl m\n{mtl}");
    Studio::new(
        load_files(&[("m.obj", obj.as_bytes()), ("m.mtl", mtl.as_bytes()), ("t.png", &png(texture))]).unwrap(),
        64,
    )
}

fn red_above_blue(alpha_below: u8) -> RgbaImage {
    RgbaImage::from_fn(16, 16, |_, y| Rgba(if y < 8 { [255, 0, 0, 255] } else { [0, 0, 255, alpha_below] }))
}

#[test]
fn a_texture_is_upright_and_its_offset_applies() {
    let top_and_bottom = |mtl| {
        let image = square(mtl, &red_above_blue(255)).draw(FRONT);
        [16, 48].map(|y| image.get_pixel(32, y).0)
    };
    assert_eq!(top_and_bottom("map_Kd t.png"), [[255, 0, 0, 255], [0, 0, 255, 255]]);
    assert_eq!(top_and_bottom("map_Kd -o 0 0.5 t.png"), [[0, 0, 255, 255], [255, 0, 0, 255]]);
}

#[test]
fn holes_and_translucency_show_the_background() {
    let holed = square("map_Kd t.png", &red_above_blue(0)).draw(FRONT);
    assert_eq!([16, 48].map(|y| holed.get_pixel(32, y).0), [[255, 0, 0, 255], [0, 0, 0, 255]]);
    let veiled = square("Kd 1 1 1\nd 0.4", &red_above_blue(0)).draw(FRONT);
    assert_eq!(veiled.get_pixel(32, 32).0, [102, 102, 102, 255]);
}

#[test]
fn the_back_of_a_sheet_is_lit_like_its_front() {
    let mut studio = square("Kd 1 1 1", &red_above_blue(0));
    for style in ["phong", "gouraud"] {
        let [front, back] = [0, 180].map(|azimuth| {
            studio.draw(&format!("style={style} lighting.diffuse=1 camera.azimuth={azimuth} camera.elevation=0"))
        });
        let [front, back] = [front, back].map(|image| image.get_pixel(32, 32)[0]);
        // Half of 255 rounds either way.
        assert!(front > 100 && front.abs_diff(back) <= 1, "{front} {back}");
    }
}

#[test]
fn a_transparent_edge_is_smooth_and_has_no_fringe() {
    let image = Studio::new(bundled("sphere"), 64).draw("style=flat transparent=true surface.colour=#ff8000");
    let edge: Vec<_> = image.pixels().filter(|pixel| (1..255).contains(&pixel[3])).collect();
    assert!(
        edge.len() > 50 && edge.iter().all(|pixel| pixel[0] == 255 && pixel[1].abs_diff(128) <= 2 && pixel[2] == 0)
    );
}
