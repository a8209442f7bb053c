//! Finds the values behind the certificate, rounding the relaxations on the way.

use super::ascent::{Knapsacks, Prices, Values, critical_prices, fractional_bound};
use super::duals::Duals;
use super::relaxation::Relaxation;
use super::run::Run;
use crate::cover::Cheapest;
use crate::tuning::{
    FEWEST_VALUE_STEPS, MARKUP_DOUBLINGS, PRICE_STEPS, ROUND_EVERY, SETTLED, VALUE_STEP_LENGTHS,
    VALUE_STEP_WORK, VALUE_STEPS,
};
use crate::{Certificate, Error, Instance, Start, certified_bound};

pub(super) struct Root {
    pub(super) relaxation: Relaxation,
    pub(super) certificate: Certificate,
    pub(super) bound: u64,
    pub(super) prices: Vec<f64>,
}

impl Run<'_> {
    pub(super) fn solve_root(
        &mut self,
        instance: &Instance,
        cheapest: &Cheapest,
        start: Option<&Start>,
    ) -> Result<Root, Error> {
        let mut prices = Prices::new(self.model, &cheapest.costs, start);
        let mut relaxation = self.settle_prices(&mut prices)?;
        let settled = critical_prices(self.model, &relaxation.values);
        // Higher prices cover more, which is the way to a first plan when repair cannot add lone edges.
        for doubling in MARKUP_DOUBLINGS {
            if self.best.is_none() && self.stop().is_none() {
                let generous = self.relax(prices.values(self.model, 1.0 + 2f64.powi(doubling)))?;
                self.offer(generous.plan);
            }
        }
        let mut knapsacks = Knapsacks::new(self.model);
        if !knapsacks.whole.is_empty() && !self.is_hurried(fractional_bound(self.model, &relaxation)) {
            relaxation = self.free_values(&knapsacks, relaxation)?;
            self.offer(relaxation.plan.clone());
        } else {
            knapsacks.whole.clear();
        }
        let certificate = relaxation.certificate(knapsacks.whole);
        let bound = certified_bound(instance, &certificate).expect("the solver's certificates hold");
        self.raise_bound(bound);
        Ok(Root { relaxation, certificate, bound, prices: settled })
    }

    fn relax(&mut self, values: Vec<f64>) -> Result<Relaxation, Error> {
        Relaxation::new(self.model, values, self.context, &mut self.work)
    }

    /// Whether an `estimate` of the bound meets the gap already, or the search needs the time that is left.
    fn is_hurried(&self, estimate: f64) -> bool {
        let watch = self.context.watch;
        let bound = (estimate * (1.0 - 1e-9) - 1e-3).ceil() as u64;
        self.best.as_ref().is_some_and(|plan| watch.satisfied(plan.cost, bound).is_some())
            || watch.remaining().is_some_and(|remaining| remaining < watch.elapsed())
            || watch.interrupted().is_some()
    }

    fn settle_prices(&mut self, prices: &mut Prices) -> Result<Relaxation, Error> {
        let mut best = self.relax(prices.values(self.model, 1.0))?;
        let mut best_bound = fractional_bound(self.model, &best);
        self.offer(best.plan.clone());
        let mut longest = prices.step(self.model, &best);
        for _ in 1..PRICE_STEPS {
            if longest < SETTLED || self.is_hurried(best_bound) {
                break;
            }
            let relaxation = self.relax(prices.values(self.model, 1.0))?;
            longest = prices.step(self.model, &relaxation);
            let bound = fractional_bound(self.model, &relaxation);
            if bound > best_bound {
                self.offer(relaxation.plan.clone());
                (best, best_bound) = (relaxation, bound);
            }
        }
        Ok(best)
    }

    fn free_values(&mut self, knapsacks: &Knapsacks, priced: Relaxation) -> Result<Relaxation, Error> {
        let model = self.model;
        // A vertex left out can take the slack around it: the matching stays, and its knapsack only gains.
        let worth = Duals::new(model, &priced).worth;
        let lifted =
            self.relax(priced.values.iter().zip(worth).map(|(value, worth)| value.max(worth)).collect())?;
        if lifted.matching.cancelled {
            return Ok(priced);
        }
        if knapsacks.small.is_empty() {
            return Ok(lifted);
        }
        let mut ascent = Values::new(model, &knapsacks.small, &lifted.values, self.context);
        let [first, last] = VALUE_STEP_LENGTHS;
        let steps = VALUE_STEPS.min(4 * model.len()).min(FEWEST_VALUE_STEPS + VALUE_STEP_WORK / model.size());
        let (mut best_bound, mut values) = ascent.step(model, &lifted, first);
        let mut best = lifted;
        for step in 1..=steps {
            if self.is_hurried(best_bound) {
                break;
            }
            let relaxation = self.relax(values)?;
            let bound;
            (bound, values) =
                ascent.step(model, &relaxation, first * (last / first).powf(step as f64 / steps as f64));
            if step % ROUND_EVERY == 0 {
                self.offer(relaxation.plan.clone());
            }
            if bound > best_bound {
                (best, best_bound) = (relaxation, bound);
            }
        }
        Ok(best)
    }
}
