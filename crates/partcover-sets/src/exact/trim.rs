//! From the logs of all lanes to a search of the certificate, with only what its bound needs.

use foldhash::HashMap;
use partcover_graph::SiteId;

use super::log::{End, Entry, Id, Log, Origin, lane_and_place};
use crate::certificate::{Row, Step};
use crate::transcript::{Opening, Room, Transcript};

/// The logs as one tree. Nodes are numbered through all lanes, so the root is 0.
pub(super) struct Logged {
    rows: Vec<Vec<Row>>,
    nodes: Vec<Entry>,
    /// For each node, its children with the site out and in; 0 for one that has no entry.
    children: Vec<[u32; 2]>,
}

impl Logged {
    pub(super) fn new(logs: impl Iterator<Item = Log>) -> Self {
        let (mut rows, mut nodes, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
        for log in logs {
            firsts.push(nodes.len());
            rows.push(log.rows);
            nodes.extend(log.nodes);
        }
        let mut children = vec![[0; 2]; nodes.len()];
        for (at, node) in (0..).zip(&nodes) {
            if let Origin::Child { parent, is_in } = node.origin {
                let (lane, place) = lane_and_place(parent);
                children[firsts[lane] + place][usize::from(is_in)] = at;
            }
        }
        Self { rows, nodes, children }
    }

    /// Proves as much of `bound` as was logged. No step was taken for a lower threshold than that, and `rounded`
    /// makes a cost of a linear program's bound.
    pub(super) fn into_transcript(
        mut self,
        bound: u64,
        rounded: impl Fn(f64) -> u64,
        room: &Room,
    ) -> Transcript {
        let bound = bound.min(self.proven(&rounded));
        if bound == 0 {
            return Transcript::default();
        }
        let (mut steps, mut waiting) = (Vec::new(), vec![0]);
        while let Some(at) = waiting.pop() {
            let node = &mut self.nodes[at];
            let mut own = std::mem::take(&mut node.steps);
            let last = match (node.best.take().filter(|best| rounded(best.value) >= bound), node.end) {
                (Some(best), _) => {
                    own.truncate(best.steps);
                    Step::Close(best.sum)
                }
                (None, End::Failed) => Step::Fail,
                (None, End::Branched(site)) => {
                    waiting.extend(self.children[at].iter().rev().map(|&child| child as usize));
                    Step::Branch(site)
                }
                (None, End::Leaf) => unreachable!("no more is claimed than every leaf proves"),
            };
            steps.extend(own.into_iter().chain([last]));
        }
        Transcript::of_search(self.with_rows(steps), bound, room)
    }

    /// The least bound of any leaf, where a node has the bounds of its ancestors too.
    fn proven(&self, rounded: impl Fn(f64) -> u64) -> u64 {
        let (mut least, mut waiting) = (u64::MAX, vec![(0, 0)]);
        while let Some((at, inherited)) = waiting.pop() {
            let Some(node) = self.nodes.get(at) else { return 0 };
            let own = node.best.as_ref().map_or(0, |best| rounded(best.value)).max(inherited);
            match (node.end, self.children[at]) {
                (End::Failed, _) => {}
                (End::Branched(_), [out, into]) if out > 0 && into > 0 => {
                    waiting.extend([(out as usize, own), (into as usize, own)]);
                }
                (End::Branched(_) | End::Leaf, _) => least = least.min(own),
            }
        }
        least
    }

    /// The steps with the rows that they use, which get their positions in place of their ids.
    pub(super) fn with_rows(&self, mut steps: Vec<Step>) -> Opening {
        let (mut rows, mut positions) = (Vec::new(), HashMap::default());
        for step in &mut steps {
            if let Step::Fix { sum, .. } | Step::Close(sum) = step {
                sum.iter_mut().for_each(|(id, _)| *id = self.place(*id, &mut rows, &mut positions));
            }
        }
        Opening { site: SiteId::new(0), rows, steps }
    }

    /// The position of a row, which comes after those that it is derived from. Such chains can be long, so this
    /// keeps its own stack.
    fn place(&self, id: Id, rows: &mut Vec<Row>, positions: &mut HashMap<Id, u32>) -> u32 {
        if let Some(&position) = positions.get(&id) {
            return position;
        }
        let mut waiting = vec![id];
        while let Some(&id) = waiting.last() {
            let (lane, place) = lane_and_place(id);
            let logged = &self.rows[lane][place];
            if let Row::ZeroHalf { rows: sources, .. } = logged
                && let Some(&missing) = sources.iter().find(|source| !positions.contains_key(source))
            {
                waiting.push(missing);
                continue;
            }
            let mut row = logged.clone();
            if let Row::ZeroHalf { rows: sources, .. } = &mut row {
                sources.iter_mut().for_each(|source| *source = positions[source]);
            }
            positions.insert(id, rows.len() as u32);
            rows.push(row);
            waiting.pop();
        }
        positions[&id]
    }
}
