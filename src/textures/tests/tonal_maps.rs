use image::RgbaImage;

use crate::textures::stroke_sets::StrokeSet;
use crate::textures::tonal_map::{AUTHORED_LEVELS, TONES, TonalMap};

const SETS: [StrokeSet; 3] = [StrokeSet::Long, StrokeSet::Short, StrokeSet::Dots];

fn mean(image: &RgbaImage) -> f32 {
    image.pixels().map(|pixel| f32::from(pixel[0])).sum::<f32>() / (image.width() * image.height()) as f32
}

#[test]
fn a_darker_tone_has_every_stroke_of_a_lighter_one() {
    for map in SETS.map(|set| TonalMap::generate(set, 1, 5)) {
        for (tone, level) in (1..TONES).flat_map(|tone| (0..AUTHORED_LEVELS).map(move |level| (tone, level))) {
            let (darker, lighter) = (&map.tones[tone - 1][level], &map.tones[tone][level]);
            assert!(
                darker.pixels().zip(lighter.pixels()).all(|(a, b)| a[0] <= b[0]) && mean(darker) + 4.0 < mean(lighter)
            );
        }
    }
}

#[test]
fn a_larger_level_has_every_stroke_of_a_smaller_one_and_the_same_tone() {
    for set in SETS {
        // At four times the texels, the middle of a stroke is found exactly enough.
        let map = TonalMap::generate(set, 4, 5);
        for (tone, level) in (0..TONES - 1).flat_map(|tone| (1..AUTHORED_LEVELS).map(move |level| (tone, level))) {
            let (larger, smaller) = (&map.tones[tone][level - 1], &map.tones[tone][level]);
            let marks: Vec<_> = set.marks(5).into_iter().filter(|mark| mark.is_in(tone, level)).collect();
            assert!(!marks.is_empty());
            for (mark, image) in marks.iter().flat_map(|mark| [(mark, larger), (mark, smaller)]) {
                let [along, across] = [mark.middle[0], mark.middle[1] + mark.bow]
                    .map(|share| (share.rem_euclid(1.0) * image.width() as f32) as u32);
                assert!(
                    if mark.is_upright { image.get_pixel(across, along) } else { image.get_pixel(along, across) }[0]
                        < 20
                );
            }
            // Half the strokes on half the side are as dark only if they keep their width in texels.
            assert!((mean(larger) - mean(smaller)).abs() < 12.0, "{set:?} {tone} {level}");
        }
    }
}

#[test]
fn a_map_survives_its_atlas() {
    let map = TonalMap::generate(StrokeSet::Short, 1, 2);
    assert!(TonalMap::from_atlas(&map.to_atlas()).unwrap().tones == map.tones);
    assert_eq!(map.packed().iter().map(RgbaImage::width).collect::<Vec<_>>(), [256, 128, 64, 32, 16, 8, 4, 2, 1]);
    assert!(TonalMap::from_atlas(&RgbaImage::new(64, 64)).is_none());
}
