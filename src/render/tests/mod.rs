mod materials;
mod scenes;
mod stereo;

mod tiles;
