//! The window. Its events become our own [`input::Event`]s, then [`Command`]s, and those change the scene.

mod analysis;
mod app;
pub mod bindings;
mod events;
mod input;
mod jobs;
mod keys;
mod overlay;
mod picture;
mod session;

pub use app::run;

use crate::passes::DrawError;
use crate::scene::Action;

/// What a key, the mouse or a panel asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Act(Action),
    ToggleOverlay,
    ToggleHelp,
    ToggleFullScreen,
    SavePicture,
    SaveAnalysed,
    Complain(String),
    Escape,
}

#[derive(Debug)]
pub enum ViewerError {
    NoWindow(String),
    Draw(DrawError),
}

#[cfg(test)]
mod tests;
