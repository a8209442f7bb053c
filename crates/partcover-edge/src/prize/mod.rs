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
mod run;
mod search;
#[cfg(test)]
mod tests;

use partcover_graph::{GroupId, Stop, Watch};

use self::engine::Engine;
use self::model::{Model, Plan, Role};
use self::relaxation::Context;
use self::run::Run;
use crate::answer::Answer;
use crate::counting::Counts;
use crate::cover::Cheapest;
use crate::{Error, Instance, Options};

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
        run.offer(Plan::of_edges(&model, instance, &start.edges));
    }
    let root = run.solve_root(instance, cheapest, options.start.as_ref())?;
    if run.best.is_none() {
        // Too few matchable vertices is the likely cause, and is found without search.
        run.offer(Plan::of_edges(&model, instance, &counts.solve(None, watch)?.edges));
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
