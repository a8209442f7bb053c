//! A block with its shares of the costs, and the subgradient step on those.

use std::sync::Arc;

use partcover_graph::{GroupId, ItemId};

use super::block::{Block, Solved, Weights};
use crate::Multiplier;
use crate::certificate::{BlockRow, Place};
use crate::relaxation::PricedBlock;
use crate::tuning::{DEFLECTION, MIN_DIRECTION, PROOF_EFFORT_OF_BLOCK, STEP_EFFORT_OF_BLOCK};

pub(super) struct Subproblem {
    pub(super) block: Block,
    /// Its part of the cost of each of its sites, and the way in which that has been moving.
    pub(super) shares: Vec<f32>,
    direction: Vec<f32>,
    /// It meets the quota, and is about the best for the shares unless they have moved since.
    pub(super) choice: Vec<Place>,
    pub(super) has_moved: bool,
}

impl Subproblem {
    /// Once they are [`split`], the shares of a site follow its profit in each block.
    pub(super) fn new(block: Block) -> Self {
        let (count, shares) =
            (block.sites.len(), block.coverage.gains.iter().map(|&gain| gain as f32).collect());
        let choice = (0..count).map(|place| place as Place).collect();
        Self { block, shares, direction: vec![0.0; count], choice, has_moved: true }
    }

    /// Improves its choice by a short search.
    pub(super) fn choose(&mut self) -> Solved {
        self.block.solve(&Weights::new(&self.shares), &mut self.choice, STEP_EFFORT_OF_BLOCK, None)
    }

    /// Moves the shares by up to `length` times the `costs`. `taken` is the share of its blocks that take each site.
    pub(super) fn step(&mut self, length: f32, taken: &[f32], costs: &[f32]) {
        let Self { block, shares, direction, choice, has_moved } = self;
        choice.iter().for_each(|&place| direction[usize::from(place)] += 1.0);
        *has_moved = false;
        for ((&site, share), direction) in block.sites.iter().zip(shares).zip(direction) {
            *direction -= taken[site as usize];
            *direction = if direction.abs() > MIN_DIRECTION { *direction } else { 0.0 };
            *has_moved |= *direction != 0.0;
            *share += length * costs[site as usize] * *direction;
            *direction *= DEFLECTION;
        }
    }

    /// The row that its shares give, with the proof.
    pub(super) fn row(&mut self) -> PricedBlock {
        let (weights, mut steps) = (Weights::new(&self.shares), Vec::new());
        let solved = self.block.solve(&weights, &mut self.choice, PROOF_EFFORT_OF_BLOCK, Some(&mut steps));
        let row = BlockRow {
            group: GroupId::new(self.block.group as u32),
            items: self.block.items.iter().copied().map(ItemId::new).collect(),
            weights: weights.wholes.into_iter().map(|weight| weight as u32).collect(),
            least: solved.least as u32,
            steps,
        };
        let multiplier = Multiplier::new(weights.unit as f32);
        PricedBlock { sites: self.block.sites[..].into(), row: Arc::new(row), multiplier }
    }
}

/// Scales the shares of each site so that they add up to its cost.
pub(super) fn split(subproblems: &mut [Subproblem], costs: &[f32]) {
    let mut sums = vec![0.0; costs.len()];
    for Subproblem { block, shares, .. } in &mut *subproblems {
        for (&site, share) in block.sites.iter().zip(shares) {
            // Above 0, so that the shares can grow again with the cost.
            *share = share.max(1e-6);
            sums[site as usize] += *share;
        }
    }
    for Subproblem { block, shares, .. } in subproblems {
        for (&site, share) in block.sites.iter().zip(shares) {
            *share *= costs[site as usize] / sums[site as usize];
        }
    }
}
