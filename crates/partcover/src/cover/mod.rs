//! Vertex cover and edge cover as one shape, in exact decimals: choose things that have costs, to cover
//! items that have groups and profits.

mod scaling;
mod solve;
mod solvers;

use std::borrow::Cow;
use std::collections::HashMap;

use partcover_graph::{Amounts, Decimal, EdgeId, GroupId, Labels, Network, Quotas};

pub(crate) use scaling::Scaling;
pub(crate) use solve::Cover;
pub(crate) use solvers::Start;

use crate::text::{edge_name, vertex_name};
use crate::{Error, GroupResult, Problem};

/// The name of the one group of a network that has none.
const ALL: &str = "all";

/// A cover problem on a network, with defaults filled in and quotas resolved.
#[derive(Clone)]
pub(crate) struct Covering<'a> {
    pub(crate) network: &'a Network,
    pub(crate) problem: Problem,
    pub(crate) costs: Cow<'a, Amounts>,
    pub(crate) profits: Cow<'a, Amounts>,
    pub(crate) labels: Cow<'a, Labels>,
    pub(crate) totals: Vec<Decimal>,
    pub(crate) quotas: Vec<Decimal>,
}

impl<'a> Covering<'a> {
    /// With the network's own quotas.
    pub(crate) fn new(network: &'a Network, problem: Problem) -> Result<Self, Error> {
        let mut covering = Self::without_quotas(network, problem)?;
        covering.set_quotas(&network.quotas)?;
        Ok(covering)
    }

    pub(crate) fn without_quotas(network: &'a Network, problem: Problem) -> Result<Self, Error> {
        network.validate()?;
        let Network { graph, edges, vertices, .. } = network;
        let (n, m) = (graph.vertex_count(), graph.edge_count());
        let (costs, profits, labels) = match problem {
            Problem::VertexCover => (or_ones(&vertices.cost, n), or_ones(&edges.profit, m), &edges.group),
            _ => (or_ones(&edges.cost, m), or_ones(&vertices.profit, n), &vertices.group),
        };
        let (chosen, item): (Namer, Namer) =
            if problem == Problem::VertexCover { (vertex_name, edge_name) } else { (edge_name, vertex_name) };
        for (what, amounts, name) in [("cost", &costs, chosen), ("profit", &profits, item)] {
            if let Some(index) = amounts.first_negative() {
                return Err(Error::Negative { what, of: name(network, index), value: amounts.get(index) });
            }
        }
        let labels = labels.as_ref().map_or_else(|| Cow::Owned(one_group(profits.len())), Cow::Borrowed);
        let quotas = vec![Decimal::default(); labels.names.len()];
        let mut covering = Self { network, problem, costs, profits, labels, totals: Vec::new(), quotas };
        covering.totals = covering.profit_of(|_| true);
        Ok(covering)
    }

    pub(crate) fn set_quotas(&mut self, quotas: &Quotas) -> Result<(), Error> {
        let by_default = |total: &Decimal| match &quotas.every {
            Some(quota) => quota.of(total),
            None if quotas.is_empty() => total.clone(),
            None => Decimal::default(),
        };
        self.quotas = self.totals.iter().map(by_default).collect();
        let groups: HashMap<&str, usize> = self.labels.names.iter().zip(0..).collect();
        for (name, quota) in &quotas.named {
            let &group =
                groups.get(name.as_str()).ok_or_else(|| Error::UnknownGroup { name: name.clone() })?;
            self.quotas[group] = quota.of(&self.totals[group]);
        }
        Ok(())
    }

    /// The same problem with one group, which needs what all groups need together.
    pub(crate) fn pooled(&self) -> Self {
        let sum =
            |amounts: &[Decimal]| vec![amounts.iter().fold(Decimal::default(), |sum, amount| &sum + amount)];
        Self {
            costs: self.costs.clone(),
            profits: self.profits.clone(),
            labels: Cow::Owned(one_group(self.profits.len())),
            totals: sum(&self.totals),
            quotas: sum(&self.quotas),
            ..*self
        }
    }

    /// `chosen` holds distinct indices of vertices for a vertex cover, and of edges for an edge cover.
    pub(crate) fn cost_of(&self, chosen: &[u32]) -> Decimal {
        self.costs.sum(chosen.iter().map(|&index| index as usize))
    }

    /// The profit that each group gets from `chosen`.
    pub(crate) fn coverage_of(&self, chosen: &[u32]) -> Vec<Decimal> {
        let graph = &self.network.graph;
        let mut marked = vec![false; graph.vertex_count()];
        if self.problem == Problem::VertexCover {
            chosen.iter().for_each(|&vertex| marked[vertex as usize] = true);
            self.profit_of(|edge| graph.all_ends()[edge].iter().any(|end| marked[end.index()]))
        } else {
            chosen
                .iter()
                .flat_map(|&edge| graph.ends(EdgeId::new(edge)))
                .for_each(|end| marked[end.index()] = true);
            self.profit_of(|vertex| marked[vertex])
        }
    }

    /// The first group for which `covered` is not enough.
    pub(crate) fn first_short(&self, covered: &[Decimal]) -> Option<usize> {
        covered.iter().zip(&self.quotas).position(|(covered, quota)| covered < quota)
    }

    pub(crate) fn group_results(
        &self,
        covered: &[Decimal],
        prices: impl Iterator<Item = f64>,
    ) -> Vec<GroupResult> {
        let result = |(group, price)| GroupResult {
            name: self.labels.names.get(group).to_owned(),
            quota: self.quotas[group].clone(),
            covered: covered[group].clone(),
            total: self.totals[group].clone(),
            price,
        };
        (0..covered.len()).zip(prices).map(result).collect()
    }

    /// Which items some choice covers: every edge, but only the vertices that have an edge.
    fn coverable(&self) -> Vec<bool> {
        let mut coverable = vec![self.problem == Problem::VertexCover; self.profits.len()];
        if self.problem != Problem::VertexCover {
            self.network.graph.all_ends().iter().flatten().for_each(|end| coverable[end.index()] = true);
        }
        coverable
    }

    fn profit_of(&self, is_counted: impl Fn(usize) -> bool) -> Vec<Decimal> {
        let items = self.labels.groups.iter().map(|group| group.index()).enumerate();
        self.profits.sums(self.labels.names.len(), items.filter(|&(item, _)| is_counted(item)))
    }
}

type Namer = fn(&Network, usize) -> String;

/// A missing column means 1 for every item.
pub(crate) fn or_ones(column: &Option<Amounts>, count: usize) -> Cow<'_, Amounts> {
    column.as_ref().map_or_else(|| Cow::Owned(vec![1; count].into()), Cow::Borrowed)
}

fn one_group(item_count: usize) -> Labels {
    Labels { names: [ALL].into_iter().collect(), groups: vec![GroupId::new(0); item_count] }
}
