//! The options that pick an algorithm and limit it. The Python package fills the same structs.

use std::time::Duration;

use clap::ValueEnum;
use partcover_graph::{Decimal, Limits};
use {partcover_edge as edge, partcover_lp as lp, partcover_sets as sets, partcover_vertex as vertex};

use crate::description::{Covered, Rules};
use crate::{Budget, Error, Goal, Maximize, Problem, Task, Variety};

const DEFAULT_EPSILON: f64 = 0.1;

/// How to find a vertex cover.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Method")]
pub struct VertexMethod {
    /// The algorithm
    #[arg(long, default_value = "auto")]
    pub algorithm: VertexAlgorithm,
    /// For bicriteria: every group gets 1 - 2E of its quota, with 0 < E < 0.5 [default: 0.1]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    pub epsilon: Option<f64>,
    /// For bicriteria: the bare rounding, with no topping up
    #[arg(long)]
    pub no_repair: bool,
    /// For guess: try every guess, as the paper does
    #[arg(long)]
    pub exhaustive: bool,
    /// The LP solver of guess and bicriteria
    #[arg(long, default_value = "microlp")]
    pub lp: Backend,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum VertexAlgorithm {
    /// The best choice for nearly all input
    #[default]
    Auto,
    /// The paper's 2-approximation
    Guess,
    /// The paper's LP rounding, which may miss quotas
    Bicriteria,
    /// A near-linear 2-approximation for one group
    LocalRatio,
    /// A proven optimum, in exponential time at worst
    Exact,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Backend {
    #[default]
    Microlp,
    Highs,
}

/// How to find a set cover.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Method")]
pub struct SetMethod {
    /// The algorithm
    #[arg(long, default_value = "auto")]
    pub algorithm: Algorithm,
}

/// How to find an edge cover.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Method")]
pub struct EdgeMethod {
    /// The algorithm; they differ only when vertices have profits
    #[arg(long, default_value = "auto")]
    pub algorithm: Algorithm,
    /// No two edges may share a vertex (budgeted matching)
    #[arg(long)]
    pub disjoint: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Algorithm {
    /// A good cover with a proven bound
    #[default]
    Auto,
    /// A proven optimum, in exponential time at worst
    Exact,
}

/// When a search stops, and its seed.
#[derive(clap::Args)]
#[command(next_help_heading = "Effort")]
pub struct Search {
    /// Stop once the answer is proven that close, such as 1%
    #[arg(long, value_parser = Limits::parse_gap)]
    pub gap: Option<f64>,
    /// Keep improving until then, unless optimality or --gap is proven first
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Without a time limit, the same seed gives the same answer at any thread count
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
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
    /// The task, unless an option belongs to another algorithm.
    pub fn task(&self, search: &Search) -> Result<Task, &'static str> {
        let &Self { algorithm, epsilon, no_repair, exhaustive, lp } = self;
        if (epsilon.is_some() || no_repair) && algorithm != VertexAlgorithm::Bicriteria {
            return Err("epsilon and repair are options of the algorithm bicriteria only");
        }
        if exhaustive && algorithm != VertexAlgorithm::Guess {
            return Err("exhaustive is an option of the algorithm guess only");
        }
        let mut options = vertex::Options::default();
        (options.seed, options.limits) = (search.seed, search.limits());
        options.algorithm = match algorithm {
            VertexAlgorithm::Auto => vertex::Algorithm::Auto,
            VertexAlgorithm::Guess => vertex::Algorithm::Guess { exhaustive },
            VertexAlgorithm::Bicriteria => vertex::Algorithm::Bicriteria {
                epsilon: epsilon.unwrap_or(DEFAULT_EPSILON),
                repair: !no_repair,
            },
            VertexAlgorithm::LocalRatio => vertex::Algorithm::LocalRatio,
            VertexAlgorithm::Exact => vertex::Algorithm::Exact,
        };
        options.lp = match lp {
            Backend::Microlp => lp::Backend::Microlp,
            Backend::Highs => lp::Backend::Highs,
        };
        Ok(Task::VertexCover(options))
    }
}

impl SetMethod {
    /// The task.
    pub fn task(&self, search: &Search) -> Task {
        let mut options = sets::Options::default();
        (options.seed, options.limits) = (search.seed, search.limits());
        options.algorithm = match self.algorithm {
            Algorithm::Auto => sets::Algorithm::Auto,
            Algorithm::Exact => sets::Algorithm::Exact,
        };
        Task::SetCover(options)
    }
}

impl EdgeMethod {
    /// The task.
    pub fn task(&self, search: &Search) -> Task {
        let mut options = edge::Options::default();
        (options.seed, options.limits) = (search.seed, search.limits());
        options.algorithm = match self.algorithm {
            Algorithm::Auto => edge::Algorithm::Auto,
            Algorithm::Exact => edge::Algorithm::Exact,
        };
        if self.disjoint { Task::DisjointEdgeCover(options) } else { Task::EdgeCover(options) }
    }
}

impl Search {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.gap, limits.time) = (self.gap, self.time_limit);
        limits
    }
}

impl Threads {
    /// 0 leaves the choice to rayon.
    pub(super) fn count(&self) -> usize {
        self.threads.map_or(0, usize::from)
    }
}

/// Reads a time limit.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds from 0 to 1e9")
}

/// The value of an option by its name, or the list of names.
pub fn named<T: ValueEnum>(name: &str) -> Result<T, String> {
    T::from_str(name, false).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        format!(
            "{name:?} is none of {}",
            values.map(|value| value.get_name().to_owned()).collect::<Vec<_>>().join(", ")
        )
    })
}

/// The words for one of what a cover chooses, and for one of what it covers.
pub fn sides(problem: Problem) -> Option<(&'static str, &'static str)> {
    let description = problem.description();
    let covered = match description.rules {
        Rules::Quotas { covered: Covered::Edges, .. } => "edge",
        Rules::Quotas { covered: Covered::Vertices, .. } => "vertex",
        Rules::Quotas { covered: Covered::Items, .. } => "item",
        Rules::Degrees(_) => return None,
    };
    Some((description.chosen.nouns()[0], covered))
}
