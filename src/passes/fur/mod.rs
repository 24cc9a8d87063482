//! What grows on the surface. A geometry shader makes it, and transform feedback keeps it for every later frame.

mod capture;
pub mod combing;
pub mod hair;
pub mod roots;
pub mod spikes;
pub mod strands;
