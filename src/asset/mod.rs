//! What a model file holds, as the file has it. Every reader gives an [`Asset`].

mod clip;
mod deformer;
mod flatten;
mod map;
mod material;
mod pose;
mod posed;
mod rig;
mod soup;
mod unit;

pub use clip::{Channel, Clip, Interpolation, Property};
pub use deformer::{Deformer, Displacement, Influences, MorphTarget};
pub use flatten::{Flattened, PartName, SourceVertex, flatten};
pub use map::{Image, Map, Maps, Sampler, UvSet, Wrap};
pub use material::{AlphaMode, Gloss, Material};
pub use pose::Pose;
pub use posed::{Item, Posed};
pub use rig::{Node, Rig, Skin, Transform};
pub use soup::{Corner, Face, Soup, Stretch, TooLarge};
pub use unit::Unit;

#[derive(Debug, Default)]
pub struct Asset {
    /// Each in its own space. The rig's nodes place them, any number of times each.
    pub meshes: Vec<Soup>,
    pub materials: Vec<Material>,
    pub rig: Rig,
    /// Of length, where the format says.
    pub unit: Option<Unit>,
    /// Its format usually has +Z up, and not +Y.
    pub is_z_up: bool,
    /// The file says that its front is -Z, and not +Z.
    pub faces_back: bool,
    pub warnings: Vec<String>,
}

impl Asset {
    /// For a format that has no nodes.
    pub fn of_one_mesh(mesh: Soup, materials: Vec<Material>, warnings: Vec<String>) -> Self {
        Self { meshes: vec![mesh], materials, rig: Rig::showing_each_mesh(1), warnings, ..Self::default() }
    }
}
