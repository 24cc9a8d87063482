//! What the readers share.

pub mod archive;
pub mod bytes;
pub mod census;
mod disk;
pub mod images;
pub mod json;
pub mod ktx2;
pub mod names;
pub mod regular;
pub mod side_files;
pub mod source;
pub mod text;
pub mod textures;
pub mod vertices;
pub mod xml;
