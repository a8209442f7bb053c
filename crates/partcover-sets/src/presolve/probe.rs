//! The way past the rules for a large graph in which they find next to nothing.
//!
//! Only to set them up takes half as long as a first cover within 1 %. So they are tried on a sample first.

use partcover_graph::{Graph, GroupId, VertexId, Watch};

use super::draft::{Draft, Share, Status};
use super::items::EqualItems;
use super::layout::{Entry, lay_out};
use super::state::State;
use super::{Presolved, Record};
use crate::certificate::Names;
use crate::effort::{Budget, Effort};
use crate::tuning::{MIN_SAMPLE_RATIO, MIN_YIELD, SAMPLE_PAIRS};
use crate::{Instance, Sets};

/// The instance as its own core, if it can be one and the rules are not worth their time.
pub(super) fn bypass(instance: &Instance<'_>, watch: &Watch) -> Option<Presolved> {
    let (graph, budgets) = plain_graph(instance)?;
    let ratio = (instance.sets.pair_count() / SAMPLE_PAIRS).next_power_of_two();
    if ratio < MIN_SAMPLE_RATIO {
        return None;
    }
    let (core, is_promising) =
        rayon::join(|| as_given(instance), || is_promising(instance, graph, &budgets, ratio, watch));
    core.filter(|_| !is_promising)
}

/// The graph and its budgets, unless there are locks, free sites or groups that overlap.
fn plain_graph<'a>(instance: &Instance<'a>) -> Option<(&'a Graph, Vec<u64>)> {
    let Instance { sets: Sets::Graph(graph), costs, demands, members: None, locks: [] } = *instance else {
        return None;
    };
    let budgets = demands.totals().iter().zip(demands.quotas()).map(|(all, quota)| all - quota);
    (!costs.contains(&0)).then(|| (graph, budgets.collect()))
}

/// The instance as its own core, if it can be one.
pub(super) fn as_given(instance: &Instance<'_>) -> Option<Presolved> {
    let ((graph, budgets), Instance { costs, demands, .. }) = (plain_graph(instance)?, instance);
    let edges = (0..).zip(graph.all_ends()).zip(demands.groups().iter().zip(demands.profits()));
    let entry = |((origin, ends), (group, &profit)): ((u32, &[VertexId; 2]), (&GroupId, &u64))| {
        let (u, v) = (ends[0].min(ends[1]).get(), ends[0].max(ends[1]).get());
        let width = 1 + usize::from(u != v);
        let shares = (profit <= budgets[group.index()]).then_some((group.index(), profit)).into_iter();
        Entry { origin, width, sites: [u, v].into_iter().take(width), shares }
    };
    let edges = edges.filter(|(_, (_, profit))| **profit > 0);
    let mut is_left = vec![false; costs.len()];
    edges.clone().for_each(|((_, ends), _)| ends.iter().for_each(|end| is_left[end.index()] = true));
    let (core, sites, items) = lay_out(costs, &is_left, &budgets, edges.map(entry));
    let has_need = |group: usize| core.members(group).map(|member| member.1).sum::<u64>() > budgets[group];
    let record = Record {
        paid: 0,
        counts: [costs.len(), graph.edge_count(), budgets.len()],
        chosen_beforehand: Vec::new(),
        steps: Vec::new(),
        names: Names { sites, items, groups: (0..budgets.len() as u32).collect() },
    };
    (0..budgets.len()).all(has_need).then_some(Presolved { core, record, effort: 0 })
}

/// Tries the rules once at one vertex in `ratio`, which is a power of two. They see all the edges of those.
fn is_promising(
    instance: &Instance<'_>,
    graph: &Graph,
    budgets: &[u64],
    ratio: usize,
    watch: &Watch,
) -> bool {
    let is_sampled = |site: u32| site.wrapping_mul(0x9E37_79B9) >> (u32::BITS - ratio.ilog2()) == 0;
    let touching = graph.edges().filter(|(_, [u, v])| is_sampled(u.get()) | is_sampled(v.get()));
    let edges: Vec<usize> = touching.map(|(edge, _)| edge.index()).collect();
    let mut sites = Vec::new();
    edges.iter().for_each(|&edge| instance.sets.append_sites(edge, &mut sites));
    sites.sort_unstable();
    sites.dedup();

    let mut draft = Draft::new(sites.iter().map(|&site| instance.costs[site as usize]).collect(), false);
    draft.budgets = budgets.to_vec();
    let mut own = Vec::new();
    for &edge in edges.iter().filter(|&&edge| instance.demands.profits()[edge] > 0) {
        own.clear();
        instance.sets.append_sites(edge, &mut own);
        own.iter_mut().for_each(|site| *site = sites.partition_point(|other| other < site) as u32);
        let (group, profit) = (instance.demands.groups()[edge].get(), instance.demands.profits()[edge]);
        draft.add_item(&own, Share { group, profit });
    }
    let Some(mut state) = State::new(draft, Budget::new(Effort::MAX, watch)) else { return true };
    // The rules for required items look further than the sample does, and one step of theirs leads to the next.
    let mut found = state.items.iter().filter(|item| item.status == Status::Required).count();
    if found as f64 <= MIN_YIELD * edges.len() as f64 {
        (0..sites.len()).filter(|&at| is_sampled(sites[at])).for_each(|site| state.reduce_site(site));
        EqualItems::default().merge(&mut state);
        found = state.items.iter().filter(|item| item.status != Status::Optional || item.width == 1).count();
    }
    found as f64 >= MIN_YIELD * edges.len() as f64
}
