//! The integer problem that a cover's certificate is about, and the bound that it proves.
//!
//! A certificate brings only its units. Whatever they are, the problem made here is a relaxation: every cover
//! of the exact problem is a cover of this one, at no higher cost. So a bound on this one holds for the input.
//!
//! - A cost is lowered to the cap, if there is one, and rounded down.
//! - A profit is rounded up. A group that gets its quota then gets a whole number of units that is no less,
//!   so the quota may be rounded up too.
//! - A group whose quota is its total must get every item that has a profit, and so all its rounded profit.

use std::borrow::Cow;
use std::cell::OnceCell;

use partcover_graph::{
    Amounts, Decimal, Demands, Graph, GroupId, ItemId, Lock, Rounding, SetSystem, SiteId, Unit,
};
use partcover_matching::Barrier;
use {partcover_edge as edge, partcover_sets as sets, partcover_vertex as vertex};

use super::cover::{Cover, Membership};
use super::exact::Amount;
use crate::certificate::{Proof, Units};
use crate::description::{Covered, items};
use crate::{Certificate, Error};

/// No sum of amounts needs a unit past this, either way.
const MAX_EXPONENT: u16 = 2 * Amounts::MAX_EXPONENT.unsigned_abs();

/// What a certificate proves: no cover costs less.
pub(super) fn certified_bound(cover: &Cover, certificate: &Certificate) -> Result<Decimal, Error> {
    let (units, bound) = match &certificate.0 {
        Proof::VertexCover(units, proof) => (
            units,
            vertex::certified_bound(&Integers::new(cover, units)?.vertex()?, proof).map_err(Error::fault)?,
        ),
        Proof::SetCover(units, proof) => (
            units,
            sets::certified_bound(&Integers::new(cover, units)?.sets()?, proof).map_err(Error::fault)?,
        ),
        Proof::EdgeCover(units, proof) => {
            let unlocked = Integers::new(cover, units)?.into_unlocked_edges()?;
            let bound = edge::certified_bound(&unlocked.instance()?, proof).map_err(Error::fault)?;
            (units, bound.saturating_add(unlocked.paid))
        }
        Proof::Matching(..)
        | Proof::WideMatching(_)
        | Proof::Budget(..)
        | Proof::Evident
        | Proof::Barrier(_)
        | Proof::EdgeBarrier(..) => {
            return Err(Error::foreign_certificate());
        }
    };
    Ok(Decimal::from_units(bound.into(), units.cost))
}

/// Checks the proof that no disjoint edges meet the quotas.
pub(super) fn check_barrier(cover: &Cover, units: &Units, barrier: &Barrier) -> Result<(), Error> {
    let unlocked = Integers::new(cover, units)?.into_unlocked_edges()?;
    edge::verify_barrier(&unlocked.instance()?, barrier).map_err(Error::fault)
}

/// A cover problem in whole units.
pub(super) struct Integers<'a> {
    cover: &'a Cover<'a>,
    costs: Vec<u64>,
    /// One entry for each membership.
    demands: Demands,
    /// The item of each membership, unless item k has membership k and no other.
    members: Option<Cow<'a, [ItemId]>>,
    profit_unit: Unit,
    /// An edge cover as a set cover, once that is asked for.
    edges_as_sites: OnceCell<SetSystem>,
}

impl<'a> Integers<'a> {
    /// Fails if the amounts do not fit the solvers' range in these units.
    pub(super) fn new(cover: &'a Cover<'a>, units: &Units) -> Result<Self, Error> {
        let mut exponents = [units.cost, units.profit].into_iter().chain(units.cost_cap);
        if exponents.any(|unit| unit.0.unsigned_abs() > MAX_EXPONENT) {
            return Err(Error::foreign_certificate());
        }
        let members = cover.memberships.map(|memberships| &memberships.items[..]);
        Ok(Self {
            cover,
            costs: costs(cover, units).ok_or_else(Error::foreign_certificate)?,
            demands: demands(cover, units.profit).ok_or_else(Error::foreign_certificate)?,
            members: members
                .filter(|items| !items.iter().map(|item| item.index()).eq(0..cover.item_count))
                .map(Cow::Borrowed),
            profit_unit: units.profit,
            edges_as_sites: OnceCell::new(),
        })
    }

    /// Adds a last group, which has every item with these profits, rounded up.
    pub(super) fn add_group(&mut self, profits: &[Amount], quota: u64) -> Result<(), Error> {
        let rounded = profits.iter().map(|profit| u64::try_from(profit.ceiling(self.profit_unit)?).ok());
        let rounded: Vec<_> = rounded.collect::<Option<_>>().ok_or_else(Error::foreign_certificate)?;
        let (old, items) = (&self.demands, (0..rounded.len() as u32).map(ItemId::new));
        let groups = [old.groups(), &vec![GroupId::new(old.group_count() as u32); rounded.len()]].concat();
        let demands =
            Demands::new(groups, [old.profits(), &rounded].concat(), [old.quotas(), &[quota]].concat());
        self.demands = demands.map_err(|_| Error::foreign_certificate())?;
        let mut members = self.members.take().map_or_else(|| items.clone().collect(), Cow::into_owned);
        members.extend(items);
        self.members = Some(members.into());
        Ok(())
    }

    /// Raises each quota to at least this.
    pub(super) fn raise_quotas(&mut self, mut needs: Vec<u64>) -> Result<(), Error> {
        needs.iter_mut().zip(self.demands.quotas()).for_each(|(need, &quota)| *need = quota.max(*need));
        Ok(self.demands.set_quotas(needs)?)
    }

    /// Whether choosing all that is allowed misses a quota.
    pub(super) fn is_out_of_reach(&self) -> bool {
        let is_covered = self.cover.covered_by(&self.cover.allowed());
        let mut lacks = self.demands.quotas().to_vec();
        for (index, (group, &profit)) in self.demands.groups().iter().zip(self.demands.profits()).enumerate()
        {
            if is_covered[self.members.as_ref().map_or(index, |members| members[index].index())] {
                lacks[group.index()] = lacks[group.index()].saturating_sub(profit);
            }
        }
        lacks.iter().any(|&lack| lack > 0)
    }

    /// As the covering engine takes it. The sites of an edge cover are its edges, and need not be disjoint.
    pub(super) fn sets(&self) -> Result<sets::Instance<'_>, Error> {
        let Self { cover, costs, demands, members, .. } = self;
        let sets: sets::Sets = match cover.covered {
            Covered::Edges => (&cover.network.graph).into(),
            Covered::Items => (&items(cover.network).sets).into(),
            Covered::Vertices => self.edges_as_sites()?.into(),
        };
        let mut instance = match members {
            Some(members) => sets::Instance::overlapping(sets, costs, demands, members),
            None => sets::Instance::new(sets, costs, demands),
        };
        if cover.locks.iter().any(Option::is_some) {
            instance = instance.and_then(|instance| instance.with_locks(cover.locks));
        }
        instance.map_err(|_| Error::foreign_certificate())
    }

    /// As a vertex cover. That has no locks, and a bound that ignores them holds with them too.
    pub(super) fn vertex(&self) -> Result<vertex::Instance<'_>, Error> {
        let instance = vertex::Instance::new(&self.cover.network.graph, &self.costs, &self.demands).ok();
        let fits = self.cover.covered == Covered::Edges && self.members.is_none();
        instance.filter(|_| fits).ok_or_else(Error::foreign_certificate)
    }

    fn edges_as_sites(&self) -> Result<&SetSystem, Error> {
        let graph = &self.cover.network.graph;
        let pairs = graph
            .edges()
            .flat_map(|(edge, ends)| ends.map(|end| (SiteId::new(edge.get()), ItemId::new(end.get()))));
        let sets =
            SetSystem::from_pairs(graph.edge_count(), graph.vertex_count(), &pairs.collect::<Vec<_>>())?;
        Ok(self.edges_as_sites.get_or_init(|| sets))
    }

    fn into_unlocked_edges(self) -> Result<UnlockedEdges<'a>, Error> {
        let Self { cover, mut costs, demands, members, .. } = self;
        if cover.covered != Covered::Vertices || members.is_some() {
            return Err(Error::foreign_certificate());
        }
        let (mut graph, mut paid) = (Cow::Borrowed(&cover.network.graph), 0u64);
        if cover.locks.iter().any(Option::is_some) {
            for edge in (0..costs.len()).filter(|&edge| cover.lock(edge) == Some(Lock::In)) {
                paid = paid.saturating_add(std::mem::take(&mut costs[edge]));
            }
            let allowed = cover.allowed();
            let left = (0..allowed.len()).filter(|&edge| allowed[edge]);
            costs = left.clone().map(|edge| costs[edge]).collect();
            graph = Cow::Owned(Graph::new(
                graph.vertex_count(),
                left.map(|edge| graph.all_ends()[edge]).collect(),
            )?);
        }
        Ok(UnlockedEdges { graph, costs, demands, disjoint: cover.disjoint, paid })
    }
}

/// An edge cover on the edges that the locks allow, in their order. Every cover pays for those that are locked in,
/// so here they cost nothing.
struct UnlockedEdges<'a> {
    graph: Cow<'a, Graph>,
    costs: Vec<u64>,
    demands: Demands,
    disjoint: bool,
    /// What those cost.
    paid: u64,
}

impl UnlockedEdges<'_> {
    fn instance(&self) -> Result<edge::Instance<'_>, Error> {
        let instance = edge::Instance::new(&self.graph, &self.costs, &self.demands);
        Ok(instance.map_err(|_| Error::foreign_certificate())?.disjoint(self.disjoint))
    }
}

fn costs(cover: &Cover, units: &Units) -> Option<Vec<u64>> {
    let rounded = |index| {
        let cost = cover.cost(index);
        let reached_cap = units.cost_cap.filter(|&cap| cost.floor(cap) != Some(0));
        reached_cap.map_or(cost, Amount::one).floor(units.cost)?.try_into().ok()
    };
    (0..cover.choice_count).map(rounded).collect()
}

fn demands(cover: &Cover, unit: Unit) -> Option<Demands> {
    let (mut groups, mut profits, mut totals) = (Vec::new(), Vec::new(), vec![0u64; cover.quotas.len()]);
    for Membership { group, profit, .. } in cover.memberships() {
        let profit = u64::try_from(profit.ceiling(unit)?).ok()?;
        totals[group.index()] = totals[group.index()].checked_add(profit)?;
        groups.push(group);
        profits.push(profit);
    }
    let quota = |(group, quota): (usize, &Decimal)| {
        if *quota == cover.totals[group] { Some(totals[group]) } else { ceiling(quota, unit) }
    };
    Demands::new(groups, profits, cover.quotas.iter().enumerate().map(quota).collect::<Option<_>>()?).ok()
}

/// The fewest whole units that meet a quota, or as many as a `u64` holds.
fn ceiling(quota: &Decimal, unit: Unit) -> Option<u64> {
    // The solvers round with this method too, so its result is only a guess until it is checked.
    let count = quota.units(unit, Rounding::Up).clamp(0, u64::MAX.into());
    (Decimal::from_units(count - 1, unit) < *quota).then_some(count as u64)
}
