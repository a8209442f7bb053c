//! Why the engine gives up, and what trees that are stuck prove.

use super::graph::Graph;
use crate::int::Int;
use crate::{Barrier, Error};

pub(crate) enum Halt {
    Cancelled,
    /// The trees can grow for ever, so the dual is unbounded.
    Stuck(Impasse),
    /// The prices have outgrown the integers.
    Overflow,
}

/// The trees when no event is left.
pub(crate) struct Impasse {
    labels: Vec<Label>,
    /// By vertex, whether its minimum degree holds the trees back. Had any other vertex no minimum, they would
    /// be stuck all the same, for they cannot leave it by adding to its spare degree.
    blamed: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Unreached,
    /// A lone vertex that the trees leave by adding.
    Outer,
    /// A lone vertex that they leave by removing.
    Inner,
    /// In the outer blossom that has this leader. An inner one would have expanded.
    Blossom(u32),
}

impl Impasse {
    #[cold]
    pub(super) fn new<W: Int>(graph: &Graph<'_, W>) -> Self {
        let label = |v| match graph.motion(v).rate {
            [-1, -1] => Label::Blossom(graph.nodes[v].leader.0),
            [-1, _] => Label::Outer,
            [_, -1] => Label::Inner,
            _ => Label::Unreached,
        };
        let labels: Vec<_> = graph.vertices().map(label).collect();
        let is_blamed = |v: u32| {
            matches!(labels[v as usize], Label::Outer | Label::Blossom(_)) && graph.bounds.min_degree(v) > 0
        };
        Self { blamed: graph.bounds.vertices().map(is_blamed).collect(), labels }
    }

    /// The same with what is known of `vertices[v]` under the number `v`.
    pub(super) fn reordered(&self, vertices: &[u32]) -> Self {
        let (labels, blamed) =
            vertices.iter().map(|&v| (self.labels[v as usize], self.blamed[v as usize])).unzip();
        Self { labels, blamed }
    }

    /// The outer blossoms are its odd components.
    pub(crate) fn barrier(&self) -> Barrier {
        let labelled =
            |wanted| (0..).zip(&self.labels).filter(|own| *own.1 == wanted).map(|own| own.0).collect();
        Barrier { starved: labelled(Label::Outer), saturated: labelled(Label::Inner) }
    }

    /// Whether the trees could go on along a new edge between these vertices.
    #[inline]
    pub(crate) fn is_eased_by(&self, u: u32, v: u32) -> bool {
        match (self.labels[u as usize], self.labels[v as usize]) {
            (Label::Inner, _) | (_, Label::Inner) | (Label::Unreached, Label::Unreached) => false,
            (Label::Blossom(a), Label::Blossom(b)) => a != b,
            _ => true,
        }
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Cancelled => Self::Cancelled,
            Halt::Stuck(impasse) => Self::Infeasible {
                vertices: (0..).zip(impasse.blamed).filter_map(|(v, blamed)| blamed.then_some(v)).collect(),
            },
            Halt::Overflow => Self::TooLarge { what: "a vertex's price", limit: i128::LIMIT as u128 / 2 },
        }
    }
}
