use std::process::ExitCode;
use std::{env, io};

fn main() -> ExitCode {
    meshink::run_command_line(env::args_os().collect(), &mut io::stdout(), &mut io::stderr())
}
