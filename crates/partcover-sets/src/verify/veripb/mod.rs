//! Translates a certificate for VeriPB 3 (Bogaerts, Gocht, McCreesh and Nordström), a checker that is none of ours.
//!
//! The verifier accepts the certificate first. Its own residual problem then leads the translation.

mod block;
mod mirror;
mod model;
mod reductions;
mod rows;
mod search;
mod text;

use std::io::{self, Write};
use std::num::NonZeroU64;

use foldhash::HashMap;
use partcover_graph::{GroupId, ItemId, Lock, SiteId};

use self::mirror::Mirror;
use self::model::{y, z};
use self::text::{Constraint, Id, Polish, Spaced, Text};
use super::parts::{Part, Splitter};
use super::reductions::Replay;
use super::residual::Residual;
use super::{Fault, certified_bound, shares, verify};
use crate::certificate::{Row, Search, Step};
use crate::{Certificate, Instance, Multiplier, Rows};

/// Why [`write_veripb`] has not written a proof.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum VeriPbError {
    /// The answer or the certificate is wrong.
    #[error(transparent)]
    Fault(#[from] Fault),
    /// An output cannot be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What VeriPB is to confirm about the optimum. Start from [`Conclusion::default`] and set the fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Conclusion<'a> {
    /// It is at most the cost of this cover.
    pub sites: Option<&'a [SiteId]>,
    /// It is at least what the certificate proves, or this if that is less.
    pub bound: Option<u64>,
    /// The model and its bounds have the costs times this; 1 by default.
    pub cost_factor: Option<NonZeroU64>,
}

/// Writes the instance as a pseudo-Boolean `model`, and a `proof` from which VeriPB 3 confirms the `conclusion`.
///
/// # Errors
/// As for [`verify`], and those of the outputs.
pub fn write_veripb(
    instance: &Instance<'_>,
    certificate: &Certificate,
    conclusion: Conclusion<'_>,
    model: &mut dyn Write,
    proof: &mut dyn Write,
) -> Result<(), VeriPbError> {
    let (sites, cost_factor) = (conclusion.sites, conclusion.cost_factor.map_or(1, NonZeroU64::get));
    let scaled = |cost: u64| u128::from(cost) * u128::from(cost_factor);
    let cost =
        sites.map(|sites| verify(instance, sites, None)).transpose()?.map(|verified| scaled(verified.cost));
    let bound = scaled(certified_bound(instance, certificate)?.min(conclusion.bound.unwrap_or(u64::MAX)));
    let mut model = Text::new(model, 0);
    let groups = model::write(instance, cost_factor, &mut model);
    let mut text = Text::new(proof, model.last);
    text.line(format_args!("pseudo-Boolean proof version 3.0\nf {};", model.last));
    model.finish()?;
    text.stop_checking_deletions();

    let residual = Residual::new(instance);
    let (mut mirror, splitter) = (Mirror::new(text, &residual, groups), Splitter::new(&residual));
    let is_locked_in = |site: usize| instance.lock(site) == Some(Lock::In);
    mirror.review(&residual, 0..instance.sets.item_count(), is_locked_in);
    let mut writer =
        Writer { replay: Replay::new(residual), splitter, mirror, cost_factor, scopes_opened: 0 };
    writer.reduce(&certificate.reductions.0)?;
    let locked_in = (0..instance.costs.len()).filter(|&site| is_locked_in(site));
    let paid = writer.mirror.infer(Constraint::all(locked_in.map(|site| (instance.costs[site], y(site, 0)))));
    let bounds = writer.bound_parts(certificate)?;

    let mut text = writer.mirror.text;
    let total = text.derive(Polish::of(paid).plus(bounds.into_iter().map(|id| (1, id))).times(scaled(1)));
    let above = match sites.zip(cost) {
        Some((sites, cost)) => format!("{cost} :{}", Spaced(&assignment(instance, sites))),
        None => "INF".into(),
    };
    text.line(format_args!(
        "output NONE;\nconclusion BOUNDS {bound} : {total} {above};\nend pseudo-Boolean proof;"
    ));
    Ok(text.finish()?)
}

/// The value of every variable of the model for a cover.
fn assignment(instance: &Instance<'_>, sites: &[SiteId]) -> Vec<text::Literal> {
    let (mut chosen, mut own) = (vec![false; instance.costs.len()], Vec::new());
    sites.iter().for_each(|site| chosen[site.index()] = true);
    let items = (0..instance.sets.item_count()).map(|item| {
        instance.sets.append_sites(item, &mut own);
        z(item).is(own.drain(..).all(|site| !chosen[site as usize]))
    });
    chosen.iter().enumerate().map(|(site, &is_chosen)| y(site, 0).is(is_chosen)).chain(items).collect()
}

struct Writer<'a> {
    replay: Replay,
    splitter: Splitter,
    mirror: Mirror<'a>,
    /// The objective of the model has the costs times this.
    cost_factor: u64,
    /// Each search gets new variables, named by this count.
    scopes_opened: u32,
}

impl Writer<'_> {
    /// For each part that has a bound, the constraint that it costs at least that.
    fn bound_parts(&mut self, certificate: &Certificate) -> Result<Vec<Id>, Fault> {
        let residual = &mut self.replay.residual;
        let mut parts = match certificate.searches.0 {
            Some(_) => self.splitter.split_all(residual),
            None => self.splitter.as_one_part(residual),
        };
        if parts.len() == 0 {
            return Ok(Vec::new());
        }
        let shares = shares::of_parts(residual, &certificate.rows, &parts.units())?;
        let mut cuts = cuts_by_part(residual, &certificate.rows);
        let mut by_rows = |writer: &mut Self, part: &Part| {
            let (share, cuts) = (shares[part.number as usize], cuts.remove(&part.number).unwrap_or_default());
            let search = search_of_rows(&writer.replay.residual, part, &certificate.rows, cuts, share);
            writer.search(part, &search, &mut &[][..])
        };
        let (mut rest, mut bounds) = (certificate.searches.0.as_deref().unwrap_or_default(), Vec::new());
        while let Some(search) = rest.split_off_first() {
            let (at, part) =
                parts.take(&self.replay.residual, search.site).expect("the verifier has found the part");
            let better = (shares[at] > search.bound).then(|| by_rows(self, &part)).transpose()?;
            bounds.push(better.unwrap_or(self.search(&part, search, &mut rest)?));
        }
        for part in parts.into_untaken().filter(|part| shares[part.number as usize] > 0) {
            bounds.push(by_rows(self, &part)?);
        }
        Ok(bounds)
    }
}

/// The clique, knapsack and block rows of each part, by its number.
fn cuts_by_part(residual: &Residual, all_rows: &[Rows]) -> HashMap<u32, Vec<(Row, Multiplier)>> {
    let mut cuts = HashMap::<_, Vec<_>>::default();
    let mut add = |items: &[ItemId], row: Row, multiplier: Multiplier| {
        if let Some(site) = items.iter().find_map(|item| residual.sites(item.index()).next()) {
            cuts.entry(residual.part_of[site]).or_default().push((row, multiplier));
        }
    };
    for rows in all_rows {
        match rows {
            Rows::Budgets(_) | Rows::Items(_) => {}
            Rows::Cliques(rows) => {
                for row in rows {
                    add(
                        &row.items,
                        Row::Clique { items: row.items.clone(), slope: row.slope },
                        row.multiplier,
                    );
                }
            }
            Rows::Blocks(rows) => {
                for (row, multiplier) in &rows.0 {
                    add(&row.items, Row::Block(Box::new(row.clone())), *multiplier);
                }
            }
            Rows::Knapsacks(rows) => {
                for row in rows {
                    let (group, items, step) = (row.group, row.items.clone(), row.step);
                    add(
                        &row.items,
                        Row::Knapsack { group, items, unit: 1, complemented: Vec::new(), step },
                        row.multiplier,
                    );
                }
            }
        }
    }
    cuts
}

/// The share of a part in the certificate's rows, as a search that ends at its root.
fn search_of_rows(
    residual: &Residual,
    part: &Part,
    all_rows: &[Rows],
    cuts: Vec<(Row, Multiplier)>,
    share: u64,
) -> Search {
    let mut groups: Vec<usize> =
        part.items.iter().flat_map(|&item| residual.claims(item as usize)).map(|claim| claim.0).collect();
    groups.sort_unstable();
    groups.dedup();
    let mut own = cuts;
    for rows in all_rows {
        match rows {
            Rows::Budgets(prices) => {
                own.extend(
                    groups.iter().map(|&group| (Row::Budget(GroupId::new(group as u32)), prices[group])),
                );
            }
            Rows::Items(flows) => {
                own.extend(
                    part.items.iter().map(|&item| (Row::Item(ItemId::new(item)), flows[item as usize])),
                );
            }
            Rows::Cliques(_) | Rows::Knapsacks(_) | Rows::Blocks(_) => {}
        }
    }
    let (rows, multipliers): (_, Vec<_>) = own.into_iter().filter(|row| row.1.get() > 0.0).unzip();
    let steps = vec![Step::Close((0..).zip(multipliers).collect())];
    Search { site: SiteId::new(part.sites[0]), bound: share, rows, steps }
}
