//! Our own format: a cleaned-up model with its materials, rig and analysis. `docs/formats.md` has the layout.
//!
//! Users keep these files, so the layout has types of its own, in [`records`]. A change to any of them needs a new
//! version, and a migration from the old.

mod container;
mod lineage;
mod materials;
mod read;
mod records;
mod rig;
mod shared;
mod version_1;
mod write;

pub use container::MAGIC;
pub use read::read;
pub use write::write;
