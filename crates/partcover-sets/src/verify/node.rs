//! One case of a search: the sites that are decided, and what a sum of rows proves for it.

use foldhash::HashMap;
use partcover_graph::SiteId;

use super::parts::Part;
use super::residual::Residual;
use super::rows::{Inequality, chosen};
use crate::certificate::{Column, FRACTION_BITS, Sum};
use crate::lists::Lists;

/// A signed number in units of 2^−64.
type Amount = i128;
/// A sum is refused if the sizes of its products come to this much. Below it, and with the costs, nothing overflows.
const MAX_MAGNITUDE: u128 = 1 << 126;

/// Sites, items and groups go by their places in the part. The columns are its sites, then those that its rows have.
pub(super) struct Node<'a> {
    part: &'a Part,
    costs: Vec<u64>,
    /// `None` for a free site, and else whether it is in.
    choices: Vec<Option<bool>>,
    /// The decided sites, in order.
    trail: Vec<u32>,
    /// The cost of those that are in.
    cost: u64,

    items_at: Lists<u32>,
    /// For each item, its sites that are not out.
    ways: Vec<u32>,
    /// For each item, its groups and profits. A required item has the profit 1 in group 0, whose budget is 0.
    claims: Lists<(u32, u64)>,
    /// What is left of each budget, and how many of those are below 0.
    spare: Vec<i64>,
    overdrawn: usize,

    /// For each column after the sites, the sites of its product; none for a column z.
    factors: Lists<u32>,
    other_columns: Vec<Column>,
    terms: Lists<(u32, i64)>,
    /// For each row, its right-hand side, and the sizes of all its numbers added up.
    rights: Vec<(i64, u128)>,
    /// The coefficient of each column in the last sum, and the columns that had a term in it.
    loads: Vec<Amount>,
    is_loaded: Vec<bool>,
    loaded: Vec<u32>,
    /// The products that the last sum had to take for sites.
    pub(super) substitutions: Vec<Substitution>,
}

/// A product of two sites equals the free one, because the other is in.
pub(super) struct Substitution {
    pub(super) product: Column,
    pub(super) taken: SiteId,
    /// The coefficient that has moved from the product to the free site.
    pub(super) load: Amount,
}

impl<'a> Node<'a> {
    /// The root. The rows have only columns of the part.
    pub(super) fn new(residual: &Residual, part: &'a Part, rows: &[Inequality]) -> Self {
        let mut columns: HashMap<Column, u32> =
            part.sites.iter().map(|&site| chosen(site as usize)).zip(0..).collect();
        let (mut sites, mut claims) = (Lists::default(), Lists::default());
        let (mut groups, mut spare) = (HashMap::default(), vec![0]);
        for item in part.items.iter().map(|&item| item as usize) {
            sites.push(residual.sites(item).map(|site| columns[&chosen(site)]));
            let claim = |(group, profit): (usize, u64)| {
                let place = groups.entry(group).or_insert_with(|| {
                    spare.push(residual.budgets[group].unwrap_or(0) as i64);
                    spare.len() as u32 - 1
                });
                (*place, profit)
            };
            claims.push(residual.claims(item).map(claim).chain(residual.is_required[item].then_some((0, 1))));
        }

        let (mut factors, mut terms, mut rights) = (Lists::default(), Lists::default(), Vec::new());
        let mut other_columns = Vec::new();
        for row in rows {
            for &(column, _) in &row.terms {
                if !columns.contains_key(&column) {
                    match column {
                        Column::Product(item) => {
                            factors.push(residual.sites(item.index()).map(|site| columns[&chosen(site)]));
                        }
                        Column::Chosen(_) | Column::Uncovered(_) => factors.push([]),
                    }
                    other_columns.push(column);
                    columns.insert(column, columns.len() as u32);
                }
            }
            terms.push(row.terms.iter().map(|(column, coefficient)| (columns[column], *coefficient)));
            let numbers = row.terms.iter().map(|term| term.1).chain([row.right]);
            rights.push((row.right, numbers.map(|number| u128::from(number.unsigned_abs())).sum()));
        }
        Self {
            part,
            costs: part.sites.iter().map(|&site| residual.costs[site as usize].unwrap_or(0)).collect(),
            choices: vec![None; part.sites.len()],
            trail: Vec::new(),
            cost: 0,
            items_at: sites.transposed(part.sites.len()),
            ways: sites.iter().map(|sites| sites.len() as u32).collect(),
            claims,
            spare,
            overdrawn: 0,
            factors,
            other_columns,
            terms,
            rights,
            loads: vec![0; columns.len()],
            is_loaded: vec![false; columns.len()],
            loaded: Vec::new(),
            substitutions: Vec::new(),
        }
    }

    /// The place of a site of the part that is not decided.
    pub(super) fn free(&self, site: SiteId) -> Result<usize, &'static str> {
        let place = self.part.sites.binary_search(&site.get()).ok();
        place.filter(|&place| self.choices[place].is_none()).ok_or("it has a site that is not free")
    }

    /// Whether the sites that are not out form a cover.
    pub(super) fn has_cover(&self) -> bool {
        self.overdrawn == 0
    }

    pub(super) fn decide(&mut self, site: usize, is_in: bool) {
        self.choices[site] = Some(is_in);
        self.trail.push(site as u32);
        if is_in { self.cost += self.costs[site] } else { self.count_ways(site, -1) }
    }

    /// How many sites are decided.
    pub(super) fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Frees the sites that were decided after so many.
    pub(super) fn undo_to(&mut self, depth: usize) {
        while self.trail.len() > depth
            && let Some(site) = self.trail.pop()
        {
            match self.choices[site as usize].take() {
                Some(true) => self.cost -= self.costs[site as usize],
                _ => self.count_ways(site as usize, 1),
            }
        }
    }

    /// The decided sites by their own numbers, each with whether it is in.
    pub(super) fn decisions(&self) -> Vec<(u32, bool)> {
        let decision =
            |&site: &u32| (self.part.sites[site as usize], self.choices[site as usize] == Some(true));
        self.trail.iter().map(decision).collect()
    }

    /// Gives each item of a site one way more or less to be covered.
    fn count_ways(&mut self, site: usize, change: i32) {
        for item in self.items_at[site].iter().map(|&item| item as usize) {
            let before = self.ways[item];
            self.ways[item] = before.wrapping_add_signed(change);
            for &(group, profit) in self.claims[item].iter().filter(|_| before == 0 || self.ways[item] == 0) {
                let spare = &mut self.spare[group as usize];
                self.overdrawn -= usize::from(*spare < 0);
                *spare += i64::from(change) * profit as i64;
                self.overdrawn += usize::from(*spare < 0);
            }
        }
    }

    /// No cover with these decisions costs less.
    pub(super) fn evaluate(&mut self, sum: &Sum) -> Result<Amount, &'static str> {
        for column in self.loaded.drain(..) {
            (self.loads[column as usize], self.is_loaded[column as usize]) = (0, false);
        }
        let (mut value, mut magnitude) = (Amount::from(self.cost) << FRACTION_BITS, 0u128);
        for &(row, multiplier) in sum {
            let &(right, size) = self.rights.get(row as usize).ok_or("it has a row that the search lacks")?;
            let amount = multiplier.fixed().ok_or("a multiplier is not a number from 0 to 2^62")?;
            magnitude = magnitude.saturating_add(amount.saturating_mul(size));
            if magnitude >= MAX_MAGNITUDE {
                return Err("its multipliers are too large to add up");
            }
            value += amount as Amount * Amount::from(right);
            for &(column, coefficient) in &self.terms[row as usize] {
                self.loads[column as usize] += amount as Amount * Amount::from(coefficient);
                if !std::mem::replace(&mut self.is_loaded[column as usize], true) {
                    self.loaded.push(column);
                }
            }
        }
        self.substitute();
        for column in self.loaded.iter().map(|&column| column as usize) {
            value += match self.value(column) {
                Some(true) => -self.loads[column],
                Some(false) => 0,
                None => self.reduced_cost(column).min(0),
            };
        }
        Ok(value)
    }

    /// Moves the load of each product y y′ with y = 1 to its free site.
    fn substitute(&mut self) {
        self.substitutions.clear();
        for at in 0..self.loaded.len() {
            let column = self.loaded[at] as usize;
            let Some(other) = column.checked_sub(self.choices.len()) else { continue };
            let &[u, v] = &self.factors[other] else { continue };
            let (taken, free) = match [u, v].map(|site| self.choices[site as usize]) {
                [Some(true), None] => (u, v),
                [None, Some(true)] => (v, u),
                _ => continue,
            };
            let load = std::mem::take(&mut self.loads[column]);
            self.loads[free as usize] += load;
            if !std::mem::replace(&mut self.is_loaded[free as usize], true) {
                self.loaded.push(free);
            }
            let taken = SiteId::new(self.part.sites[taken as usize]);
            self.substitutions.push(Substitution { product: self.other_columns[other], taken, load });
        }
    }

    /// What the last sum proves more if a site that was free then is made in, or out.
    pub(super) fn rise(&self, site: usize, is_in: bool) -> Amount {
        if is_in { self.reduced_cost(site).max(0) } else { -self.reduced_cost(site).min(0) }
    }

    fn reduced_cost(&self, column: usize) -> Amount {
        (Amount::from(self.costs.get(column).copied().unwrap_or(0)) << FRACTION_BITS) - self.loads[column]
    }

    /// The value of a column, if the decisions settle it.
    fn value(&self, column: usize) -> Option<bool> {
        let Some(other) = column.checked_sub(self.choices.len()) else { return self.choices[column] };
        let sites = &self.factors[other];
        // A factor is y where there are two, and else 1 − y.
        let (is_one_when_in, mut product) = (sites.len() == 2, (!sites.is_empty()).then_some(true));
        for &site in sites {
            match self.choices[site as usize] {
                Some(is_in) if is_in != is_one_when_in => return Some(false),
                Some(_) => {}
                None => product = None,
            }
        }
        product
    }
}
