//! The polynomial case, in which each group needs a number of vertices: one b-matching with a hub per group.
//!
//! Let μ be the cost of a vertex's cheapest edge. Covering every vertex by that edge costs Σ μ. Covering u
//! and v by one edge instead saves μ(u) + μ(v) − c(uv), and leaving v out saves μ(v): an edge from v to its
//! group's hub, whose degree may reach the number of vertices that the group can spare. So the optimum is
//! Σ μ less a maximum-weight b-matching. This is both reductions of Dabas, Khuller and Rivkin at once, and
//! it has no big M.
//!
//! For disjoint edges μ is 0, and every vertex must be matched, to a neighbour or to its hub.

use partcover_graph::{EdgeId, GroupId, Stop, Watch};
use partcover_matching::{self as matching, Barrier, Edge, Problem};

use crate::answer::Answer;
use crate::certificate::Proof;
use crate::cover::Cheapest;
use crate::tuning::FIRST_PRICE_SHARE;
use crate::{Certificate, Error, Instance, Start, Work, matcher};

/// The quotas as numbers of vertices.
pub(crate) struct Counts<'a> {
    instance: &'a Instance<'a>,
    cheapest: &'a Cheapest,
    groups: Vec<Count>,
}

struct Count {
    /// The fewest vertices that can meet the quota.
    needed: u64,
    /// The other vertices that matter.
    spare: u64,
    /// Whether any `needed` vertices meet the quota.
    decides: bool,
    mean_profit: f64,
}

/// A b-matching problem on the vertices and then the hubs. The graph's own edges come first.
struct Hubs {
    edges: Vec<Edge>,
    origins: Vec<EdgeId>,
    max_degrees: Vec<u64>,
}

impl<'a> Counts<'a> {
    pub(crate) fn new(instance: &'a Instance<'a>, cheapest: &'a Cheapest) -> Self {
        let demands = instance.demands;
        let mut profits = vec![Vec::new(); demands.group_count()];
        for vertex in (0..demands.item_count()).filter(|&vertex| cheapest.matters(vertex)) {
            profits[demands.groups()[vertex].index()].push(demands.profits()[vertex]);
        }
        let count = |(mut profits, &quota): (Vec<u64>, &u64)| {
            profits.sort_unstable();
            let (mut needed, mut best) = (0, 0);
            while best < quota {
                needed += 1;
                best += profits[profits.len() - needed];
            }
            Count {
                needed: needed as u64,
                spare: (profits.len() - needed) as u64,
                decides: profits[..needed].iter().sum::<u64>() >= quota,
                mean_profit: (best as f64 / needed.max(1) as f64).max(1.0),
            }
        };
        Self { instance, cheapest, groups: profits.into_iter().zip(demands.quotas()).map(count).collect() }
    }

    /// Whether meeting the counts is the same as meeting the quotas. Otherwise it is a relaxation.
    pub(crate) fn decide_the_quotas(&self) -> bool {
        self.groups.iter().all(|count| count.decides)
    }

    /// The cheapest edges that meet the counts.
    pub(crate) fn solve(&self, start: Option<&Start>, watch: &Watch) -> Result<Answer, Error> {
        let vertex_count = self.instance.graph.vertex_count();
        let disjoint = self.instance.disjoint;
        let values: Vec<i64> = (0..vertex_count)
            .map(|v| if self.cheapest.matters(v) && !disjoint { self.cheapest.costs[v] as i64 } else { 0 })
            .collect();
        let hubs = self.hubs(
            |u, v, cost| {
                let gain = values[u] + values[v] - cost;
                (gain > 0 || disjoint && (self.cheapest.matters(u) || self.cheapest.matters(v)))
                    .then_some(gain)
            },
            |vertex| (values[vertex] > 0 || disjoint).then_some(values[vertex]),
        );
        let min_degrees = disjoint.then(|| self.min_degrees());
        let problem =
            min_degrees.as_ref().map_or(hubs.problem(), |degrees| hubs.problem().min_degrees(degrees));
        let matching = match matcher::solve(&problem, &self.first_prices_x2(start), watch) {
            Err(Error::Matching(matching::Error::Infeasible { vertices })) => {
                return Err(self.shortfall(&vertices, watch)?);
            }
            result => result?,
        };

        let mut edges = Vec::new();
        let mut settled = vec![false; hubs.max_degrees.len()];
        for chosen in matching.edges.iter().map(|chosen| chosen.edge as usize) {
            settled[hubs.edges[chosen].u as usize] = true;
            settled[hubs.edges[chosen].v as usize] = true;
            edges.extend(hubs.origins.get(chosen));
        }
        let alone = (0..vertex_count).filter(|&vertex| !settled[vertex] && self.cheapest.matters(vertex));
        edges.extend(alone.map(|vertex| self.cheapest.edges[vertex]));

        let bound =
            (values.iter().map(|&value| i128::from(value)).sum::<i128>() - matching.bound).max(0) as u64;
        let prices = (self.groups.iter().zip(&matching.certificate.prices_x2[vertex_count..]))
            .map(|(count, &price_x2)| match count.needed {
                0 => 0.0,
                _ => price_x2.max(0) as f64 / 2.0 / count.mean_profit,
            })
            .collect();
        let mut work = Work::default();
        work.count_matching(&matching);
        let stop = watch.interrupted().unwrap_or(Stop::Finished);
        let certificate = Certificate::of(Proof::Counting(matching.into()));
        Ok(Answer { edges, bound, certified_bound: bound, prices, certificate, stop, work })
    }

    /// The proof that no disjoint edges meet the counts, if none do.
    pub(crate) fn barrier(&self, watch: &Watch) -> Result<Option<Barrier>, Error> {
        if !self.instance.disjoint {
            return Ok(None);
        }
        let matters = |vertex| self.cheapest.matters(vertex);
        let hubs = self.hubs(|u, v, _| (matters(u) || matters(v)).then_some(0), |_| Some(0));
        let min_degrees = self.min_degrees();
        matcher::find_barrier(&hubs.problem().min_degrees(&min_degrees), watch)
    }

    /// For disjoint edges: every vertex that matters is matched, and no hub need be.
    fn min_degrees(&self) -> Vec<u64> {
        let vertices =
            (0..self.instance.graph.vertex_count()).map(|vertex| self.cheapest.matters(vertex).into());
        vertices.chain(self.groups.iter().map(|_| 0)).collect()
    }

    /// The problem with these weights on the graph's edges and on the edges to hubs; `None` leaves one out.
    fn hubs(
        &self,
        edge_weight: impl Fn(usize, usize, i64) -> Option<i64>,
        hub_weight: impl Fn(usize) -> Option<i64>,
    ) -> Hubs {
        let (graph, groups) = (self.instance.graph, self.instance.demands.groups());
        let (mut edges, mut origins) = (Vec::new(), Vec::new());
        for ((edge, [u, v]), &cost) in graph.edges().zip(self.instance.costs) {
            if let Some(weight) = edge_weight(u.index(), v.index(), cost as i64).filter(|_| u != v) {
                edges.push(Edge::new(u.get(), v.get(), weight));
                origins.push(edge);
            }
        }
        for vertex in (0..groups.len()).filter(|&vertex| self.cheapest.matters(vertex)) {
            let hub = (groups.len() + groups[vertex].index()) as u32;
            edges.extend(hub_weight(vertex).map(|weight| Edge::new(vertex as u32, hub, weight)));
        }
        let mut max_degrees = vec![1; groups.len()];
        max_degrees.extend(self.groups.iter().map(|count| count.spare));
        Hubs { edges, origins, max_degrees }
    }

    /// A guess at each hub's dual: what the last needed vertex costs, given that it may share its edge.
    fn first_prices_x2(&self, start: Option<&Start>) -> Vec<(u32, i128)> {
        let groups = self.instance.demands.groups();
        let mut costs = vec![Vec::new(); self.groups.len()];
        for vertex in (0..groups.len()).filter(|&vertex| self.cheapest.matters(vertex)) {
            costs[groups[vertex].index()].push(self.cheapest.costs[vertex]);
        }
        (self.groups.iter().zip(costs).enumerate())
            .filter(|(_, (count, _))| count.needed > 0)
            .map(|(group, (count, mut costs))| {
                let price = match start.and_then(|start| start.price(group)) {
                    Some(price) => (price * count.mean_profit).min(self.instance.total_cost as f64),
                    None => {
                        FIRST_PRICE_SHARE * *costs.select_nth_unstable(count.needed as usize - 1).1 as f64
                    }
                };
                ((groups.len() + group) as u32, (2.0 * price) as i128)
            })
            .collect()
    }

    /// Measures how far the groups of `stuck` vertices, which cannot all be matched, fall short.
    fn shortfall(&self, stuck: &[u32], watch: &Watch) -> Result<Error, Error> {
        let group_of = self.instance.demands.groups();
        let mut groups: Vec<GroupId> =
            stuck.iter().filter_map(|&v| group_of.get(v as usize).copied()).collect();
        groups.sort_unstable();
        groups.dedup();
        let blamed: Vec<i64> = (0..group_of.len())
            .map(|v| i64::from(self.cheapest.matters(v) && groups.binary_search(&group_of[v]).is_ok()))
            .collect();
        let positive = |weight: i64| (weight > 0).then_some(weight);
        let hubs = self.hubs(|u, v, _| positive(blamed[u] + blamed[v]), |vertex| positive(blamed[vertex]));
        // Each blamed vertex that neither an edge nor its hub can take is one too few.
        let blamed_count = i128::from(blamed.iter().sum::<i64>());
        let missing = (blamed_count - matcher::solve(&hubs.problem(), &[], watch)?.bound).max(0) as u64;
        let needed = groups.iter().map(|group| self.groups[group.index()].needed).sum();
        Ok(match watch.interrupted() {
            Some(stop) if missing == 0 => Error::Interrupted(stop),
            _ => Error::NoMatching { groups, needed, possible: needed - missing },
        })
    }
}

impl Hubs {
    fn problem(&self) -> Problem<'_> {
        Problem::new(self.max_degrees.len(), &self.edges).max_degrees(&self.max_degrees)
    }
}
