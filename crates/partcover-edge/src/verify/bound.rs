//! Evaluates a certificate in exact arithmetic.
//!
//! Give each vertex a value π ≥ 0, at most the cost of its cheapest edge unless the edges are disjoint.
//! In any solution take a maximal matching M: every other covered vertex has an edge to itself. So
//!
//! ```text
//! cost ≥ π(covered vertices) − Σ over uv in M of (π(u) + π(v) − c(uv)).
//! ```
//!
//! A valued proof bounds the first term by a knapsack for each group, and the second by a maximum-weight
//! matching. A counting proof bounds both at once, by a b-matching in which the vertices left out are
//! matched to their group's hub. The order in which edges are listed here is part of the stored format.

use partcover_graph::{GroupId, SetSystem, VertexId};
use partcover_matching::{Barrier, Edge, Problem};

use super::Fault;
use super::knapsack::{self, Item};
use crate::certificate::{Proof, Witness};
use crate::{Certificate, Instance};

/// Two values of this size add up within an `i64`.
const MAX_VALUE: u64 = 1 << 61;

/// The lower bound that a certificate proves on the cost of every solution.
///
/// # Errors
/// A [`Fault`] if the certificate does not hold for this instance.
pub fn certified_bound(instance: &Instance, certificate: &Certificate) -> Result<u64, Fault> {
    let checker = Checker::new(instance)?;
    certificate.proofs.iter().try_fold(0, |best, proof| {
        let bound = match proof {
            Proof::Counting(witness) => checker.counting(witness)?,
            Proof::Sets(proof) => as_set_cover(instance, proof)?.into(),
            Proof::Valued { scale, values, whole_groups, witness } => {
                checker.valued(*scale, values, whole_groups, witness)?
            }
        };
        Ok(best.max(bound.clamp(0, u64::MAX.into()) as u64))
    })
}

/// Checks a proof that no disjoint edges meet the quotas: a barrier in the b-matching of a counting proof, which
/// every solution would give a feasible point.
///
/// # Errors
/// A [`Fault`] if it proves nothing about this instance.
pub fn verify_barrier(instance: &Instance, barrier: &Barrier) -> Result<(), Fault> {
    let Hubs { edges, min_degrees, max_degrees, .. } = Checker::new(instance)?.hubs();
    let problem = Problem::new(max_degrees.len(), &edges).max_degrees(&max_degrees).min_degrees(&min_degrees);
    partcover_matching::verify_barrier(&problem, barrier)?;
    Ok(())
}

/// The b-matching of a counting proof.
struct Hubs {
    edges: Vec<Edge>,
    min_degrees: Vec<u64>,
    max_degrees: Vec<u64>,
    /// What covering every vertex alone costs.
    total: i128,
}

struct Checker<'a> {
    instance: &'a Instance<'a>,
    /// The cost of the cheapest edge at each vertex that can help to meet a quota.
    cheapest: Vec<Option<u64>>,
    /// Those vertices, by group.
    members: Vec<Vec<usize>>,
}

impl<'a> Checker<'a> {
    fn new(instance: &'a Instance<'a>) -> Result<Self, Fault> {
        let demands = instance.demands;
        let mut cheapest = vec![None; demands.item_count()];
        for (&[u, v], &cost) in instance.graph.all_ends().iter().zip(instance.costs) {
            for end in [u, v].into_iter().filter(|_| u != v || !instance.disjoint) {
                let least = cheapest[end.index()].get_or_insert(cost);
                *least = cost.min(*least);
            }
        }
        let mut members = vec![Vec::new(); demands.group_count()];
        for (vertex, group) in demands.groups().iter().map(|group| group.index()).enumerate() {
            let helps = demands.profits()[vertex] > 0 && demands.quotas()[group] > 0;
            cheapest[vertex] = cheapest[vertex].filter(|_| helps);
            members[group].extend(cheapest[vertex].map(|_| vertex));
        }
        for (group, (members, &quota)) in (0..).map(GroupId::new).zip(members.iter().zip(demands.quotas())) {
            if members.iter().map(|&vertex| demands.profits()[vertex]).sum::<u64>() < quota {
                return Err(Fault::Unreachable { group });
            }
        }
        Ok(Self { instance, cheapest, members })
    }

    fn counting(&self, witness: &Witness) -> Result<i128, Fault> {
        let Hubs { edges, min_degrees, max_degrees, total } = self.hubs();
        let problem =
            Problem::new(max_degrees.len(), &edges).max_degrees(&max_degrees).min_degrees(&min_degrees);
        Ok(total.saturating_sub(most_saved(&problem, witness)?))
    }

    fn hubs(&self) -> Hubs {
        let (demands, disjoint) = (self.instance.demands, self.instance.disjoint);
        let values: Vec<u64> =
            self.cheapest.iter().map(|cost| cost.filter(|_| !disjoint).unwrap_or(0)).collect();
        let forced = |vertex: usize| disjoint && self.cheapest[vertex].is_some();
        let mut edges = self.savings(1, &values, forced);
        for (vertex, (&value, group)) in values.iter().zip(demands.groups()).enumerate() {
            if value > 0 || forced(vertex) {
                edges.push(Edge::new(vertex as u32, (values.len() + group.index()) as u32, value as i64));
            }
        }
        let mut max_degrees = vec![1; values.len()];
        max_degrees.extend(self.members.iter().zip(demands.quotas()).map(|(members, &quota)| {
            knapsack::most_left_out(members.iter().map(|&vertex| demands.profits()[vertex]).collect(), quota)
        }));
        let mut min_degrees: Vec<u64> = (0..values.len()).map(|vertex| forced(vertex).into()).collect();
        min_degrees.resize(max_degrees.len(), 0);
        Hubs { edges, min_degrees, max_degrees, total: values.iter().map(|&value| i128::from(value)).sum() }
    }

    fn valued(
        &self,
        scale: u64,
        values: &[u64],
        whole: &[GroupId],
        witness: &Witness,
    ) -> Result<i128, Fault> {
        let demands = self.instance.demands;
        for (sound, cause) in [
            (values.len() == demands.item_count(), "it has another number of vertices"),
            (scale > 0, "its scale is 0"),
            (values.iter().all(|&value| value <= MAX_VALUE), "a value is above 2^61"),
            (whole.is_sorted_by(|a, b| a < b), "its groups are out of order"),
            (whole.iter().all(|group| group.index() < demands.group_count()), "it names an unknown group"),
        ] {
            if !sound {
                return Err(Fault::Malformed { cause });
            }
        }
        // A vertex that cannot help is in no knapsack, so its value only weakens the bound.
        for (vertex, (&value, cost)) in (0..).map(VertexId::new).zip(values.iter().zip(&self.cheapest)) {
            let above = |cost| u128::from(value) > u128::from(scale) * u128::from(cost);
            if !self.instance.disjoint && cost.is_some_and(above) {
                return Err(Fault::Overvalued { vertex });
            }
        }
        let edges = self.savings(scale, values, |_| false);
        let saved = most_saved(&Problem::new(values.len(), &edges), witness)?;

        let mut collected = 0;
        for (group, (members, &quota)) in
            (0..).map(GroupId::new).zip(self.members.iter().zip(demands.quotas()))
        {
            let item = |&v: &usize| Item { value: values[v].into(), profit: demands.profits()[v].min(quota) };
            let items = members.iter().map(item).collect();
            collected += match whole.binary_search(&group) {
                Ok(_) => knapsack::whole(items, quota).ok_or(Fault::KnapsackTooLarge { group })?,
                Err(_) => knapsack::fractional(items, quota),
            };
        }
        let scaled = (collected as i128).saturating_sub(saved).max(0) as u128;
        Ok(scaled.div_ceil(scale.into()) as i128)
    }

    /// The edges, loops aside, that save something or have a `forced` end, weighted by what they save.
    fn savings(&self, scale: u64, values: &[u64], forced: impl Fn(usize) -> bool) -> Vec<Edge> {
        let saving = |(&[u, v], &cost): (&[VertexId; 2], &u64)| {
            let saved =
                i128::from(values[u.index()] + values[v.index()]) - i128::from(scale) * i128::from(cost);
            let listed = u != v && (saved > 0 || forced(u.index()) || forced(v.index()));
            listed.then(|| Edge::new(u.get(), v.get(), saved as i64))
        };
        self.instance.graph.all_ends().iter().zip(self.instance.costs).filter_map(saving).collect()
    }
}

/// Every solution is a cover of the vertices by edges, disjoint or not.
fn as_set_cover(instance: &Instance, proof: &partcover_sets::Certificate) -> Result<u64, Fault> {
    const TOO_LARGE: Fault = Fault::Malformed { cause: "the graph is too large for a set cover" };
    let mut edges_at = vec![Vec::new(); instance.graph.vertex_count()];
    for (edge, ends) in instance.graph.edges() {
        ends.iter().for_each(|end| edges_at[end.index()].push(edge.get()));
    }
    let sets = SetSystem::from_lists(instance.graph.edge_count(), edges_at).map_err(|_| TOO_LARGE)?;
    let cover =
        partcover_sets::Instance::new(&sets, instance.costs, instance.demands).map_err(|_| TOO_LARGE)?;
    Ok(partcover_sets::certified_bound(&cover, proof)?)
}

fn most_saved(problem: &Problem, witness: &Witness) -> Result<i128, Fault> {
    let verified = partcover_matching::verify(problem, &witness.chosen, Some(&witness.duals))?;
    verified.bound.ok_or(Fault::Malformed { cause: "it has no matching bound" })
}
