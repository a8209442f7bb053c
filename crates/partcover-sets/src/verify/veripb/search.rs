//! A search as a refutation of the assumption that its part has a cheaper cover.
//!
//! A sum of rows is added to the constraint on the cost. Unit propagation on the result then closes a case and fixes
//! sites just where the verifier does, so each case ends with a clause against its branchings.

use partcover_graph::SiteId;

use super::Writer;
use super::mirror::Scope;
use super::rows::{RowWriter, Summands};
use super::text::{Constraint, Id, Literal, Polish};
use crate::certificate::{FRACTION_BITS, Reduction, Search, Step};
use crate::verify::Fault;
use crate::verify::parts::Part;
use crate::verify::search::Walk;

/// A branching above the current case.
struct Branching {
    site: SiteId,
    is_in: bool,
    /// How many constraints were passing when it was made, and when its current case began.
    passing_before: usize,
    passing_before_case: usize,
}

impl Writer<'_> {
    /// Derives that the residual cost of a part is at least the bound of `search`. It takes the searches that a
    /// restart needs from `rest`.
    pub(super) fn search(&mut self, part: &Part, search: &Search, rest: &mut &[Search]) -> Result<Id, Fault> {
        self.replay.prepare();
        self.replay.residual.focus = part.number;
        self.mirror.catch_up(&self.replay.residual, part);
        self.scopes_opened += 1;
        let (copy, units) = (self.scopes_opened, search.bound.div_ceil(part.unit));
        let (otherwise, mut definition) = self.assume_below(part, units, Literal::new('g', copy as usize, 0));

        let mut rows = RowWriter::new(&mut self.mirror, &self.replay, part, copy);
        search.rows.iter().try_for_each(|row| rows.add(row))?;
        let (summands, root, mut passing) = rows.finish(part);
        let decisions =
            self.walk(&search.steps, Walk::new(root, search.bound, part.unit), &summands, &mut passing);
        if let Some(Step::Restart { reductions, searches }) = search.steps.last() {
            let fixed = decisions.iter().map(|&(site, is_in)| (1, self.mirror.y(site as usize).is(is_in)));
            let fixed = self.mirror.infer(Constraint::all(fixed.collect::<Vec<_>>()));
            self.mirror.text.delete(&std::mem::take(&mut passing));
            self.copy_what_is_left(part, &decisions, fixed, copy);
            self.restart(part, reductions, *searches, rest)?;
        }
        let refuted = self.mirror.infer(Constraint::any([]));
        let scope = self.mirror.scopes.pop().expect("it was opened above");
        let bound = Polish::of(otherwise).plus([(units.into(), refuted)]).times(part.unit.into());
        let bound = self.mirror.text.derive(bound);
        definition.extend(passing.into_iter().chain([scope.cost_row]));
        self.mirror.text.delete(&definition);
        Ok(bound)
    }

    /// Opens a scope whose guard is 1 just if the outer ones are and the part costs less than so many of its units.
    /// Returns the constraint that it costs that much otherwise, and all that define the guard.
    fn assume_below(&mut self, part: &Part, units: u64, guard: Literal) -> (Id, Vec<Id>) {
        let (outer, units) = (self.mirror.scopes.last().map(|scope| scope.guard), i128::from(units));
        let cost = |&site: &u32| {
            let cost = self.replay.residual.costs[site as usize].unwrap_or(0) / part.unit;
            (i128::from(cost), self.mirror.y(site as usize))
        };
        let costs: Vec<_> = part.sites.iter().map(cost).collect();
        let below =
            Constraint::new(costs.iter().map(|&(cost, site)| (-cost, site)), 1 - units).provided(Some(guard));
        let otherwise = Constraint::new(costs, units).provided(Some(!guard)).provided(outer);
        let text = &mut self.mirror.text;
        let implication =
            outer.map(|outer| text.strengthen(Constraint::any([!guard, outer]), &[!guard], None));
        let below = text.strengthen(below, &[!guard], None);
        let otherwise = text.strengthen(otherwise, &[guard], None);
        let cost_row = text.derive(Polish::of(below).times(part.unit.into()));
        self.mirror.scopes.push(Scope { guard, implication, cost_row });
        (otherwise, vec![below, otherwise])
    }

    /// Goes through a tree beside the verifier, and returns what it decides before any branching.
    fn walk(
        &mut self,
        steps: &[Step],
        mut walk: Walk,
        summands: &Summands,
        passing: &mut Vec<Id>,
    ) -> Vec<(u32, bool)> {
        let (mut path, mut decisions) = (Vec::<Branching>::new(), Vec::new());
        for step in steps {
            // The rows of the relaxation come as a search too. The verifier has added those up in its other way.
            _ = walk.take(step);
            match step {
                &Step::Branch(site) => {
                    let count = passing.len();
                    path.push(Branching {
                        site,
                        is_in: false,
                        passing_before: count,
                        passing_before_case: count,
                    });
                }
                &Step::Force(site) => {
                    passing.push(self.infer_on(&path, Some(self.y(site))));
                    decisions.extend(path.is_empty().then_some((site.get(), true)));
                }
                Step::Fix { sum, sites } => {
                    passing.push(self.add_to_cost_row(summands.of(sum, &walk.node, &self.mirror)));
                    decisions.extend(
                        sites.iter().filter(|_| path.is_empty()).map(|&(site, is_in)| (site.get(), is_in)),
                    );
                }
                Step::Close(sum) => {
                    passing.push(self.add_to_cost_row(summands.of(sum, &walk.node, &self.mirror)));
                    self.end_case(&mut path, passing);
                }
                Step::Fail => self.end_case(&mut path, passing),
                Step::Restart { .. } => {}
            }
        }
        decisions
    }

    /// Rules out the current case and each that it completes, and keeps of them only the last clause.
    fn end_case(&mut self, path: &mut Vec<Branching>, passing: &mut Vec<Id>) {
        while let Some(&Branching { is_in, passing_before, passing_before_case, .. }) = path.last() {
            let clause = self.infer_on(path, None);
            self.mirror.text.delete(&passing.split_off(passing_before_case));
            passing.push(clause);
            if !is_in {
                let branching = path.last_mut().expect("it was there above");
                (branching.is_in, branching.passing_before_case) = (true, passing_before + 1);
                return;
            }
            path.pop();
        }
    }

    /// The clause that the branchings of a path imply `literal`, or a conflict.
    fn infer_on(&mut self, path: &[Branching], literal: Option<Literal>) -> Id {
        let others = path.iter().map(|branching| self.y(branching.site).is(!branching.is_in));
        let clause = Constraint::any(others.chain(literal));
        self.mirror.infer(clause)
    }

    fn add_to_cost_row(&mut self, mut summands: Vec<(u128, Polish)>) -> Id {
        let cost_row = self.mirror.scopes.last().expect("a search has a scope").cost_row;
        summands.push((1 << FRACTION_BITS, Polish::of(cost_row)));
        let shift = summands.iter().fold(0, |bits, summand| bits | summand.0).trailing_zeros();
        self.mirror.text.derive(Polish::sum(summands.into_iter().map(|(factor, row)| (factor >> shift, row))))
    }

    /// Carries out the decisions of a restart, which the constraint `fixed` states, and moves the rows that are left
    /// to copies of their sites. Those are in no constraint but the rows and the one on the cost, so the reductions
    /// can exchange them whatever they do to the true objective.
    fn copy_what_is_left(&mut self, part: &Part, decisions: &[(u32, bool)], fixed: Id, copy: u32) {
        let weighted = |&(site, is_in): &(u32, bool)| {
            (is_in, (self.replay.residual.costs[site as usize].unwrap_or(0), self.mirror.y(site as usize)))
        };
        let (taken, dropped): (Vec<_>, Vec<_>) =
            decisions.iter().map(weighted).partition(|decision| decision.0);
        let paid = self.mirror.infer(Constraint::all(taken.into_iter().map(|decision| decision.1)));
        self.replay.decide(decisions, &part.items);
        let (residual, mirror) = (&self.replay.residual, &mut self.mirror);
        let mut taken: Vec<u32> =
            decisions.iter().filter(|decision| decision.1).map(|decision| decision.0).collect();
        taken.sort_unstable();
        let items = part.items.iter().map(|&item| item as usize);

        // For each site, the constraint that the copy is 1 if the site is.
        let (mut links, mut summands) = (foldhash::HashMap::default(), vec![(1, paid)]);
        for site in part.sites.iter().map(|&site| site as usize) {
            let Some(cost) = residual.costs[site] else { continue };
            let old = mirror.y(site);
            mirror.copies[site] = copy;
            let new = mirror.y(site);
            summands.push((cost.into(), mirror.text.strengthen(Constraint::any([old, !new]), &[!new], None)));
            links.insert(site, mirror.text.strengthen(Constraint::any([!old, new]), &[new], None));
        }
        for item in items.clone().filter(|&item| residual.matters(item)) {
            let own = residual.sites(item).map(|site| links[&site]);
            let hints = mirror.with_guards(own.chain([fixed, mirror.stated_row(item)]));
            mirror.restate(residual, item, &hints);
        }
        mirror.review(residual, items, |site| taken.binary_search(&(site as u32)).is_ok());

        let scope = mirror.scopes.last_mut().expect("a search has a scope");
        let axioms = dropped.into_iter().map(|(_, (cost, site))| (cost.into(), site));
        let new =
            mirror.text.derive(Polish::of(scope.cost_row).plus(summands.iter().copied()).plus_axioms(axioms));
        let old = [std::mem::replace(&mut scope.cost_row, new), fixed];
        let mut spent: Vec<Id> =
            links.into_values().chain(summands.iter().map(|summand| summand.1)).chain(old).collect();
        spent.sort_unstable();
        mirror.text.delete(&spent);
    }

    /// Leaves a constraint that breaks once the sites that the reductions take are propagated.
    fn restart(
        &mut self,
        part: &Part,
        reductions: &[Reduction],
        searches: u32,
        rest: &mut &[Search],
    ) -> Result<(), Fault> {
        self.reduce(reductions)?;
        let (sites, items) = (part.sites.iter().copied(), part.items.iter().copied());
        let mut parts = self.splitter.split(&mut self.replay.residual, sites, items);
        let mut bounds = Vec::new();
        for _ in 0..searches {
            let search = rest.split_off_first().expect("the verifier has counted the searches");
            let (_, part) =
                parts.take(&self.replay.residual, search.site).expect("the verifier has found the part");
            bounds.push((1, self.search(&part, search, rest)?));
        }
        let cost_row = self.mirror.scopes.last().expect("a search has a scope").cost_row;
        self.mirror.text.derive(Polish::of(cost_row).plus(bounds));
        Ok(())
    }
}
