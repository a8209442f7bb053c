//! The network that the Python side fills column by column, and then solves.

use std::sync::Arc;

use partcover::graph::{
    self, Graph, GroupId, ItemId, Items, Labels, Lock, Memberships, Quota, Quotas, SetSystem, SiteId,
};
use partcover::io::{self, Radius};
use partcover::report::Coordinates;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::columns::{Column, indices, words};
use crate::errors::{bad_input, raised};
use crate::frontier::{BudgetFrontier, Frontier};
use crate::infeasibility::Infeasibility;
use crate::interrupt;
use crate::side::Side;
use crate::subject::Subject;
use crate::task::{Goal, Task, cost};

#[pyclass(module = "partcover._native")]
pub(crate) struct Network {
    subject: Subject,
    /// Groups of vertices that overlap, for which a graph has no place.
    of_vertices: Option<Memberships>,
}

#[pymethods]
impl Network {
    #[new]
    fn new(names: Vec<String>, sources: &[u8], targets: &[u8]) -> PyResult<Self> {
        let graph = Graph::from_pairs(names.len(), indices(sources).zip(indices(targets))).map_err(raised)?;
        Ok(Self { subject: Subject::new(graph::Network::new(graph, names.into())), of_vertices: None })
    }

    /// A set cover from the site and the item of each pair.
    #[staticmethod]
    fn of_pairs(
        site_names: Vec<String>,
        item_names: Vec<String>,
        sites: &[u8],
        items: &[u8],
    ) -> PyResult<Self> {
        let pairs: Vec<_> = indices(sites).map(SiteId::new).zip(indices(items).map(ItemId::new)).collect();
        let sets = SetSystem::from_pairs(site_names.len(), item_names.len(), &pairs).map_err(raised)?;
        Self::of_sets(site_names, item_names, sets)
    }

    /// A set cover from places, and one radius for all items or for each.
    #[staticmethod]
    fn within(
        py: Python<'_>,
        site_names: Vec<String>,
        item_names: Vec<String>,
        sites: &[u8],
        items: &[u8],
        radii: Vec<String>,
    ) -> PyResult<Self> {
        let mut radii: Vec<Radius> =
            radii.iter().map(|text| text.parse()).collect::<Result<_, _>>().map_err(bad_input)?;
        if let [common] = radii[..] {
            radii = vec![common; item_names.len()];
        }
        let limits = io::SizeLimits::default();
        let sets = py.detach(|| io::sites_in_reach(&points(sites), &points(items), &radii, &limits));
        let sets = sets.map_err(|error| match error.limit() {
            Some(io::SizeLimit::Pairs) => bad_input(format!(
                "the radius gives more than {} pairs of a site and an item; choose a smaller one",
                limits.max_pairs
            )),
            _ => bad_input(error),
        })?;
        Self::of_sets(site_names, item_names, sets)
    }

    /// An edge, a vertex, a site or an item, as an error message names it.
    fn describe(&self, side: &str, index: usize) -> PyResult<String> {
        Ok(self.name(Side::named(side)?, index))
    }

    fn set_amounts(&mut self, side: &str, role: &str, values: Column<'_>) -> PyResult<()> {
        let side = Side::named(side)?;
        let graph::Network { edges, vertices, items, .. } = self.network();
        let stored = match (side, role, items) {
            (Side::Edge, "cost", _) => values.amounts().map(|amounts| edges.cost = Some(amounts)),
            (Side::Edge, "profit", _) => values.amounts().map(|amounts| edges.profit = Some(amounts)),
            (Side::Edge, "weight", _) => values.weights().map(|amounts| edges.weight = Some(amounts)),
            (Side::Edge, "capacity", _) => values.counts().map(|counts| edges.capacity = Some(counts)),
            (Side::Vertex | Side::Site, "cost", _) => {
                values.amounts().map(|amounts| vertices.cost = Some(amounts))
            }
            (Side::Vertex, "profit", _) => values.amounts().map(|amounts| vertices.profit = Some(amounts)),
            (Side::Vertex, "b", _) => values.counts().map(|counts| vertices.b = Some(counts)),
            (Side::Vertex, "min_degree", _) => {
                values.counts().map(|counts| vertices.min_degree = Some(counts))
            }
            (Side::Item, "profit", Some(items)) => {
                values.amounts().map(|amounts| items.profit = Some(amounts))
            }
            _ => return Err(lacks(side, role)),
        };
        stored
            .map_err(|(index, cause)| bad_input(format!("the {role} of {}: {cause}", self.name(side, index))))
    }

    /// To be called once the weights and the capacities are set.
    fn forbid_infinite_weights(&mut self, minimize: bool) -> PyResult<()> {
        let mut rules = partcover::MatchingRules::default();
        rules.minimize = minimize;
        let firsts = self.network().edges.forbid_infinite_weights();
        rules.check_infinite_weights(&self.subject.network, firsts).map_err(raised)
    }

    fn set_groups(&mut self, side: &str, names: Vec<String>, groups: &[u8]) -> PyResult<()> {
        let graph::Network { edges, vertices, items, .. } = self.network();
        let column = match (Side::named(side)?, items) {
            (Side::Edge, _) => &mut edges.group,
            (Side::Vertex, _) => &mut vertices.group,
            (Side::Item, Some(items)) => &mut items.group,
            (side @ (Side::Site | Side::Item), _) => return Err(lacks(side, "group")),
        };
        *column = Some(labels(names, groups));
        Ok(())
    }

    fn set_memberships(
        &mut self,
        side: &str,
        items: &[u8],
        names: Vec<String>,
        groups: &[u8],
        profits: Option<Column<'_>>,
    ) -> PyResult<()> {
        let side = Side::named(side)?;
        let mut all = Memberships::new(indices(items).map(ItemId::new).collect(), labels(names, groups));
        all.profit = profits.map(|profits| profits.amounts()).transpose().map_err(|(index, cause)| {
            let (item, group) =
                (all.items[index].index(), all.labels.names.get(all.labels.groups[index].index()));
            bad_input(format!("the profit of {} in the group {group}: {cause}", self.name(side, item)))
        })?;
        match side {
            Side::Vertex => self.of_vertices = Some(all),
            Side::Edge | Side::Item => self.network().memberships = Some(all),
            Side::Site => return Err(lacks(side, "group")),
        }
        Ok(())
    }

    /// Returns the names of the groups that get an edge.
    fn group_edges(&mut self, ends: &str) -> PyResult<Vec<String>> {
        let network = self.network();
        network.group_edges(ends.parse().map_err(raised)?).map_err(raised)?;
        let labels = network.edges.group.iter().chain(network.memberships.iter().map(|both| &both.labels));
        Ok(labels.flat_map(|labels| labels.names.iter().map(String::from)).collect())
    }

    /// A byte for each: 1 is in, and 2 is out.
    fn set_locks(&mut self, side: &str, codes: &[u8]) -> PyResult<()> {
        let graph::Network { edges, vertices, .. } = self.network();
        let locks = codes.iter().map(|&code| [None, Some(Lock::In), Some(Lock::Out)][usize::from(code)]);
        match Side::named(side)? {
            Side::Edge => edges.lock = Some(locks.collect()),
            Side::Vertex | Side::Site => vertices.lock = Some(locks.collect()),
            Side::Item => return Err(lacks(Side::Item, "lock")),
        }
        Ok(())
    }

    fn set_positions(&mut self, side: &str, places: &[u8], may_be_degrees: bool) -> PyResult<()> {
        self.subject.coordinates = if may_be_degrees { Coordinates::Degrees } else { Coordinates::Plane };
        let known = |point: [f64; 2]| point.iter().all(|coordinate| coordinate.is_finite()).then_some(point);
        let graph::Network { vertices, items, .. } = self.network();
        let column = match (Side::named(side)?, items) {
            (Side::Vertex | Side::Site, _) => &mut vertices.position,
            (Side::Item, Some(items)) => &mut items.position,
            (side @ (Side::Edge | Side::Item), _) => return Err(lacks(side, "position")),
        };
        *column = Some(points(places).into_iter().map(known).collect());
        Ok(())
    }

    fn set_quotas(&mut self, every: Option<String>, named: Vec<(String, String)>) -> PyResult<()> {
        let named =
            named.into_iter().map(|(name, text)| Ok((name, quota(&text)?))).collect::<PyResult<_>>()?;
        self.network().quotas = Quotas { every: every.as_deref().map(quota).transpose()?, named };
        Ok(())
    }

    fn quota_warning(&self) -> Option<String> {
        self.subject.network.quota_warning()
    }

    #[pyo3(signature = (task, threads, goal = None))]
    fn solve(
        &self,
        py: Python<'_>,
        task: &Task,
        threads: Option<i64>,
        goal: Option<&Goal>,
    ) -> PyResult<Answer> {
        let goal = goal.map(|goal| goal.0.clone()).unwrap_or_default();
        let solve = |network: &_, task: &partcover::Task| {
            Ok((partcover::solve_for(network, task, &goal), task.clone()))
        };
        match self.run(py, task, threads, solve)? {
            (subject, (Err(partcover::Error::Infeasible { reason }), task)) => {
                Err(Infeasibility::raised(py, subject.network, task, &goal, reason))
            }
            (subject, (answer, _)) => Ok(Answer { subject, answer: answer.map_err(raised)? }),
        }
    }

    fn frontier(
        &self,
        py: Python<'_>,
        task: &Task,
        quotas: Vec<String>,
        threads: Option<i64>,
    ) -> PyResult<Frontier> {
        let quotas = quotas.iter().map(|text| quota(text)).collect::<PyResult<Vec<_>>>()?;
        let (subject, frontier) =
            self.run(py, task, threads, |network, task| partcover::frontier(network, task, &quotas))?;
        Ok(Frontier { subject, frontier })
    }

    fn budget_frontier(
        &self,
        py: Python<'_>,
        task: &Task,
        maximize: &str,
        budgets: Vec<String>,
        threads: Option<i64>,
    ) -> PyResult<BudgetFrontier> {
        let budgets = budgets.iter().map(|text| cost(text)).collect::<PyResult<Vec<_>>>()?;
        let maximize = maximize.parse().map_err(raised)?;
        let sweep = |network: &_, task: &_| partcover::budget_frontier(network, task, maximize, &budgets);
        let (subject, frontier) = self.run(py, task, threads, sweep)?;
        Ok(BudgetFrontier { subject, frontier })
    }
}

impl Network {
    fn of_sets(site_names: Vec<String>, item_names: Vec<String>, sets: SetSystem) -> PyResult<Self> {
        let mut own = Self::new(site_names, &[], &[])?;
        own.network().items = Some(Items::new(sets, item_names.into()));
        Ok(own)
    }

    fn name(&self, side: Side, index: usize) -> String {
        let network = &self.subject.network;
        match (side, &network.items) {
            (Side::Edge, _) => {
                let [source, target] =
                    network.graph.all_ends()[index].map(|end| network.names.get(end.index()));
                format!("edge ({source}, {target})")
            }
            (Side::Item, Some(items)) => format!("item {}", items.names.get(index)),
            (Side::Vertex | Side::Site | Side::Item, _) => format!("{side} {}", network.names.get(index)),
        }
    }

    fn network(&mut self) -> &mut graph::Network {
        Arc::make_mut(&mut self.subject.network)
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        task: &Task,
        threads: Option<i64>,
        solve: impl FnOnce(&graph::Network, &partcover::Task) -> Result<T, partcover::Error> + Send,
    ) -> PyResult<(Subject, T)> {
        let (subject, task) = match &self.of_vertices {
            Some(groups) => {
                (self.subject.with_edges_as_sites(groups).map_err(raised)?, task.as_set_cover()?.task)
            }
            None => (self.subject.clone(), task.task.clone()),
        };
        let found = interrupt::run(py, threads, task.cancel(), || solve(&subject.network, &task))?;
        Ok((subject, found))
    }
}

fn lacks(side: Side, role: &str) -> PyErr {
    bad_input(format!("no {side} has a {role}"))
}

fn quota(text: &str) -> PyResult<Quota> {
    text.parse::<Quota>().map_err(raised)
}

fn labels(names: Vec<String>, groups: &[u8]) -> Labels {
    Labels { names: names.into(), groups: indices(groups).map(GroupId::new).collect() }
}

fn points(bytes: &[u8]) -> Vec<[f64; 2]> {
    words(bytes).map(f64::from_ne_bytes).collect::<Vec<_>>().as_chunks().0.to_vec()
}
