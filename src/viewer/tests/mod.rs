mod document;
mod input;
mod memory;
