//! How a setting is declared, parsed and range-checked.
//!
//! A setting is declared once, with [`settings!`]. Rust code then reads a typed field, while `--set`, the overlay,
//! the shaders and the reference page reach it by key through [`Table`].

mod colour;
mod declare;
mod spec;
mod value;

pub use colour::Colour;
pub(crate) use declare::{choice, groups, settings};
pub use spec::{Choices, SettingError, Spec, ValueKind, find};
pub use value::{ImageFile, Typed, Value};

/// Settings that can be reached by key.
pub trait Table {
    fn get(&self, key: &str) -> Option<Value>;

    /// Returns false if the key is not in this table, or the value is of another type.
    fn put(&mut self, key: &str, value: &Value) -> bool;

    fn specs() -> Vec<Spec>
    where
        Self: Sized;
}

#[cfg(test)]
mod tests;
