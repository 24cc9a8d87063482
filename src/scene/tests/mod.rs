mod actions;
mod looks;
mod shaders;
