//! Replays the tree of a block row, case by case. [`BlockStep`] has the argument.

use super::Fault;
use super::reductions::ensure;
use super::residual::Residual;
use super::rows::{Inequality, chosen, profits_in_group};
use crate::certificate::{BlockRow, BlockStep, MAX_BLOCK_SITES, Place};
use crate::lists::Lists;

/// The row, if its steps prove it.
pub(super) fn derive(residual: &Residual, row: &BlockRow) -> Result<Inequality, Fault> {
    let mut tree = BlockTree::new(residual, row)?;
    for (at, &step) in row.steps.iter().enumerate() {
        tree.take(step).map_err(|cause| Fault::BadBlock { group: row.group, step: at, cause })?;
    }
    if !tree.cases.is_empty() {
        return Err(Fault::BadBlock {
            group: row.group,
            step: row.steps.len(),
            cause: "a case is left open",
        });
    }
    let terms = tree.sites.iter().zip(&row.weights).map(|(&site, &weight)| (chosen(site), weight.into()));
    Inequality::new(terms, row.least.into())
}

/// Sites and items go by their positions in the row. Weights have 32 bits and profits 64, so no product or sum of
/// them here comes near 127.
pub(super) struct BlockTree<'a> {
    row: &'a BlockRow,
    pub(super) sites: Vec<usize>,
    pub(super) profits: Vec<u64>,
    places_of: Lists<u32>,
    items_at: Lists<u32>,
    /// The cases that have not ended, the outermost first.
    pub(super) cases: Vec<Case>,
}

#[derive(Clone)]
pub(super) struct Case {
    /// `None` for a free site, and else whether it is taken.
    choices: Vec<Option<bool>>,
    pub(super) is_covered: Vec<bool>,
    /// For each site, the profit of its items that are not covered.
    open_profits: Vec<u64>,
    need: u64,
    weight: i128,
}

impl<'a> BlockTree<'a> {
    pub(super) fn new(residual: &Residual, row: &'a BlockRow) -> Result<Self, Fault> {
        let (profits, need) = profits_in_group(residual, row.group, &row.items, true)?;
        let mut sites: Vec<usize> = row.items.iter().flat_map(|item| residual.sites(item.index())).collect();
        sites.sort_unstable();
        sites.dedup();
        if sites.len() != row.weights.len() || sites.len() > MAX_BLOCK_SITES {
            return Err(Fault::BadRow { cause: "a block has over 256 sites, or not one weight for each" });
        }
        let mut places_of = Lists::default();
        for item in &row.items {
            let place = |site: usize| sites.partition_point(|&other| other < site) as u32;
            places_of.push(residual.sites(item.index()).map(place));
        }
        let items_at = places_of.transposed(sites.len());
        let root = Case {
            choices: vec![None; sites.len()],
            is_covered: vec![false; profits.len()],
            open_profits: items_at
                .iter()
                .map(|own| own.iter().map(|&at| profits[at as usize]).sum())
                .collect(),
            need,
            weight: 0,
        };
        Ok(Self { row, sites, profits, places_of, items_at, cases: vec![root] })
    }

    pub(super) fn take(&mut self, step: BlockStep) -> Result<(), &'static str> {
        let case = self.cases.last_mut().ok_or("every case has ended before it")?;
        let (weights, limit) = (&self.row.weights, i128::from(self.row.least) - 1);
        let free = || (0..weights.len()).filter(|&place| case.choices[place].is_none());
        match step {
            BlockStep::Take(place) => return self.open_case(place.into()),
            BlockStep::Heavy => ensure(case.weight > limit, "the sites that are taken weigh too little")?,
            BlockStep::Short => {
                let gains: i128 = free().map(|place| case.gain(place)).sum();
                ensure(gains < case.need.into(), "the free sites may meet the need")?;
            }
            BlockStep::Fix(critical) | BlockStep::Close(critical) => {
                // All amounts are multiplied by the gain of the critical site.
                let (price, scale) = case.price(weights, critical).ok_or("its site gains nothing")?;
                let reduced = |place: usize| scale * i128::from(weights[place]) - price * case.gain(place);
                let savings: i128 = free().map(|place| reduced(place).min(0)).sum();
                let room = scale * (limit - case.weight) - price * i128::from(case.need) - savings;
                if let BlockStep::Fix(_) = step {
                    let out: Vec<usize> = free().filter(|&place| reduced(place).max(0) > room).collect();
                    out.into_iter().for_each(|place| case.choices[place] = Some(false));
                    return Ok(());
                }
                ensure(room < 0, "the bound falls short of the right-hand side")?;
            }
        }
        self.cases.pop();
        Ok(())
    }

    /// A site that is out may be taken too: a needless case does no harm.
    fn open_case(&mut self, place: usize) -> Result<(), &'static str> {
        let outer = self.cases.last_mut().expect("the caller has a case");
        ensure(
            outer.choices.get(place).is_some_and(|&choice| choice != Some(true)),
            "its site is unknown or taken",
        )?;
        outer.choices[place] = Some(false);
        let mut case = outer.clone();
        case.choices[place] = Some(true);
        case.weight += i128::from(self.row.weights[place]);
        case.need = case.need.saturating_sub(case.open_profits[place]);
        for item in self.items_at[place].iter().map(|&item| item as usize) {
            if !std::mem::replace(&mut case.is_covered[item], true) {
                self.places_of[item]
                    .iter()
                    .for_each(|&at| case.open_profits[at as usize] -= self.profits[item]);
            }
        }
        self.cases.push(case);
        Ok(())
    }
}

impl Case {
    fn gain(&self, place: usize) -> i128 {
        self.open_profits[place].min(self.need).into()
    }

    /// The weight and the gain of a site, if it has any gain.
    pub(super) fn price(&self, weights: &[u32], place: Place) -> Option<(i128, i128)> {
        let weight = *weights.get(usize::from(place))?;
        Some((weight.into(), self.gain(place.into()))).filter(|price| price.1 > 0)
    }
}
