//! The calls to `partcover-sets`, in the words of a graph. All take a feasible instance.

use partcover_graph::{VertexId, Watch};
use partcover_sets as sets;
use partcover_sets::stages::{self, Depth};

use crate::solution::Proof;
use crate::{Certificate, Instance, Options, Solution, Work};

const CHECKED: &str = "the instance is feasible, and the options are checked";

pub(crate) fn solve(instance: &Instance<'_>, algorithm: sets::Algorithm, options: &Options) -> Solution {
    let mut own = sets::Options::default();
    (own.algorithm, own.seed, own.limits) = (algorithm, options.seed, options.limits.clone());
    own.proof_bytes = options.proof_bytes;
    own.start = options.start.clone().map(Into::into);
    let found = sets::solve(&instance.sets, &own).expect(CHECKED);
    Solution {
        vertices: found.sites.into_iter().map(|site| VertexId::new(site.get())).collect(),
        cost: found.cost,
        bound: found.bound,
        certified_bound: found.certified_bound,
        covered: found.covered,
        prices: found.prices,
        certificate: Certificate::from_sets(found.certificate),
        stop: found.stop,
        within_cost_promise: None,
        work: work(found.work),
    }
}

/// A nearly optimal, nearly feasible point of the relaxation, and the bound from its dual.
pub(crate) struct Fractional {
    pub(crate) y: Vec<f32>,
    pub(crate) proof: Proof,
    pub(crate) work: Work,
}

pub(crate) fn relax(instance: &Instance<'_>, depth: Depth, watch: &Watch) -> Fractional {
    let found = stages::relax(&instance.sets, depth, watch).expect(CHECKED);
    let certificate = Certificate::from_sets(found.certificate);
    let proof = Proof { certificate, bound: found.bound, prices: found.prices };
    Fractional { y: found.y, proof, work: work(found.work) }
}

/// Greedily adds vertices to `chosen` until it meets the quotas, and drops spare ones if there is time.
pub(crate) fn complete(instance: &Instance<'_>, chosen: &[bool], watch: &Watch) -> Vec<bool> {
    stages::complete(&instance.sets, chosen, watch).expect(CHECKED)
}

/// Searches for a cover cheaper than `solution`, and raises its bound, until `gap` is proven.
pub(crate) fn improve(
    instance: &Instance<'_>,
    solution: &mut Solution,
    gap: f64,
    options: &Options,
    watch: &Watch,
) {
    if let Some(cover) = raise_bound(instance, solution, (solution.cost, gap), options, watch) {
        solution.set_cover(instance, &cover);
    }
    watch.report(Some(solution.cost), solution.bound);
}

/// Raises the bound of `solution` to `bound`, or to the optimum if that is less.
pub(crate) fn prove(
    instance: &Instance<'_>,
    solution: &mut Solution,
    bound: u64,
    options: &Options,
    watch: &Watch,
) {
    raise_bound(instance, solution, (bound, 0.0), options, watch);
}

/// Gives `solution` a certificate of a bound that was found without one: from the relaxation, or else by a search.
pub(crate) fn certify(instance: &Instance<'_>, solution: &mut Solution, options: &Options, watch: &Watch) {
    let bound = solution.bound;
    for depth in [Depth::Rough, Depth::WithCuts] {
        if solution.certified_bound < bound {
            let Proof { certificate, bound, .. } = relax(instance, depth, watch).proof;
            solution.offer_certificate(certificate, bound);
        }
    }
    solution.bound = solution.certified_bound;
    prove(instance, solution, bound, options, watch);
    solution.bound = solution.bound.max(bound);
}

fn raise_bound(
    instance: &Instance<'_>,
    solution: &mut Solution,
    (cutoff, gap): (u64, f64),
    options: &Options,
    watch: &Watch,
) -> Option<Vec<bool>> {
    if cutoff.saturating_sub(solution.bound) as f64 <= gap * cutoff as f64 {
        return None;
    }
    let found =
        stages::branch(&instance.sets, cutoff, gap, u64::MAX, options.proof_bytes, watch).expect(CHECKED);
    solution.bound = solution.bound.max(found.bound);
    solution.offer_certificate(Certificate::from_sets(found.certificate), found.certified_bound);
    solution.work.nodes += found.nodes;
    found.cover
}

fn work(work: sets::Work) -> Work {
    let sets::Work { core_sites, core_items, passes, cuts, moves, flips, nodes, .. } = work;
    Work { core_sites, core_items, passes, cuts, moves, flips, nodes, guesses_tried: 0, guesses_pruned: 0 }
}
