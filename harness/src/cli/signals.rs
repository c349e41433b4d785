//! Leaves no process and no temporary file behind when the program is interrupted.

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

pub(super) fn install() {
    // Catching SIGXFSZ turns a limit on file size into an ordinary write error.
    let Ok(mut signals) = Signals::new([SIGHUP, SIGINT, SIGTERM, SIGXFSZ]) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().find(|signal| *signal != SIGXFSZ) {
            // Holding both streams keeps the main thread from reporting the clean-up as a failure of the design.
            let _silence = (std::io::stdout().lock(), std::io::stderr().lock());
            crate::sim::tools::stop_all();
            crate::output::remove_unfinished();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
