//! Single stages of the engine, for algorithms that are built on them, such as those of `partcover-vertex`.
//!
//! Each takes a [`Watch`], so that several can share one time limit.

use partcover_graph::Watch;

use crate::exact::{self, Target};
use crate::presolve::{Presolved, tidy};
use crate::relaxation::Relaxation;
use crate::tuning::{LONGEST_EPOCH, PASSES_BEFORE_CUTS};
use crate::{Certificate, Error, Instance, Rows, Searches, Work, search};

/// How far [`relax`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// Some 150 passes, with no cuts.
    Rough,
    /// Until the bound stalls, with no cuts.
    Plain,
    /// Until the bound stalls, with cuts.
    WithCuts,
}

/// A nearly optimal, nearly feasible point of the linear relaxation, and the bound from its dual.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relaxed {
    /// The share of each site that it takes. A site that costs nothing or is locked has 0.
    pub y: Vec<f32>,
    /// What `certificate` proves.
    pub bound: u64,
    /// The multiplier of each group's budget before any cut was added. A group that needs all its profit
    /// has the price of its dearest unit.
    pub prices: Vec<f64>,
    /// Its only reductions take the sites that cost nothing, and settle the groups that need no more.
    pub certificate: Certificate,
    /// How much it took.
    pub work: Work,
}

/// Solves the linear relaxation of the instance as it is given, without a presolve.
///
/// # Errors
/// [`Error::Infeasible`].
pub fn relax(instance: &Instance<'_>, depth: Depth, watch: &Watch) -> Result<Relaxed, Error> {
    let Presolved { core, record, .. } = tidy(instance, watch)?;
    let mut relaxation = Relaxation::new(&core);
    relaxation.separates = depth == Depth::WithCuts;
    let mut passes = PASSES_BEFORE_CUTS;
    while relaxation.advance(passes * relaxation.pass_effort(), watch) > 1e-4 * relaxation.bound() as f64
        && depth != Depth::Rough
        && passes < LONGEST_EPOCH
    {
        passes *= 2;
    }
    let mut prices = vec![0.0; instance.demands.group_count()];
    for (&group, &price) in record.names.groups.iter().zip(relaxation.prices()) {
        prices[group as usize] = f64::from(price.max(0.0));
    }
    let (y, bound, work) = (record.spread(relaxation.y()), record.paid + relaxation.bound(), relaxation.work);
    let certificate = record.into_certificate(relaxation.duals.into_rows(), Searches::default());
    if let [_, Rows::Items(flows), ..] = &certificate.rows[..] {
        let is_full = |group: usize| instance.demands.quotas()[group] == instance.demands.totals()[group];
        for (item, group, profit) in
            instance.memberships().filter(|&(_, group, profit)| profit > 0 && is_full(group))
        {
            prices[group] = prices[group].max(f64::from(flows[item].get()) / profit as f64);
        }
    }
    Ok(Relaxed { y, bound, prices, certificate, work })
}

/// Greedily adds sites to those marked in `chosen` until they are a cover, and drops spare ones. If `watch` is
/// interrupted, it adds them in one quick pass instead.
///
/// # Errors
/// [`Error::Infeasible`], or another number of marks than there are sites.
pub fn complete(instance: &Instance<'_>, chosen: &[bool], watch: &Watch) -> Result<Vec<bool>, Error> {
    partcover_graph::Error::check_length("marks", chosen.len(), instance.costs.len())?;
    let Presolved { core, record, .. } = tidy(instance, watch)?;
    let mut chosen = record.restore(&match watch.interrupted() {
        Some(_) => search::complete_in_one_pass(&core, record.project(chosen)),
        None => search::complete(&core, &record.project(chosen)),
    });
    instance.drop_idle_free_sites(&mut chosen);
    Ok(chosen)
}

/// What [`branch`] came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branched {
    /// For each site, whether the cheapest cover found below the cutoff has it.
    pub cover: Option<Vec<bool>>,
    /// No cover costs less. It is at most the cutoff.
    pub bound: u64,
    /// A proof, if there was room for one.
    pub certificate: Certificate,
    /// What that proves. It can pass the cutoff.
    pub certified_bound: u64,
    /// The nodes searched.
    pub nodes: u64,
}

/// Presolve, then branch and cut, for a cover that costs less than `cutoff`. It ends when that
/// cover, or else the cutoff, is proven within `gap`, or after `effort`: counted work, of which a unit takes about a
/// nanosecond. See [`Options::proof_bytes`](crate::Options::proof_bytes) for
/// `proof_bytes`.
///
/// # Errors
/// [`Error::Infeasible`].
pub fn branch(
    instance: &Instance<'_>,
    cutoff: u64,
    gap: f64,
    effort: u64,
    proof_bytes: usize,
    watch: &Watch,
) -> Result<Branched, Error> {
    instance.check_feasible()?;
    let (mut found, _) =
        exact::solve_instance(instance, Target::new(cutoff, gap), effort, proof_bytes, watch);
    found.cover.iter_mut().for_each(|cover| instance.drop_idle_free_sites(cover));
    let exact::Found { cover, bound, nodes, proof } = found;
    Ok(Branched { cover, bound, certified_bound: proof.bound, certificate: proof.into_certificate(), nodes })
}
