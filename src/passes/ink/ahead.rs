//! Finds the lines of a film's next frame while the driver draws this one.

use std::cell::{OnceCell, RefCell};
use std::sync::mpsc::{self, Receiver};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::search::{Found, Search};

#[derive(Default)]
pub struct Ahead {
    /// All cores but one, which the thread that feeds the driver needs. `None` if no thread could be started.
    pool: OnceCell<Option<ThreadPool>>,
    begun: RefCell<Vec<Begun>>,
}

pub struct Begun {
    search: Search,
    found: Receiver<Found>,
}

impl Ahead {
    /// Begins those that are new, and forgets any others.
    pub fn expect(&self, searches: Vec<Search>) {
        let mut begun = self.begun.borrow_mut();
        begun.retain(|begun| searches.contains(&begun.search));
        for search in searches {
            if begun.iter().all(|begun| begun.search != search)
                && let Some(pool) = self.pool.get_or_init(new_pool)
            {
                let ((sender, found), copy) = (mpsc::channel(), search.clone());
                pool.spawn(move || _ = sender.send(copy.run()));
                begun.push(Begun { search, found });
            }
        }
    }

    pub fn take(&self, search: &Search) -> Option<Begun> {
        let mut begun = self.begun.borrow_mut();
        begun.iter().position(|begun| begun.search == *search).map(|index| begun.remove(index))
    }
}

fn new_pool() -> Option<ThreadPool> {
    let threads = rayon::current_num_threads().saturating_sub(1).max(1);
    // A search that fails is run again by whoever waits for it, and fails there.
    ThreadPoolBuilder::new().num_threads(threads).panic_handler(drop).build().ok()
}

impl Begun {
    pub fn wait(self) -> Found {
        self.found.recv().unwrap_or_else(|_| self.search.run())
    }
}
