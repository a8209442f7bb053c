//! A running solver as the user meets it: its threads, the progress line and the trace.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use partcover_graph::Progress;

use super::failure::{Exit, Failure};
use super::options::Threads;
use super::signals;
use crate::text::{estimate, gap};
use crate::{Error, Task};

/// What a solver returned, and what it reported on the way.
pub(super) struct Finished<T> {
    pub(super) result: Result<T, Error>,
    pub(super) trace: Trace,
    /// [`Exit::Done`], unless a signal came.
    pub(super) exit: Exit,
}

pub(super) struct Trace(Vec<Progress>);

/// Runs `solve` on the task.
pub(super) fn run<T: Send>(
    mut task: Task,
    threads: &Threads,
    solve: impl FnOnce(&Task) -> Result<T, Error> + Send,
) -> Result<Finished<T>, Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.count()).build();
    let pool = pool.map_err(|error| Failure::bad_input(format!("{error}; try fewer --threads")))?;

    // indicatif draws only when standard error is a terminal.
    let style =
        ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}").expect("the template is valid");
    let line = ProgressBar::new_spinner().with_style(style).with_message("solving");
    if !line.is_hidden() {
        line.enable_steady_tick(Duration::from_millis(100));
    }
    let trace = Arc::new(Mutex::new(Vec::new()));
    if let Some(limits) = task.limits_mut() {
        let (line, trace) = (line.clone(), Arc::clone(&trace));
        limits.progress = Some(Arc::new(move |progress| {
            let mut trace = trace.lock().expect("no holder of the trace panics");
            if trace
                .last()
                .is_none_or(|last: &Progress| (last.cost, last.bound) != (progress.cost, progress.bound))
            {
                line.set_message(describe(progress));
                trace.push(progress);
            }
        }));
    }
    let (result, exit) = signals::watch(&pool, task.cancel(), || solve(&task));
    line.finish_and_clear();
    let trace = Trace(std::mem::take(&mut trace.lock().expect("no holder of the trace panics")));
    Ok(Finished { result, trace, exit })
}

fn describe(Progress { cost, bound, .. }: Progress) -> String {
    match cost {
        Some(cost) if cost > 0.0 => {
            format!("best {}  bound {}  gap {}", shown(cost), shown(bound), gap((cost - bound).abs() / cost))
        }
        _ => format!("bound {}", shown(bound)),
    }
}

fn shown(value: f64) -> String {
    if (100.0..1e15).contains(&value) { format!("{value:.0}") } else { estimate(value) }
}

impl Trace {
    pub(super) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "seconds,objective,bound")?;
        self.0.iter().try_for_each(|Progress { cost, bound, elapsed, .. }| {
            let cost = cost.map_or(String::new(), |cost| cost.to_string());
            writeln!(out, "{:.6},{cost},{bound}", elapsed.as_secs_f64())
        })
    }
}
