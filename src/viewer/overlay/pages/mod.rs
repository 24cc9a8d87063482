//! The panel's pages.

pub mod export;
pub mod export_size;
pub mod files;
pub mod fur;
pub mod help;
pub mod licences;
pub mod model;
pub mod motion;
pub mod open;
pub mod shader;
pub mod style;
pub mod surface;
pub mod view;
