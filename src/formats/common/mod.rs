//! What the readers share.

pub mod bytes;
pub mod images;
pub mod json;
pub mod side_files;
pub mod source;
pub mod text;
pub mod textures;
