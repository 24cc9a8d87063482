//! How light falls on the model in the drawn and painted styles.

pub mod form;
pub mod shadow;
