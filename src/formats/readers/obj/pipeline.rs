//! Carries text from the sanitiser to obj-rs, which take about as long as each other and so run side by side.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use obj::raw::RawObj;

use super::extras::Extras;
use super::sanitiser::Sanitiser;
use crate::formats::error::Cause;

/// Large, since waking the other thread is slow.
const CHUNK_BYTES: usize = 1 << 18;
const MOST_CHUNKS_WAITING: usize = 8;

pub fn parse(mut sanitiser: Sanitiser) -> Result<(RawObj, Extras), Cause> {
    let (sender, chunks) = sync_channel(MOST_CHUNKS_WAITING);
    let write = move || {
        while let Some(chunk) = sanitiser.next_chunk(CHUNK_BYTES)? {
            if sender.send(chunk).is_err() {
                break;
            }
        }
        Ok::<_, Cause>(sanitiser.finish())
    };
    thread::scope(|scope| {
        let writing = thread::Builder::new().spawn_scoped(scope, write)?;
        // obj-rs allocates for every face. On this thread, later work can reuse that memory.
        let parsed = obj::raw::parse_obj(Stream { chunks, current: Cursor::default() });
        let extras = writing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        Ok((parsed.map_err(|error| Cause::Unsupported(error.to_string()))?, extras))
    })
}

struct Stream {
    chunks: Receiver<String>,
    current: Cursor<String>,
}

impl BufRead for Stream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.current.fill_buf()?.is_empty() {
            self.current = Cursor::new(self.chunks.recv().unwrap_or_default());
        }
        self.current.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.current.consume(amount);
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.current.read(buffer)
    }
}
