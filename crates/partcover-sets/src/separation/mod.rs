//! Finds valid rows that a fractional point violates.

mod cliques;
mod knapsacks;
mod rounding;

pub(crate) use self::cliques::{Clique, cliques};
pub(crate) use self::knapsacks::{KnapsackRow, knapsacks};
pub(crate) use self::rounding::rounding;
