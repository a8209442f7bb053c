//! Runs a solver without the GIL, and lets Ctrl-C stop it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use partcover::graph::Cancel;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::errors::{bad_input, raised};

const SIGNAL_POLL: Duration = Duration::from_millis(50);
const MAX_THREADS: i64 = 4096;

/// Python handles signals on its main thread only, so the work goes to a pool and this thread watches.
/// The pool is new each time: a global one would not survive the `fork` of `multiprocessing`.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    threads: Option<i64>,
    cancel: &Cancel,
    work: impl FnOnce() -> Result<T, partcover::Error> + Send,
) -> PyResult<T> {
    if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
        return Err(bad_input(format!("threads must be from 1 to {MAX_THREADS}")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0) as usize).build();
    let pool = pool.map_err(|error| PyOSError::new_err(error.to_string()))?;
    let result = py.detach(|| {
        pool.in_place_scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            scope.spawn(move |_| drop(sender.send(work())));
            loop {
                match receiver.recv_timeout(SIGNAL_POLL) {
                    Ok(result) => return Some(result.map_err(raised)),
                    // The work has panicked, and the scope passes that on.
                    Err(RecvTimeoutError::Disconnected) => return None,
                    Err(RecvTimeoutError::Timeout) => {}
                }
                if let Err(signal) = Python::attach(|py| py.check_signals()) {
                    cancel.cancel();
                    return Some(Err(signal));
                }
            }
        })
    });
    result.expect("the work ended without a result or a panic")
}
