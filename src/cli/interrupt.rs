//! Ctrl+C, so that an interrupted export leaves no temporary file behind.

use crate::export::remove_pending_files;

#[cfg(unix)]
pub fn tidy_up_first() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            remove_pending_files();
            // Dying of the signal tells a shell's loop to stop too.
            signal_hook::low_level::emulate_default_handler(signal).ok();
        }
    });
}

#[cfg(windows)]
pub fn tidy_up_first() {
    let tidy_up = || {
        remove_pending_files();
        std::process::exit(windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT);
    };
    ctrlc::set_handler(tidy_up).ok();
}
