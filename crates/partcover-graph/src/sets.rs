//! Which sites cover each item: a hypergraph whose vertices are the sites.

use serde::{Deserialize, Serialize};

use crate::{Adjacency, Error, Graph, ItemId, SiteId};

/// For each item the sites that cover it, in four bytes a pair.
///
/// An item may have no site, and a site no item.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct SetSystem {
    site_count: usize,
    /// The sites of item `i` are `sites[starts[i]..starts[i + 1]]`, strictly ascending.
    starts: Vec<u32>,
    sites: Vec<SiteId>,
}

impl SetSystem {
    /// The most pairs of a site and an item.
    pub const MAX_PAIRS: usize = u32::MAX as usize;

    /// From the number of sites of each item, and all those sites in a row. An item's sites may come in any
    /// order and more than once.
    ///
    /// # Errors
    /// Counts that do not add up to the length of `sites`, a site past `site_count`, more than
    /// [`Graph::MAX_COUNT`] sites or items, or more than [`SetSystem::MAX_PAIRS`] pairs.
    pub fn new(site_count: usize, counts: &[u32], mut sites: Vec<SiteId>) -> Result<Self, Error> {
        check_counts(site_count, counts.len(), sites.len())?;
        Error::check_length("pairs", sites.len(), counts.iter().map(|&count| count as usize).sum())?;
        let mut starts = Vec::with_capacity(counts.len() + 1);
        let (mut read, mut written) = (0, 0);
        for (item, &count) in counts.iter().enumerate() {
            starts.push(written as u32);
            let own = read..read + count as usize;
            read = own.end;
            sites[own.clone()].sort_unstable();
            if let Some(last) = sites[own.clone()].last().filter(|last| last.index() >= site_count) {
                return Err(Error::UnknownSite { item, site: last.index(), site_count });
            }
            let first = written;
            for at in own {
                if written == first || sites[written - 1] != sites[at] {
                    sites[written] = sites[at];
                    written += 1;
                }
            }
        }
        starts.push(written as u32);
        sites.truncate(written);
        Ok(Self { site_count, starts, sites })
    }

    /// From a list of sites for each item.
    ///
    /// # Errors
    /// As for [`SetSystem::new`].
    pub fn from_lists(
        site_count: usize,
        lists: impl IntoIterator<Item = impl IntoIterator<Item = u32>>,
    ) -> Result<Self, Error> {
        let (mut counts, mut sites) = (Vec::new(), Vec::new());
        for list in lists {
            let before = sites.len();
            sites.extend(list.into_iter().map(SiteId::new));
            counts.push((sites.len() - before) as u32);
        }
        Self::new(site_count, &counts, sites)
    }

    /// From pairs of a site and an item that it covers, in any order and perhaps repeated.
    ///
    /// # Errors
    /// As for [`SetSystem::new`], and an item past `item_count`.
    pub fn from_pairs(
        site_count: usize,
        item_count: usize,
        pairs: &[(SiteId, ItemId)],
    ) -> Result<Self, Error> {
        check_counts(site_count, item_count, pairs.len())?;
        let mut counts = vec![0u32; item_count];
        for &(_, item) in pairs {
            *counts.get_mut(item.index()).ok_or(Error::UnknownItem { item: item.index(), item_count })? += 1;
        }
        let (mut cursors, mut start) = (Vec::with_capacity(item_count), 0);
        for count in &counts {
            cursors.push(start);
            start += count;
        }
        let mut sites = vec![SiteId::new(0); pairs.len()];
        for &(site, item) in pairs {
            sites[cursors[item.index()] as usize] = site;
            cursors[item.index()] += 1;
        }
        Self::new(site_count, &counts, sites)
    }

    /// An edge cover as a set cover: site n is edge n, and it covers its ends, the items with their numbers.
    pub fn of_edges(graph: &Graph) -> Self {
        let adjacency = Adjacency::new(graph);
        let (mut starts, mut sites) = (vec![0], Vec::with_capacity(2 * graph.edge_count()));
        for vertex in graph.vertices() {
            sites.extend(adjacency.at(vertex).iter().map(|at| SiteId::new(at.edge.get())));
            starts.push(sites.len() as u32);
        }
        Self { site_count: graph.edge_count(), starts, sites }
    }

    /// The number of sites, those that cover nothing included.
    #[inline]
    pub fn site_count(&self) -> usize {
        self.site_count
    }

    /// The number of items.
    #[inline]
    pub fn item_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of pairs of a site and an item that it covers.
    #[inline]
    pub fn pair_count(&self) -> usize {
        self.sites.len()
    }

    /// The sites that cover an item, in strictly ascending order.
    ///
    /// # Panics
    /// If the item is not in this system.
    #[inline]
    pub fn sites(&self, item: ItemId) -> &[SiteId] {
        &self.sites[self.starts[item.index()] as usize..self.starts[item.index() + 1] as usize]
    }

    /// Every item with its sites, in order.
    pub fn items(&self) -> impl ExactSizeIterator<Item = (ItemId, &[SiteId])> + Clone {
        (0..self.item_count() as u32).map(ItemId::new).map(|item| (item, self.sites(item)))
    }
}

/// No sites and no items.
impl Default for SetSystem {
    fn default() -> Self {
        Self { site_count: 0, starts: vec![0], sites: Vec::new() }
    }
}

fn check_counts(sites: usize, items: usize, pairs: usize) -> Result<(), Error> {
    let limits = [
        ("sites", sites, Graph::MAX_COUNT),
        ("items", items, Graph::MAX_COUNT),
        ("pairs", pairs, SetSystem::MAX_PAIRS),
    ];
    match limits.into_iter().find(|&(_, count, limit)| count > limit) {
        Some((what, count, limit)) => Err(Error::TooMany { what, count, limit }),
        None => Ok(()),
    }
}

#[derive(Deserialize)]
struct Unchecked {
    site_count: usize,
    starts: Vec<u32>,
    sites: Vec<SiteId>,
}

impl TryFrom<Unchecked> for SetSystem {
    type Error = Error;

    fn try_from(sets: Unchecked) -> Result<Self, Error> {
        // Starts that fall wrap to counts that no list of sites is long enough for.
        let counts: Vec<u32> = sets.starts.windows(2).map(|pair| pair[1].wrapping_sub(pair[0])).collect();
        Self::new(sets.site_count, &counts, sets.sites)
    }
}
