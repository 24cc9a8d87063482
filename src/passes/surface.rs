//! Draws the model's triangles with a style's fragment shader, a material at a time.

use std::mem::offset_of;
use std::rc::Rc;
use std::sync::Arc;

use image::{Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use super::cached::Cached;
use super::{Canvas, DrawResult, Frame, Shading};
use crate::asset::{Image, Material};
use crate::gpu::{
    Attribute, Blend, Buffer, Component, Cull, Geometry, Gpu, Pass, PixelFormat, Primitive, Recipe, Sampling, State,
    Target, Texture,
};
use crate::mesh::{Mesh, Submesh, Vertex};
use crate::params::{Colour, settings};

settings! {
    pub struct SurfaceSettings: "surface." {
        /// Draw the model itself. Off leaves hair, spikes and lines on their own.
        show: bool = true;
        /// Leave out the faces that are turned away, to see through an open surface from behind.
        cull_back: bool = false;
        /// The colour of a model that has none.
        colour: Colour = Colour::hex(0xe3a877);
    }
}

pub struct GpuMesh {
    pub geometry: Geometry,
    /// For each part.
    textures: Vec<Option<PartTexture>>,
    has_uvs: Vec<bool>,
    white: Texture,
    smoothed: Cached<f32, Geometry>,
    blurred: Cached<u32, Vec<Option<Rc<Texture>>>>,
}

#[derive(Clone)]
struct PartTexture {
    texture: Rc<Texture>,
    has_holes: bool,
    /// Of its texels, those whose red is at its highest.
    red_share: f32,
}

impl GpuMesh {
    pub fn new(gpu: &Gpu, model: &Mesh) -> DrawResult<Self> {
        let indices = Buffer::new(gpu, &model.shaded_triangles)?;
        let geometry = Geometry::new(gpu, vertex_attributes(gpu, &model.vertices)?, Some(indices))?;
        let mut uploaded: FxHashMap<*const Image, PartTexture> = FxHashMap::default();
        let mut upload = |image: &Arc<Image>| -> DrawResult<PartTexture> {
            let key = Arc::as_ptr(image);
            let image = &image.pixels;
            if let Some(known) = uploaded.get(&key) {
                return Ok(known.clone());
            }
            // An alpha channel that is empty throughout is padding, and not a mask.
            let has_holes = image.pixels().any(|pixel| pixel[3] < 128) && image.pixels().any(|pixel| pixel[3] >= 128);
            let red_share = image.pixels().filter(|pixel| pixel[0] == 255).count() as f32 / image.pixels().len() as f32;
            let texture = PartTexture {
                texture: Rc::new(Texture::from_image(gpu, image, Sampling::Tiled)?),
                has_holes,
                red_share,
            };
            uploaded.insert(key, texture.clone());
            Ok(texture)
        };
        let textures = model
            .submeshes
            .iter()
            .map(|part| model.material_of(part).maps.base.as_ref().map(|map| upload(&map.image)).transpose());
        let has_uvs = |part: &Submesh| {
            model.shaded_triangles[part.triangles.clone()]
                .iter()
                .any(|triangle| model.vertices[triangle[0] as usize].uv != model.vertices[triangle[1] as usize].uv)
        };
        Ok(Self {
            geometry,
            has_uvs: model.submeshes.iter().map(has_uvs).collect(),
            smoothed: Cached::default(),
            blurred: Cached::default(),
            textures: textures.collect::<DrawResult<_>>()?,
            white: Texture::from_image(gpu, &RgbaImage::from_pixel(1, 1, Rgba([255; 4])), Sampling::Clamped)?,
        })
    }
}

/// The inputs of `glsl/lib/vertex.glsl`.
pub(super) fn vertex_attributes(gpu: &Gpu, vertices: &[Vertex]) -> DrawResult<Vec<Attribute>> {
    let buffer = Buffer::new(gpu, vertices)?;
    let attribute = |component, length, offset| Attribute {
        buffer: buffer.clone(),
        component,
        length,
        offset,
        stride: size_of::<Vertex>(),
    };
    Ok(vec![
        attribute(Component::Float, 3, offset_of!(Vertex, position)),
        attribute(Component::Float, 3, offset_of!(Vertex, normal)),
        attribute(Component::Float, 2, offset_of!(Vertex, uv)),
        attribute(Component::UnitByte, 4, offset_of!(Vertex, colour)),
    ])
}

impl Frame<'_> {
    /// All of a style that needs no second pass. `growth` shades the hair and spikes.
    pub fn draw_in_one_pass(&self, surface: &Shading, growth: &Shading) -> DrawResult<Canvas> {
        let canvas = self.canvas()?;
        self.draw_all(&canvas, surface, growth)?;
        Ok(canvas)
    }

    pub fn draw_all(&self, canvas: &Canvas, surface: &Shading, growth: &Shading) -> DrawResult {
        canvas.draw(|target| {
            self.draw_spikes(growth, target)?;
            self.draw_surface(surface, target)?;
            self.draw_hair(growth, target)
        })
    }

    /// The surface and its spikes.
    pub fn draw_solids(&self, shading: &Shading, target: Target) -> DrawResult {
        self.draw_spikes(shading, target)?;
        self.draw_surface(shading, target)
    }

    pub fn draw_surface(&self, shading: &Shading, target: Target) -> DrawResult {
        let has_holes = || self.derived.mesh.textures.iter().flatten().any(|texture| texture.has_holes);
        let hides_its_back = shading.is_caster && self.model.facts.boundary_edges == 0 && !has_holes();
        let cull = if self.settings.surface.cull_back || hides_its_back { Cull::Back } else { Cull::Nothing };
        self.draw_parts(shading, target, State { cull, ..State::solid() }, |material| !material.is_translucent())?;
        self.draw_nearest_layer(shading, target, cull, Material::is_translucent)
    }

    /// The whole surface as if it were translucent.
    pub fn draw_veil(&self, shading: &Shading, target: Target, cull: Cull) -> DrawResult {
        self.draw_nearest_layer(shading, target, cull, |_| true)
    }

    /// Blends only the layer that is nearest the eye, which needs no sorting.
    fn draw_nearest_layer(
        &self,
        shading: &Shading,
        target: Target,
        cull: Cull,
        wanted: fn(&Material) -> bool,
    ) -> DrawResult {
        self.draw_parts(shading, target, State { blend: Blend::Keep, cull, ..State::solid() }, wanted)?;
        self.draw_parts(shading, target, State { blend: Blend::Over, cull, ..State::solid() }, wanted)
    }

    fn draw_parts(&self, shading: &Shading, target: Target, state: State, wanted: fn(&Material) -> bool) -> DrawResult {
        let mesh = &self.derived.mesh;
        // Sampling and discarding are compiled in only for the parts that need them.
        let defines_of = |part: usize| match &mesh.textures[part] {
            None => &[][..],
            Some(PartTexture { has_holes: false, .. }) => &["TEXTURED"],
            Some(PartTexture { has_holes: true, .. }) => &["TEXTURED", "HOLES"],
        };
        let parts = 0..self.model.mesh.submeshes.len();
        let mut parts: Vec<_> =
            parts.filter(|&part| wanted(self.model.mesh.material_of(&self.model.mesh.submeshes[part]))).collect();
        if parts.is_empty() || !self.settings.surface.show {
            return Ok(());
        }
        let geometry = match &shading.geometry {
            None if shading.smoothing > 0.0 => Some(self.smoothed_geometry(shading.smoothing)?),
            given => given.clone(),
        };

        let blurred = (shading.blur > 1).then(|| self.blurred_textures(shading.blur)).transpose()?;
        parts.sort_by_key(|&part| defines_of(part).len());
        for run in parts.chunk_by(|&a, &b| defines_of(a) == defines_of(b)) {
            let shading = defines_of(run[0]).iter().fold(shading.clone(), |shading, name| shading.defining(name));
            let shading = self.shader.into_iter().fold(shading, Shading::written_by);
            let pass = shading.begin(self, target, state)?;
            for &part in run {
                self.set_material(&pass, part);
                if let Some(texture) = blurred.as_ref().and_then(|textures| textures[part].as_ref()) {
                    pass.texture("u_material_texture", texture);
                }
                let triangles = &self.model.mesh.submeshes[part].triangles;
                pass.draw(
                    geometry.as_deref().unwrap_or(&mesh.geometry),
                    Primitive::Triangles,
                    3 * triangles.start..3 * triangles.end,
                );
            }
        }
        Ok(())
    }

    /// The model with its normals smoothed over `radius`.
    fn smoothed_geometry(&self, radius: f32) -> DrawResult<Rc<Geometry>> {
        let mesh = &self.derived.mesh;
        mesh.smoothed.get(radius, || {
            let mut attributes = mesh.geometry.attributes().to_vec();
            attributes[1] = Attribute::floats(Buffer::new(self.gpu(), &self.model.mesh.smooth_normals(radius))?, 3);
            Ok(Geometry::new(self.gpu(), attributes, mesh.geometry.indices.clone())?)
        })
    }

    /// For each part, its texture under a box mean of `width` by `width` texels.
    fn blurred_textures(&self, width: u32) -> DrawResult<Rc<Vec<Option<Rc<Texture>>>>> {
        let mut done: FxHashMap<*const Texture, Rc<Texture>> = FxHashMap::default();
        let mut blur = |PartTexture { texture, .. }: &PartTexture| -> DrawResult<_> {
            if let Some(known) = done.get(&Rc::as_ptr(texture)) {
                return Ok(known.clone());
            }
            let blurred = Rc::new(Texture::target(self.gpu(), texture.size, PixelFormat::Rgba8)?);
            let pass = self.begin(
                &Recipe::full_screen("passes/box_mean.frag"),
                Target::colours(&[&blurred]),
                State::default(),
            )?;
            pass.texture("u_image", texture).set("u_width", width).fill();
            blurred.finish(Sampling::Tiled);
            done.insert(Rc::as_ptr(texture), blurred.clone());
            Ok(blurred)
        };
        let mesh = &self.derived.mesh;
        mesh.blurred.get(width, || mesh.textures.iter().map(|part| part.as_ref().map(&mut blur).transpose()).collect())
    }

    /// Sets the uniforms of `glsl/lib/material.glsl`.
    pub(super) fn set_material(&self, pass: &Pass, part: usize) {
        let (material, mesh) = (self.model.mesh.material_of(&self.model.mesh.submeshes[part]), &self.derived.mesh);
        let ([scale_u, scale_v], [offset_u, offset_v]) =
            material.maps.base.as_ref().map_or(([1.0; 2], [0.0; 2]), |map| (map.uv_scale, map.uv_offset));
        pass.set(
            "u_material_colour",
            material.colour.unwrap_or(self.settings.surface.colour).with_alpha(material.opacity),
        )
        .set("u_material_number", if material.is_glossy() { 0.0 } else { (part % 250 + 1) as f32 })
        .set("u_has_uvs", mesh.has_uvs[part])
        .set("u_red_share", mesh.textures[part].as_ref().map_or(0.0, |part| part.red_share))
        .set("u_material_gloss", [material.gloss.strength, material.gloss.exponent])
        // Images are stored top row first, and a model's v counts from the bottom.
        .set("u_uv_placing", [scale_u, -scale_v, offset_u, 1.0 - offset_v])
        .texture("u_material_texture", mesh.textures[part].as_ref().map_or(&mesh.white, |part| &part.texture));
    }
}
