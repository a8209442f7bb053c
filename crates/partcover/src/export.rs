//! Each problem as its plain integer program.

use std::ops::RangeInclusive;

use partcover_graph::{Cancel, Decimal, Lock, Network, Rounding, Unit};
use partcover_lp::{Model, Relation, Sense, VariableId};

use crate::cover::Covering;
use crate::degrees::Matchable;
use crate::description::{Chosen, Covered, Rules, items};
use crate::{Error, MatchingRules, Problem, Task};

/// Up to this total, a row of whole numbers is exact in a solver's arithmetic and within its range.
const MAX_WHOLE_TOTAL: i128 = 1_000_000_000;
/// Up to this total, the rounding errors of a row of doubles stay below the usual tolerance of 1e-7.
const MAX_ROUNDED_TOTAL: i128 = 10_000_000;
/// About what a variable or a short row takes, until it is written.
const BYTES_EACH: usize = 240;

/// The textbook integer program of a problem, for another solver.
///
/// The variable `vN`, `sN` or `eN` is how often vertex, site or edge N is chosen, and `cN` is whether item N
/// is covered. Locks are bounds. Costs and weights become the nearest `f64`, and the row of each quota is
/// scaled by a power of ten that suits solvers' tolerances. For a maximum-cardinality matching, the
/// cardinality is worked out here and becomes a row.
///
/// # Errors
/// What is wrong with the network; or infeasibility, where it shows in working out the cardinality.
pub fn integer_program(network: &Network, problem: Problem) -> Result<Model, Error> {
    match problem.description().rules {
        Rules::Quotas { .. } => cover(&Covering::new(network, problem)?),
        Rules::Degrees(rules) => matching(network, rules),
    }
}

/// A few bytes of input can declare millions of vertices, and a model that outgrows a memory cap would abort the
/// process. So the space is first asked for in a way that can fail.
fn ensure_room(variables_and_rows: usize) -> Result<(), Error> {
    let mut probe = Vec::<u8>::new();
    let reserved = probe.try_reserve_exact(variables_and_rows.saturating_mul(BYTES_EACH));
    std::hint::black_box(&mut probe);
    reserved
        .map_err(|_| Error::Unsupported("the integer program does not fit in memory; raise the memory cap"))
}

fn cover(covering: &Covering) -> Result<Model, Error> {
    let Covering { network, costs, groups, .. } = covering;
    ensure_room(costs.len() + 2 * covering.covered.columns(network).0)?;
    let mut model = Model::new(Sense::Minimize);
    let bounds = |index| match covering.lock(index) {
        Some(Lock::In) => 1..=1,
        Some(Lock::Out) => 0..=0,
        None => 0..=1,
    };
    let choices: Vec<_> = (0..costs.len())
        .map(|index| choice(&mut model, covering.chosen, index, &costs.get(index), bounds(index)))
        .collect();
    let ways: Box<dyn Iterator<Item = Vec<VariableId>>> = match covering.covered {
        Covered::Edges => Box::new(
            network.graph.all_ends().iter().map(|ends| ends.map(|end| choices[end.index()]).to_vec()),
        ),
        Covered::Vertices => Box::new(edges_at_vertices(network, &choices).into_iter()),
        Covered::Items => Box::new(
            items(network)
                .sets
                .items()
                .map(|(_, sites)| sites.iter().map(|site| choices[site.index()]).collect()),
        ),
    };
    let is_needed = needed_items(covering);
    let mut covered = Vec::with_capacity(is_needed.len());
    for (item, mut ways) in ways.enumerate() {
        if covering.disjoint && !ways.is_empty() {
            model.add_row(ways.iter().map(|&edge| (edge, 1.0)), Relation::AtMost, 1.0);
        }
        // A loop covers once, though it counts twice toward a degree.
        ways.dedup();
        covered.push(model.add_variable(0.0, f64::from(u8::from(is_needed[item]))..=1.0));
        model.name_variable(covered[item], format!("c{item}"));
        let terms = ways.into_iter().map(|way| (way, 1.0)).chain([(covered[item], -1.0)]);
        model.add_row(terms, Relation::AtLeast, 0.0);
    }
    let mut memberships = vec![Vec::new(); groups.count()];
    groups
        .memberships(|_| true)
        .for_each(|membership| memberships[groups.group_of(membership)].push(membership));
    for (group, memberships) in memberships.into_iter().enumerate() {
        let (unit, quota) = scaled_quota(covering, group);
        let term = |membership| {
            (covered[groups.item_of(membership)], in_units(&groups.profits.get(membership), unit))
        };
        let row = model.add_row(memberships.into_iter().map(term), Relation::AtLeast, quota);
        model.name_row(row, format!("quota_{}", groups.names.get(group)));
    }
    Ok(model)
}

/// The items of groups that can spare nothing. A tolerance would let a solver drop the small ones.
fn needed_items(covering: &Covering) -> Vec<bool> {
    let (groups, reachable) = (&covering.groups, covering.reachable());
    let possible = covering.possible(&reachable);
    let needs_all: Vec<_> = covering.quotas.iter().zip(&possible).map(|(quota, all)| quota == all).collect();
    let mut is_needed = vec![false; reachable.len()];
    for membership in groups.memberships(|item| reachable[item]) {
        is_needed[groups.item_of(membership)] |=
            needs_all[groups.group_of(membership)] && groups.profits.parts(membership).0 > 0;
    }
    is_needed
}

/// The unit of a group's row, and its quota in that unit.
fn scaled_quota(covering: &Covering, group: usize) -> (Unit, f64) {
    let (total, quota) = (&covering.totals[group], &covering.quotas[group]);
    let mut unit = covering.groups.profits.exact_unit();
    if *total <= Decimal::from_units(MAX_WHOLE_TOTAL, unit) {
        return (unit, quota.units(unit, Rounding::Up).min(2 * MAX_WHOLE_TOTAL) as f64);
    }
    while *total > Decimal::from_units(MAX_ROUNDED_TOTAL, unit) {
        unit.0 += 1;
    }
    (unit, in_units(quota, unit).min(2.0 * MAX_ROUNDED_TOTAL as f64))
}

fn in_units(amount: &Decimal, unit: Unit) -> f64 {
    (amount * &Decimal::from_units(1, Unit(-unit.0))).to_f64()
}

fn matching(network: &Network, rules: MatchingRules) -> Result<Model, Error> {
    let matchable = Matchable::new(network, rules)?;
    ensure_room(network.graph.vertex_count() + network.graph.edge_count())?;
    let mut model = Model::new(if rules.minimize { Sense::Minimize } else { Sense::Maximize });
    let capacity = |edge: usize| network.edges.capacity.as_ref().map_or(1, |capacities| capacities[edge]);
    let counts: Vec<_> = (0..network.graph.edge_count())
        .map(|edge| choice(&mut model, Chosen::Edges, edge, &matchable.weights.get(edge), 0..=capacity(edge)))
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

fn choice(
    model: &mut Model,
    chosen: Chosen,
    index: usize,
    cost: &Decimal,
    times: RangeInclusive<u64>,
) -> VariableId {
    let letter = match chosen {
        Chosen::Vertices => 'v',
        Chosen::Sites => 's',
        Chosen::Edges => 'e',
    };
    let variable = model.add_integer(cost.to_f64(), *times.start() as f64..=*times.end() as f64);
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
