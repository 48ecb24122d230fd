//! Ctrl-C and its kin only raise a flag, so that every process gets killed and every folder removed
//! on the ordinary way out.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::consts::signal;

/// The status with which shells report a program that Ctrl-C has stopped.
pub const STATUS: u8 = 130;

/// SIGHUP is left as it is, so that `nohup` works. Whatever kills the grader, the wardens clean up.
const SIGNALS: &[i32] = &[signal::SIGINT, signal::SIGTERM];

static RAISED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn listen() -> std::io::Result<()> {
    SIGNALS
        .iter()
        .try_for_each(|&signal| signal_hook::flag::register(signal, RAISED.clone()).map(drop))
}

/// Nothing can stop a long simulation from outside. If one holds up the way out, this says `farewell`
/// and ends the process; the wardens then clean up by themselves.
pub fn insist(farewell: String) {
    const POLL: Duration = Duration::from_millis(100);
    const PATIENCE: Duration = Duration::from_secs(3);
    std::thread::spawn(move || {
        while !is_raised() {
            std::thread::sleep(POLL);
        }
        std::thread::sleep(PATIENCE);
        c0core::cli::print_to_stderr(&farewell);
        std::process::exit(STATUS.into());
    });
}

pub fn is_raised() -> bool {
    RAISED.load(Ordering::Relaxed)
}

/// Fails once the user has asked to stop.
pub fn check() -> std::io::Result<()> {
    if is_raised() { Err(std::io::Error::other("interrupted")) } else { Ok(()) }
}
