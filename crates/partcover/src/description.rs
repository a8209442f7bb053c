//! The one description of each problem: what is chosen, what is covered, the objective and the rules.
//!
//! Everything else in this crate reads it, and matches on its parts without a wildcard. A new problem then
//! fails to compile until each reader says what to do with it.

use partcover_graph::{Amounts, EdgeId, Items, Labels, Lock, Network, VertexId};
use partcover_io as io;

use crate::{Error, MatchingRules, Problem};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Description {
    /// Of its command, and in JSON.
    pub(crate) name: &'static str,
    /// What it asks for, in a sentence.
    pub(crate) question: &'static str,
    /// Which columns of the files it reads.
    pub(crate) input: io::Problem,
    pub(crate) chosen: Chosen,
    pub(crate) objective: Objective,
    pub(crate) rules: Rules,
}

/// What an answer is a list of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Chosen {
    Vertices,
    /// The vertices of a network with items.
    Sites,
    Edges,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Objective {
    LowestCost,
    LowestWeight,
    HighestWeight,
}

/// What makes a choice feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rules {
    /// What is covered earns every group its quota. With `disjoint`, nothing is covered twice.
    Quotas { covered: Covered, disjoint: bool },
    /// Every vertex has a degree within its bounds.
    Degrees(MatchingRules),
}

/// The items of a cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Covered {
    /// Each by either of its ends.
    Edges,
    /// Each by any of its edges.
    Vertices,
    /// [`Network::items`], each by any of its sites.
    Items,
}

impl Problem {
    /// One problem for each name, with its default rules.
    pub(crate) fn all() -> [Problem; 4] {
        [Problem::VertexCover, Problem::SetCover, Problem::EdgeCover, Problem::Matching(Default::default())]
    }

    pub(crate) fn named(name: &str) -> Option<Problem> {
        Self::all().into_iter().find(|problem| problem.name() == name)
    }

    pub(crate) fn description(self) -> Description {
        match self {
            Problem::VertexCover => Description {
                name: "vertex-cover",
                question: "The cheapest vertices whose edges give every group its quota",
                input: io::Problem::VertexCover,
                chosen: Chosen::Vertices,
                objective: Objective::LowestCost,
                rules: Rules::Quotas { covered: Covered::Edges, disjoint: false },
            },
            Problem::SetCover => Description {
                name: "set-cover",
                question: "The cheapest sites whose items give every group its quota",
                input: io::Problem::SetCover,
                chosen: Chosen::Sites,
                objective: Objective::LowestCost,
                rules: Rules::Quotas { covered: Covered::Items, disjoint: false },
            },
            Problem::EdgeCover => Description {
                name: "edge-cover",
                question: "The cheapest edges whose vertices give every group its quota",
                input: io::Problem::EdgeCover,
                chosen: Chosen::Edges,
                objective: Objective::LowestCost,
                rules: Rules::Quotas { covered: Covered::Vertices, disjoint: false },
            },
            Problem::DisjointEdgeCover => Description {
                question: "The cheapest disjoint edges whose vertices give every group its quota",
                rules: Rules::Quotas { covered: Covered::Vertices, disjoint: true },
                ..Problem::EdgeCover.description()
            },
            Problem::Matching(rules) => Description {
                name: "matching",
                question: "The best edges within the degree bounds",
                input: io::Problem::Matching,
                chosen: Chosen::Edges,
                objective: if rules.minimize { Objective::LowestWeight } else { Objective::HighestWeight },
                rules: Rules::Degrees(rules),
            },
        }
    }

    /// The same problem with disjoint edges, if it has such a form.
    pub(crate) fn disjoint(self) -> Option<Problem> {
        match self {
            Problem::EdgeCover | Problem::DisjointEdgeCover => Some(Problem::DisjointEdgeCover),
            Problem::VertexCover | Problem::SetCover | Problem::Matching(_) => None,
        }
    }
}

impl Description {
    /// Whether a bound may rest on a search. The certificates of the polynomial problems prove all that is claimed.
    pub(crate) fn may_search(&self, network: &Network) -> bool {
        match self.rules {
            Rules::Quotas { covered: Covered::Edges | Covered::Items, .. } => true,
            Rules::Quotas { covered: Covered::Vertices, .. } => network.vertices.profit.is_some(),
            Rules::Degrees(_) => false,
        }
    }

    /// What is covered. A matching covers the vertices that it touches.
    pub(crate) fn covered(&self) -> Covered {
        match self.rules {
            Rules::Quotas { covered, .. } => covered,
            Rules::Degrees(_) => Covered::Vertices,
        }
    }

    /// Checks the network, and refuses one with conditions that this problem would have to ignore.
    pub(crate) fn check(&self, network: &Network) -> Result<(), Error> {
        network.validate()?;
        let refusal = match (self.chosen, &network.items) {
            (Chosen::Sites, None) => "set cover needs sites and items, and this input is a graph",
            (Chosen::Vertices | Chosen::Edges, Some(_)) => {
                "this input has sites and items, so it can be solved only as a set cover"
            }
            (Chosen::Edges, None) if Chosen::Vertices.locks(network).is_some() => {
                "only vertex cover and set cover take locks on vertices; remove them from this input"
            }
            _ if self.input != io::Problem::EdgeCover && Chosen::Edges.locks(network).is_some() => {
                "only edge cover takes locks on edges; remove them from this input"
            }
            (Chosen::Edges, None) if network.memberships.is_some() => {
                "only vertex cover and set cover take overlapping groups; remove them from this input"
            }
            (Chosen::Sites, Some(_)) | (Chosen::Vertices | Chosen::Edges, None) => return Ok(()),
        };
        Err(Error::Unsupported(refusal))
    }
}

/// Of a network that [`Description::check`] has accepted for set cover.
pub(crate) fn items(network: &Network) -> &Items {
    network.items.as_ref().expect("a set cover has items")
}

/// Where a vertex, a site or an item is, if that is known.
pub(crate) fn position(positions: &Option<Vec<Option<[f64; 2]>>>, index: usize) -> Option<[f64; 2]> {
    positions.as_ref()?[index].filter(|point| point.iter().all(|coordinate| coordinate.is_finite()))
}

impl Chosen {
    /// The word for one, and for many.
    pub(crate) fn nouns(self) -> [&'static str; 2] {
        match self {
            Chosen::Vertices => ["vertex", "vertices"],
            Chosen::Sites => ["site", "sites"],
            Chosen::Edges => ["edge", "edges"],
        }
    }

    /// Some of them as an answer lists them: as vertices, or as edges that are used once.
    pub(crate) fn lists(self, indices: &[u32]) -> (Vec<VertexId>, Vec<(EdgeId, u64)>) {
        match self {
            Chosen::Vertices | Chosen::Sites => {
                (indices.iter().copied().map(VertexId::new).collect(), Vec::new())
            }
            Chosen::Edges => (Vec::new(), indices.iter().map(|&edge| (EdgeId::new(edge), 1)).collect()),
        }
    }

    /// The lock of each, unless none has one.
    pub(crate) fn locks(self, network: &Network) -> Option<&[Option<Lock>]> {
        let locks = match self {
            Chosen::Vertices | Chosen::Sites => &network.vertices.lock,
            Chosen::Edges => &network.edges.lock,
        };
        locks.as_deref().filter(|locks| locks.iter().any(Option::is_some))
    }

    /// How many there are to choose from, and their column of costs.
    pub(crate) fn costs(self, network: &Network) -> (usize, &Option<Amounts>) {
        match self {
            Chosen::Vertices | Chosen::Sites => (network.graph.vertex_count(), &network.vertices.cost),
            Chosen::Edges => (network.graph.edge_count(), &network.edges.cost),
        }
    }
}

impl Covered {
    /// The word for one, and for many.
    pub(crate) fn nouns(self) -> [&'static str; 2] {
        match self {
            Covered::Edges => Chosen::Edges.nouns(),
            Covered::Vertices => Chosen::Vertices.nouns(),
            Covered::Items => ["item", "items"],
        }
    }

    /// Calls `visit` once with each thing that could be chosen and each of these that it covers.
    pub(crate) fn for_each_pair(self, network: &Network, mut visit: impl FnMut(usize, usize)) {
        let ends = network.graph.all_ends().iter().enumerate();
        let ends = ends.flat_map(|(edge, ends)| {
            ends[usize::from(ends[0] == ends[1])..].iter().map(move |end| (edge, end.index()))
        });
        match self {
            Covered::Edges => ends.for_each(|(edge, vertex)| visit(vertex, edge)),
            Covered::Vertices => ends.for_each(|(edge, vertex)| visit(edge, vertex)),
            Covered::Items => {
                for (item, sites) in items(network).sets.items() {
                    sites.iter().for_each(|site| visit(site.index(), item.index()));
                }
            }
        }
    }

    /// How many there are, and their columns of profits and groups.
    pub(crate) fn columns(self, network: &Network) -> (usize, &Option<Amounts>, &Option<Labels>) {
        let Network { graph, edges, vertices, .. } = network;
        match self {
            Covered::Edges => (graph.edge_count(), &edges.profit, &edges.group),
            Covered::Vertices => (graph.vertex_count(), &vertices.profit, &vertices.group),
            Covered::Items => {
                let items = items(network);
                (items.sets.item_count(), &items.profit, &items.group)
            }
        }
    }

    /// Which of them a choice covers.
    pub(crate) fn by(self, network: &Network, is_chosen: impl Fn(usize) -> bool) -> Vec<bool> {
        let all_ends = network.graph.all_ends();
        match self {
            Covered::Edges => {
                all_ends.iter().map(|[u, v]| is_chosen(u.index()) | is_chosen(v.index())).collect()
            }
            Covered::Vertices => {
                let mut is_covered = vec![false; network.graph.vertex_count()];
                for (_, ends) in all_ends.iter().enumerate().filter(|&(edge, _)| is_chosen(edge)) {
                    ends.iter().for_each(|end| is_covered[end.index()] = true);
                }
                is_covered
            }
            Covered::Items => {
                let sets = items(network).sets.items();
                sets.map(|(_, sites)| sites.iter().any(|site| is_chosen(site.index()))).collect()
            }
        }
    }
}
