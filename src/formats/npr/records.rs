//! The stored layout of versions 2 and 3. Nothing here may change.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Header {
    pub facts: FactsRecord,
    pub is_z_up: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub faces_back: bool,
    /// Model space's origin and unit, in the file's space.
    pub centre: [f64; 3],
    pub radius: f64,
    pub crease_angle: f32,
    pub field_radius: f32,
    pub texture_count: usize,
    pub materials: Vec<MaterialRecord>,
    pub submeshes: Vec<SubmeshRecord>,
    pub parts: Vec<PartRecord>,
    pub rig: RigRecord,
    /// From version 3: the coarser meshes that a subdivided model moves by, the coarsest first.
    #[serde(default)]
    pub ancestors: Vec<AncestorRecord>,
}

#[derive(Serialize, Deserialize)]
pub struct AncestorRecord {
    pub centre: [f64; 3],
    pub radius: f64,
    pub soft_rule: bool,
}

#[derive(Serialize, Deserialize)]
pub struct FactsRecord {
    pub triangles: usize,
    pub vertices: usize,
    pub boundary_edges: usize,
    pub area: f64,
    pub volume: Option<f64>,
    /// Its symbol.
    pub unit: Option<String>,
    pub bounds: BoundsRecord,
    pub materials: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct BoundsRecord {
    pub min: [f64; 3],
    pub max: [f64; 3],
}

#[derive(Serialize, Deserialize)]
pub struct PartRecord {
    pub name: String,
    pub triangles: usize,
    pub bounds: BoundsRecord,
    pub node: Option<usize>,
}

#[derive(Serialize, Deserialize)]
pub struct SubmeshRecord {
    pub triangle_count: u32,
    pub material: usize,
    pub sides: SidesRecord,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SidesRecord {
    Both,
    Outside,
    Inside,
    Doubled { material: usize },
}

#[derive(Serialize, Deserialize)]
pub struct MaterialRecord {
    pub name: String,
    pub colour: Option<[f32; 3]>,
    pub opacity: f32,
    pub alpha_mode: AlphaModeRecord,
    pub transmission: f32,
    pub specular: f32,
    pub shininess: f32,
    pub roughness: f32,
    pub emission: [f32; 3],
    pub sheen: [f32; 3],
    pub normal_scale: f32,
    pub occlusion_strength: f32,
    pub is_unlit: bool,
    pub is_single_sided: bool,
    pub base_map: Option<MapRecord>,
    pub emission_map: Option<MapRecord>,
    pub normal_map: Option<MapRecord>,
    pub occlusion_map: Option<MapRecord>,
    pub roughness_map: Option<MapRecord>,
    pub transmission_map: Option<MapRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AlphaModeRecord {
    Opaque,
    Mask { cutoff: f32 },
    Blend,
}

#[derive(Serialize, Deserialize)]
pub struct MapRecord {
    pub texture: usize,
    pub wrap: [WrapRecord; 2],
    pub is_nearest: bool,
    pub uses_second_uvs: bool,
    pub uv_scale: [f32; 2],
    pub uv_offset: [f32; 2],
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WrapRecord {
    Repeat,
    Clamp,
    Mirror,
}

#[derive(Serialize, Deserialize)]
pub struct RigRecord {
    pub nodes: Vec<NodeRecord>,
    pub roots: Vec<usize>,
    pub skins: Vec<SkinRecord>,
    /// For each mesh, the names of its morph targets; null if it is rigid.
    pub deformers: Vec<Option<Vec<String>>>,
    pub clips: Vec<ClipRecord>,
    pub track_count: usize,
}

#[derive(Serialize, Deserialize)]
pub struct NodeRecord {
    pub name: String,
    pub children: Vec<usize>,
    pub transform: TransformRecord,
    pub mesh: Option<usize>,
    pub skin: Option<usize>,
    pub morph_weights: Vec<f32>,
    pub instances: Vec<MatrixRecord>,
    pub is_hidden: bool,
}

/// Column by column.
pub type MatrixRecord = [[f64; 4]; 4];

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TransformRecord {
    /// The rotation is a quaternion: x, y, z, w.
    Trs {
        translation: [f64; 3],
        rotation: [f64; 4],
        scale: [f64; 3],
    },
    Matrix(MatrixRecord),
}

#[derive(Serialize, Deserialize)]
pub struct SkinRecord {
    pub joints: Vec<usize>,
    pub inverse_binds: Vec<MatrixRecord>,
}

#[derive(Serialize, Deserialize)]
pub struct ClipRecord {
    pub name: String,
    pub channels: Vec<ChannelRecord>,
}

#[derive(Serialize, Deserialize)]
pub struct ChannelRecord {
    pub node: usize,
    pub property: PropertyRecord,
    pub interpolation: InterpolationRecord,
    /// Tracks.
    pub times: usize,
    pub values: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PropertyRecord {
    Translation,
    Rotation,
    Scale,
    MorphWeights,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum InterpolationRecord {
    Step,
    Linear,
    Cubic,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct VertexRecord {
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub uv: [f32; 2],
    pub colour: [u8; 4],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct HatchVertexRecord {
    pub uv: [f32; 2],
    pub other_uv: [f32; 2],
    pub other_share: f32,
    pub source: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct InfluencesRecord {
    pub joints: [u16; 8],
    pub weights: [f32; 8],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct DisplacementRecord {
    pub vertex: u32,
    pub position: [f32; 3],
    pub normal: [f32; 3],
}
