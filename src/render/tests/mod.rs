mod materials;
mod poses;
mod scenes;
mod stereo;

mod tiles;
