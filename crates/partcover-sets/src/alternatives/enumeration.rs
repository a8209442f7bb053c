//! Goes through the minimal covers within a cost, by Lawler's partition.
//!
//! Any other minimal cover lacks a site of the one just found. So the covers that are left fall into one class
//! for each of its sites: those that lack this site and have all before it.

use std::collections::VecDeque;
use std::rc::Rc;

use partcover_graph::{Lock, Watch};

use crate::Instance;
use crate::effort::{Budget, Effort};
use crate::exact::{self, Target};
use crate::presolve::Draft;
use crate::selection::{Incidence, Selection};

/// The effort until it gives up altogether, and on one class.
const PATIENCE: Effort = 1_000_000_000;
const CLASS_EFFORT: Effort = PATIENCE / 8;

pub(super) struct Enumeration {
    /// Each as the locks of the class that it was split from, that one's open sites, and the place of the one to lack.
    classes: VecDeque<(Rc<Split>, Option<usize>)>,
    most: u64,
    spent: Effort,
}

struct Split {
    locks: Vec<Option<Lock>>,
    sites: Vec<usize>,
}

impl Enumeration {
    pub(super) fn new(instance: &Instance<'_>, most: u64) -> Self {
        let locks = (0..instance.costs.len()).map(|site| instance.lock(site)).collect();
        Self { classes: [(Rc::new(Split { locks, sites: Vec::new() }), None)].into(), most, spent: 0 }
    }

    /// A minimal cover, which may have come before. `None` when there is no other, or the effort is spent.
    pub(super) fn next<'a>(&mut self, incidence: &'a Incidence<'a>, watch: &Watch) -> Option<Selection<'a>> {
        while self.spent < PATIENCE && watch.interrupted().is_none() {
            let (split, lacked) = self.classes.pop_front()?;
            let mut locks = split.locks.clone();
            if let Some(place) = lacked {
                split.sites[..place].iter().for_each(|&site| locks[site] = Some(Lock::In));
                locks[split.sites[place]] = Some(Lock::Out);
            }
            let class = Instance { locks: &locks, ..incidence.instance };
            let mut budget = Budget::new(CLASS_EFFORT, watch);
            budget.spend(10_000 + 20 * class.sets.pair_count());
            let solve =
                |()| exact::solve(Draft::of_instance(&class), Target::new(self.most + 1, 0.0), &mut budget);
            let found = class.check_feasible().ok().map(solve);
            self.spent += budget.spent;
            let Some(mut cover) = found.and_then(|found| found.cover) else { continue };
            class.drop_idle_free_sites(&mut cover);
            // Pruning may drop a site that the class has locked in. No cover with all of the rest is then minimal.
            let mut selection = Selection::new(incidence, &cover);
            selection.prune(class.demands.quotas());
            let sites: Vec<usize> =
                (0..cover.len()).filter(|&site| selection.chosen[site] && locks[site].is_none()).collect();
            let split = Rc::new(Split { locks, sites });
            self.classes.extend((0..split.sites.len()).map(|place| (Rc::clone(&split), Some(place))));
            return Some(selection);
        }
        None
    }
}
