//! Tests through the real binary, linked as one program to keep builds short.

mod command_line;
mod desktop;
mod exports;
mod limits;
mod sandbox;
mod window;
mod workbench;
