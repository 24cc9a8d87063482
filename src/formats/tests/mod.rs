mod any_format;
mod gltf;
mod npr;
mod obj;
mod others;
mod scenes;
mod writers;
