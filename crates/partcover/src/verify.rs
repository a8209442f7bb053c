//! Re-derives everything that an answer claims from the network and the certificate.
//!
//! Feasibility and the objective are worked out here, in exact decimals. The bound comes from the
//! verifier of the problem's own crate, which shares nothing with its solver.

use std::borrow::Cow;
use std::collections::HashMap;

use partcover_graph::{Decimal, EdgeId, Lock, Network};

use crate::claim::{Stated, StatedEdge};
use crate::cover::Covering;
use crate::degrees::Matchable;
use crate::description::{Chosen, Objective, Rules};
use crate::text::{chosen_name, edge_name};
use crate::{Certificate, Claim, Error, Status, answer};

/// What a verification has established.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verified {
    /// The true cost or weight, which is the claimed one.
    pub objective: Decimal,
    /// What the certificate proves, if there was one.
    pub certified_bound: Option<Decimal>,
    /// The claimed bound, if it is tighter than what was proven: it rests on a search, or on a
    /// certificate that was not given.
    pub unproven_bound: Option<Decimal>,
    /// The groups that miss their quota, which only an answer that calls itself relaxed may have.
    pub short_groups: Vec<String>,
}

/// Fails the verification with a message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(Error::fault(format_args!($($message)+)));
        }
    };
}

impl Claim<'_> {
    /// Checks feasibility, the objective, the table of groups and the status; and with a certificate, the
    /// bound. The time is near-linear in the size of the network and the certificate.
    ///
    /// # Errors
    /// [`Error::Fault`] naming the first thing that does not hold, or what is wrong with the network.
    pub fn verify(&self, network: &Network, certificate: Option<&Certificate>) -> Result<Verified, Error> {
        let stated = &self.stated;
        let (objective, short_groups, certified_bound) = match self.problem.description().rules {
            Rules::Degrees(rules) => {
                let (matchable, edges) = (Matchable::new(network, rules)?, stated.chosen_edges(network)?);
                let bound = matchable.verify(&edges, certificate)?;
                (matchable.weight_of(&edges), Vec::new(), bound)
            }
            Rules::Quotas { .. } => {
                let covering = Covering::new(network, self.problem)?;
                let chosen = stated.chosen_for(&covering)?;
                check_locks(&covering, &chosen)?;
                let short_groups = stated.check_groups(&covering, &covering.coverage_of(&chosen))?;
                let bound =
                    certificate.map(|certificate| covering.certified_bound(certificate)).transpose()?;
                (covering.cost_of(&chosen), short_groups, bound)
            }
        };
        require!(
            *stated.objective.0 == objective,
            "its objective is really {objective}, not {}",
            stated.objective.0
        );
        let unproven_bound = self.check_bound(network, certified_bound.as_ref(), short_groups.is_empty())?;
        Ok(Verified { objective, certified_bound, unproven_bound, short_groups })
    }

    /// Returns the claimed bound if it goes past the proven one.
    fn check_bound(
        &self,
        network: &Network,
        proven: Option<&Decimal>,
        is_feasible: bool,
    ) -> Result<Option<Decimal>, Error> {
        let Self { problem, stated } = self;
        let objective = &*stated.objective.0;
        let description = problem.description();
        let is_tighter = |a: &Decimal, b: &Decimal| match description.objective {
            Objective::LowestCost | Objective::LowestWeight => a > b,
            Objective::HighestWeight => a < b,
        };
        if let (Some(claimed), Some(proven)) = (&stated.certified_bound, proven) {
            require!(
                !is_tighter(&claimed.0, proven),
                "its certificate proves the bound {proven}, not {}",
                claimed.0
            );
        }
        let is_called_optimal = stated.status == Some(Status::Optimal);
        let bound = stated.bound.as_ref().map(|bound| &*bound.0).or(is_called_optimal.then_some(objective));
        let Some(bound) = bound else { return Ok(None) };
        require!(
            !is_feasible || !is_tighter(bound, objective),
            "its bound {bound} passes its objective {objective}"
        );
        require!(!is_called_optimal || bound == objective, "it is called optimal, but its bound is {bound}");
        let gap = answer::gap(objective, bound);
        if let Some(claimed) = stated.gap {
            // Another program may have rounded it to four decimals.
            require!((claimed - gap).abs() <= 1e-4 * gap.max(1.0), "its gap is really {gap}, not {claimed}");
        }
        let Some(proven) = proven else { return Ok(Some(bound.clone())) };
        require!(
            description.may_search(network) || !is_tighter(bound, proven),
            "its certificate proves the bound {proven}, not {bound}"
        );
        Ok(is_tighter(bound, proven).then(|| bound.clone()))
    }
}

fn check_locks(covering: &Covering, chosen: &[u32]) -> Result<(), Error> {
    let Some(locks) = covering.locks else { return Ok(()) };
    let name = |index| chosen_name(covering.network, covering.chosen, index);
    for (index, (&lock, is_chosen)) in locks.iter().zip(covering.marks(chosen)).enumerate() {
        require!(is_chosen || lock != Some(Lock::In), "{} is locked in, but not chosen", name(index));
        require!(!is_chosen || lock != Some(Lock::Out), "{} is locked out, but chosen", name(index));
    }
    Ok(())
}

/// The vertices or sites that have these names.
fn named(covering: &Covering, names: Option<&[Cow<str>]>) -> Result<Vec<u32>, Error> {
    let (known, [one, many]) = (&covering.network.names, covering.chosen.nouns());
    let names = names.ok_or_else(|| Error::fault(format!("it has no list of {many}")))?;
    let mut found: HashMap<&str, Option<u32>> = HashMap::with_capacity(names.len());
    for name in names {
        require!(found.insert(name, None).is_none(), "{one} {name:?} is listed twice");
    }
    for (name, index) in known.iter().zip(0..) {
        if found.get_mut(name).is_some_and(|place| place.replace(index).is_some()) {
            known.check_distinct(one)?;
        }
    }
    let unknown = |name| Error::fault(format!("{one} {name:?} is not in the input"));
    names.iter().map(|name| found[&**name].ok_or_else(|| unknown(name))).collect()
}

impl Stated<'_> {
    fn chosen_for(&self, covering: &Covering) -> Result<Vec<u32>, Error> {
        match covering.chosen {
            Chosen::Vertices => named(covering, self.vertices.as_deref()),
            Chosen::Sites => named(covering, self.sites.as_deref()),
            Chosen::Edges => self.covering_edges(covering),
        }
    }

    fn covering_edges(&self, covering: &Covering) -> Result<Vec<u32>, Error> {
        let network = covering.network;
        let edges = self.chosen_edges(network)?;
        let mut is_used = vec![false; network.graph.vertex_count()];
        for &(edge, count) in &edges {
            require!(count == 1, "{} is used {count} times in a cover", edge_name(network, edge.index()));
            for end in network.graph.ends(edge).into_iter().filter(|_| covering.disjoint) {
                let was_used = std::mem::replace(&mut is_used[end.index()], true);
                require!(
                    !was_used,
                    "its edges are not disjoint at vertex {:?}",
                    network.names.get(end.index())
                );
            }
        }
        Ok(edges.iter().map(|(edge, _)| edge.get()).collect())
    }

    fn chosen_edges(&self, network: &Network) -> Result<Vec<(EdgeId, u64)>, Error> {
        let edges = self.edges.as_ref().ok_or_else(|| Error::fault("it has no list of edges"))?;
        let edge_count = network.graph.edge_count();
        let mut is_listed = vec![false; edge_count];
        let mut chosen = Vec::with_capacity(edges.len());
        for StatedEdge { index, source, target, count } in edges {
            require!(
                *index < edge_count as u64,
                "it uses edge {index}, but the input has {edge_count} edges"
            );
            let edge = EdgeId::new(*index as u32);
            let name = || edge_name(network, edge.index());
            require!(!std::mem::replace(&mut is_listed[edge.index()], true), "{} is listed twice", name());
            require!(*count != Some(0), "{} is listed with a count of 0", name());
            for (stated, end) in [source, target].into_iter().zip(network.graph.ends(edge)) {
                let wrong = stated.as_deref().filter(|&stated| stated != network.names.get(end.index()));
                require!(wrong.is_none(), "{} is given the end {:?}", name(), wrong.unwrap_or_default());
            }
            chosen.push((edge, count.unwrap_or(1)));
        }
        chosen.sort_unstable();
        Ok(chosen)
    }

    /// Returns the names of the groups that are short.
    fn check_groups(&self, covering: &Covering, covered: &[Decimal]) -> Result<Vec<String>, Error> {
        let names = &covering.groups.names;
        let groups: HashMap<&str, usize> = names.iter().zip(0..).collect();
        let hint = "; give verify the input options of the run";
        let is_relaxed = self.status == Some(Status::Relaxed);
        for stated in &self.groups {
            let name = &*stated.group;
            let &group = groups
                .get(name)
                .ok_or_else(|| Error::fault(format!("the input has no group {name:?}{hint}")))?;
            for (what, claimed, real, hint) in [
                ("total", &*stated.total.0, &covering.totals[group], hint),
                ("quota", &*stated.quota.0, &covering.quotas[group], hint),
                ("covered profit", &*stated.covered.0, &covered[group], ""),
            ] {
                require!(
                    claimed == real,
                    "the {what} of group {name:?} is really {real}, not {claimed}{hint}"
                );
            }
        }
        let short: Vec<_> = covering.short(covered).collect();
        if let Some(&group) = short.first() {
            require!(
                is_relaxed,
                "group {:?} gets {} of its quota {}",
                names.get(group),
                covered[group],
                covering.quotas[group]
            );
        }
        Ok(short.into_iter().map(|group| names.get(group).to_owned()).collect())
    }
}
