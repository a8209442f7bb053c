//! Which vertex to branch on: pseudocosts, started by strong branching.

use super::budget::Budget;
use super::core::Choice;
use super::cuts::is_fractional;
use super::rules::Rules;
use super::simplex::Simplex;

/// A vertex is probed until each side has been seen this often.
const RELIABLE: f64 = 4.0;
/// Probing stops after this many vertices in a row that are no better.
const LOOKAHEAD: usize = 6;
const PROBE_PIVOTS: usize = 20;

/// How much the objective has risen for each unit by which a vertex was pushed out or in.
pub(super) struct Pseudocosts {
    by_vertex: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

/// One side of a branching, as it looked from the parent.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) vertex: usize,
    pub(super) is_in: bool,
    distance: f64,
    objective: f64,
}

pub(super) enum Branch {
    /// Both sides, the more promising first.
    Both([Step; 2]),
    /// The other side holds no cover that is wanted.
    Only(Step),
}

impl Step {
    pub(super) fn choice(self) -> Choice {
        if self.is_in { Choice::In } else { Choice::Out }
    }
}

impl Pseudocosts {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self { by_vertex: vec![Default::default(); vertex_count], overall: Default::default() }
    }

    /// Records the objective that a step led to.
    pub(super) fn learn(&mut self, step: Step, objective: f64) {
        let rate = (objective - step.objective).max(0.0) / step.distance;
        if rate.is_finite() && is_fractional(step.distance) {
            let side = usize::from(step.is_in);
            for mean in [&mut self.by_vertex[step.vertex][side], &mut self.overall[side]] {
                *mean = Mean { sum: mean.sum + rate, count: mean.count + 1.0 };
            }
        }
    }

    fn expected_rise(&self, step: Step) -> f64 {
        let side = usize::from(step.is_in);
        let known =
            [self.by_vertex[step.vertex][side], self.overall[side]].into_iter().find(|mean| mean.count > 0.0);
        step.distance * known.map_or(1.0, |mean| mean.sum / mean.count)
    }

    /// How to split a node whose program is solved, or `None` if no vertex is free. A side is hopeless when
    /// its safe bound passes `limit`, which is worth checking from an objective of `cutoff`.
    pub(super) fn choose(
        &mut self,
        rules: &Rules,
        simplex: &mut Simplex,
        choices: &[Choice],
        (limit, cutoff): (f64, f64),
        budget: &mut Budget,
    ) -> Option<Branch> {
        let (y, objective) = (simplex.values(), simplex.objective());
        let sides = |vertex: usize| {
            [false, true].map(|is_in| Step {
                vertex,
                is_in,
                distance: (f64::from(is_in) - y[vertex]).abs(),
                objective,
            })
        };
        let free = || (0..choices.len()).filter(|&vertex| choices[vertex] == Choice::Free);
        let mut candidates: Vec<_> = (free().filter(|&vertex| is_fractional(y[vertex])).map(sides))
            .map(|steps| (steps.map(|step| self.expected_rise(step)), steps))
            .collect();
        if candidates.is_empty() {
            // The point is whole, yet within the tolerances it proves too little.
            let [out, into] = sides(free().max_by(|&a, &b| y[a].total_cmp(&y[b]))?);
            return Some(Branch::Both([into, out]));
        }
        if rules.core.edges.is_empty() {
            // In plain vertex cover a side tells little until the neighbours that it forces add up, so their
            // number is a better guide than any probe.
            let weight = |&[out, into]: &[Step; 2]| {
                let open = rules.neighbours[out.vertex]
                    .iter()
                    .filter(|&&other| choices[other as usize] == Choice::Free);
                open.count() as f64 * out.distance * into.distance
            };
            let heaviest =
                candidates.iter().map(|candidate| candidate.1).max_by(|a, b| weight(a).total_cmp(&weight(b)));
            return heaviest.map(Branch::Both);
        }
        let floor = 1e-6 * (cutoff - objective).min(objective).max(1e-3);
        let score = |rises: [f64; 2]| rises[0].max(floor) * rises[1].max(floor);
        candidates.sort_by(|a, b| score(b.0).total_cmp(&score(a.0)));

        let mut best = (f64::NEG_INFINITY, candidates[0]);
        let mut misses = 0;
        for (mut rises, steps) in candidates {
            let vertex = steps[0].vertex;
            if self.by_vertex[vertex].iter().any(|mean| mean.count < RELIABLE) {
                for side in 0..2 {
                    let (reached, proven) =
                        simplex.probe((vertex, side as f64), PROBE_PIVOTS, cutoff, budget);
                    self.learn(steps[side], reached.min(cutoff));
                    if proven.is_some_and(|bound| bound > limit) {
                        return Some(Branch::Only(steps[1 - side]));
                    }
                    rises[side] = reached - objective;
                }
            }
            misses += 1;
            if score(rises) > best.0 {
                (best, misses) = ((score(rises), (rises, steps)), 0);
            }
            if misses == LOOKAHEAD || budget.is_spent() {
                break;
            }
        }
        let (rises, [out, into]) = best.1;
        Some(Branch::Both(if rises[0] < rises[1] { [out, into] } else { [into, out] }))
    }
}
