//! Prize-collecting edge cover: bound, round, then search until the limits are met.
//!
//! A value on each vertex splits the problem into one matching and a knapsack for each group, whose optima
//! add up to a bound (`relaxation`, `ascent`). Its duals (`duals`) steer one exact method (`beam`), which
//! runs on the core that they leave open, on neighbourhoods of the best plan, and on blocks of groups. Where
//! that stalls, the covering engine gets turns (`engine`).

mod ascent;
mod beam;
mod blocks;
mod duals;
mod engine;
mod knapsack;
mod layers;
mod model;
mod order;
mod regions;
mod relaxation;
mod repair;
mod root;
mod search;
#[cfg(test)]
mod tests;

use partcover_graph::{EdgeId, GroupId, Stop, Watch};

use self::engine::Engine;
use self::model::{Model, Plan, Role};
use self::relaxation::Context;
use crate::answer::Answer;
use crate::counting::Counts;
use crate::cover::{Cheapest, NEVER};
use crate::{Error, Instance, Options, Work};

pub(crate) fn solve(
    instance: &Instance,
    cheapest: &Cheapest,
    counts: &Counts,
    options: &Options,
    watch: &Watch,
) -> Result<Answer, Error> {
    let model = Model::new(instance, cheapest);
    let context = Context::new(instance, watch);
    let mut run = Run::new(instance, &model, &context);
    if let Some(start) = &options.start {
        run.offer(plan_of(&model, instance, &start.edges));
    }
    let root = run.solve_root(instance, cheapest, options.start.as_ref())?;
    if run.best.is_none() {
        // Too few matchable vertices is the likely cause, and is found without search.
        run.offer(plan_of(&model, instance, &counts.solve(None, watch)?.edges));
    }
    let mut engine = Engine::new(instance, options.proof_bytes, root.certificate, root.bound);
    let stop = run.search(&root.relaxation, &mut engine, options)?;
    engine.certify(&mut run);

    let Some(plan) = run.best else {
        let groups = (0..).map(GroupId::new).zip(&model.needs).filter(|(_, need)| **need > 0);
        return Err(match stop {
            Stop::Optimal => Error::NoProfitableMatching { groups: groups.map(|(group, _)| group).collect() },
            stop => Error::Interrupted(stop),
        });
    };
    let edges = plan.roles.iter().enumerate().filter_map(|(vertex, &role)| match role {
        Role::Out => None,
        Role::Alone => Some(cheapest.edges[vertex]),
        Role::Paired(edge) => Some(model.origins[edge.index()]),
    });
    Ok(Answer {
        edges: edges.collect(),
        bound: run.bound,
        certified_bound: engine.certified_bound,
        prices: root.prices,
        certificate: engine.certificate,
        stop,
        work: run.work,
    })
}

/// The best plan and bound so far.
struct Run<'a> {
    model: &'a Model,
    context: &'a Context<'a>,
    best: Option<Plan>,
    /// The optimum, if there is one, is below this or is the best plan.
    cutoff: u64,
    bound: u64,
    work: Work,
}

impl<'a> Run<'a> {
    fn new(instance: &Instance, model: &'a Model, context: &'a Context) -> Self {
        // A plan may pay for a cheapest edge at both ends, but an optimal one costs what its edges do.
        Self { model, context, best: None, cutoff: instance.total_cost + 1, bound: 0, work: Work::default() }
    }

    /// Repairs any plan, and keeps it if it is the best.
    fn offer(&mut self, plan: Plan) {
        if let Some(plan) = repair::repair(self.model, plan)
            && self.best.as_ref().is_none_or(|best| plan.cost < best.cost)
        {
            self.best = Some(plan);
            self.note_progress();
        }
    }

    fn raise_bound(&mut self, bound: u64) {
        self.bound = self.bound.max(bound.min(self.cutoff));
        self.note_progress();
    }

    fn note_progress(&mut self) {
        let cost = self.best.as_ref().map(|plan| plan.cost);
        self.cutoff = self.cutoff.min(cost.unwrap_or(u64::MAX));
        self.context.watch.report(cost, self.bound);
    }

    /// Why to stop now. [`Stop::Optimal`] without a plan means that there is none.
    fn stop(&self) -> Option<Stop> {
        let watch = self.context.watch;
        match &self.best {
            Some(plan) => watch.satisfied(plan.cost, self.bound),
            None => (self.bound >= self.cutoff).then_some(Stop::Optimal),
        }
        .or_else(|| watch.interrupted())
    }
}

/// The roles that some edges of the instance suggest. Edges that this instance lacks are passed over.
fn plan_of(model: &Model, instance: &Instance, edges: &[EdgeId]) -> Plan {
    let mut roles = vec![Role::Out; model.len()];
    for &edge in edges.iter().filter(|edge| edge.index() < instance.costs.len()) {
        let ends = instance.graph.ends(edge).map(|end| end.index());
        let own = model.origins.binary_search(&edge).ok().map(|own| EdgeId::new(own as u32));
        let pair = own.filter(|_| ends.iter().all(|&end| !matches!(roles[end], Role::Paired(_))));
        for end in ends {
            match pair {
                Some(own) => roles[end] = Role::Paired(own),
                None if roles[end] == Role::Out && model.vertices[end].alone != NEVER => {
                    roles[end] = Role::Alone;
                }
                None => {}
            }
        }
    }
    Plan::new(model, roles)
}
