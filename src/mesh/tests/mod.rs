pub mod build;
mod hatching;
mod parts;
mod subdivide;
