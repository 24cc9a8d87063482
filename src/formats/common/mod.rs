//! What the readers share.

pub mod archive;
pub mod bytes;
pub mod census;
pub mod images;
pub mod json;
pub mod ktx2;
pub mod names;
pub mod side_files;
pub mod source;
pub mod text;
pub mod textures;
pub mod vertices;
pub mod xml;
