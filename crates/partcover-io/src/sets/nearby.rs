//! Finds the sites within each item's ball, in four bytes a pair.
//!
//! The items are taken a leaf of their R-tree at a time. One search of the sites' tree gives the candidates of
//! a whole leaf, and each item scans that short list, which is sorted once for all of them. A first pass only
//! counts, so that too many pairs are refused before anything is allocated for them.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use partcover_graph::{SetSystem, SiteId};
use rstar::primitives::GeomWithData;
use rstar::{AABB, Envelope, RStarInsertionStrategy, RTree, RTreeNode, RTreeParams};

use crate::SizeLimits;
use crate::error::{Error, Result};
use crate::memory::ensure_memory;

pub(super) type Point = [f64; 3];

/// A centre and a radius.
pub(super) type Ball = (Point, f64);

struct WideNodes;

impl RTreeParams for WideNodes {
    const MIN_SIZE: usize = 8;
    const MAX_SIZE: usize = 32;
    const REINSERTION_COUNT: usize = 4;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

type Tree = RTree<GeomWithData<Point, u32>, WideNodes>;

pub(super) fn sites_within(sites: &[Point], items: &[Ball], limits: &SizeLimits) -> Result<SetSystem> {
    ensure_memory(sites.len() + items.len(), 200)?;
    let (index, leaves) =
        both(|| tree(sites.iter().copied()), || leaves(&tree(items.iter().map(|ball| ball.0))));
    let search = Search { index, sites, items, leaves };

    let mut counts = vec![0u32; items.len()];
    let total = AtomicU64::new(0);
    search.for_each_item(counts.iter_mut().collect(), |count, candidates, ball| {
        **count = candidates.within(ball).map(|(_, is_within)| u32::from(is_within)).sum();
        limits.check_pairs(total.fetch_add(u64::from(**count), Ordering::Relaxed) + u64::from(**count))
    })?;

    let (mut pairs, total) = (Vec::new(), total.into_inner() as usize);
    pairs.try_reserve_exact(total).map_err(|_| Error::out_of_memory())?;
    pairs.resize(total, SiteId::new(0));
    let mut rest = &mut pairs[..];
    let lists = counts.iter().map(|&count| rest.split_off_mut(..count as usize).expect("the counts add up"));
    search.for_each_item(lists.collect(), |list, candidates, ball| {
        let mut filled = 0;
        // Writing every candidate and keeping some spares a branch that could not be predicted.
        for (site, is_within) in candidates.within(ball) {
            let Some(slot) = list.get_mut(filled) else { break };
            *slot = SiteId::new(site);
            filled += usize::from(is_within);
        }
        Ok(())
    })?;
    Ok(SetSystem::new(sites.len(), &counts, pairs)?)
}

fn tree(points: impl Iterator<Item = Point>) -> Tree {
    Tree::bulk_load_with_params(
        points.zip(0..).map(|(point, number)| GeomWithData::new(point, number)).collect(),
    )
}

/// The numbers of the points, in clusters of near ones.
fn leaves(tree: &Tree) -> Vec<Vec<u32>> {
    let (mut leaves, mut open) = (Vec::new(), vec![tree.root()]);
    while let Some(node) = open.pop() {
        let mut leaf = Vec::new();
        for child in node.children() {
            match child {
                RTreeNode::Leaf(point) => leaf.push(point.data),
                RTreeNode::Parent(parent) => open.push(parent),
            }
        }
        leaves.extend((!leaf.is_empty()).then_some(leaf));
    }
    leaves
}

struct Search<'a> {
    index: Tree,
    sites: &'a [Point],
    items: &'a [Ball],
    leaves: Vec<Vec<u32>>,
}

/// Sites in ascending order, with a list for each axis so that a scan is vectorised.
#[derive(Default)]
struct Candidates {
    sites: Vec<u32>,
    axes: [Vec<f64>; 3],
}

impl Search<'_> {
    /// Calls `visit` with each item's slot, candidates and ball, on two threads.
    fn for_each_item<Slot: Send>(
        &self,
        slots: Vec<Slot>,
        visit: impl Fn(&mut Slot, &Candidates, &Ball) -> Result<()> + Sync,
    ) -> Result<()> {
        let mut slots: Vec<_> = slots.into_iter().map(Some).collect();
        let with_slots = self.leaves.iter().map(|leaf| {
            (leaf, leaf.iter().filter_map(|&item| slots[item as usize].take()).collect::<Vec<_>>())
        });
        let queue = Mutex::new(with_slots);
        let next = || queue.lock().ok()?.next();
        let work = || {
            let mut candidates = Candidates::default();
            while let Some((leaf, mut slots)) = next() {
                self.gather(leaf, &mut candidates);
                for (&item, slot) in leaf.iter().zip(&mut slots) {
                    visit(slot, &candidates, &self.items[item as usize])?;
                }
            }
            Ok(())
        };
        let (first, second): (Result<()>, _) = both(work, work);
        first.and(second)
    }

    fn gather(&self, leaf: &[u32], candidates: &mut Candidates) {
        let mut bounds = AABB::new_empty();
        for &(centre, radius) in leaf.iter().map(|&item| &self.items[item as usize]) {
            // A little wider, so that the scan alone decides what is on the boundary.
            let margin = radius * 1.000_001;
            let [low, high] =
                [centre.map(|at| (at - margin).next_down()), centre.map(|at| (at + margin).next_up())];
            bounds.merge(&AABB::from_corners(low, high));
        }
        let Candidates { sites, axes } = candidates;
        sites.clear();
        sites.extend(self.index.locate_in_envelope(bounds).map(|point| point.data));
        sites.sort_unstable();
        for (axis, values) in axes.iter_mut().enumerate() {
            values.clear();
            values.extend(sites.iter().map(|&site| self.sites[site as usize][axis]));
        }
    }
}

impl Candidates {
    /// Each site, and whether it is in the ball.
    #[inline]
    fn within(&self, &(centre, radius): &Ball) -> impl Iterator<Item = (u32, bool)> {
        let [xs, ys, zs] = &self.axes;
        self.sites.iter().zip(xs).zip(ys).zip(zs).map(move |(((&site, x), y), z)| {
            let [dx, dy, dz] = [x - centre[0], y - centre[1], z - centre[2]];
            (site, dx * dx + dy * dy + dz * dz <= radius * radius)
        })
    }
}

/// Runs two jobs at once, or in turn if no thread can be had.
fn both<A: Send, B>(first: impl Fn() -> A + Sync, second: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let spawned = thread::Builder::new().spawn_scoped(scope, &first);
        let second = second();
        match spawned {
            Ok(thread) => (thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), second),
            Err(_) => (first(), second),
        }
    })
}
