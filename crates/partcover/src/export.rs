//! Each problem as its plain integer program.

use partcover_graph::{Cancel, Network};
use partcover_lp::{Model, Relation, Sense, VariableId};

use crate::cover::Covering;
use crate::degrees::Matchable;
use crate::{Error, MatchingRules, Problem, Task};

/// The textbook integer program of a problem, for another solver.
///
/// The variable `vN` or `eN` is how often vertex or edge N is chosen, and `cN` is whether item N is
/// covered. Amounts become the nearest `f64`. For a maximum-cardinality matching, the cardinality is
/// worked out here and becomes a row.
///
/// # Errors
/// What is wrong with the network; or infeasibility, where it shows in working out the cardinality.
pub fn integer_program(network: &Network, problem: Problem) -> Result<Model, Error> {
    match problem {
        Problem::Matching(rules) => matching(network, rules),
        _ => Ok(cover(&Covering::new(network, problem)?)),
    }
}

fn cover(covering: &Covering) -> Model {
    let Covering { network, problem, costs, profits, labels, quotas, .. } = covering;
    let mut model = Model::new(Sense::Minimize);
    let letter = if *problem == Problem::VertexCover { 'v' } else { 'e' };
    let choices: Vec<_> = (0..costs.len())
        .map(|index| choice(&mut model, letter, index, costs.get(index).to_f64(), 1))
        .collect();
    let ways = match problem {
        Problem::VertexCover => network
            .graph
            .all_ends()
            .iter()
            .map(|ends| ends.map(|end| choices[end.index()]).to_vec())
            .collect(),
        _ => edges_at_vertices(network, &choices),
    };
    let mut earnings = vec![Vec::new(); quotas.len()];
    for (item, mut ways) in ways.into_iter().enumerate() {
        if *problem == Problem::DisjointEdgeCover && !ways.is_empty() {
            model.add_row(ways.iter().map(|&edge| (edge, 1.0)), Relation::AtMost, 1.0);
        }
        // A loop covers once, though it counts twice toward a degree.
        ways.dedup();
        let covered = model.add_variable(0.0, 0.0..=1.0);
        model.name_variable(covered, format!("c{item}"));
        model.add_row(
            ways.into_iter().map(|way| (way, 1.0)).chain([(covered, -1.0)]),
            Relation::AtLeast,
            0.0,
        );
        earnings[labels.groups[item].index()].push((covered, profits.get(item).to_f64()));
    }
    for ((terms, quota), name) in earnings.into_iter().zip(quotas).zip(labels.names.iter()) {
        let row = model.add_row(terms, Relation::AtLeast, quota.to_f64());
        model.name_row(row, format!("quota_{name}"));
    }
    model
}

fn matching(network: &Network, rules: MatchingRules) -> Result<Model, Error> {
    let matchable = Matchable::new(network, rules)?;
    let mut model = Model::new(if rules.minimize { Sense::Minimize } else { Sense::Maximize });
    let capacity = |edge: usize| network.edges.capacity.as_ref().map_or(1, |capacities| capacities[edge]);
    let counts: Vec<_> = (0..network.graph.edge_count())
        .map(|edge| choice(&mut model, 'e', edge, matchable.weights.get(edge).to_f64(), capacity(edge)))
        .collect();
    for (vertex, edges) in edges_at_vertices(network, &counts).iter().enumerate() {
        let degree = || edges.iter().map(|&edge| (edge, 1.0));
        let (least, most) = (matchable.min_degree(vertex), matchable.max_degree(vertex));
        model.add_row(degree(), if least == most { Relation::Equal } else { Relation::AtMost }, most as f64);
        if least != most && least > 0 {
            model.add_row(degree(), Relation::AtLeast, least as f64);
        }
    }
    if rules.max_cardinality {
        let largest = crate::solve(network, &Task::Matching(rules, Cancel::default()))?;
        let cardinality: u64 = largest.edges.iter().map(|&(_, count)| count).sum();
        let row = model.add_row(counts.iter().map(|&edge| (edge, 1.0)), Relation::Equal, cardinality as f64);
        model.name_row(row, "cardinality");
    }
    Ok(model)
}

fn choice(model: &mut Model, letter: char, index: usize, cost: f64, most: u64) -> VariableId {
    let variable = model.add_integer(cost, 0.0..=most as f64);
    model.name_variable(variable, format!("{letter}{index}"));
    variable
}

/// A loop stands twice in a row.
fn edges_at_vertices(network: &Network, edges: &[VariableId]) -> Vec<Vec<VariableId>> {
    let mut at_vertex = vec![Vec::new(); network.graph.vertex_count()];
    for (ends, &edge) in network.graph.all_ends().iter().zip(edges) {
        ends.iter().for_each(|end| at_vertex[end.index()].push(edge));
    }
    at_vertex
}
