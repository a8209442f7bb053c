//! Alternatives as CSV: a row for all that any plan chooses, and a column for each plan.

use std::io::{self, Write};

use partcover_graph::Network;
use partcover_io::answer::cell;

use crate::description::Chosen;
use crate::{Alternative, Answer};

pub(super) fn write_csv(out: &mut dyn Write, network: &Network, answer: &Answer) -> io::Result<()> {
    let plans: Vec<_> = answer.alternatives.iter().map(Alternative::chosen).collect();
    let are_edges = answer.problem.description().chosen == Chosen::Edges;
    write!(out, "{},frequency", if are_edges { "index,source,target" } else { "id" })?;
    (1..=plans.len()).try_for_each(|number| write!(out, ",plan_{number}"))?;
    for (index, count) in answer.frequencies() {
        if are_edges {
            let ends = network.graph.all_ends()[index as usize];
            let [source, target] = ends.map(|end| cell(network.names.get(end.index())));
            write!(out, "\n{index},{source},{target}")?;
        } else {
            write!(out, "\n{}", cell(network.names.get(index as usize)))?;
        }
        write!(out, ",{}", count as f64 / plans.len() as f64)?;
        plans.iter().try_for_each(|plan| write!(out, ",{}", u8::from(plan.binary_search(&index).is_ok())))?;
    }
    writeln!(out)
}
