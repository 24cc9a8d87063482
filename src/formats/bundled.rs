//! The models that are built into the program.

/// The first is the default.
pub const MODELS: [&str; 6] = ["rabbit.obj", "teapot.obj", "vessels.obj", "bracket.obj", "lantern.obj", "sphere.obj"];

/// By its name, with or without the extension.
pub fn find(name: &str) -> Option<&'static str> {
    MODELS.into_iter().find(|model| *model == name || model.strip_suffix(".obj") == Some(name))
}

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
        "lantern.obj",
        "lantern.mtl",
        "lantern.png",
        "sphere.obj"
    )
}
