mod actions;
mod dialects;
mod handling;
mod looks;
mod pins;
mod shaders;
mod stance;
mod views;
