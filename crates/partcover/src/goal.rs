//! What may be asked of a cover besides the cheapest: the best for a budget, and alternatives.

use std::fmt;
use std::str::FromStr;

use partcover_graph::{Decimal, Limits};
use serde::{Deserialize, Serialize};

use crate::Error;

/// What [`solve_for`](crate::solve_for) looks for. The default is one cheapest cover.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Goal {
    /// The best coverage for this budget, in place of the cheapest cover.
    pub budget: Option<Budget>,
    /// Other answers besides the best.
    pub variety: Option<Variety>,
}

/// A limit on the cost, and what to get for it. Quotas become floors, and there are none by default.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// The most that an answer may cost, with what is locked in.
    pub limit: Decimal,
    /// The objective.
    pub maximize: Maximize,
}

/// The objective under a budget.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Maximize {
    /// The profit of the covered items, each counted once
    #[default]
    Total,
    /// The share that the worst-served group gets, from 0 to 1, rounded down to nine decimals
    Worst,
}

/// How many answers are wanted, and how near to the best.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variety {
    /// The most answers, the best among them.
    pub count: usize,
    /// By what share of the best objective another may be worse, from 0 to 1.
    pub within: f64,
}

impl Budget {
    /// A budget.
    ///
    /// # Errors
    /// A negative limit.
    pub fn new(limit: Decimal, maximize: Maximize) -> Result<Self, Error> {
        match limit.is_negative() {
            true => Err(Error::Unsupported("a budget cannot be negative")),
            false => Ok(Self { limit, maximize }),
        }
    }
}

impl Maximize {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Maximize::Total => "total",
            Maximize::Worst => "worst",
        }
    }
}

impl fmt::Display for Maximize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Maximize {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Maximize::Total, Maximize::Worst].into_iter().find(|own| own.name() == name);
        found.ok_or(Error::Unsupported("maximize is total or worst"))
    }
}

impl Variety {
    /// The usual value of [`Variety::within`].
    pub const WITHIN: f64 = 0.02;
    const MAX_COUNT: usize = 1000;

    /// Up to `count` answers, `within` a share of the best.
    ///
    /// # Errors
    /// A count outside 1 to 1,000, or a share outside 0 to 1.
    pub fn new(count: usize, within: f64) -> Result<Self, Error> {
        match ((1..=Self::MAX_COUNT).contains(&count), (0.0..=1.0).contains(&within)) {
            (true, true) => Ok(Self { count, within }),
            (false, _) => Err(Error::Unsupported("the number of alternatives must be from 1 to 1000")),
            (_, false) => Err(Error::Unsupported("alternatives must be within 0% to 100% of the best")),
        }
    }

    /// Reads a share written like `2%` or `0.02`.
    ///
    /// # Errors
    /// Anything else.
    pub fn parse_within(text: &str) -> Result<f64, Error> {
        Limits::parse_gap(text).map_err(|_| Error::Unsupported("within is a share such as 2% or 0.02"))
    }
}
