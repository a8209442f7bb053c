//! Which groups become blocks.

use partcover_graph::Watch;
use rayon::prelude::*;

use super::block::Block;
use crate::core::Core;
use crate::lists::Lists;
use crate::tuning::{MAX_BLOCKS_PER_SITE, MIN_BLOCK_SHARE};

/// The small groups, if they have many of the items and share few sites. A required item joins one that has its sites.
pub(super) fn blocks(core: &Core, watch: &Watch) -> Option<Vec<Block>> {
    let small = |group: usize| {
        watch.interrupted().is_none().then_some(())?;
        Some((group, Block::sites_of(core, group)?))
    };
    let groups: Vec<_> = (0..core.groups.len()).into_par_iter().filter_map(small).collect();
    let items: usize = groups.iter().map(|&(group, _)| core.groups[group].home.len()).sum();
    (groups.len() > 1 && items as f64 >= MIN_BLOCK_SHARE * core.profits.len() as f64).then_some(())?;
    let places =
        groups.iter().enumerate().flat_map(|(at, own)| own.1.iter().map(move |&site| (site as usize, at)));
    let groups_at = Lists::grouped(core.site_count(), places);
    let served = groups_at.iter().filter(|groups| !groups.is_empty()).count();
    (groups_at.entries().len() as f64 <= MAX_BLOCKS_PER_SITE * served as f64).then_some(())?;
    let host = |item: usize| {
        let sites = &core.sites[item];
        let has_all = |&&at: &&usize| sites.iter().all(|site| groups[at].1.binary_search(site).is_ok());
        groups_at[sites[0] as usize].iter().find(has_all).map(|&at| (at, item as u32))
    };
    let required = Lists::grouped(groups.len(), core.required().filter_map(host));
    let block = |(at, (group, sites))| {
        watch.interrupted().is_none().then(|| Block::new(core, group, sites, &required[at]))?
    };
    Some(groups.into_par_iter().enumerate().filter_map(block).collect())
}
