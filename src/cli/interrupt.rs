//! Ctrl+C and a closed terminal, so that an interrupted export leaves no temporary file behind.

use crate::export::remove_pending_files;

#[cfg(unix)]
pub fn tidy_up_first() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    // A handler would undo `nohup`, so SIGHUP gets one only where the system tells that it is not ignored.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_heeded = |signal: &i32| mask.map_or(*signal != SIGHUP, |ignored| ignored >> (signal - 1) & 1 == 0);
    let heeded = [SIGHUP, SIGQUIT].into_iter().filter(is_heeded).chain([SIGINT, SIGTERM]);
    let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) else { return };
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
