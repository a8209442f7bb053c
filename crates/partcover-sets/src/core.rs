//! What the presolve leaves of a problem, and how that falls into independent parts.

use std::ops::Range;

use crate::certificate::Names;
use crate::lists::Lists;

/// A problem that owns its data, as the relaxation, the search and the tree all read it.
///
/// Every site has a cost and an item, and every item a site. Every group can spare any one of its items, but
/// not all. An item that is in no group is *required*: every cover covers it.
///
/// Each other item has one group as its *home*, and is a *guest* in any others. Items are sorted by home, with
/// the required ones last, so a pass streams through one group at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Core {
    pub(crate) costs: Vec<u64>,
    /// The sites of each item, in strictly ascending order.
    pub(crate) sites: Lists<u32>,
    /// The profit of each item in its home.
    pub(crate) profits: Vec<u64>,
    pub(crate) groups: Vec<Group>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Group {
    /// The items whose home it is.
    pub(crate) home: Range<usize>,
    /// Its other items, in ascending order, each with its profit here.
    pub(crate) guests: Vec<(u32, u64)>,
    /// The profit that it may leave uncovered.
    pub(crate) budget: u64,
}

/// What has been decided about a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Free,
    In,
    Out,
}

/// Sites that share no item and no group with the others, as a problem of their own.
#[derive(Default)]
pub(crate) struct Part {
    pub(crate) core: Core,
    /// What its sites, items and groups are in the whole.
    pub(crate) names: Names,
}

/// The part that each site is in.
pub(crate) struct Partition {
    pub(crate) of_sites: Vec<u32>,
    pub(crate) count: usize,
}

impl Core {
    #[inline]
    pub(crate) fn site_count(&self) -> usize {
        self.costs.len()
    }

    #[inline]
    pub(crate) fn item_count(&self) -> usize {
        self.sites.len()
    }

    #[inline]
    pub(crate) fn pair_count(&self) -> usize {
        self.sites.entries().len()
    }

    /// Sites and items, where eight pairs beyond an item's first two weigh as much as one more item.
    pub(crate) fn size(&self) -> usize {
        self.site_count() + self.item_count() + self.pair_count().saturating_sub(2 * self.item_count()) / 8
    }

    /// Whether no item has more than two sites.
    pub(crate) fn is_graph(&self) -> bool {
        self.sites.iter().all(|sites| sites.len() <= 2)
    }

    pub(crate) fn has_guests(&self) -> bool {
        self.groups.iter().any(|group| !group.guests.is_empty())
    }

    #[inline]
    pub(crate) fn required(&self) -> Range<usize> {
        self.profits.len()..self.item_count()
    }

    /// The items of a group, each with its profit there.
    pub(crate) fn members(&self, group: usize) -> impl Iterator<Item = (usize, u64)> + Clone {
        let Group { home, guests, .. } = &self.groups[group];
        let guests = guests.iter().map(|&(item, profit)| (item as usize, profit));
        guests.chain(home.clone().zip(self.profits[home.clone()].iter().copied()))
    }

    /// Some site of a group.
    pub(crate) fn site_of(&self, group: usize) -> u32 {
        self.sites[self.members(group).next().expect("every group has items").0][0]
    }

    /// Every membership as its item, its group and its profit.
    pub(crate) fn memberships(&self) -> impl Iterator<Item = (usize, usize, u64)> + Clone {
        let groups = 0..self.groups.len();
        groups.flat_map(|group| self.members(group).map(move |(item, profit)| (item, group, profit)))
    }

    fn is_open(&self, item: usize, chosen: &[bool]) -> bool {
        self.sites[item].iter().all(|&site| !chosen[site as usize])
    }

    /// The profit of a group's items that no chosen site covers.
    pub(crate) fn lost_profit(&self, group: usize, chosen: &[bool]) -> u64 {
        self.members(group).filter(|member| self.is_open(member.0, chosen)).map(|member| member.1).sum()
    }

    pub(crate) fn covers_required(&self, chosen: &[bool]) -> bool {
        !self.required().any(|item| self.is_open(item, chosen))
    }

    pub(crate) fn is_cover(&self, chosen: &[bool]) -> bool {
        self.covers_required(chosen)
            && self.groups.iter().enumerate().all(|(at, group)| self.lost_profit(at, chosen) <= group.budget)
    }

    pub(crate) fn cost_of(&self, chosen: &[bool]) -> u64 {
        self.costs.iter().zip(chosen).map(|(&cost, &chosen)| cost * u64::from(chosen)).sum()
    }

    /// Every cover costs a multiple of this.
    pub(crate) fn cost_unit(&self) -> u64 {
        let mut unit = 0;
        let is_one = self.costs.iter().any(|&cost| {
            unit = gcd(unit, cost);
            unit == 1
        });
        if is_one { 1 } else { unit.max(1) }
    }

    pub(crate) fn partition(&self) -> Partition {
        let mut components = Components::new(self.site_count());
        self.sites.iter().for_each(|sites| components.join(sites.iter().copied()));
        for group in 0..self.groups.len() {
            components.join(self.members(group).map(|(item, _)| self.sites[item][0]));
        }
        components.into_partition()
    }

    /// Every part as a problem of its own. Those that are not wanted stay empty.
    pub(crate) fn parts(&self, partition: &Partition, is_wanted: impl Fn(usize) -> bool) -> Vec<Part> {
        let mut parts: Vec<Part> = (0..partition.count).map(|_| Part::default()).collect();
        let part_of =
            |site: u32| Some(partition.of_sites[site as usize] as usize).filter(|&at| is_wanted(at));
        let mut site_places = vec![0; self.site_count()];
        for (site, &cost) in (0..).zip(&self.costs) {
            if let Some(Part { core, names }) = part_of(site).map(|at| &mut parts[at]) {
                site_places[site as usize] = names.sites.len() as u32;
                names.sites.push(site);
                core.costs.push(cost);
            }
        }
        let mut item_places = vec![0; self.item_count()];
        for (item, sites) in self.sites.iter().enumerate() {
            if let Some(Part { core, names }) = part_of(sites[0]).map(|at| &mut parts[at]) {
                names.items.push(item as u32);
                item_places[item] = core.item_count() as u32;
                core.sites.push(sites.iter().map(|&site| site_places[site as usize]));
                core.profits.extend(self.profits.get(item));
            }
        }
        for (at, group) in self.groups.iter().enumerate() {
            if let Some(Part { core, names }) = part_of(self.site_of(at)).map(|at| &mut parts[at]) {
                names.groups.push(at as u32);
                let start = core.groups.last().map_or(0, |last| last.home.end);
                let guests = group.guests.iter().map(|&(item, profit)| (item_places[item as usize], profit));
                let home = start..start + group.home.len();
                core.groups.push(Group { home, guests: guests.collect(), budget: group.budget });
            }
        }
        parts
    }
}

impl Part {
    /// Copies a choice among its own sites into one among those of the whole.
    pub(crate) fn write(&self, own: &[bool], whole: &mut [bool]) {
        self.names.sites.iter().zip(own).for_each(|(&site, &chosen)| whole[site as usize] = chosen);
    }
}

/// Disjoint sets of sites, each under its least.
pub(crate) struct Components {
    parents: Vec<u32>,
}

impl Components {
    pub(crate) fn new(site_count: usize) -> Self {
        Self { parents: (0..site_count as u32).collect() }
    }

    #[inline]
    pub(crate) fn join(&mut self, sites: impl Iterator<Item = u32>) {
        sites.fold(None, |joined, site| {
            let own = self.root(site);
            let other = joined.unwrap_or(own);
            self.parents[own.max(other) as usize] = own.min(other);
            Some(own.min(other))
        });
    }

    pub(crate) fn into_partition(mut self) -> Partition {
        // A parent precedes its children, so it has its part by the time that they ask.
        let mut count = 0;
        for site in 0..self.parents.len() {
            let parent = self.parents[site] as usize;
            self.parents[site] = if parent == site { count } else { self.parents[parent] };
            count += u32::from(parent == site);
        }
        Partition { of_sites: self.parents, count: count as usize }
    }

    fn root(&mut self, mut site: u32) -> u32 {
        let parents = &mut self.parents;
        while parents[site as usize] != site {
            parents[site as usize] = parents[parents[site as usize] as usize];
            site = parents[site as usize];
        }
        site
    }
}

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
