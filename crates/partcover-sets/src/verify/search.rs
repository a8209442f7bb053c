//! Replays the searches of a certificate step by step. It makes no choice of its own.

use partcover_graph::MAX_TOTAL;

use super::Fault;
use super::node::Node;
use super::parts::{Part, Parts, Splitter};
use super::program::{self, Program};
use super::reductions::{Replay, ensure};
use crate::certificate::{FRACTION_BITS, Reduction, Search, Step};

/// Each restart of the solver leaves at most four fifths of the sites, and there are fewer than 2^32.
const MAX_NESTING: usize = 128;
/// Enough to rule out every cover, and so to show that there is none.
const MAX_BOUND: u64 = MAX_TOTAL + 1;

pub(super) struct Searcher<'a> {
    replay: Replay,
    splitter: Splitter,
    searches: &'a [Search],
    /// The first that has not been replayed.
    next: usize,
}

/// A search that ends by handing what is left to others.
struct Restart<'a> {
    step: usize,
    decisions: Vec<(u32, bool)>,
    reductions: &'a [Reduction],
    searches: u32,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(replay: Replay, splitter: Splitter, searches: &'a [Search]) -> Self {
        Self { replay, splitter, searches, next: 0 }
    }

    /// Raises the `bounds` of the whole problem's parts to what all the searches prove.
    pub(super) fn raise_all(mut self, mut parts: Parts, mut bounds: Vec<u64>) -> Result<Vec<u64>, Fault> {
        while self.next < self.searches.len() {
            self.raise_one(&mut parts, &mut bounds, 0)?;
        }
        Ok(bounds)
    }

    /// Replays the next search and those that follow from it.
    fn raise_one(&mut self, parts: &mut Parts, bounds: &mut [u64], nesting: usize) -> Result<(), Fault> {
        let number = self.next;
        let bad = |cause| Fault::BadSearch { search: number, cause };
        let search = self.searches.get(number).ok_or(bad("a restart needs it, and it is missing"))?;
        self.next += 1;
        if nesting > MAX_NESTING {
            return Err(bad("it is nested in too many restarts"));
        }
        if !(1..=MAX_BOUND).contains(&search.bound) {
            return Err(bad("its bound is 0, or more than any cover can cost"));
        }
        let (at, part) =
            parts.take(&self.replay.residual, search.site).ok_or(bad("its site is in no open part"))?;
        self.replay.prepare();
        self.replay.residual.focus = part.number;
        if let Some(restart) = self.walk(number, &part)? {
            let step = restart.step;
            if self.restart(number, &part, restart, nesting)? < search.bound {
                let cause = "what is paid and proven falls short of the bound";
                return Err(Fault::BadStep { search: number, step, rule: "restart", cause });
            }
        }
        bounds[at] = bounds[at].max(search.bound);
        Ok(())
    }

    /// What the covers of a part with the decisions of a restart cost at least.
    fn restart(
        &mut self,
        search: usize,
        part: &Part,
        restart: Restart,
        nesting: usize,
    ) -> Result<u64, Fault> {
        let paid_before = self.replay.residual.paid;
        self.replay.decide(&restart.decisions, &part.items);
        let reduced = self.replay.reduce(restart.reductions);
        reduced.map_err(|fault| Fault::InRestart { search, fault: Box::new(fault) })?;
        let paid = self.replay.residual.paid - paid_before;
        let (sites, items) = (part.sites.iter().copied(), part.items.iter().copied());
        let mut parts = self.splitter.split(&mut self.replay.residual, sites, items);
        let mut bounds = vec![0; parts.len()];
        for _ in 0..restart.searches {
            self.raise_one(&mut parts, &mut bounds, nesting + 1)?;
        }
        Ok(bounds.into_iter().fold(paid, u64::saturating_add))
    }

    /// Derives the rows of a search, and goes through its tree.
    fn walk(&self, number: usize, part: &Part) -> Result<Option<Restart<'a>>, Fault> {
        let search = &self.searches[number];
        let mut program = Program::new(&self.replay, part);
        for (at, row) in search.rows.iter().enumerate() {
            let in_row = |fault| Fault::InRow {
                search: number,
                row: at,
                kind: program::kind(row),
                fault: Box::new(fault),
            };
            program.add(row).map_err(in_row)?;
        }
        let mut walk =
            Walk::new(Node::new(&self.replay.residual, part, &program.rows), search.bound, part.unit);
        drop(program);
        for (at, step) in search.steps.iter().enumerate() {
            let bad = |cause| Fault::BadStep { search: number, step: at, rule: rule(step), cause };
            walk.take(step).map_err(bad)?;
            if let Step::Restart { reductions, searches } = step
                && at + 1 == search.steps.len()
            {
                let decisions = walk.node.decisions();
                return Ok(Some(Restart { step: at, decisions, reductions, searches: *searches }));
            }
        }
        if walk.is_open {
            Err(Fault::BadSearch { search: number, cause: "it leaves a case open" })
        } else {
            Ok(None)
        }
    }
}

/// The highest multiple of `unit` below a `bound` that is not 0.
fn highest_below(bound: u64, unit: u64) -> u64 {
    (bound - 1) / unit * unit
}

/// The way through one tree.
pub(super) struct Walk<'a> {
    pub(super) node: Node<'a>,
    /// The highest cost that the search has to rule out, in the units of [`Node::evaluate`].
    limit: i128,
    /// The branchings whose site has yet to be taken, each with the depth of its node.
    second_cases: Vec<(usize, usize)>,
    /// Whether there is a case that has not ended.
    is_open: bool,
    has_branched: bool,
}

impl<'a> Walk<'a> {
    /// From the root of a search for `bound`, in a part whose costs have this `unit`.
    pub(super) fn new(node: Node<'a>, bound: u64, unit: u64) -> Self {
        let limit = i128::from(highest_below(bound, unit)) << FRACTION_BITS;
        Self { node, limit, second_cases: Vec::new(), is_open: true, has_branched: false }
    }

    pub(super) fn take(&mut self, step: &Step) -> Result<(), &'static str> {
        ensure(self.is_open, "every case has ended before it")?;
        let node = &mut self.node;
        match step {
            &Step::Branch(site) => {
                let site = node.free(site)?;
                self.second_cases.push((site, node.depth()));
                self.has_branched = true;
                node.decide(site, false);
            }
            &Step::Force(site) => {
                let (site, depth) = (node.free(site)?, node.depth());
                node.decide(site, false);
                ensure(!node.has_cover(), "there is a cover without the site")?;
                node.undo_to(depth);
                node.decide(site, true);
            }
            Step::Fix { sum, sites } => {
                let value = node.evaluate(sum)?;
                for &(site, is_in) in sites {
                    let site = node.free(site)?;
                    ensure(value + node.rise(site, !is_in) > self.limit, "the sum allows the other choice")?;
                    node.decide(site, is_in);
                }
            }
            Step::Close(sum) => {
                ensure(node.evaluate(sum)? > self.limit, "the sum falls short of the bound")?;
                self.end_case();
            }
            Step::Fail => {
                ensure(!node.has_cover(), "there is a cover")?;
                self.end_case();
            }
            Step::Restart { .. } => {
                ensure(!self.has_branched, "the search has branched")?;
                ensure(node.has_cover(), "no cover is left")?;
                self.end_case();
            }
        }
        Ok(())
    }

    fn end_case(&mut self) {
        match self.second_cases.pop() {
            Some((site, depth)) => {
                self.node.undo_to(depth);
                self.node.decide(site, true);
            }
            None => self.is_open = false,
        }
    }
}

/// What a fault calls a step.
pub(super) fn rule(step: &Step) -> &'static str {
    match step {
        Step::Branch(_) => "branching",
        Step::Force(_) => "forced site",
        Step::Fix { .. } => "reduced cost fixing",
        Step::Close(_) => "bound",
        Step::Fail => "infeasible case",
        Step::Restart { .. } => "restart",
    }
}
