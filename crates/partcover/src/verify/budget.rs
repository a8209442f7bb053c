//! The objective under a budget, and the bound on it that a certificate proves.
//!
//! The certificate names a *level*: a count of units of profit, or of billionths of a share. Any choice that is
//! better than that meets the quotas made here. So if those are out of reach, or cost more than the budget, the
//! level is a bound.

use partcover_graph::{Decimal, Rounding, Unit};
use partcover_sets as sets;

use super::cover::{Cover, Membership};
use super::exact::{Amount, Sum};
use super::integers::Integers;
use crate::certificate::{Proof, Units};
use crate::json::Exact;
use crate::text::item_name;
use crate::{Budget, Certificate, Error, Maximize};

/// Shares are rounded down to this unit.
const SHARE: Unit = Unit(-9);
const WHOLE_SHARE: u64 = 1_000_000_000;

/// Checks what a choice costs, and returns its objective: that cost, or what it gets for the budget.
pub(super) fn objective_of(
    cover: &Cover,
    budget: Option<&Budget>,
    is_chosen: &[bool],
    stated_cost: Option<&Exact>,
) -> Result<Decimal, Error> {
    let cost = cover.cost_of(is_chosen);
    if let Some(Exact(claimed)) = stated_cost {
        require!(**claimed == cost, "its cost is really {cost}, not {claimed}");
    }
    let Some(Budget { limit, maximize }) = budget else { return Ok(cost) };
    require!(cost <= *limit, "it costs {cost}, which is over the budget");
    coverage(cover, *maximize, is_chosen)
}

fn coverage(cover: &Cover, maximize: Maximize, is_chosen: &[bool]) -> Result<Decimal, Error> {
    Ok(match maximize {
        Maximize::Total => {
            let profits = item_profits(cover)?.into_iter().zip(cover.covered_by(is_chosen));
            Sum::of(profits.filter_map(|(profit, is_covered)| is_covered.then_some(profit)))
        }
        Maximize::Worst => {
            let mut worst = WHOLE_SHARE;
            for (earned, total) in cover.earned_by(is_chosen).iter().zip(&cover.totals) {
                worst = highest_up_to(worst, |level| &share(level) * total <= *earned);
            }
            share(worst)
        }
    })
}

/// No choice within the budget is better than this.
pub(super) fn certified_bound(
    cover: &Cover,
    budget: &Budget,
    certificate: &Certificate,
) -> Result<Decimal, Error> {
    let Proof::Budget(units, level, proof) = &certificate.0 else { return Err(Error::foreign_certificate()) };
    let bound = match budget.maximize {
        Maximize::Total => Decimal::from_units((*level).into(), units.profit),
        Maximize::Worst => share(*level),
    };
    let Some(integers) = beyond(cover, budget, units, *level)? else { return Ok(bound) };
    let least = proof
        .as_ref()
        .map_or(Ok(0), |proof| sets::certified_bound(&integers.sets()?, proof).map_err(Error::fault))?;
    let least = Decimal::from_units(least.into(), units.cost);
    require!(
        least > budget.limit,
        "its certificate proves only that more than {bound} costs {least}, which is within the budget"
    );
    Ok(bound)
}

/// The problem of doing better than a level at the least cost, unless no choice does.
pub(super) fn beyond<'a>(
    cover: &'a Cover,
    budget: &Budget,
    units: &Units,
    level: u64,
) -> Result<Option<Integers<'a>>, Error> {
    let next = level.checked_add(1).ok_or_else(Error::foreign_certificate)?;
    let mut integers = Integers::new(cover, units)?;
    match budget.maximize {
        Maximize::Total => integers.add_group(&item_profits(cover)?, next)?,
        Maximize::Worst if level >= WHOLE_SHARE => return Ok(None),
        Maximize::Worst => {
            let needs = cover.totals.iter().map(|total| need(total, next, units.profit));
            integers.raise_quotas(needs.collect::<Option<_>>().ok_or_else(Error::foreign_certificate)?)?;
        }
    }
    Ok((!integers.is_out_of_reach()).then_some(integers))
}

/// What each item adds to the total: its own profit, or without that column the most that it earns one group.
fn item_profits(cover: &Cover) -> Result<Vec<Amount>, Error> {
    let Some(column) = cover.item_profits else {
        let mut profits = vec![None::<Amount>; cover.item_count];
        for Membership { item, profit, .. } in cover.memberships() {
            let larger = profits[item].filter(|earlier| earlier.decimal() >= profit.decimal());
            profits[item] = larger.or(Some(profit));
        }
        return Ok(profits.into_iter().map(Option::unwrap_or_default).collect());
    };
    let own = |item| match Amount::at(Some(column), item) {
        profit if profit.is_negative() => {
            let of = item_name(cover.network, cover.covered, item);
            Err(Error::Negative { what: "profit", of, value: profit.decimal() })
        }
        profit => Ok(profit),
    };
    (0..cover.item_count).map(own).collect()
}

fn share(level: u64) -> Decimal {
    Decimal::from_units(level.into(), SHARE)
}

/// Whole units that a group with this total earns at least, if its share is at this level.
fn need(total: &Decimal, level: u64, unit: Unit) -> Option<u64> {
    let count = u64::try_from(total.units(unit, Rounding::Down)).ok()?;
    let need = (u128::from(count) * u128::from(level)).div_ceil(WHOLE_SHARE.into());
    // The solvers round with the same method, so its result is checked.
    need.try_into().ok().filter(|_| Decimal::from_units(count.into(), unit) <= *total)
}

/// The highest level up to `limit` that passes a test, which 0 does, and every level below one that does.
fn highest_up_to(limit: u64, passes: impl Fn(u64) -> bool) -> u64 {
    if passes(limit) {
        return limit;
    }
    let (mut passing, mut failing) = (0, limit);
    while failing - passing > 1 {
        let middle = passing.midpoint(failing);
        *(if passes(middle) { &mut passing } else { &mut failing }) = middle;
    }
    passing
}
