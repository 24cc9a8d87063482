//! The models that are built into the program.

use super::{ReadError, SideFiles};
use crate::mesh::Model;

/// The first is the default.
pub const MODELS: [&str; 5] = ["rabbit.obj", "teapot.obj", "vessels.obj", "bracket.obj", "sphere.obj"];

pub(super) fn file(name: &str) -> Option<&'static [u8]> {
    macro_rules! files {
        ($($name:literal),+) => {
            match name {
                $($name => Some(include_bytes!(concat!("../../models/", $name))),)+
                _ => None,
            }
        };
    }
    files!(
        "rabbit.obj",
        "rabbit.mtl",
        "teapot.obj",
        "teapot.mtl",
        "teapot.png",
        "vessels.obj",
        "vessels.mtl",
        "bracket.obj",
        "bracket.mtl",
        "sphere.obj"
    )
}

pub fn load(name: &str) -> Result<Model, ReadError> {
    super::read(name, file(name).unwrap_or_default(), &SideFiles::Bundled, &Default::default())
        .map_err(|cause| ReadError::at(name.as_ref(), cause))
}
