//! The mesh's materials on the GPU, and the uniforms of `glsl/lib/material.glsl`.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use image::{Rgba, RgbaImage};
use nalgebra::{Matrix4, Vector4};
use rustc_hash::FxHashMap;

use crate::asset::{AlphaMode, Image, Map, Maps, Material, Sampler, UvSet, Wrap};
use crate::geometry::Triangle;
use crate::gpu::{Blend, Border, Gpu, Pass, PixelFormat, Recipe, Sampling, Texture};
use crate::mesh::Mesh;
use crate::params::Colour;
use crate::passes::error::DrawResult;
use crate::passes::frame::Frame;

/// Material numbers are bytes. 0 is a glossy detail, and the highest are left to hair.
const MATERIAL_NUMBERS: usize = 250;
/// An image is blurred only if it is this many times wider than the blur. A smaller one is a palette of colours.
const LEAST_BLURS_ACROSS: u32 = 8;

/// The uniforms of each map but the base, in the order of [`Maps`]: its sampler, its placing and its choice of UVs.
const MAP_UNIFORMS: [[&str; 3]; 5] = [
    ["u_material_emission_map", "u_material_emission_placing.scale_offset", "u_material_emission_placing.is_second"],
    ["u_material_normal_map", "u_material_normal_placing.scale_offset", "u_material_normal_placing.is_second"],
    ["u_material_occlusion_map", "u_material_occlusion_placing.scale_offset", "u_material_occlusion_placing.is_second"],
    ["u_material_roughness_map", "u_material_roughness_placing.scale_offset", "u_material_roughness_placing.is_second"],
    [
        "u_material_transmission_map",
        "u_material_transmission_placing.scale_offset",
        "u_material_transmission_placing.is_second",
    ],
];

pub struct Materials {
    /// In parallel with the mesh's.
    list: Vec<GpuMaterial>,
    /// Stands in for a missing map.
    white: Texture,
}

struct GpuMaterial {
    maps: Maps<Rc<Upload>>,
    has_uvs: bool,
}

struct Upload {
    texture: Rc<Texture>,
    sampling: Sampling,
    /// Of its texels, those whose red is at its highest.
    red_share: OnceCell<f32>,
}

/// For each material, its base texture under a box mean.
pub struct Blurred(Vec<Option<Rc<Texture>>>);

#[derive(PartialEq)]
struct BlurKey {
    width: u32,
}

impl Materials {
    pub fn of(frame: &Frame) -> DrawResult<Rc<Self>> {
        frame.mesh_cache.get((), || Self::upload(frame.gpu(), frame.mesh))
    }

    fn upload(gpu: &Gpu, mesh: &Mesh) -> DrawResult<Self> {
        let mut uploads: FxHashMap<(*const Image, Sampler), Rc<Upload>> = FxHashMap::default();
        let key = |map: &Map| (Arc::as_ptr(&map.image), map.sampler);
        for map in mesh.materials.iter().flat_map(|material| material.maps.each()).flatten() {
            if let std::collections::hash_map::Entry::Vacant(slot) = uploads.entry(key(map)) {
                let sampling = sampling_of(map.sampler);
                let texture = Rc::new(Texture::from_image(gpu, &map.image.pixels, sampling)?);
                slot.insert(Rc::new(Upload { texture, sampling, red_share: OnceCell::new() }));
            }
        }
        let on_gpu = |material: &Material| GpuMaterial {
            maps: material.maps.filter_map(|map| uploads.get(&key(map)).cloned()),
            has_uvs: false,
        };
        let mut list: Vec<GpuMaterial> = mesh.materials.iter().map(on_gpu).collect();
        let has_uvs =
            |triangle: &Triangle| mesh.vertices[triangle[0] as usize].uv != mesh.vertices[triangle[1] as usize].uv;
        for submesh in &mesh.submeshes {
            list[submesh.material].has_uvs |= mesh.shaded_triangles[submesh.triangles.clone()].iter().any(has_uvs);
        }
        let white = Texture::from_image(gpu, &RgbaImage::from_pixel(1, 1, Rgba([255; 4])), Sampling::CLAMPED)?;
        Ok(Self { list, white })
    }

    pub fn blurred(&self, frame: &Frame, width: u32) -> DrawResult<Rc<Blurred>> {
        let mut done: FxHashMap<*const Upload, Rc<Texture>> = FxHashMap::default();
        let mut blur = |upload: &Rc<Upload>| -> DrawResult<_> {
            if let Some(known) = done.get(&Rc::as_ptr(upload)) {
                return Ok(known.clone());
            }
            let mean = |source: &Texture, step: [f32; 2]| -> DrawResult<_> {
                let target = Texture::target(frame.gpu(), source.size, PixelFormat::Rgba8)?;
                let pass = frame.begin_filter(&Recipe::full_screen("passes/box_mean.frag"), &target, Blend::Replace)?;
                pass.texture("u_image", source).set("u_width", width).set("u_step", step).fill();
                target.finish(upload.sampling);
                Ok(target)
            };
            // Rows and then columns. One long draw could make the system reset the GPU.
            let blurred = Rc::new(mean(&mean(&upload.texture, [1.0, 0.0])?, [0.0, 1.0])?);
            done.insert(Rc::as_ptr(upload), blurred.clone());
            Ok(blurred)
        };
        let is_a_picture = |upload: &&Rc<Upload>| {
            upload.sampling.is_smooth && upload.texture.size.longer_side() >= LEAST_BLURS_ACROSS * width
        };
        frame.mesh_cache.get(BlurKey { width }, || {
            let textures = self
                .list
                .iter()
                .map(|material| material.maps.base.as_ref().filter(is_a_picture).map(&mut blur).transpose());
            textures.collect::<DrawResult<_>>().map(Blurred)
        })
    }

    /// For the material with this index.
    pub fn set_uniforms(&self, frame: &Frame, pass: &Pass, index: usize, blurred: Option<&Blurred>) {
        if pass.reads("u_first_modes") {
            let modes = &frame.mesh.colour_modes()[index];
            let column =
                |number: usize| modes.get(number).map_or(Vector4::zeros(), |(colour, reach)| colour.push(*reach));
            let four = |first: usize| Matrix4::from_columns(&[0, 1, 2, 3].map(|number| column(first + number)));
            pass.set("u_first_modes", four(0)).set("u_last_modes", four(4)).set("u_mode_count", modes.len());
        }
        let material = &frame.mesh.materials[index];
        let on_gpu = &self.list[index];
        let base = blurred.and_then(|blurred| blurred.0[index].as_deref());
        let base = base.or(on_gpu.maps.base.as_ref().map(|upload| upload.texture.as_ref()));
        pass.set(
            "u_material_colour",
            material.colour.unwrap_or(frame.settings.surface.plain_colour()).with_alpha(material.opacity),
        )
        .set("u_material_number", if material.is_glossy() { 0.0 } else { (index % MATERIAL_NUMBERS + 1) as f32 })
        .set("u_material_gloss", [material.gloss.strength, material.gloss.exponent])
        .set("u_material_cutoff", material.least_visible_alpha())
        .set("u_material_emission", material.emission)
        .set("u_material_sheen", material.sheen)
        .set("u_material_normal_scale", material.normal_scale)
        .set("u_material_occlusion_strength", material.occlusion_strength)
        .set("u_material_roughness", material.roughness)
        .set("u_material_transmission", material.transmission)
        .set("u_has_uvs", on_gpu.has_uvs)
        .set("u_uv_placing", placing(material.maps.base.as_ref()))
        .texture("u_material_texture", base.unwrap_or(&self.white));
        let maps = material.maps.each().into_iter().zip(on_gpu.maps.each()).skip(1);
        for ([sampler, scale_offset, is_second], (map, upload)) in MAP_UNIFORMS.into_iter().zip(maps) {
            pass.texture(sampler, upload.map_or(&self.white, |upload| &upload.texture))
                .set(scale_offset, placing(map))
                .set(is_second, map.is_some_and(|map| map.uv_set == UvSet::Second));
        }
        if pass.reads("u_red_share") {
            let base = material.maps.base.as_ref().zip(on_gpu.maps.base.as_ref());
            pass.set(
                "u_red_share",
                base.map_or(0.0, |(map, upload)| *upload.red_share.get_or_init(|| red_share(&map.image))),
            );
        }
    }
}

/// What a shader must do to tell where the material is there at all. Work is compiled in only where it is needed.
pub fn coverage_defines(material: &Material) -> Vec<&'static str> {
    let switches = [
        ("TEXTURED", material.maps.base.is_some()),
        ("HOLES", matches!(material.alpha_mode, AlphaMode::Mask { .. })),
        ("BLENDED", material.alpha_mode == AlphaMode::Blend),
        ("TRANSMISSIVE", material.transmission > 0.0),
    ];
    switches.into_iter().filter(|(_, is_on)| *is_on).map(|(name, _)| name).collect()
}

/// The same, and to light it. Without `has_second_uvs`, the maps that need those are left out.
pub fn shading_defines(material: &Material, has_second_uvs: bool) -> Vec<&'static str> {
    let maps = material.maps.filter_map(|map| (map.uv_set == UvSet::First || has_second_uvs).then_some(map.uv_set));
    let switches = [
        ("SECOND_UVS", maps.each().contains(&Some(&UvSet::Second))),
        ("EMISSIVE", material.emission != Colour::BLACK && maps.emission.is_some() == material.maps.emission.is_some()),
        ("NORMAL_MAP", maps.normal.is_some()),
        ("OCCLUSION_MAP", maps.occlusion.is_some()),
        ("ROUGHNESS_MAP", maps.roughness.is_some()),
        ("SHEEN", material.sheen != Colour::BLACK),
        ("UNLIT", material.is_unlit),
    ];
    let mut defines = coverage_defines(material);
    defines.extend(switches.into_iter().filter(|(_, is_on)| *is_on).map(|(name, _)| name));
    defines
}

/// Images are stored top row first, and a model's v counts from the bottom.
fn placing(map: Option<&Map>) -> [f32; 4] {
    let [scale_u, scale_v] = map.map_or([1.0; 2], |map| map.uv_scale);
    let [offset_u, offset_v] = map.map_or([0.0; 2], |map| map.uv_offset);
    [scale_u, -scale_v, offset_u, 1.0 - offset_v]
}

fn sampling_of(sampler: Sampler) -> Sampling {
    let border = |wrap| match wrap {
        Wrap::Repeat => Border::Repeat,
        Wrap::Clamp => Border::Clamp,
        Wrap::Mirror => Border::Mirror,
    };
    Sampling { borders: sampler.wrap.map(border), is_smooth: !sampler.is_nearest, has_mipmaps: true }
}

fn red_share(image: &Image) -> f32 {
    image.pixels.pixels().filter(|texel| texel[0] == 255).count() as f32 / image.pixels.pixels().len() as f32
}
