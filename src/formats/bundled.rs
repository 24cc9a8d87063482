//! The models that are built into the program.

/// The first is the default.
pub const MODELS: [&str; 8] = [
    "rabbit.obj",
    "teapot.obj",
    "vessels.obj",
    "bracket.obj",
    "pump.obj",
    "lantern.obj",
    "sphere.obj",
    "rabbit-hop.glb",
];

/// By its name, with or without the extension.
pub fn find(name: &str) -> Option<&'static str> {
    MODELS.into_iter().find(|model| *model == name || stem(model) == name)
}

pub fn stem(model: &str) -> &str {
    model.split('.').next().unwrap_or(model)
}

pub fn file(name: &str) -> Option<&'static [u8]> {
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
        "rabbit-hop.glb",
        "teapot.obj",
        "teapot.mtl",
        "teapot.png",
        "vessels.obj",
        "vessels.mtl",
        "bracket.obj",
        "bracket.mtl",
        "pump.obj",
        "pump.mtl",
        "lantern.obj",
        "lantern.mtl",
        "lantern.png",
        "sphere.obj"
    )
}
