//! How light falls on the model in the drawn and painted styles.

pub mod form;
pub mod ground;
pub mod shadow;
pub mod study;
pub mod terminator;
