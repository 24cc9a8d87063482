pub mod build;
mod hatching;
mod subdivide;
