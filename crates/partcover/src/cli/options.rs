//! The options that say what is wanted, pick an algorithm and limit it.

use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use partcover_graph::{Decimal, Limits};
use partcover_lp::Backend;

use super::failure::Failure;
use crate::{Algorithm, Budget, Error, Goal, Maximize, Method, MethodError, Problem, Task, Variety};

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(super) struct VertexMethod {
    /// The algorithm
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    /// For bicriteria: every group gets 1 - 2E of its quota, with 0 < E < 0.5 [default: 0.1]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<f64>,
    /// For bicriteria: the bare rounding, with no topping up
    #[arg(long)]
    no_repair: bool,
    /// For guess: try every guess, as the paper does
    #[arg(long)]
    exhaustive: bool,
    /// The LP solver of guess and bicriteria
    #[arg(long, default_value = "microlp", value_parser = backend())]
    lp: Backend,
}

fn backend() -> impl TypedValueParser<Value = Backend> {
    PossibleValuesParser::new(Backend::ALL.iter().map(|backend| backend.name()))
        .try_map(|name| name.parse::<Backend>())
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(super) struct SetMethod {
    /// The algorithm
    #[arg(long, default_value = "auto")]
    algorithm: AutoOrExact,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(super) struct EdgeMethod {
    /// The algorithm; they differ only when vertices have profits, or under a budget
    #[arg(long, default_value = "auto")]
    algorithm: AutoOrExact,
    /// No two edges may share a vertex (budgeted matching)
    #[arg(long)]
    disjoint: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum AutoOrExact {
    /// A good cover with a proven bound
    Auto,
    /// A proven optimum, in exponential time at worst
    Exact,
}

/// When a search stops, and its seed.
#[derive(clap::Args)]
#[command(next_help_heading = "Effort")]
pub(super) struct Search {
    /// Stop once the answer is proven that close, such as 1%
    #[arg(long, value_parser = Limits::parse_gap)]
    gap: Option<f64>,
    /// Keep improving until then, unless optimality or --gap is proven first
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Without a time limit, the same seed gives the same answer at any thread count
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Goal")]
pub(super) struct Aim {
    /// Spend at most this, and cover the most. Quotas become floors, and there are none by default
    #[arg(long, value_name = "COST", value_parser = cost, allow_negative_numbers = true)]
    budget: Option<Decimal>,
    /// What to get for the budget [default: total]
    #[arg(long, requires = "budget")]
    maximize: Option<Maximize>,
    /// Find up to K answers near the best, as unlike each other as possible
    #[arg(long, value_name = "K")]
    alternatives: Option<usize>,
    /// How much worse than the best an alternative may be [default: 2%]
    #[arg(long, value_name = "SHARE", value_parser = Variety::parse_within, requires = "alternatives")]
    within: Option<f64>,
}

impl Aim {
    pub(super) fn goal(&self) -> Result<Goal, Error> {
        let budget = |limit| Budget::new(limit, self.maximize.unwrap_or_default());
        let variety = |count| Variety::new(count, self.within.unwrap_or(Variety::WITHIN));
        Ok(Goal {
            budget: self.budget.clone().map(budget).transpose()?,
            variety: self.alternatives.map(variety).transpose()?,
        })
    }
}

/// Reads a budget.
pub(super) fn cost(text: &str) -> Result<Decimal, &'static str> {
    let cost = text.trim().parse::<Decimal>().ok().filter(|cost| !cost.is_negative());
    cost.ok_or("give a cost of 0 or more as a plain number, such as 25 or 1.5e6")
}

#[derive(clap::Args)]
#[command(next_help_heading = "Effort")]
pub(super) struct Threads {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
}

impl VertexMethod {
    pub(super) fn task(&self, search: &Search) -> Result<Task, Failure> {
        let &Self { algorithm, epsilon, no_repair, exhaustive, lp } = self;
        search.task(
            Problem::VertexCover,
            Method { algorithm, epsilon, no_repair, exhaustive, lp, ..Method::default() },
        )
    }
}

impl SetMethod {
    pub(super) fn task(&self, search: &Search) -> Result<Task, Failure> {
        search.task(Problem::SetCover, self.algorithm.into())
    }
}

impl EdgeMethod {
    pub(super) fn task(&self, search: &Search) -> Result<Task, Failure> {
        search.task(
            if self.disjoint { Problem::DisjointEdgeCover } else { Problem::EdgeCover },
            self.algorithm.into(),
        )
    }
}

impl From<AutoOrExact> for Method {
    fn from(algorithm: AutoOrExact) -> Self {
        let algorithm = match algorithm {
            AutoOrExact::Auto => Algorithm::Auto,
            AutoOrExact::Exact => Algorithm::Exact,
        };
        Self { algorithm, ..Self::default() }
    }
}

impl Search {
    /// The task of a method, with this seed and these limits.
    pub(super) fn task(&self, problem: Problem, mut method: Method) -> Result<Task, Failure> {
        (method.seed, method.limits.gap, method.limits.time) = (self.seed, self.gap, self.time_limit);
        method.task(problem).map_err(|error| Failure::bad_input(error.to_string()))
    }
}

impl Threads {
    /// 0 leaves the choice to rayon.
    pub(super) fn count(&self) -> usize {
        self.threads.map_or(0, usize::from)
    }
}

/// Reads a time limit.
pub(super) fn seconds(text: &str) -> Result<Duration, MethodError> {
    Method::time_limit(text.parse().map_err(|_| MethodError::BadTimeLimit)?)
}
