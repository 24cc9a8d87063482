//! A reader for each format that other programs write. Each gives an asset.

pub mod collada;
pub mod fbx;
pub mod gltf;
pub mod ms3d;
pub mod obj;
pub mod off;
pub mod ply;
pub mod stl;
pub mod three_mf;
pub mod threejs;
