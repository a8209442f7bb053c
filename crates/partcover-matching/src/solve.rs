//! The entry points: validate, run the engine on the narrowest integers that suffice, package the answer.

use std::fmt;

use crate::engine::{self, Goal};
use crate::problem::Model;
use crate::{Chosen, Error, Fractional, Matching, Problem, verify};

/// How to run the solver. The hints change its speed, and which optimum it finds if several tie.
///
/// ```
/// use std::time::{Duration, Instant};
///
/// let deadline = Instant::now() + Duration::from_secs(10);
/// let out_of_time = || Instant::now() > deadline;
/// let mut options = partcover_matching::Options::default();
/// options.cancel = Some(&out_of_time);
/// ```
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Asked at short intervals once the graph is set up. The run stops when it returns `true`.
    pub cancel: Option<&'a (dyn Fn() -> bool + Sync)>,
    /// A hint: `(vertex, twice its price)` for any of the vertices, as in
    /// [`Certificate::prices_x2`](crate::Certificate::prices_x2). The prices need not be feasible, and
    /// unknown vertices are ignored.
    pub start_prices_x2: &'a [(u32, i128)],
    /// A hint: edges to start from, as far as they agree with the starting prices. They need not be feasible,
    /// and unknown edges are ignored.
    pub start_edges: &'a [Chosen],
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("cancel", &self.cancel.map(|_| ..))
            .field("start_prices_x2", &self.start_prices_x2)
            .field("start_edges", &self.start_edges)
            .finish()
    }
}

/// Finds an optimal matching and a certificate that proves it. The same input gives the same answer.
///
/// A cancelled run returns a feasible matching, with a proven [`bound`](Matching::bound).
///
/// # Errors
///
/// [`Error::Infeasible`] if the minimum degrees cannot be met, [`Error::Cancelled`] if the run was cancelled
/// before they were, and the other variants for a malformed problem.
///
/// ```
/// use partcover_matching::{Edge, Options, Problem, solve};
///
/// // 0 ──2── 1 ──5── 2 ──2── 3
/// let edges = [Edge::new(0, 1, 2), Edge::new(1, 2, 5), Edge::new(2, 3, 2)];
/// let problem = Problem::new(4, &edges);
/// assert_eq!(solve(&problem, &Options::default())?.weight, 5);
/// assert_eq!(solve(&problem.perfect(true), &Options::default())?.weight, 4);
/// # Ok::<(), partcover_matching::Error>(())
/// ```
pub fn solve(problem: &Problem<'_>, options: &Options<'_>) -> Result<Matching, Error> {
    let model = Model::new(problem)?;
    let engine::Outcome { mut edges, mut certificate, cancelled, work } =
        engine::run(&model, options, Goal::Integral)?;
    if cancelled {
        edges = complete_greedily(&model, &edges).ok_or(Error::Cancelled)?;
        certificate.gap = verify::gap(&model, &edges, &certificate).map_err(|_| Error::Cancelled)?;
    }
    let weight = total_weight(&model, &edges);
    let bound = weight + model.signed(certificate.gap as i128);
    Ok(Matching { edges, weight, bound, cancelled, certificate, work })
}

/// Solves the linear relaxation, whose optimum is half-integral. It is the first stage of [`solve`].
///
/// # Errors
///
/// As for [`solve`], but a cancelled run always gives [`Error::Cancelled`].
///
/// ```
/// use partcover_matching::{Edge, Options, Problem, solve_fractional};
///
/// // Half of each edge of a triangle beats one whole edge.
/// let edges = [Edge::new(0, 1, 2), Edge::new(1, 2, 2), Edge::new(2, 0, 2)];
/// let relaxed = solve_fractional(&Problem::new(3, &edges), &Options::default())?;
/// assert_eq!((relaxed.weight_x2, relaxed.prices_x2), (6, vec![2, 2, 2]));
/// # Ok::<(), partcover_matching::Error>(())
/// ```
pub fn solve_fractional(problem: &Problem<'_>, options: &Options<'_>) -> Result<Fractional, Error> {
    let model = Model::new(problem)?;
    let outcome = engine::run(&model, options, Goal::Fractional)?;
    if outcome.cancelled {
        return Err(Error::Cancelled);
    }
    Ok(Fractional {
        weight_x2: total_weight(&model, &outcome.edges),
        edges_x2: outcome.edges,
        prices_x2: outcome.certificate.prices_x2,
        work: outcome.work,
    })
}

fn total_weight(model: &Model<'_>, edges: &[Chosen]) -> i128 {
    edges
        .iter()
        .map(|chosen| i128::from(model.edges[chosen.edge as usize].weight) * i128::from(chosen.count))
        .sum()
}

/// Keeps what fits of an unfinished matching, then adds any edge that gains. `None` if a vertex falls short.
fn complete_greedily(model: &Model<'_>, unfinished: &[Chosen]) -> Option<Vec<Chosen>> {
    let vertices = 0..model.vertex_count as u32;
    let mut room: Vec<u64> = vertices.clone().map(|v| model.max_degree(v)).collect();
    let mut counts = vec![0; model.edges.len()];
    let gainful = (0..).zip(model.edges).filter(|(_, edge)| model.gain(edge) > 0);
    let gainful = gainful.map(|(edge, _)| Chosen { edge, count: u64::MAX });
    for Chosen { edge, count } in unfinished.iter().copied().chain(gainful) {
        let (u, v) = (model.edges[edge as usize].u as usize, model.edges[edge as usize].v as usize);
        let fits = if u == v { room[u] / 2 } else { room[u].min(room[v]) };
        let added = count.min(fits).min(model.stated_capacity(edge) - counts[edge as usize]);
        counts[edge as usize] += added;
        room[u] -= added;
        room[v] -= added;
    }
    let met = vertices.zip(room).all(|(v, room)| model.max_degree(v) - room >= model.min_degree(v));
    let used = (0..).zip(counts).filter(|&(_, count)| count > 0);
    met.then(|| used.map(|(edge, count)| Chosen { edge, count }).collect())
}
