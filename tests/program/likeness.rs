//! Whether two pictures look the same to a person, as two drivers' pictures of one scene should.

use image::{Rgb, RgbImage, imageops};

/// Forgives an edge that falls on the next sample.
const BLUR_PX: f32 = 0.8;
/// In CIE 1976 ΔE, as is the next.
const VISIBLE_DIFFERENCE: f32 = 6.0;
const JUST_NOTICEABLE: f32 = 2.3;
/// The ends of lines that are traced in the picture move by a pixel or two with the least change, which takes up to 0.0006.
const MOST_VISIBLE_SHARE: f32 = 0.0008;
/// Catches a change that is too faint to see in any one pixel, such as slightly thinner lines.
const MOST_INK_CHANGE: f32 = 0.02;

/// CIE 1976 L*a*b*.
type Lab = [f32; 3];

pub struct Likeness {
    /// Of the pixels, those that differ visibly.
    visible_share: f32,
    /// The picture's ink over the reference's.
    ink_ratio: f32,
    /// The reference, faded, and red where the picture differs.
    pub diff: RgbImage,
}

impl Likeness {
    pub fn of(reference: &RgbImage, picture: &RgbImage) -> Self {
        assert_eq!(reference.dimensions(), picture.dimensions());
        let [wanted, found] = [reference, picture].map(as_seen);
        let mut diff = reference.clone();
        let mut visible_count = 0;
        for ((pixel, wanted), found) in diff.pixels_mut().zip(&wanted).zip(&found) {
            let is_visible = distance(wanted, found) > VISIBLE_DIFFERENCE;
            visible_count += usize::from(is_visible);
            *pixel = if is_visible { Rgb([255, 0, 0]) } else { Rgb([192 + pixel[1] / 4; 3]) };
        }
        let paper = wanted[0];
        // The paper's grain is not ink.
        let ink = |pixels: &[Lab]| {
            pixels.iter().map(|pixel| (distance(pixel, &paper) - JUST_NOTICEABLE).max(0.0)).sum::<f32>()
        };
        Self { visible_share: visible_count as f32 / wanted.len() as f32, ink_ratio: ink(&found) / ink(&wanted), diff }
    }

    pub fn fault(&self) -> Option<String> {
        if self.visible_share > MOST_VISIBLE_SHARE {
            return Some(format!("{:.2}% of its pixels differ visibly", 100.0 * self.visible_share));
        }
        if !(1.0 - MOST_INK_CHANGE..=1.0 + MOST_INK_CHANGE).contains(&self.ink_ratio) {
            return Some(format!("it has {:.1}% of the ink that it had", 100.0 * self.ink_ratio));
        }
        None
    }
}

fn as_seen(image: &RgbImage) -> Vec<Lab> {
    imageops::blur(image, BLUR_PX).pixels().map(to_lab).collect()
}

fn distance(a: &Lab, b: &Lab) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt()
}

fn to_lab(pixel: &Rgb<u8>) -> Lab {
    /// From linear sRGB to XYZ, over the white of D65.
    const TO_XYZ: [[f32; 3]; 3] = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0178, 0.1095, 0.8727]];
    let decode = |value: f32| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
    let compress = |value: f32| if value > 0.008856 { value.cbrt() } else { 7.787 * value + 16.0 / 116.0 };
    let linear = pixel.0.map(|byte| decode(f32::from(byte) / 255.0));
    let [x, y, z] = TO_XYZ.map(|row| compress(row.iter().zip(linear).map(|(weight, value)| weight * value).sum()));
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

#[test]
fn ink_that_fades_too_little_to_see_in_one_pixel_is_caught() {
    let striped = |grey: u8| RgbImage::from_fn(64, 64, |x, _| Rgb([if x % 16 < 12 { 255 } else { grey }; 3]));
    let fault = Likeness::of(&striped(100), &striped(108)).fault().unwrap();
    assert!(fault.contains("of the ink"), "{fault}");
}
