//! The models that are built into the program.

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
