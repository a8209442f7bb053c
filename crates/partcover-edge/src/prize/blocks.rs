//! A bound from solving blocks of groups apart, each end of an edge between blocks paying a share of it.
//!
//! Any plan splits into a plan for each block at the same total cost, so the blocks' optima add up to a
//! bound. Blocks start as single groups, and merge where their optima disagree about an edge. Once none
//! do, they form an optimal plan. With small groups this is far stronger than the certificate's bound.

use partcover_graph::VertexId;
use rayon::prelude::*;

use super::duals::Duals;
use super::model::{Model, Plan, Role};
use super::relaxation::Relaxation;
use super::run::Run;
use crate::{Error, Work};

pub(super) struct Blocks {
    /// Empty where a block has merged into another.
    blocks: Vec<Block>,
    block_of: Vec<usize>,
    /// What the first end of each edge pays if the ends are in different blocks.
    first_shares: Vec<u64>,
    /// The best plan of each block, side by side. An edge between blocks may be chosen at one end only.
    roles: Vec<Role>,
}

#[derive(Default)]
struct Block {
    vertices: Vec<usize>,
    bound: u64,
    solved: bool,
}

impl Blocks {
    /// Splits each edge's slack evenly, so that the blocks start from about the relaxation's bound.
    pub(super) fn new(model: &Model, duals: &Duals) -> Self {
        let mut blocks: Vec<Block> = model.needs.iter().map(|_| Block::default()).collect();
        let block_of: Vec<usize> = model.vertices.iter().map(|vertex| vertex.group).collect();
        block_of.iter().enumerate().for_each(|(vertex, &block)| blocks[block].vertices.push(vertex));
        let first_share = |(&[u, v], &cost): (&[VertexId; 2], &u64)| {
            (((cost as f64 + duals.worth[u.index()] - duals.worth[v.index()]) / 2.0).round() as u64).min(cost)
        };
        let first_shares = model.graph.all_ends().iter().zip(&model.costs).map(first_share).collect();
        Self { blocks, block_of, first_shares, roles: vec![Role::Out; model.len()] }
    }

    /// What a role costs the vertex's block.
    fn share(&self, model: &Model, vertex: usize, role: Role) -> u64 {
        let Role::Paired(edge) = role else { return model.share(vertex, role) };
        let first = self.first_shares[edge.index()];
        if model.ends(edge)[0] == vertex { first } else { model.cost(edge) - first }
    }

    /// The cheapest way to cover a vertex without another of its block.
    fn way_out(&self, model: &Model, vertex: usize) -> Role {
        let leaving =
            model.edges_at(vertex).filter(|&(other, _)| self.block_of[other] != self.block_of[vertex]);
        let roles = [Role::Alone].into_iter().chain(leaving.map(|(_, edge)| Role::Paired(edge)));
        roles.min_by_key(|&role| self.share(model, vertex, role)).unwrap_or(Role::Alone)
    }

    /// Merges solved blocks that disagree, in pairs, smallest first. Returns whether any two blocks disagree.
    fn merge_conflicts(&mut self, model: &Model) -> bool {
        let mut conflicts: Vec<[usize; 2]> = (0..model.len())
            .map(|vertex| [vertex, model.mate(vertex, &self.roles)])
            .filter(|&[vertex, mate]| self.roles[vertex] != self.roles[mate])
            .map(|ends| ends.map(|end| self.block_of[end]))
            .collect();
        conflicts
            .sort_by_key(|pair| pair.iter().map(|&block| self.blocks[block].vertices.len()).sum::<usize>());
        for &[kept, merged] in &conflicts {
            if self.blocks[kept].solved && self.blocks[merged].solved {
                let Block { vertices, bound, .. } = std::mem::take(&mut self.blocks[merged]);
                vertices.iter().for_each(|&vertex| self.block_of[vertex] = kept);
                let block = &mut self.blocks[kept];
                block.vertices.extend(vertices);
                block.vertices.sort_unstable();
                block.bound += bound;
                block.solved = false;
            }
        }
        !conflicts.is_empty()
    }
}

impl Run<'_> {
    /// Searches the unsolved blocks, and the merged ones that follow, until `effort` is spent.
    pub(super) fn search_blocks(
        &mut self,
        blocks: &mut Blocks,
        root: &Relaxation,
        effort: u64,
    ) -> Result<(), Error> {
        let model = self.model;
        let nothing = Plan::new(model, vec![Role::Out; model.len()]);
        let is_open = |block: &Block| !block.solved && !block.vertices.is_empty();
        // A block that this effort did not solve is not tried again until it has grown, or the effort has.
        let mut tried_size = vec![0; blocks.blocks.len()];
        let end = self.work.states + effort;
        while let Some(best) = self.best.as_ref().filter(|_| self.work.states < end && self.stop().is_none())
        {
            let size = |block: usize| blocks.blocks[block].vertices.len();
            let open: Vec<usize> = (0..tried_size.len())
                .filter(|&block| is_open(&blocks.blocks[block]) && tried_size[block] < size(block))
                .collect();
            if open.is_empty() {
                break;
            }
            open.iter().for_each(|&block| tried_size[block] = size(block));
            let search = |&block: &usize| {
                let region = &blocks.blocks[block].vertices;
                let part = model.part(region, &nothing, |vertex| {
                    blocks.share(model, vertex, blocks.way_out(model, vertex))
                });
                let cutoff =
                    region.iter().map(|&vertex| blocks.share(model, vertex, best.roles[vertex])).sum();
                let effort = (2 * effort / model.len() as u64).saturating_mul(region.len() as u64);
                let mut work = Work::default();
                let outcome = self.search_part(&part, region, root, cutoff, effort, &mut work)?;
                let solved = outcome.bound >= outcome.plan.as_ref().map_or(cutoff, |plan| plan.cost);
                let role = |(position, &vertex): (usize, &usize)| match &outcome.plan {
                    None => best.roles[vertex],
                    Some(plan) if plan.roles[position] == Role::Alone => blocks.way_out(model, vertex),
                    Some(plan) => part.original(plan.roles[position]),
                };
                Ok((region.iter().enumerate().map(role).collect::<Vec<_>>(), outcome.bound, solved, work))
            };
            let results: Vec<_> = open.par_iter().map(search).collect::<Result<_, Error>>()?;
            for (block, (roles, bound, solved, work)) in open.into_iter().zip(results) {
                let block = &mut blocks.blocks[block];
                block.vertices.iter().zip(roles).for_each(|(&vertex, role)| blocks.roles[vertex] = role);
                (block.bound, block.solved) = (block.bound.max(bound), solved);
                self.work.add(work);
            }
            if !blocks.merge_conflicts(model) {
                self.offer(Plan::new(model, blocks.roles.clone()));
            }
            self.raise_bound(blocks.blocks.iter().map(|block| block.bound).sum());
        }
        Ok(())
    }
}
