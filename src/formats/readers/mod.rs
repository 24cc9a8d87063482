//! A reader for each format that other programs write. Each gives an asset.

pub mod gltf;
pub mod ms3d;
pub mod obj;
pub mod ply;
pub mod stl;
pub mod threejs;
