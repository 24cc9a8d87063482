mod materials;
mod stereo;
