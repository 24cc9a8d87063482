mod actions;
mod dialects;
mod looks;
mod shaders;
mod views;
