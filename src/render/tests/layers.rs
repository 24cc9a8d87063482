//! A style's layers, laid on one another, are its picture.

use image::RgbaImage;

use crate::passes::layers::PictureLayer::{self, Colours, Ground, Lights, Lines, Marks, Shadows};
use crate::render::render_layer;
use crate::testing::{Studio, bundled, share_differing};

fn layer(studio: &Studio, layer: PictureLayer) -> RgbaImage {
    render_layer(&studio.renderer, &studio.scene, studio.size, layer).unwrap()
}

fn composed(studio: &Studio) -> RgbaImage {
    let mut picture = RgbaImage::from_pixel(studio.size.width, studio.size.height, [255; 4].into());
    for kind in [Ground, Colours, Shadows, Lights, Marks, Lines] {
        for (under, over) in picture.pixels_mut().zip(layer(studio, kind).pixels()) {
            for channel in 0..3 {
                let [below, above, alpha] =
                    [under[channel], over[channel], over[3]].map(|byte| f32::from(byte) / 255.0);
                let result = match kind {
                    Shadows => below * (above + 1.0 - alpha),
                    Lights => below + above * (1.0 - below),
                    _ => above + below * (1.0 - alpha),
                };
                under[channel] = (255.0 * result).round() as u8;
            }
        }
    }
    picture
}

#[test]
fn together_they_are_the_picture() {
    let mut studio = Studio::new(bundled("rabbit"), 240);
    let all = [Ground, Colours, Shadows, Lights, Marks, Lines];
    for (style, wanted) in [
        ("comic", &[Ground, Colours, Shadows, Lights, Lines][..]),
        ("hatch", &[Ground, Colours, Marks, Lines]),
        ("screentone", &[Ground, Colours, Marks, Lines]),
        ("pencil", &[Colours, Marks, Lines]),
        ("watercolor", &[Colours, Shadows, Lights, Lines]),
        ("lines", &[Colours, Lines]),
        ("toon", &[Colours]),
    ] {
        let picture = studio.draw(&format!("style={style} aa=1 background=#ffffff paper.strength=0"));
        let share = share_differing(&picture, &composed(&studio), 12);
        assert!(share < 0.002, "{style}: {share}");
        let is_drawn = |kind: &PictureLayer| layer(&studio, *kind).pixels().any(|pixel| pixel[3] > 8);
        assert_eq!(all.into_iter().filter(is_drawn).collect::<Vec<_>>(), wanted, "{style}");
    }
}

#[test]
fn comic_s_colours_are_unshaded_and_its_lines_are_alone() {
    let mut studio = Studio::new(bundled("sphere"), 240);
    studio.draw("style=comic");
    let (colours, lines) = (layer(&studio, Colours), layer(&studio, Lines));
    assert!(colours.pixels().all(|pixel| pixel[3] == 0 || *pixel == colours[(120, 120)]));
    let count = |image: &RgbaImage| image.pixels().filter(|pixel| pixel[3] > 0).count();
    assert!(lines[(120, 120)][3] == 0 && (300..count(&colours) / 10).contains(&count(&lines)));
}
