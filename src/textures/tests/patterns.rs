use image::RgbaImage;

use crate::params::{ValueKind, find};
use crate::scene::SPECS;
use crate::testing::settings;
use crate::textures::automaton::Rule;
use crate::textures::field::Field;
use crate::textures::worley::{MOST_NEIGHBOURS, Metric, Worley};

#[test]
fn worley_distances_equal_a_search_of_every_point() {
    let mut random = fastrand::Rng::with_seed(3);
    for (metric, cells) in
        [Metric::Euclidean, Metric::CityBlock].into_iter().flat_map(|metric| [1, 3, 9].map(|cells| (metric, cells)))
    {
        let worley = Worley::new(cells, metric, 11);
        for _ in 0..500 {
            let (u, v) = (random.f32(), random.f32());
            let points = (-6..cells + 6)
                .flat_map(|column| (-6..cells + 6).map(move |row| (column, row)))
                .map(|(c, r)| worley.point(c, r));
            let offsets = points.map(|[x, y]| [x - u * cells as f32, y - v * cells as f32]);
            let mut all: Vec<f32> = offsets
                .map(|[x, y]| if metric == Metric::Euclidean { (x * x + y * y).sqrt() } else { x.abs() + y.abs() })
                .collect();
            all.sort_by(f32::total_cmp);
            for count in 1..=MOST_NEIGHBOURS {
                assert_eq!(worley.nearest(u, v, count).distances[..count], all[..count], "{metric:?}");
            }
        }
    }
}

/// The mean difference between each column and the next, the last one wrapping round.
fn column_steps(image: &RgbaImage) -> Vec<f32> {
    let step = |x: u32| {
        (0..image.height())
            .map(|y| f32::from(image.get_pixel(x, y)[1].abs_diff(image.get_pixel((x + 1) % image.width(), y)[1])))
            .sum()
    };
    (0..image.width()).map(step).collect()
}

#[test]
fn every_texture_tiles_and_follows_its_seed() {
    let ValueKind::Choice(kinds) = &find(&SPECS, "texture.kind").unwrap().kind else { panic!("it is a choice") };
    let variants = ["f6", "f2-f1 texture.metric=city-block", "f2 texture.noise=1 texture.root=true", "cell-colours"];
    let variants = variants.map(|variant| format!("worley texture.feature={variant}"));
    for kind in kinds.names[1..].iter().map(|name| name.to_string()).chain(variants) {
        let pattern = settings(&format!("texture.cells=5 texture.kind={kind}")).common.pattern;
        let [image, again, other] = [4, 4, 5].map(|seed| pattern.image(256, 256, seed));
        assert!(image == again && image != other, "{kind}");
        for turned in [image::imageops::rotate90(&image), image] {
            // The seam is no rougher than the roughest place inside.
            let steps = column_steps(&turned);
            let inside = steps[..255].iter().copied().fold(0.0, f32::max);
            assert!(inside > 0.0 && steps[255] <= 1.1 * inside, "{kind}: {} against {inside}", steps[255]);
        }
    }
}

#[test]
fn a_glider_moves_under_life() {
    let glider = |shift: isize| {
        let mut cells = Field::filled(8, 8, 0.0);
        [[1, 0], [2, 1], [0, 2], [1, 2], [2, 2]].iter().for_each(|[x, y]| *cells.at_mut(x + shift, y + shift) = 1.0);
        cells
    };
    assert_eq!(settings("texture.rule=b3/s32").common.pattern.rule, Rule::LIFE);
    // Seven cells on, it is across the border.
    for moves in [1, 7] {
        assert_eq!((0..4 * moves).fold(glider(0), |cells, _| Rule::LIFE.step(&cells)), glider(moves));
    }
}
