mod desk;
mod input;
mod memory;
