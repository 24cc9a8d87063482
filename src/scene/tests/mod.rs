mod actions;
mod dialects;
mod looks;
mod shaders;
