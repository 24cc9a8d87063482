//! Textures: images to sample, and targets to draw into.

use std::rc::Rc;

use glow::HasContext;
use image::RgbaImage;

use super::{Buffer, Gpu, GpuError, Size, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelFormat {
    Rgba8,
    Srgba8,
    Rgb10A2,
    Rgba16,
    Rgba16F,
    R32F,
    DepthStencil,
    Depth32F,
    /// The same, sampled by comparison.
    Shadow,
}

impl PixelFormat {
    /// The internal format, the layout and the type.
    pub(super) fn to_gl(self) -> [u32; 3] {
        match self {
            Self::Rgba8 => [glow::RGBA8, glow::RGBA, glow::UNSIGNED_BYTE],
            Self::Srgba8 => [glow::SRGB8_ALPHA8, glow::RGBA, glow::UNSIGNED_BYTE],
            Self::Rgb10A2 => [glow::RGB10_A2, glow::RGBA, glow::UNSIGNED_INT_2_10_10_10_REV],
            Self::Rgba16 => [glow::RGBA16, glow::RGBA, glow::UNSIGNED_SHORT],
            Self::Depth32F | Self::Shadow => [glow::DEPTH_COMPONENT32F, glow::DEPTH_COMPONENT, glow::FLOAT],
            Self::Rgba16F => [glow::RGBA16F, glow::RGBA, glow::HALF_FLOAT],
            Self::R32F => [glow::R32F, glow::RED, glow::FLOAT],
            Self::DepthStencil => [glow::DEPTH24_STENCIL8, glow::DEPTH_STENCIL, glow::UNSIGNED_INT_24_8],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    /// Along u and v.
    pub borders: [Border; 2],
    /// Bilinear when it is magnified, and not the nearest texel.
    pub is_smooth: bool,
    /// Trilinear when it is minified.
    pub has_mipmaps: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Border {
    Clamp = glow::CLAMP_TO_EDGE as isize,
    Repeat = glow::REPEAT as isize,
    Mirror = glow::MIRRORED_REPEAT as isize,
}

impl Sampling {
    pub const CLAMPED: Self = Self { borders: [Border::Clamp; 2], is_smooth: true, has_mipmaps: false };
    pub const NEAREST: Self = Self { is_smooth: false, ..Self::CLAMPED };
    pub const REPEATED: Self = Self { borders: [Border::Repeat; 2], ..Self::CLAMPED };
    pub const TILED: Self = Self { has_mipmaps: true, ..Self::REPEATED };
}

pub struct Texture {
    gpu: Gpu,
    pub(super) id: glow::Texture,
    pub(super) kind: u32,
    pub size: Size,
    pub format: PixelFormat,
}

impl Texture {
    pub fn target(gpu: &Gpu, size: Size, format: PixelFormat) -> Result<Self, GpuError> {
        let texture = Self::named(gpu, glow::TEXTURE_2D, size, format)?;
        texture.upload(glow::TEXTURE_2D, 0, size, None);
        texture.set_sampling(Sampling::CLAMPED);
        if format == PixelFormat::Shadow {
            texture.set_parameter(glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE);
        }
        gpu.check().map(|()| texture)
    }

    /// The image's top row is at v = 0. One that the driver cannot hold is scaled down.
    pub fn from_image(gpu: &Gpu, image: &RgbaImage, sampling: Sampling) -> Result<Self, GpuError> {
        let size = Size::new(image.width(), image.height());
        let limit = gpu.max_texture_side;
        if size.longer_side() > limit {
            let smaller = image::imageops::thumbnail(image, size.width.min(limit), size.height.min(limit));
            return Self::from_image(gpu, &smaller, sampling);
        }
        let texture = Self::named(gpu, glow::TEXTURE_2D, size, PixelFormat::Rgba8)?;
        texture.upload(glow::TEXTURE_2D, 0, size, Some(image));
        texture.finish(sampling);
        gpu.check().map(|()| texture)
    }

    /// A repeating texture from a whole mip chain.
    pub fn from_levels(gpu: &Gpu, chain: &[RgbaImage]) -> Result<Self, GpuError> {
        let size_of = |image: &RgbaImage| Size::new(image.width(), image.height());
        let texture = Self::named(gpu, glow::TEXTURE_2D, size_of(&chain[0]), PixelFormat::Rgba8)?;
        (0..)
            .zip(chain)
            .for_each(|(level, image)| texture.upload(glow::TEXTURE_2D, level, size_of(image), Some(image)));
        texture.set_sampling(Sampling::TILED);
        gpu.check().map(|()| texture)
    }

    /// A cube map from six square images, or else empty. As a target, each face is a layer.
    pub fn cube(gpu: &Gpu, side: u32, faces: Option<&[RgbaImage]>) -> Result<Self, GpuError> {
        let size = Size::new(side, side);
        let texture = Self::named(gpu, glow::TEXTURE_CUBE_MAP, size, PixelFormat::Rgba8)?;
        for face in 0..6 {
            texture.upload(glow::TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, size, faces.map(|faces| &faces[face as usize]));
        }
        texture.set_sampling(Sampling::CLAMPED);
        gpu.check().map(|()| texture)
    }

    /// For imgui, whose shader decodes what it samples.
    pub(super) fn srgb(gpu: &Gpu, image: &RgbaImage) -> Result<Self, GpuError> {
        let size = Size::new(image.width(), image.height());
        let texture = Self::named(gpu, glow::TEXTURE_2D, size, PixelFormat::Srgba8)?;
        texture.upload(glow::TEXTURE_2D, 0, size, Some(image));
        texture.finish(Sampling::TILED);
        gpu.check().map(|()| texture)
    }

    /// Does nothing where the driver lacks the extension.
    pub fn set_anisotropic(&self, on: bool) {
        if self.gpu.max_anisotropy > 1.0 {
            self.set_parameter(
                glow::TEXTURE_MAX_ANISOTROPY,
                if on { self.gpu.max_anisotropy.min(8.0) as u32 } else { 1 },
            );
        }
    }

    /// Makes and binds a texture with no storage.
    fn named(gpu: &Gpu, kind: u32, size: Size, format: PixelFormat) -> Result<Self, GpuError> {
        let [wanted, limit] = [size.longer_side(), gpu.max_texture_side].map(|side| side as usize);
        if wanted > limit {
            return Err(GpuError::Limit { what: "the picture, in samples a side,", wanted, limit });
        }
        // SAFETY: the context is current.
        let id = unsafe { gpu.gl.create_texture() }.map_err(GpuError::Driver)?;
        let texture = Self { gpu: gpu.clone(), id, kind, size, format };
        texture.bind();
        Ok(texture)
    }

    fn upload(&self, face: u32, level: i32, size: Size, image: Option<&RgbaImage>) {
        assert!(image.is_none_or(|image| matches!(self.format, PixelFormat::Rgba8 | PixelFormat::Srgba8)
            && image.dimensions() == (size.width, size.height)));
        let [internal, layout, kind] = self.format.to_gl();
        let (width, height, bytes) =
            (size.width as i32, size.height as i32, image.map(|image| image.as_raw().as_slice()));
        // SAFETY: the context is current, and the assertion shows that GL reads no more than the image.
        unsafe { self.gpu.gl.tex_image_2d(face, level, internal as i32, width, height, 0, layout, kind, bytes) }
    }

    fn set_sampling(&self, sampling: Sampling) {
        let magnify = if sampling.is_smooth { glow::LINEAR } else { glow::NEAREST };
        self.set_parameter(
            glow::TEXTURE_MIN_FILTER,
            if sampling.has_mipmaps { glow::LINEAR_MIPMAP_LINEAR } else { magnify },
        );
        self.set_parameter(glow::TEXTURE_MAG_FILTER, magnify);
        self.set_parameter(glow::TEXTURE_WRAP_S, sampling.borders[0] as u32);
        self.set_parameter(glow::TEXTURE_WRAP_T, sampling.borders[1] as u32);
    }

    fn set_parameter(&self, name: u32, value: u32) {
        self.bind();
        // SAFETY: the context is current, and the texture is bound.
        unsafe { self.gpu.gl.tex_parameter_i32(self.kind, name, value as i32) }
    }

    /// To the unit that no program samples.
    fn bind(&self) {
        // SAFETY: the context is current, and the texture is alive.
        unsafe {
            self.gpu.gl.active_texture(glow::TEXTURE0);
            self.gpu.gl.bind_texture(self.kind, Some(self.id));
        }
    }

    /// Readies a filled texture for sampling, with the smaller levels that takes.
    pub fn finish(&self, sampling: Sampling) {
        self.set_sampling(sampling);
        if sampling.has_mipmaps {
            // SAFETY: the context is current, and the texture is bound.
            unsafe { self.gpu.gl.generate_mipmap(self.kind) };
        }
    }

    /// Both must be of one size and colour format.
    pub fn copy_from(&self, source: &Self) {
        Target::colours(&[source]).bind(&self.gpu);
        self.bind();
        // SAFETY: the context is current, and GL clips the copy to both textures.
        self.gpu.on_the_driver(|| unsafe {
            self.gpu.gl.copy_tex_sub_image_2d(self.kind, 0, 0, 0, 0, 0, self.size.width as i32, self.size.height as i32)
        });
    }

    /// The texture as a picture, top row first.
    pub fn read(&self) -> Result<RgbaImage, GpuError> {
        assert!(self.kind == glow::TEXTURE_2D);
        let mut image = RgbaImage::new(self.size.width, self.size.height);
        let gl = &self.gpu.gl;
        self.bind();
        // SAFETY: the context is current, and the image has the texture's size in the layout asked for.
        unsafe {
            gl.get_tex_image(self.kind, 0, glow::RGBA, glow::UNSIGNED_BYTE, glow::PixelPackData::Slice(&mut image));
        }
        // By whole rows, which is much quicker than the `image` crate's flip.
        let mut rows = image.chunks_exact_mut(4 * self.size.width as usize);
        while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
            top.swap_with_slice(bottom);
        }
        self.gpu.check().map(|()| image)
    }
}

impl Drop for Texture {
    fn drop(&mut self) {
        // SAFETY: the context is current, and the name is ours.
        unsafe { self.gpu.gl.delete_texture(self.id) }
    }
}

/// A buffer that shaders read at any index, as `uvec4`s.
pub struct BufferTexture {
    pub texture: Texture,
    pub buffer: Rc<Buffer>,
}

impl BufferTexture {
    pub fn most_bytes(gpu: &Gpu) -> usize {
        const PROMISED_TEXELS: usize = 1 << 16;
        // Mesa's softpipe claims just what is promised, but reads wrongly beyond a quarter of that.
        let texels = if gpu.max_buffer_texels > PROMISED_TEXELS { gpu.max_buffer_texels } else { PROMISED_TEXELS / 4 };
        texels.saturating_mul(16)
    }

    pub fn with_capacity(gpu: &Gpu, byte_count: usize) -> Result<Self, GpuError> {
        let (wanted, limit) = (byte_count / 16, gpu.max_buffer_texels);
        if wanted > limit {
            return Err(GpuError::Limit { what: "a buffer texture, in texels,", wanted, limit });
        }
        let buffer = Buffer::with_capacity(gpu, byte_count)?;
        let texture = Texture::named(gpu, glow::TEXTURE_BUFFER, Size::new(0, 0), PixelFormat::Rgba8)?;
        // SAFETY: the context is current, and the texture is bound.
        unsafe { (gpu.tex_buffer)(glow::TEXTURE_BUFFER, glow::RGBA32UI, buffer.id.0.get()) };
        Ok(Self { texture, buffer })
    }
}
