//! A material's textures, and how each is laid on the surface.

use std::sync::Arc;

use image::RgbaImage;

use crate::geometry::mix;

/// A decoded texture, with what materials need to know of it. Many may share one.
#[derive(Debug)]
pub struct Image {
    /// Top row first.
    pub pixels: RgbaImage,
    pub least_alpha: u8,
    pub most_alpha: u8,
    /// Of each channel, from 0 to 1.
    pub mean: [f32; 4],
}

#[derive(Clone, Debug)]
pub struct Map {
    pub image: Arc<Image>,
    pub sampler: Sampler,
    pub uv_set: UvSet,
    pub uv_scale: [f32; 2],
    pub uv_offset: [f32; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sampler {
    /// Along u and v.
    pub wrap: [Wrap; 2],
    /// Magnified texels stay square, as pixel art wants.
    pub is_nearest: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Wrap {
    #[default]
    Repeat,
    Clamp,
    Mirror,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum UvSet {
    #[default]
    First,
    Second,
}

/// One of something for each kind of texture. Each multiplies the material's value of that name.
#[derive(Clone, Debug)]
pub struct Maps<T = Map> {
    /// Colour and alpha. It is always on the first UV set.
    pub base: Option<T>,
    pub emission: Option<T>,
    /// In tangent space, with green up the image.
    pub normal: Option<T>,
    /// In red.
    pub occlusion: Option<T>,
    /// In green.
    pub roughness: Option<T>,
    /// In red.
    pub transmission: Option<T>,
}

impl Image {
    pub fn new(pixels: RgbaImage) -> Arc<Self> {
        let mut sums = [0u64; 4];
        let mut least_alpha = u8::MAX;
        let mut most_alpha = u8::MIN;
        for texel in pixels.as_chunks::<4>().0 {
            (0..4).for_each(|channel| sums[channel] += u64::from(texel[channel]));
            least_alpha = least_alpha.min(texel[3]);
            most_alpha = most_alpha.max(texel[3]);
        }
        let mean = sums.map(|sum| sum as f32 / (255.0 * pixels.pixels().len() as f32));
        Arc::new(Self { pixels, least_alpha, most_alpha, mean })
    }

    /// For formats that do not say what alpha means: a channel that is faint throughout is padding, and not a mask.
    pub fn without_padding(self: Arc<Self>) -> Arc<Self> {
        if self.most_alpha >= 128 {
            return self;
        }
        let mut pixels = self.pixels.clone();
        pixels.pixels_mut().for_each(|texel| texel[3] = 255);
        Self::new(pixels)
    }
}

impl Map {
    /// Repeating, smooth, and once across the first UV set.
    pub fn plain(image: Arc<Image>) -> Self {
        Self { image, sampler: Sampler::default(), uv_set: UvSet::First, uv_scale: [1.0; 2], uv_offset: [0.0; 2] }
    }

    /// The nearest texel, from 0 to 1.
    pub fn texel(&self, uv: [f32; 2]) -> [f32; 4] {
        self.texel_at(self.in_texels(uv))
    }

    /// Filtered as it is when magnified.
    pub fn alpha(&self, uv: [f32; 2]) -> f32 {
        if self.sampler.is_nearest {
            return self.texel(uv)[3];
        }
        let ([x, y], (width, height)) = (self.in_texels(uv), self.image.pixels.dimensions());
        let ([left, right], across) = self.sampler.wrap[0].texels_round(x, width);
        let ([lower, upper], up) = self.sampler.wrap[1].texels_round(y, height);
        let at = |column: u32, row: u32| f32::from(self.image.pixels[(column, height - 1 - row)][3]);
        mix(mix(at(left, lower), at(right, lower), across), mix(at(left, upper), at(right, upper), across), up) / 255.0
    }

    /// Scaled and offset, but not wrapped: the image is from 0 to 1, with v up.
    pub fn placed(&self, uv: [f32; 2]) -> [f32; 2] {
        [uv[0] * self.uv_scale[0] + self.uv_offset[0], uv[1] * self.uv_scale[1] + self.uv_offset[1]]
    }

    fn size(&self) -> [f32; 2] {
        [self.image.pixels.width() as f32, self.image.pixels.height() as f32]
    }

    fn in_texels(&self, uv: [f32; 2]) -> [f32; 2] {
        let ([u, v], [width, height]) = (self.placed(uv), self.size());
        [u * width, v * height]
    }

    fn texel_at(&self, place: [f32; 2]) -> [f32; 4] {
        let [u, v] = [0, 1].map(|axis| self.sampler.wrap[axis].apply(place[axis] / self.size()[axis]));
        let pixels = &self.image.pixels;
        let at = |share: f32, side: u32| ((share * side as f32) as u32).min(side - 1);
        pixels.get_pixel(at(u, pixels.width()), at(1.0 - v, pixels.height())).0.map(|byte| f32::from(byte) / 255.0)
    }

    pub(super) fn sanitised(&self) -> Self {
        let finite =
            |pair: [f32; 2], otherwise: f32| pair.map(|value| if value.is_finite() { value } else { otherwise });
        Self { uv_scale: finite(self.uv_scale, 1.0), uv_offset: finite(self.uv_offset, 0.0), ..self.clone() }
    }
}

impl Wrap {
    /// Into 0 to 1.
    pub fn apply(self, place: f32) -> f32 {
        match self {
            Self::Repeat => place.rem_euclid(1.0),
            Self::Clamp => place.clamp(0.0, 1.0),
            Self::Mirror => 1.0 - (place.rem_euclid(2.0) - 1.0).abs(),
        }
    }

    /// The two of `count` texels whose middles a place is between, and its share of the way to the second.
    #[inline]
    fn texels_round(self, place: f32, count: u32) -> ([u32; 2], f32) {
        let place = place - 0.5;
        // `floor` is a call on processors that are promised only SSE2.
        let below = (place as i32).saturating_sub(i32::from((place as i32 as f32) > place));
        let wrapped = |index: i32| match u32::try_from(index) {
            Ok(index) if index < count => index,
            _ => ((self.apply((index as f32 + 0.5) / count as f32) * count as f32) as u32).min(count - 1),
        };
        ([wrapped(below), wrapped(below.saturating_add(1))], (place - below as f32).clamp(0.0, 1.0))
    }
}

impl<T> Default for Maps<T> {
    fn default() -> Self {
        Self::from([const { None }; 6])
    }
}

impl<T> From<[Option<T>; 6]> for Maps<T> {
    /// In the order of the fields.
    fn from([base, emission, normal, occlusion, roughness, transmission]: [Option<T>; 6]) -> Self {
        Self { base, emission, normal, occlusion, roughness, transmission }
    }
}

impl<T> Maps<T> {
    /// In the order of the fields.
    pub fn each(&self) -> [Option<&T>; 6] {
        [&self.base, &self.emission, &self.normal, &self.occlusion, &self.roughness, &self.transmission]
            .map(Option::as_ref)
    }

    /// In the order of the fields, leaving out those for which `change` gives `None`.
    pub fn filter_map<U>(&self, mut change: impl FnMut(&T) -> Option<U>) -> Maps<U> {
        self.each().map(|slot| slot.and_then(&mut change)).into()
    }
}
