//! One time limit and one listener for the several solves of a task.

use std::sync::Arc;
use std::time::Instant;

use crate::Task;

/// The task with the time that is left, reporting progress in the caller's terms: a solver's 1 is `unit`.
pub(super) fn rest_of(task: &Task, unit: f64, started: Instant) -> Task {
    let mut task = task.clone();
    if let Some(limits) = task.limits_mut() {
        let spent = started.elapsed();
        limits.time = limits.time.map(|time| time.saturating_sub(spent));
        if let Some(listener) = limits.progress.take() {
            limits.progress = Some(Arc::new(move |mut progress| {
                progress.cost = progress.cost.map(|cost| cost * unit);
                progress.bound *= unit;
                progress.elapsed += spent;
                listener(progress);
            }));
        }
    }
    task
}
