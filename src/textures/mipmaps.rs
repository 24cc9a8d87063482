//! The smaller levels of a texture.

use image::RgbaImage;

/// From the image itself down to one texel. It must be square, with a power of two for its side.
pub fn chain(image: RgbaImage) -> Vec<RgbaImage> {
    assert!(image.width() == image.height() && image.width().is_power_of_two());
    std::iter::successors(Some(image), |larger| (larger.width() > 1).then(|| halved(larger))).collect()
}

fn halved(image: &RgbaImage) -> RgbaImage {
    let mut half = RgbaImage::new(image.width() / 2, image.height() / 2);
    let row_bytes = 4 * image.width() as usize;
    for (row, two_rows) in half.chunks_exact_mut(row_bytes / 2).zip(image.chunks_exact(2 * row_bytes)) {
        let (upper, lower) = two_rows.as_chunks::<8>().0.split_at(row_bytes / 8);
        for (texel, (upper, lower)) in row.as_chunks_mut::<4>().0.iter_mut().zip(upper.iter().zip(lower)) {
            for k in 0..4 {
                let sum = u16::from(upper[k]) + u16::from(upper[k + 4]) + u16::from(lower[k]) + u16::from(lower[k + 4]);
                // A half goes to the even number, or each level would be a little lighter.
                texel[k] = ((sum + 1 + (sum >> 2 & 1)) / 4) as u8;
            }
        }
    }
    half
}

#[test]
fn each_level_is_the_mean_of_the_one_before() {
    let levels = chain(RgbaImage::from_fn(4, 4, |x, y| [(40 * x) as u8, (20 * y) as u8, 7, 255].into()));
    assert_eq!(Vec::from_iter(levels.iter().map(RgbaImage::width)), [4, 2, 1]);
    assert_eq!([levels[1][(1, 0)].0, levels[2][(0, 0)].0], [[100, 10, 7, 255], [60, 30, 7, 255]]);
}
