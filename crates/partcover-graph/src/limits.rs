//! When a solver should stop, and how it reports on the way.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::Error;

/// When to stop improving an answer. By default there is no limit, and each algorithm ends by itself.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Keep improving for this long, unless optimality or the gap is proven first.
    pub time: Option<Duration>,
    /// Stop once (cost − bound) / cost is at most this; from 0 to 1.
    pub gap: Option<f64>,
    /// Stop when another thread asks.
    pub cancel: Cancel,
    /// Hears of better answers and bounds, possibly from several threads.
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    clock: Clock,
}

impl Limits {
    /// Sets [`Limits::time`].
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Sets [`Limits::gap`].
    #[must_use]
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// For tests: a time limit that runs out once the clock has been read so many times, on any machine.
    #[doc(hidden)]
    #[must_use]
    pub fn with_ticks(self, ticks: u32) -> Self {
        let clock = Clock::Ticking { origin: Instant::now(), readings: Arc::default() };
        Self { time: Some(Clock::TICK * ticks), clock, ..self }
    }

    /// Reads a gap written as a share like `1%`, or as a fraction like `0.01`.
    ///
    /// # Errors
    /// Anything else. That includes a bare `1`, which more likely means 1 % than all.
    pub fn parse_gap(text: &str) -> Result<f64, Error> {
        let gap = match text.trim().strip_suffix('%') {
            Some(percent) => percent.trim().parse().ok().map(|percent: f64| percent / 100.0),
            None => text.trim().parse().ok().filter(|&fraction| fraction < 1.0),
        };
        gap.filter(|gap| (0.0..=1.0).contains(gap)).ok_or_else(|| Error::NotAGap { text: text.to_owned() })
    }

    /// Starts the clock.
    ///
    /// # Errors
    /// A gap outside 0 to 1.
    pub fn start(&self) -> Result<Watch, Error> {
        match self.gap {
            Some(gap) if !(0.0..=1.0).contains(&gap) => Err(Error::BadGap(gap)),
            _ => Ok(Watch { limits: self.clone(), started: self.clock.now() }),
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits").field("time", &self.time).field("gap", &self.gap).finish_non_exhaustive()
    }
}

/// What measures [`Limits::time`].
#[derive(Clone, Default)]
enum Clock {
    #[default]
    System,
    /// It moves by one tick at each reading, and not otherwise. Clones share it.
    Ticking { origin: Instant, readings: Arc<AtomicU32> },
}

impl Clock {
    /// So long that an LP backend, which is given what is left and has a clock of its own, never runs out first.
    const TICK: Duration = Duration::from_secs(3600);

    fn now(&self) -> Instant {
        match self {
            Clock::System => Instant::now(),
            Clock::Ticking { origin, readings } => {
                *origin + Self::TICK * readings.fetch_add(1, Ordering::Relaxed)
            }
        }
    }
}

/// A token that stops a solver from outside. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Asks the solver to return its best answer so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] was called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Where a running solver stands, in the units of its costs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The cost of the best answer, once there is one.
    pub cost: Option<f64>,
    /// No answer costs less.
    pub bound: f64,
    /// The time since the start.
    pub elapsed: Duration,
}

/// Why a solver returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stop {
    /// The answer is proven optimal.
    Optimal,
    /// The answer is proven within [`Limits::gap`].
    Gap,
    /// The algorithm did all the work it does.
    Finished,
    /// [`Limits::time`] ran out.
    TimeLimit,
    /// [`Limits::cancel`] was used.
    Cancelled,
}

impl Stop {
    /// The name that serde gives it.
    pub fn name(self) -> &'static str {
        match self {
            Stop::Optimal => "optimal",
            Stop::Gap => "gap",
            Stop::Finished => "finished",
            Stop::TimeLimit => "time-limit",
            Stop::Cancelled => "cancelled",
        }
    }
}

/// [`Limits`] with the clock running: a solver's view of them.
#[derive(Clone, Debug)]
pub struct Watch {
    limits: Limits,
    started: Instant,
}

impl Watch {
    /// The limits being watched.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The time since [`Limits::start`].
    pub fn elapsed(&self) -> Duration {
        self.limits.clock.now() - self.started
    }

    /// What is left of the time limit, if there is one.
    pub fn remaining(&self) -> Option<Duration> {
        self.limits.time.map(|time| time.saturating_sub(self.elapsed()))
    }

    /// Why the solver must return now whatever it has, if it must. Reads the clock.
    pub fn interrupted(&self) -> Option<Stop> {
        if self.limits.cancel.is_cancelled() {
            Some(Stop::Cancelled)
        } else {
            (self.remaining() == Some(Duration::ZERO)).then_some(Stop::TimeLimit)
        }
    }

    /// Why an answer with this cost and bound is good enough, if it is.
    pub fn satisfied(&self, cost: u64, bound: u64) -> Option<Stop> {
        if bound >= cost {
            return Some(Stop::Optimal);
        }
        let gap = (cost - bound) as f64 / cost as f64;
        self.limits.gap.is_some_and(|wanted| gap <= wanted).then_some(Stop::Gap)
    }

    /// Tells [`Limits::progress`] the best cost and bound.
    pub fn report(&self, cost: Option<u64>, bound: u64) {
        if let Some(progress) = &self.limits.progress {
            progress(Progress {
                cost: cost.map(|cost| cost as f64),
                bound: bound as f64,
                elapsed: self.elapsed(),
            });
        }
    }
}
