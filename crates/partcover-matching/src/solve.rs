//! The entry points for whole weights.

use crate::dense::Sides;
use crate::engine::{Goal, Halt};
use crate::model::{Model, Scale};
use crate::run::{Found, Run};
use crate::{Barrier, Certificate, Edge, Error, Fractional, Matching, Options, Problem, verify};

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
    let whole = Whole::new(problem)?;
    let Found { edges, duals, cancelled, work, .. } = whole.run(options, Goal::Integral)?;
    let Whole { model, scale, .. } = &whole;
    let mut gap = 0;
    if cancelled {
        gap = verify::whole_gap(model, scale, &edges, &duals).map_err(|_| Error::Cancelled)?.total;
    }
    let weight = model.total_weight(&edges);
    Ok(Matching {
        pairs: model.pairs(&edges),
        edges,
        weight,
        bound: weight + model.sign() * gap,
        cancelled,
        certificate: Certificate::new(duals, gap.unsigned_abs()),
        work,
    })
}

/// Solves the linear relaxation, whose optimum is half-integral. On most graphs [`solve`] starts with it.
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
    let whole = Whole::new(problem)?;
    let Found { edges, duals, work, .. } = whole.run(options, Goal::Fractional)?;
    Ok(Fractional {
        weight_x2: whole.model.total_weight(&edges),
        edges_x2: edges,
        prices_x2: duals.prices_x2,
        work,
    })
}

/// Finds a proof that no matching meets the degree bounds, or `None` if one does. The weights play no part.
///
/// # Errors
///
/// [`Error::Cancelled`], and those of a malformed problem.
///
/// ```
/// use partcover_matching::{Edge, Options, Problem, find_barrier, verify_barrier};
///
/// // 1 ── 0 ── 2
/// //      │
/// //      3
/// let edges = [1, 2, 3].map(|leaf| Edge::new(0, leaf, 1));
/// let problem = Problem::new(4, &edges).perfect(true);
/// let barrier = find_barrier(&problem, &Options::default())?.expect("the leaves share one neighbour");
/// assert_eq!(barrier.saturated, [0]);
/// verify_barrier(&problem, &barrier)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find_barrier(problem: &Problem<'_>, options: &Options<'_>) -> Result<Option<Barrier>, Error> {
    let Problem { vertex_count, edges, rules } = *problem;
    let mut unweighted = Vec::new();
    Model::of_whole(problem)?;
    edges.for_each(|_, edge| unweighted.push(Edge::new(edge.u, edge.v, 0)));
    let problem = Problem { rules, ..Problem::new(vertex_count, &unweighted) }.max_cardinality(false);
    match Whole::new(&problem)?.run(&options.without_hints(), Goal::Integral) {
        Ok(_) => Ok(None),
        Err(Halt::Stuck(impasse)) => Ok(Some(impasse.barrier())),
        Err(halt) => Err(halt.into()),
    }
}

/// A validated problem with whole weights.
struct Whole<'a> {
    model: Model<'a, i64>,
    scale: Scale,
    sides: Option<Sides>,
}

impl<'a> Whole<'a> {
    fn new(problem: &Problem<'a>) -> Result<Self, Error> {
        let (validated, sides) = Sides::beside(problem, || Model::of_whole(problem));
        validated.map(|(model, scale)| Self { model, scale, sides })
    }

    fn run(&self, options: &Options<'_>, goal: Goal) -> Result<Found<i128>, Halt> {
        let Self { model, scale, sides } = self;
        Run { model, scale, sides: sides.as_ref(), options, goal }.on_machine_integers()
    }
}
