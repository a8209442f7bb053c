//! Raises the bound: first by one price for each group, then by free values within small groups.

use partcover_graph::GroupId;

use super::knapsack::{Item, Table, critical_price, priced_bound, window};
use super::model::{Model, Role};
use super::relaxation::{Context, Relaxation, items};
use crate::Start;
use crate::tuning::{
    COLD_PRICE_STEP, DEFLECTION, FIRST_PRICE_SHARE, LONGEST_PRICE_STEP, SMALL_CELLS, SMALL_GROUP,
    STEP_AFTER_OVERSHOOT, STEP_AFTER_SHORTFALL, WARM_PRICE_STEP, WHOLE_SUMS, WHOLE_WORK, WHOLE_WORK_PER_SIZE,
};

/// A search for each group's price at which the relaxation covers just what the group needs.
///
/// Cover rises with the price, by steps of unknown size and place, and groups disturb each other. So
/// each takes secant steps in the logarithm of its price, kept near its last step.
pub(super) struct Prices {
    groups: Vec<Price>,
}

struct Price {
    price: f64,
    step: f64,
    /// What the group lacked at its last price; negative for a surplus.
    lack: f64,
}

impl Prices {
    pub(super) fn new(model: &Model, cheapest: &[u64], start: Option<&Start>) -> Self {
        let guess = |(group, (members, &need)): (usize, (&Vec<usize>, &u64))| {
            let item =
                |&v: &usize| Item { value: cheapest[v].max(1) as f64, profit: model.vertices[v].profit };
            let (price, step) = match start.and_then(|start| start.price(group)) {
                Some(price) => (price, WARM_PRICE_STEP),
                None => (
                    FIRST_PRICE_SHARE * critical_price(&members.iter().map(item).collect::<Vec<_>>(), need),
                    COLD_PRICE_STEP,
                ),
            };
            Price { price, step, lack: 0.0 }
        };
        Self { groups: model.members.iter().zip(&model.needs).enumerate().map(guess).collect() }
    }

    /// The value of each vertex at these prices, times `markup`.
    pub(super) fn values(&self, model: &Model, markup: f64) -> Vec<f64> {
        model
            .vertices
            .iter()
            .map(|vertex| markup * self.groups[vertex.group].price * vertex.profit as f64)
            .collect()
    }

    /// Moves the prices against what the relaxation at them covers. Returns the longest step.
    pub(super) fn step(&mut self, model: &Model, relaxation: &Relaxation) -> f64 {
        let mut longest = 0.0f64;
        for ((group, &need), &covered) in
            self.groups.iter_mut().zip(&model.needs).zip(&relaxation.plan.covered)
        {
            let lack = need as f64 - covered as f64;
            if lack == 0.0 {
                continue;
            }
            let (now, before) = (lack.abs(), group.lack.abs());
            if lack * group.lack < 0.0 {
                group.step *=
                    (now / (now + before)).clamp(STEP_AFTER_OVERSHOOT.start, STEP_AFTER_OVERSHOOT.end);
            } else if before > 0.0 {
                let secant = now / (before - now).max(0.0);
                group.step *= secant.clamp(STEP_AFTER_SHORTFALL.start, STEP_AFTER_SHORTFALL.end);
                group.step = group.step.min(LONGEST_PRICE_STEP);
            }
            group.price *= group.step.copysign(lack).exp();
            group.lack = lack;
            longest = longest.max(group.step);
        }
        longest
    }
}

/// How the bound treats each group's knapsack.
pub(super) struct Knapsacks {
    /// The groups whose knapsacks the certificate has solved in whole items, in order.
    pub(super) whole: Vec<GroupId>,
    /// Those of them that are cheap enough to solve at every step.
    pub(super) small: Vec<usize>,
}

impl Knapsacks {
    /// Takes the easiest groups, for as long as checking them stays in proportion to the model's size.
    pub(super) fn new(model: &Model) -> Self {
        let values = vec![0.0; model.len()];
        let sums = |group: usize| {
            let members = &model.members[group];
            window(&items(model, members, &values), model.needs[group]).min(1 << members.len().min(63))
        };
        let mut efforts: Vec<(u64, usize)> = (0..model.needs.len())
            .filter(|&group| model.needs[group] > 0 && sums(group) <= WHOLE_SUMS)
            .map(|group| (sums(group) * model.members[group].len() as u64, group))
            .collect();
        efforts.sort_unstable();
        let allowance = WHOLE_WORK + WHOLE_WORK_PER_SIZE * model.size() as u64;
        let affordable = efforts.iter().scan(0, |spent, &(effort, group)| {
            *spent += effort;
            (*spent <= allowance).then_some(group)
        });
        let mut whole: Vec<usize> = affordable.collect();
        whole.sort_unstable();
        let is_small =
            |&group: &usize| model.members[group].len() <= SMALL_GROUP && sums(group) <= SMALL_CELLS as u64;
        let small = whole.iter().copied().filter(is_small).collect();
        Self { whole: whole.into_iter().map(|group| GroupId::new(group as u32)).collect(), small }
    }
}

/// What a unit of each group's need costs at the margin, under these values.
pub(super) fn critical_prices(model: &Model, values: &[f64]) -> Vec<f64> {
    (model.members.iter().zip(&model.needs))
        .map(|(members, &need)| critical_price(&items(model, members, values), need))
        .collect()
}

/// The bound of a relaxation if every knapsack may split an item, up to rounding.
pub(super) fn fractional_bound(model: &Model, relaxation: &Relaxation) -> f64 {
    let groups = 0..model.needs.len();
    groups.map(|group| fractional_knapsack(model, group, &relaxation.values)).sum::<f64>()
        - relaxation.saving()
}

fn fractional_knapsack(model: &Model, group: usize, values: &[f64]) -> f64 {
    let (items, need) = (items(model, &model.members[group], values), model.needs[group]);
    priced_bound(&items, need, critical_price(&items, need))
}

/// Subgradient steps on the values in small groups, until the matching and the knapsacks cover alike.
pub(super) struct Values<'a> {
    small: &'a [usize],
    /// The knapsacks of the other groups, whose values stay.
    fixed: f64,
    /// The size of a full step, and the recent direction, at each vertex.
    reach: Vec<f64>,
    direction: Vec<f64>,
}

impl<'a> Values<'a> {
    pub(super) fn new(model: &Model, small: &'a [usize], values: &[f64], context: &Context) -> Self {
        let others = (0..model.needs.len()).filter(|group| small.binary_search(group).is_err());
        let fixed = others.map(|group| fractional_knapsack(model, group, values)).sum();
        let mut reach = vec![0.0; model.len()];
        for members in small.iter().map(|&group| &model.members[group]) {
            let mean = members.iter().map(|&vertex| values[vertex]).sum::<f64>() / members.len() as f64;
            members
                .iter()
                .for_each(|&vertex| reach[vertex] = context.cap(model, vertex).min(values[vertex] + mean));
        }
        Self { small, fixed, reach, direction: vec![0.0; model.len()] }
    }

    /// The bound of a relaxation, up to rounding, and the values a step of this `length` further.
    pub(super) fn step(&mut self, model: &Model, relaxation: &Relaxation, length: f64) -> (f64, Vec<f64>) {
        let mut values = relaxation.values.clone();
        let mut bound = self.fixed - relaxation.saving();
        for (members, need) in self.small.iter().map(|&group| (&model.members[group], model.needs[group])) {
            let items = items(model, members, &relaxation.values);
            let table = Table::new(&items, need, SMALL_CELLS.min(16 << members.len().min(16)));
            bound += table.bound(0, need);
            for (&vertex, wanted) in members.iter().zip(table.choice(&items, need)) {
                let paired = matches!(relaxation.plan.roles[vertex], Role::Paired(_));
                let slope = f64::from(i8::from(wanted) - i8::from(paired));
                self.direction[vertex] += DEFLECTION * (slope - self.direction[vertex]);
                values[vertex] += length * self.reach[vertex] * self.direction[vertex];
            }
        }
        (bound, values)
    }
}
