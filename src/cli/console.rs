//! All that the program prints.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::export::ExportError;
use crate::gpu::GpuError;
use crate::passes::DrawError;
use crate::printable::printable;
use crate::progress::Progress;

pub struct Console<'a> {
    pub out: &'a mut dyn Write,
    pub err: &'a mut dyn Write,
}

/// Notes that its reader has gone, which an encoder's own error no longer tells.
struct Pipe<'a> {
    out: &'a mut dyn Write,
    is_closed: bool,
}

impl Write for Pipe<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).inspect_err(|error| self.is_closed |= error.kind() == ErrorKind::BrokenPipe)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().inspect_err(|error| self.is_closed |= error.kind() == ErrorKind::BrokenPipe)
    }
}

impl Console<'_> {
    pub fn print(&mut self, text: &str) -> Result<(), Failure> {
        self.write(|out| Ok(out.write_all(text.as_bytes())?))
    }

    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> Result<(), ExportError>) -> Result<(), Failure> {
        let mut pipe = Pipe { out: self.out, is_closed: false };
        let written = write(&mut pipe).and_then(|()| Ok(pipe.flush()?));
        // A reader such as `head` has seen enough.
        if pipe.is_closed { Ok(()) } else { Ok(written?) }
    }

    /// Shows a bar on standard error while `work` runs, if that is a terminal and the work is not over at once.
    pub fn with_progress<T>(&mut self, label: &str, work: impl FnOnce(&Progress) -> T) -> T {
        let progress = Progress::default();
        let (done, waiting) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let progress = &progress;
            scope.spawn(move || {
                let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%")
                    .unwrap_or_else(|_| ProgressStyle::default_bar());
                let mut bar = None;
                while waiting.recv_timeout(Duration::from_millis(300)) == Err(RecvTimeoutError::Timeout) {
                    let make = || ProgressBar::new(1000).with_style(style.clone()).with_message(printable(label));
                    bar.get_or_insert_with(make).set_position((1000.0 * progress.share()) as u64);
                }
                bar.inspect(ProgressBar::finish_and_clear);
            });
            let result = work(progress);
            drop(done);
            result
        })
    }

    pub fn warn(&mut self, message: &dyn Display) {
        // With standard error gone there is nowhere left to complain.
        let _ = writeln!(self.err, "meshink: warning: {}", printable(&message.to_string()));
    }

    pub fn error(&mut self, failure: &Failure) {
        let message = failure.to_string();
        // Only a compiler's log may span lines; a line break in a file's name may not.
        let message = match failure {
            Failure::Gpu(GpuError::Shader(_))
            | Failure::Draw(DrawError::Gpu(GpuError::Shader(_)))
            | Failure::Export(ExportError::Draw(DrawError::Gpu(GpuError::Shader(_)))) => {
                message.lines().map(printable).collect::<Vec<_>>().join("\n")
            }
            _ => printable(&message),
        };
        let _ = writeln!(self.err, "meshink: error: {message}");
    }

    /// Help and the version come this way too.
    pub fn usage(&mut self, error: &clap::Error) -> ExitCode {
        let _ = write!(if error.use_stderr() { &mut self.err } else { &mut self.out }, "{}", error.render());
        ExitCode::from(error.exit_code() as u8)
    }
}
