mod document;
mod input;
mod jobs;
mod keeping;
mod memory;
