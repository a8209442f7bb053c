//! The integer problem that a cover's certificate is about, and the bound that it proves.
//!
//! A certificate brings only its units. Whatever they are, the problem made here is a relaxation: every cover
//! of the exact problem is a cover of this one, at no higher cost. So a bound on this one holds for the input.
//!
//! - A cost is lowered to the cap, if there is one, and rounded down.
//! - A profit is rounded up. A group that gets its quota then gets a whole number of units that is no less,
//!   so the quota may be rounded up too.
//! - A group whose quota is its total must get every item that has a profit, and so all its rounded profit.

use partcover_graph::{Amounts, Decimal, Demands, ItemId, Rounding, Unit};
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
        Proof::EdgeCover(units, proof) => (
            units,
            edge::certified_bound(&Integers::new(cover, units)?.edge()?, proof).map_err(Error::fault)?,
        ),
        Proof::Matching(..) | Proof::WideMatching(_) | Proof::Budget(..) => {
            return Err(Error::foreign_certificate());
        }
    };
    Ok(Decimal::from_units(bound.into(), units.cost))
}

/// A cover problem in whole units.
pub(super) struct Integers<'a> {
    cover: &'a Cover<'a>,
    costs: Vec<u64>,
    /// One entry for each membership.
    demands: Demands,
    /// The item of each membership, unless item k has membership k and no other.
    members: Option<&'a [ItemId]>,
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
            members: members.filter(|items| !items.iter().map(|item| item.index()).eq(0..cover.item_count)),
        })
    }

    /// As the covering engine takes it, for set cover and for vertex cover.
    pub(super) fn sets(&self) -> Result<sets::Instance<'_>, Error> {
        let Self { cover, costs, demands, members } = self;
        let sets: sets::Sets = match cover.covered {
            Covered::Edges => (&cover.network.graph).into(),
            Covered::Items => (&items(cover.network).sets).into(),
            Covered::Vertices => return Err(Error::foreign_certificate()),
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

    pub(super) fn edge(&self) -> Result<edge::Instance<'_>, Error> {
        let instance = edge::Instance::new(&self.cover.network.graph, &self.costs, &self.demands).ok();
        let fits = self.cover.covered == Covered::Vertices && self.members.is_none();
        Ok(instance.filter(|_| fits).ok_or_else(Error::foreign_certificate)?.disjoint(self.cover.disjoint))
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
