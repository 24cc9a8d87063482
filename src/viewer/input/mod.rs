//! Keys and the mouse as data, and the table that turns them into commands.

pub mod bindings;
pub mod keys;
pub mod state;
pub mod translate;
