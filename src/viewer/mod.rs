//! The window. Its events become our own input events, then commands, and those change the document.

mod app;
mod area;
mod command;
pub mod document;
pub mod input;
mod job;
mod overlay;
mod screen;
mod session;
mod thumbnails;

pub use app::{ViewerError, run};

#[cfg(test)]
mod tests;
