//! An answer as its JSON states it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use partcover_graph::{EdgeId, Network, VertexId};
use serde::{Deserialize, Serialize, Serializer};

use crate::description::{Chosen, Rules};
use crate::json::{self, Exact, FORMAT_VERSION, Id};
use crate::terms::{Preamble, Terms};
use crate::{Answer, Budget, Error, MatchingRules, Maximize, Problem, Status};

/// An answer by names, as its JSON states it. Nothing in it is trusted until [`Claim::verify`] passes.
#[derive(Clone, Debug)]
pub struct Claim<'a> {
    pub(crate) problem: Problem,
    pub(crate) budget: Option<Budget>,
    pub(crate) stated: Stated<'a>,
}

/// The JSON. What is optional here may be left out of an answer that another program wrote.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stated<'a> {
    #[serde(skip_deserializing)]
    format_version: u32,
    problem: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    disjoint: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<MatchingRules>,
    #[serde(skip_serializing_if = "Option::is_none")]
    budget: Option<Exact<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    maximize: Option<Maximize>,
    #[serde(skip_deserializing)]
    algorithm: &'a str,
    pub(crate) status: Option<Status>,
    #[serde(skip_deserializing)]
    stop: Option<partcover_graph::Stop>,
    pub(crate) objective: Exact<'a>,
    pub(crate) bound: Option<Exact<'a>>,
    pub(crate) certified_bound: Option<Exact<'a>>,
    pub(crate) gap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cost: Option<Exact<'a>>,
    #[serde(borrow, skip_serializing_if = "Option::is_none")]
    pub(crate) vertices: Option<Vec<Id<'a>>>,
    #[serde(borrow, skip_serializing_if = "Option::is_none")]
    pub(crate) sites: Option<Vec<Id<'a>>>,
    #[serde(borrow, skip_serializing_if = "Option::is_none")]
    pub(crate) edges: Option<Vec<StatedEdge<'a>>>,
    #[serde(borrow, default)]
    pub(crate) groups: Vec<StatedGroup<'a>>,
    #[serde(borrow, default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) alternatives: Vec<StatedAlternative<'a>>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    frequencies: Vec<Frequency<'a>>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    within_cost_promise: Option<bool>,
    #[serde(skip_deserializing)]
    notes: &'a [String],
    #[serde(skip_deserializing)]
    work: BTreeMap<String, u64>,
    #[serde(skip_deserializing)]
    seconds: Seconds,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StatedEdge<'a> {
    pub(crate) index: u64,
    #[serde(borrow)]
    pub(crate) source: Option<Id<'a>>,
    #[serde(borrow)]
    pub(crate) target: Option<Id<'a>>,
    pub(crate) count: Option<u64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StatedGroup<'a> {
    #[serde(borrow)]
    pub(crate) group: Id<'a>,
    pub(crate) quota: Exact<'a>,
    pub(crate) covered: Exact<'a>,
    pub(crate) total: Exact<'a>,
    #[serde(skip_deserializing)]
    price: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StatedAlternative<'a> {
    pub(crate) objective: Exact<'a>,
    pub(crate) cost: Option<Exact<'a>>,
    #[serde(borrow, skip_serializing_if = "Option::is_none")]
    pub(crate) vertices: Option<Vec<Id<'a>>>,
    #[serde(borrow, skip_serializing_if = "Option::is_none")]
    pub(crate) sites: Option<Vec<Id<'a>>>,
    #[serde(borrow, skip_serializing_if = "Option::is_none")]
    pub(crate) edges: Option<Vec<StatedEdge<'a>>>,
}

/// How many of the alternatives choose a vertex or a site, which has an id, or an edge, which has an index.
#[derive(Clone, Debug, Serialize)]
struct Frequency<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    index: Option<u32>,
    count: usize,
    share: f64,
}

#[derive(Clone, Debug, Default, Serialize)]
struct Seconds {
    read: f64,
    solve: f64,
    /// When the writing of results began. This is the last field, so its time is nearly all that they took.
    #[serde(serialize_with = "seconds_since", skip_serializing_if = "Option::is_none")]
    write: Option<Instant>,
}

fn seconds_since<S: Serializer>(start: &Option<Instant>, serializer: S) -> Result<S::Ok, S::Error> {
    start.map(|start| start.elapsed().as_secs_f64()).serialize(serializer)
}

impl<'a> Claim<'a> {
    /// States an answer that was found on this network.
    ///
    /// # Panics
    /// If it was found on a larger one.
    pub fn new(network: &'a Network, answer: &'a Answer) -> Self {
        let name = |vertex: VertexId| Id(network.names.get(vertex.index()).into());
        let edge = |&(edge, count): &(EdgeId, u64)| {
            let [source, target] = network.graph.ends(edge).map(name).map(Some);
            StatedEdge { index: edge.get().into(), source, target, count: Some(count) }
        };
        let groups = answer.groups.iter().map(|group| StatedGroup {
            group: Id(Cow::Borrowed(&group.name)),
            quota: Exact::from(&group.quota),
            covered: Exact::from(&group.covered),
            total: Exact::from(&group.total),
            price: group.price,
        });
        let problem = answer.problem;
        let description = problem.description();
        let (disjoint, rules) = match description.rules {
            Rules::Quotas { disjoint, .. } => (disjoint, None),
            Rules::Degrees(rules) => (false, Some(rules)),
        };
        let lists = |vertices: &[VertexId], edges: &[(EdgeId, u64)]| {
            let names = || Some(vertices.iter().copied().map(name).collect());
            match description.chosen {
                Chosen::Vertices => (names(), None, None),
                Chosen::Sites => (None, names(), None),
                Chosen::Edges => (None, None, Some(edges.iter().map(edge).collect())),
            }
        };
        let (vertices, sites, edges) = lists(&answer.vertices, &answer.edges);
        let alternatives = answer.alternatives.iter().map(|own| {
            let (vertices, sites, edges) = lists(&own.vertices, &own.edges);
            let (objective, cost) = (Exact::from(&own.objective), Some(Exact::from(&own.cost)));
            StatedAlternative { objective, cost, vertices, sites, edges }
        });
        let frequencies = answer.frequencies().into_iter().map(|(index, count)| Frequency {
            id: (description.chosen != Chosen::Edges).then(|| network.names.get(index as usize)),
            index: (description.chosen == Chosen::Edges).then_some(index),
            count,
            share: count as f64 / answer.alternatives.len() as f64,
        });
        let spending = answer.spending.as_ref();
        let stated = Stated {
            format_version: FORMAT_VERSION,
            problem: problem.name().into(),
            disjoint: disjoint.then_some(true),
            rules,
            budget: spending.map(|spending| Exact::from(&spending.budget.limit)),
            maximize: spending.map(|spending| spending.budget.maximize),
            cost: spending.map(|spending| Exact::from(&spending.cost)),
            alternatives: alternatives.collect(),
            frequencies: frequencies.collect(),
            algorithm: answer.algorithm,
            status: Some(answer.status),
            stop: Some(answer.stop),
            objective: Exact::from(&answer.objective),
            bound: Some(Exact::from(&answer.bound)),
            certified_bound: Some(Exact::from(&answer.certified_bound)),
            gap: Some(answer.gap()),
            vertices,
            sites,
            edges,
            groups: groups.collect(),
            within_cost_promise: answer.within_cost_promise,
            notes: &answer.notes,
            work: answer.work.clone(),
            seconds: Seconds { read: 0.0, solve: answer.solve_time.as_secs_f64(), write: None },
        };
        Self { problem, budget: spending.map(|spending| spending.budget.clone()), stated }
    }

    /// Reads what an answer's JSON claims. What cannot be verified, such as times and prices, is dropped.
    ///
    /// # Errors
    /// [`Error::BadAnswer`] for anything that is not the JSON of a solution.
    pub fn from_json(json: &'a str) -> Result<Self, Error> {
        match Preamble::from_json(json)? {
            Preamble { infeasible: Some(_), .. } => {
                Err(Error::bad_answer("it says that there is no solution"))
            }
            Preamble { terms, .. } => Self::under(terms, json),
        }
    }

    /// Reads the rest of the JSON, as an answer on these terms.
    pub(crate) fn under(Terms { problem, budget }: Terms, json: &'a str) -> Result<Self, Error> {
        let stated: Stated = serde_json::from_str(json).map_err(Error::bad_answer)?;
        Ok(Self { problem, budget, stated: Stated { format_version: FORMAT_VERSION, ..stated } })
    }

    /// The problem that it says it answers.
    pub fn problem(&self) -> Problem {
        self.problem
    }

    /// The budget that it says it keeps.
    pub fn budget(&self) -> Option<&Budget> {
        self.budget.as_ref()
    }

    /// Records how long the network took to read.
    #[must_use]
    pub fn with_read_time(mut self, time: Duration) -> Self {
        self.stated.seconds.read = time.as_secs_f64();
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn written_from(mut self, start: Instant) -> Self {
        self.stated.seconds.write = Some(start);
        self
    }

    /// Writes the JSON.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::write(out, &self.stated)
    }
}
