//! What each choice of an answer contributes, and what is left uncovered.

use partcover_graph::{Decimal, Lock, Network};

use crate::Answer;
use crate::column::Column;
use crate::cover::Groups;

/// An answer, choice by choice. Indices are those of the vertices, sites, edges or items that the problem chooses
/// and covers. A matching counts as covering the vertices that it touches.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// What is chosen, in order.
    pub choices: Vec<Contribution>,
    /// What is not covered, in order, each with its profit.
    pub uncovered: Vec<(u32, Decimal)>,
    /// The profit of all that is covered, each counted once.
    pub covered: Decimal,
    /// The profit of all that there is.
    pub total: Decimal,
}

/// What one chosen vertex, site or edge does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contribution {
    /// Which it is.
    pub index: u32,
    /// Whether it was locked in.
    pub is_locked: bool,
    /// What it costs.
    pub cost: Decimal,
    /// The profit of all that it covers.
    pub covers: Decimal,
    /// The profit of what no other choice covers: what would be lost without it.
    pub alone: Decimal,
}

impl Coverage {
    /// Of an answer that was found on this network.
    ///
    /// # Panics
    /// If it was found on another.
    pub fn of(network: &Network, answer: &Answer) -> Self {
        let description = answer.problem.description();
        let covered = description.covered();
        let (count, costs) = description.chosen.costs(network);
        let (chosen, costs) = (answer.chosen(), Column::new(count, costs));
        let profits = Groups::new(network, covered).item_profits(network, covered);
        let mut places = vec![None; count];
        chosen.iter().enumerate().for_each(|(place, &index)| places[index as usize] = Some(place));
        let (mut pairs, mut ways) = (Vec::new(), vec![0u32; profits.len()]);
        covered.for_each_pair(network, |index, item| pairs.extend(places[index].map(|place| (item, place))));
        pairs.iter().for_each(|&(item, _)| ways[item] += 1);

        let covers = profits.sums(chosen.len(), pairs.iter().copied());
        let alone = profits.sums(chosen.len(), pairs.iter().copied().filter(|&(item, _)| ways[item] == 1));
        let locks = description.chosen.locks(network);
        let contribution = |((&index, covers), alone): ((&u32, _), _)| Contribution {
            index,
            is_locked: locks.is_some_and(|locks| locks[index as usize] == Some(Lock::In)),
            cost: costs.get(index as usize),
            covers,
            alone,
        };
        let items = 0..ways.len();
        Self {
            choices: chosen.iter().zip(covers).zip(alone).map(contribution).collect(),
            uncovered: items
                .clone()
                .filter(|&item| ways[item] == 0)
                .map(|item| (item as u32, profits.get(item)))
                .collect(),
            covered: profits.sum(items.clone().filter(|&item| ways[item] > 0)),
            total: profits.sum(items),
        }
    }
}
