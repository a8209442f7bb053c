//! Ctrl-C and SIGTERM, which ask a solver to return what it has.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use partcover_graph::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::failure::Exit;

const POLL: Duration = Duration::from_millis(20);

/// Runs `work` on the pool, and cancels it on a signal. Returns the exit that the signal calls for, if any.
///
/// A second Ctrl-C ends the process. A second SIGTERM does not, because `timeout` sends two at once.
pub(super) fn watch<T: Send>(
    pool: &rayon::ThreadPool,
    cancel: &Cancel,
    work: impl FnOnce() -> T + Send,
) -> (T, Exit) {
    let [interrupted, terminated] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    // Where no handler can be set, the signal just ends the process.
    let _ = flag::register_conditional_shutdown(SIGINT, Exit::Interrupted as i32, Arc::clone(&interrupted));
    let _ = flag::register(SIGINT, Arc::clone(&interrupted));
    let _ = flag::register(SIGTERM, Arc::clone(&terminated));
    let exit = || match [&interrupted, &terminated].map(|flag| flag.load(Ordering::Relaxed)) {
        [true, _] => Exit::Interrupted,
        [false, true] => Exit::Terminated,
        [false, false] => Exit::Done,
    };

    let result = pool.in_place_scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        scope.spawn(move |_| drop(sender.send(work())));
        loop {
            match receiver.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) if exit() == Exit::Done => {}
                Err(RecvTimeoutError::Timeout) => cancel.cancel(),
                result => return result,
            }
        }
    });
    (result.expect("the scope passes on a panic of the work"), exit())
}
