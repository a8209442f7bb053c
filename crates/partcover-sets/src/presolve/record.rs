//! What the presolve did, and the ways between a problem and its core.

use crate::certificate::{Names, Reduction};
use crate::transcript::Transcript;
use crate::{Certificate, Multiplier, Reductions, Rows, Searches};

/// Steps and numbers are those of the problem that went into the presolve.
#[derive(Clone)]
pub(crate) struct Record {
    /// What a cover costs beyond its sites in the core.
    pub(crate) paid: u64,
    /// The problem's numbers of sites, items and groups.
    pub(super) counts: [usize; 3],
    pub(super) chosen_beforehand: Vec<u32>,
    pub(super) steps: Vec<Reduction>,
    /// What the core's sites, items and groups are in the problem.
    pub(crate) names: Names,
}

impl Record {
    /// The postsolve: from a cover of the core, a cover of the problem that costs `paid` more.
    pub(crate) fn restore(&self, of_core: &[bool]) -> Vec<bool> {
        let mut chosen = self.spread(of_core);
        self.chosen_beforehand.iter().for_each(|&site| chosen[site as usize] = true);
        for step in self.steps.iter().rev() {
            match step {
                Reduction::Free { site }
                | Reduction::Forced { site }
                | Reduction::Dominating { site, .. } => {
                    chosen[site.index()] = true;
                }
                Reduction::Simplicial { site, neighbours } => {
                    chosen[site.index()] = neighbours.iter().any(|other| !chosen[other.index()]);
                }
                Reduction::Folded { site, kept, merged } => {
                    chosen[merged.index()] = chosen[kept.index()];
                    chosen[site.index()] = !chosen[kept.index()];
                }
                Reduction::Replaced { .. }
                | Reduction::Merged { .. }
                | Reduction::Implied { .. }
                | Reduction::Settled { .. } => {}
            }
        }
        chosen
    }

    /// A value for each of the problem's sites, from those of the core's; the default for the others.
    pub(crate) fn spread<T: Copy + Default>(&self, of_core: &[T]) -> Vec<T> {
        let mut values = vec![T::default(); self.counts[0]];
        self.names.sites.iter().zip(of_core).for_each(|(&site, &value)| values[site as usize] = value);
        values
    }

    /// The other way: from a cover of the problem, a cover of the core that is no dearer once it is restored.
    pub(crate) fn project(&self, chosen: &[bool]) -> Vec<bool> {
        through_fractions(chosen, |y| self.project_fractions(y))
    }

    /// [`Record::project`] for sites that are chosen in part.
    pub(crate) fn project_fractions(&self, mut y: Vec<f32>) -> Vec<f32> {
        for step in &self.steps {
            match step {
                Reduction::Replaced { site, by } => {
                    by.iter()
                        .for_each(|other| y[other.index()] = (y[other.index()] + y[site.index()]).min(1.0));
                }
                Reduction::Dominating { site, over } => {
                    y[over.index()] = y[over.index()].min(y[site.index()])
                }
                Reduction::Folded { site, kept, merged } => {
                    let (one, other) = (y[kept.index()], y[merged.index()]);
                    y[kept.index()] = y[site.index()].max(one.min(other)).min(one.max(other));
                }
                Reduction::Free { .. }
                | Reduction::Forced { .. }
                | Reduction::Simplicial { .. }
                | Reduction::Merged { .. }
                | Reduction::Implied { .. }
                | Reduction::Settled { .. } => {}
            }
        }
        self.names.sites.iter().map(|&site| y[site as usize]).collect()
    }

    /// The proof for the problem, from searches of the core's parts.
    pub(crate) fn into_transcript(self, of_core: Transcript) -> Transcript {
        let mut transcript = of_core.renamed(&self.names);
        transcript.bound += self.paid;
        transcript.reductions = self.steps;
        transcript
    }

    /// The certificate for the problem, from rows and searches for the core.
    pub(crate) fn into_certificate(self, mut rows: Vec<Rows>, mut searches: Searches) -> Certificate {
        let spread = |multipliers: &mut Vec<Multiplier>, origins: &[u32], count: usize| {
            let own = std::mem::replace(multipliers, vec![Multiplier::default(); count]);
            origins
                .iter()
                .zip(own)
                .for_each(|(&origin, multiplier)| multipliers[origin as usize] = multiplier);
        };
        let names = &self.names;
        for rows in &mut rows {
            match rows {
                Rows::Budgets(multipliers) => spread(multipliers, &names.groups, self.counts[2]),
                Rows::Items(multipliers) => spread(multipliers, &names.items, self.counts[1]),
                Rows::Cliques(rows) => rows.iter_mut().for_each(|row| names.rename_items(&mut row.items)),
                Rows::Blocks(rows) => rows.0.iter_mut().for_each(|(row, _)| names.rename_block(row)),
                Rows::Knapsacks(rows) => {
                    for row in rows {
                        names.rename_group(&mut row.group);
                        names.rename_items(&mut row.items);
                    }
                }
            }
        }
        searches.0.iter_mut().flatten().for_each(|search| names.rename_search(search));
        Certificate { reductions: Reductions(self.steps), rows, searches }
    }
}

/// Applies a map of fractional points to a whole one.
pub(crate) fn through_fractions(chosen: &[bool], map: impl FnOnce(Vec<f32>) -> Vec<f32>) -> Vec<bool> {
    map(chosen.iter().map(|&chosen| f32::from(chosen)).collect()).into_iter().map(|y| y > 0.5).collect()
}
