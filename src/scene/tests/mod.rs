mod actions;
mod dialects;
mod looks;
mod pins;
mod shaders;
mod views;
