//! About what one more unit of quota costs in each group.

use crate::Instance;

/// A group of the core has the price `of_core` from the relaxation; `origins` says which groups those are.
///
/// The relaxation never saw the others. Each gets the price of its dearest unit: among the chosen sites that it
/// cannot do without, the highest cost for each unit of profit that only that site brings.
pub(crate) fn of_groups(
    instance: &Instance<'_>,
    origins: &[u32],
    of_core: &[f32],
    chosen: &[bool],
    covered: &[u64],
) -> Vec<f64> {
    let quotas = instance.demands.quotas();
    let mut prices = vec![0.0; quotas.len()];
    let mut is_unseen: Vec<bool> = quotas.iter().map(|&quota| quota > 0).collect();
    for (&group, &price) in origins.iter().zip(of_core) {
        (prices[group as usize], is_unseen[group as usize]) = (f64::from(price.max(0.0)), false);
    }
    if !is_unseen.contains(&true) {
        return prices;
    }
    let (mut sites, mut sole_shares) = (Vec::new(), Vec::new());
    for (item, group, profit) in instance.memberships().filter(|&(_, group, _)| is_unseen[group]) {
        sites.clear();
        instance.sets.append_sites(item, &mut sites);
        sites.retain(|&site| chosen[site as usize]);
        if let [site] = sites[..] {
            sole_shares.push((site, group as u32, profit));
        }
    }
    sole_shares.sort_unstable_by_key(|&(site, group, _)| (site, group));
    for shares in
        sole_shares.chunk_by(|a, b| a.0 == b.0).filter(|shares| instance.lock(shares[0].0 as usize).is_none())
    {
        let profit_of = |shares: &[(u32, u32, u64)]| shares.iter().map(|share| share.2).sum::<u64>();
        let rate = instance.costs[shares[0].0 as usize] as f64 / profit_of(shares) as f64;
        for shares in shares.chunk_by(|a, b| a.1 == b.1) {
            let group = shares[0].1 as usize;
            if covered[group] - profit_of(shares) < quotas[group] {
                prices[group] = rate.max(prices[group]);
            }
        }
    }
    prices
}
