mod document;
mod input;
mod jobs;
mod memory;
