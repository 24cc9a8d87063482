mod any_format;
mod gltf;
mod npr;
mod others;
mod writers;
