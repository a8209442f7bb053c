//! The program, the order and the limits that all lanes of one enumeration of guesses share.

use partcover_graph::Watch;
use partcover_lp::{Backend, Model, VariableId};

use super::branch::Shape;
use crate::Instance;

pub(super) struct Enumeration<'a> {
    pub(super) instance: &'a Instance<'a>,
    /// The vertices that can add profit, heaviest first.
    pub(super) order: Vec<usize>,
    pub(super) shape: Shape,
    pub(super) model: Model,
    pub(super) variables: Vec<VariableId>,
    pub(super) backend: Backend,
    pub(super) exhaustive: bool,
    pub(super) cold_starts: bool,
    /// No cover at all costs less.
    pub(super) bound: u64,
    /// How far the backend's objective may be off, besides its relative error.
    pub(super) cost_noise: f64,
    pub(super) watch: &'a Watch,
}

impl Enumeration<'_> {
    pub(super) fn is_over(&self, cost: u64) -> bool {
        (!self.exhaustive && cost <= 2 * self.bound) || self.watch.interrupted().is_some()
    }
}
