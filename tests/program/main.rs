//! Tests through the real binary, linked as one program to keep builds short.

mod clips;
mod command_line;
mod desktop;
mod drivers;
mod endurance;
mod explaining;
mod exports;
mod forgiving;
mod inputs;
mod library;
mod likeness;
mod limits;
mod manual;
mod pictures;
mod pointer;
mod safety;
mod sandbox;
mod theses;
mod window;
mod workbench;
