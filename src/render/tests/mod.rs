mod layers;
mod materials;
mod poses;
mod savings;
mod scenes;
mod stereo;
mod tiles;
