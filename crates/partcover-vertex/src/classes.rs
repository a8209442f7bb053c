//! The edges that still matter, sorted so that the solvers stream through one group at a time.

use std::ops::Range;

use partcover_graph::{EdgeId, GroupId};

use crate::Instance;
use crate::halves::Halves;

/// The edges of an instance without those that have no profit, a free end, or a group that needs nothing.
///
/// Working with budgets, what a group may leave uncovered, makes that sound once the free vertices are taken.
pub(crate) struct Classes {
    /// The last class holds the mandatory edges.
    pub(crate) classes: Vec<Class>,
    /// The edge at each position. Ids ascend within a class.
    pub(crate) edges: Vec<EdgeId>,
    /// The ends at each position. The second end of a loop is one more vertex, which is never chosen.
    pub(crate) halves: Halves,
}

/// The edges of one group that may stay uncovered, or the edges of all groups that may not.
pub(crate) struct Class {
    /// `None` for the mandatory edges: those whose profit exceeds their group's budget.
    pub(crate) group: Option<GroupId>,
    pub(crate) positions: Range<usize>,
    pub(crate) budget: u64,
}

impl Classes {
    /// Sorts the edges of a feasible instance in O(m + groups) time.
    pub(crate) fn new(instance: &Instance<'_>) -> Self {
        let (graph, demands) = (instance.graph(), instance.demands());
        let budgets: Vec<u64> = demands.totals().iter().zip(demands.quotas()).map(|(t, q)| t - q).collect();
        let mandatory = budgets.len();
        let costs = instance.costs();
        let some_free = costs.contains(&0);
        let relevant = || {
            let items = demands.groups().iter().zip(demands.profits());
            graph.edges().zip(items).filter_map(|((edge, ends), (group, &profit))| {
                let free = some_free && ends.iter().any(|end| costs[end.index()] == 0);
                let class = if profit > budgets[group.index()] { mandatory } else { group.index() };
                (profit > 0 && !free).then_some((edge, ends, class, profit))
            })
        };

        let mut sizes = vec![(0, 0); mandatory + 1];
        for (_, _, class, profit) in relevant() {
            sizes[class].0 += 1;
            sizes[class].1 += profit;
        }
        let mut classes = Vec::new();
        let mut cursors = vec![None; mandatory + 1];
        let mut count = 0;
        for (class, &(size, profit)) in sizes.iter().enumerate() {
            let group = (class != mandatory).then(|| GroupId::new(class as u32));
            let budget = budgets.get(class).copied().unwrap_or(0);
            if profit > budget || class == mandatory {
                cursors[class] = Some(count);
                classes.push(Class { group, positions: count..count + size, budget });
                count += size;
            }
        }

        let no_vertex = graph.vertex_count() as u32;
        let (mut edges, mut ends) = (vec![EdgeId::new(0); count], vec![[0; 2]; count]);
        for (edge, [u, v], class, _) in relevant() {
            if let Some(cursor) = &mut cursors[class] {
                edges[*cursor] = edge;
                ends[*cursor] = [u.get(), if u == v { no_vertex } else { v.get() }];
                *cursor += 1;
            }
        }
        Self { classes, edges, halves: Halves::new(graph.vertex_count() + 1, ends) }
    }
}
