//! A set of vertices, with the sums that make a flip cheap to weigh and to do.

use super::model::{Model, Tally};

/// Any set of vertices, whether or not it meets the quotas. All its sums are exact.
#[derive(Clone)]
pub(super) struct Cover<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) chosen: Vec<bool>,
    /// For each slot, the profit of the edges whose other end is not chosen: what the vertex alone covers, or would.
    stakes: Vec<f64>,
    /// For each class, its quota less its covered profit. Negative for a surplus.
    pub(super) shortfalls: Vec<f64>,
    /// How many classes fall short, besides the mandatory one.
    pub(super) short_classes: usize,
    pub(super) cost: f64,
    pub(super) flips: u64,
}

impl<'a> Cover<'a> {
    pub(super) fn new(model: &'a Model<'a>, Tally { chosen, stakes, shortfalls }: Tally) -> Self {
        let short_classes =
            shortfalls[..model.mandatory()].iter().filter(|&&shortfall| shortfall > 0.0).count();
        let cost = (0..chosen.len()).map(|vertex| model.cost(vertex) * f64::from(chosen[vertex])).sum();
        Self { model, chosen, stakes, shortfalls, short_classes, cost, flips: 0 }
    }

    /// The classes at a vertex, each with the profit that flipping the vertex would gain or lose.
    #[inline]
    pub(super) fn stakes(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> {
        let slots = self.model.slots(vertex);
        let classes = self.model.slot_classes[slots.clone()].iter();
        classes.zip(&self.stakes[slots]).map(|(&class, &stake)| (class as usize, stake))
    }

    /// 1 if a flip drops the vertex and so raises shortfalls, −1 if it takes it.
    #[inline]
    pub(super) fn direction(&self, vertex: usize) -> f64 {
        f64::from(2 * i32::from(self.chosen[vertex]) - 1)
    }

    /// Takes or drops a vertex, in time linear in its degree.
    #[inline]
    pub(super) fn flip(&mut self, vertex: usize) {
        self.flip_and_tell(vertex, |_| {});
    }

    /// [`Cover::flip`], which also names each neighbour to `touched`.
    #[inline]
    pub(super) fn flip_and_tell(&mut self, vertex: usize, mut touched: impl FnMut(usize)) {
        let (model, direction) = (self.model, self.direction(vertex));
        self.chosen[vertex] ^= true;
        self.cost -= direction * model.cost(vertex);
        self.flips += 1;
        for slot in model.slots(vertex) {
            let class = model.slot_classes[slot] as usize;
            let counts = |shortfall: f64| usize::from((shortfall > 0.0) & (class != model.mandatory()));
            let shortfall = &mut self.shortfalls[class];
            self.short_classes -= counts(*shortfall);
            *shortfall += direction * self.stakes[slot];
            self.short_classes += counts(*shortfall);
        }
        for &link in model.links(vertex) {
            self.stakes[link.slot as usize] += direction * model.profit(link);
            touched(link.neighbour as usize);
        }
    }

    /// Flips the vertices that differ from `chosen`.
    pub(super) fn move_to(&mut self, chosen: &[bool]) {
        for (vertex, &wanted) in chosen.iter().enumerate() {
            if self.chosen[vertex] != wanted {
                self.flip(vertex);
            }
        }
    }

    /// What the set costs at most once its mandatory edges are covered too.
    #[inline]
    pub(super) fn completed_cost(&self) -> f64 {
        self.cost + self.model.mandatory_price * self.shortfalls[self.model.mandatory()]
    }
}
