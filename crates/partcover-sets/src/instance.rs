//! The problem to solve, borrowed from its owner.

use partcover_graph::{Demands, EdgeId, Graph, GroupId, ItemId, Lock, SetSystem, checked_total};

use crate::Error;
use crate::lists::Lists;

/// Sites with costs and locks, the items that they cover, and groups of items with profits and quotas.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    pub(crate) sets: Sets<'a>,
    pub(crate) costs: &'a [u64],
    pub(crate) demands: &'a Demands,
    /// The item of each entry of `demands`, unless entry k is item k.
    pub(crate) members: Option<&'a [ItemId]>,
    /// Empty when there are none.
    pub(crate) locks: &'a [Option<Lock>],
}

/// Which sites cover each item.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Sets<'a> {
    /// Any number of sites an item.
    System(&'a SetSystem),
    /// Vertex cover: site n is vertex n, and item n is edge n.
    Graph(&'a Graph),
}

impl<'a> Instance<'a> {
    /// An instance in which each item is in one group: `demands` has an entry for each item.
    ///
    /// # Errors
    /// Lengths that differ from those of `sets`, or costs that add up past [`partcover_graph::MAX_TOTAL`].
    pub fn new(sets: impl Into<Sets<'a>>, costs: &'a [u64], demands: &'a Demands) -> Result<Self, Error> {
        let sets = sets.into();
        partcover_graph::Error::check_length("profits", demands.item_count(), sets.item_count())?;
        Self { sets, costs, demands, members: None, locks: &[] }.with_checked_costs()
    }

    /// An instance whose groups may overlap: entry k of `demands` is a membership of the item `members[k]`.
    /// If an item stands twice in one group, the profits add up.
    ///
    /// # Errors
    /// As for [`Instance::new`], and a member that is no item.
    pub fn overlapping(
        sets: impl Into<Sets<'a>>,
        costs: &'a [u64],
        demands: &'a Demands,
        members: &'a [ItemId],
    ) -> Result<Self, Error> {
        let sets = sets.into();
        let item_count = sets.item_count();
        partcover_graph::Error::check_length("profits", demands.item_count(), members.len())?;
        if let Some(item) = members.iter().find(|item| item.index() >= item_count) {
            return Err(partcover_graph::Error::UnknownItem { item: item.index(), item_count }.into());
        }
        Self { sets, costs, demands, members: Some(members), locks: &[] }.with_checked_costs()
    }

    /// The same instance with a lock, or none, for each site.
    ///
    /// # Errors
    /// Another number of locks than there are sites.
    pub fn with_locks(self, locks: &'a [Option<Lock>]) -> Result<Self, Error> {
        partcover_graph::Error::check_length("locks", locks.len(), self.costs.len())?;
        Ok(Self { locks, ..self })
    }

    fn with_checked_costs(self) -> Result<Self, Error> {
        partcover_graph::Error::check_length("costs", self.costs.len(), self.sets.site_count())?;
        checked_total("costs", self.costs)?;
        Ok(self)
    }

    #[inline]
    pub(crate) fn lock(&self, site: usize) -> Option<Lock> {
        self.locks.get(site).copied().flatten()
    }

    /// Every membership as its item, its group and its profit.
    pub(crate) fn memberships(&self) -> impl Iterator<Item = (usize, usize, u64)> + Clone + use<'a> {
        let members = self.members;
        let entries = self.demands.groups().iter().zip(self.demands.profits()).enumerate();
        entries.map(move |(entry, (group, &profit))| {
            (members.map_or(entry, |members| members[entry].index()), group.index(), profit)
        })
    }

    /// Names the first group that all sites together, but for those locked out, leave short.
    ///
    /// # Errors
    /// [`Error::Infeasible`].
    pub fn check_feasible(&self) -> Result<(), Error> {
        let possible = match self.sets {
            Sets::Graph(_) if self.locks.is_empty() => self.demands.totals().to_vec(),
            _ => self.covered_where(|site| self.lock(site) != Some(Lock::Out)),
        };
        match (0..).zip(self.demands.quotas().iter().zip(possible)).find(|(_, (quota, most))| *quota > most) {
            Some((group, (&quota, possible))) => {
                Err(Error::Infeasible { group: GroupId::new(group), quota, possible })
            }
            None => Ok(()),
        }
    }

    /// The cost of the sites marked in `chosen`.
    pub fn cost_of(&self, chosen: &[bool]) -> u64 {
        self.costs.iter().zip(chosen).map(|(&cost, &chosen)| cost * u64::from(chosen)).sum()
    }

    /// The profit that each group gets from the sites for which `is_chosen` holds.
    pub fn covered_where(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<u64> {
        let is_covered: Vec<bool> = match self.sets {
            Sets::Graph(graph) => {
                graph.all_ends().iter().map(|[u, v]| is_chosen(u.index()) | is_chosen(v.index())).collect()
            }
            Sets::System(sets) => {
                sets.items().map(|(_, sites)| sites.iter().any(|site| is_chosen(site.index()))).collect()
            }
        };
        let mut covered = vec![0; self.demands.group_count()];
        for (item, group, profit) in self.memberships() {
            covered[group] += profit * u64::from(is_covered[item]);
        }
        covered
    }

    /// The presolve takes every site that costs nothing. This drops those of a cover that no quota needs.
    pub(crate) fn drop_idle_free_sites(&self, chosen: &mut [bool]) {
        let is_free = |site: usize| chosen[site] && self.costs[site] == 0 && self.lock(site).is_none();
        if !(0..chosen.len()).any(is_free) {
            return;
        }
        let (mut ways, mut free_pairs, mut sites) = (Vec::new(), Vec::new(), Vec::new());
        for item in 0..self.sets.item_count() {
            self.sets.append_sites(item, &mut sites);
            ways.push(sites.iter().filter(|&&site| chosen[site as usize]).count());
            free_pairs
                .extend(sites.drain(..).map(|site| (site as usize, item)).filter(|pair| is_free(pair.0)));
        }
        let free_sites: Vec<usize> = (0..chosen.len()).filter(|&site| is_free(site)).collect();
        let items = Lists::grouped(chosen.len(), free_pairs.into_iter());
        let shares = Lists::grouped(
            ways.len(),
            self.memberships().map(|(item, group, profit)| (item, (group, profit))),
        );
        let mut covered = self.covered_where(|site| chosen[site]);
        for site in free_sites {
            let lost = items[site].iter().filter(|&&item| ways[item] == 1).flat_map(|&item| &shares[item]);
            lost.clone().for_each(|&(group, profit)| covered[group] -= profit);
            if lost.clone().any(|&(group, _)| covered[group] < self.demands.quotas()[group]) {
                lost.for_each(|&(group, profit)| covered[group] += profit);
            } else {
                chosen[site] = false;
                items[site].iter().for_each(|&item| ways[item] -= 1);
            }
        }
    }
}

impl Sets<'_> {
    pub(crate) fn site_count(self) -> usize {
        match self {
            Sets::System(sets) => sets.site_count(),
            Sets::Graph(graph) => graph.vertex_count(),
        }
    }

    pub(crate) fn item_count(self) -> usize {
        match self {
            Sets::System(sets) => sets.item_count(),
            Sets::Graph(graph) => graph.edge_count(),
        }
    }

    /// At least the number of pairs of a site and an item.
    pub(crate) fn pair_count(self) -> usize {
        match self {
            Sets::System(sets) => sets.pair_count(),
            Sets::Graph(graph) => 2 * graph.edge_count(),
        }
    }

    /// Appends the sites of an item to `sites`, in strictly ascending order.
    #[inline]
    pub(crate) fn append_sites(self, item: usize, sites: &mut Vec<u32>) {
        match self {
            Sets::System(sets) => {
                sites.extend(sets.sites(ItemId::new(item as u32)).iter().map(|site| site.get()));
            }
            Sets::Graph(graph) => {
                let [u, v] = graph.ends(EdgeId::new(item as u32)).map(|end| end.get());
                sites.push(u.min(v));
                if u != v {
                    sites.push(u.max(v));
                }
            }
        }
    }
}

impl<'a> From<&'a SetSystem> for Sets<'a> {
    fn from(sets: &'a SetSystem) -> Self {
        Sets::System(sets)
    }
}

impl<'a> From<&'a Graph> for Sets<'a> {
    fn from(graph: &'a Graph) -> Self {
        Sets::Graph(graph)
    }
}
