//! What one lane writes down for the certificate while it searches.

use partcover_graph::SiteId;

use crate::certificate::{Row, Step, Sum};
use crate::transcript::Room;

/// A row or a node among the logs of all lanes: the lane in the high bits, and its place in that log.
pub(super) type Id = u32;
const PLACE_BITS: u32 = 26;
pub(super) const MAX_LOGS: usize = 1 << (Id::BITS - PLACE_BITS);

pub(super) fn lane_and_place(id: Id) -> (usize, usize) {
    ((id >> PLACE_BITS) as usize, (id & ((1 << PLACE_BITS) - 1)) as usize)
}

/// It takes nothing down unless a certificate is wanted, and nothing more once the room is used up. The nodes that
/// it has then still prove what their bounds do.
pub(super) struct Log {
    lane: u32,
    room: Option<Room>,
    is_on: bool,
    /// Sums and zero-half rows refer to rows by their [`Id`].
    pub(super) rows: Vec<Row>,
    pub(super) nodes: Vec<Entry>,
    /// The node that is being evaluated, if it has an entry.
    current: Option<usize>,
}

/// Where a node hangs in the tree.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Root,
    Child {
        parent: Id,
        is_in: bool,
    },
    /// Its parent has no entry.
    Unknown,
}

pub(super) struct Entry {
    pub(super) origin: Origin,
    /// Those that fix sites.
    pub(super) steps: Vec<Step>,
    pub(super) best: Option<Best>,
    pub(super) end: End,
}

/// The highest bound that was found at a node.
pub(super) struct Best {
    pub(super) value: f64,
    pub(super) sum: Sum,
    /// It rests on so many of the node's steps.
    pub(super) steps: usize,
}

#[derive(Clone, Copy)]
pub(super) enum End {
    /// Only a bound can close it.
    Leaf,
    Failed,
    Branched(SiteId),
}

impl Log {
    pub(super) fn new(room: Option<&Room>) -> Self {
        let room = room.map(Room::share);
        Self { lane: 0, is_on: room.is_some(), room, rows: Vec::new(), nodes: Vec::new(), current: None }
    }

    /// The log of a lane that starts as a copy of this one's.
    pub(super) fn fork(&self, lane: usize) -> Self {
        Self { lane: lane as u32, is_on: self.is_on, ..Self::new(self.room.as_ref()) }
    }

    pub(super) fn is_on(&self) -> bool {
        self.is_on
    }

    /// Notes how a row is derived. The id means nothing once the log is off.
    pub(super) fn add_row(&mut self, derivation: impl FnOnce() -> Row) -> Id {
        let id = self.id(self.rows.len());
        if self.is_on {
            let row = derivation();
            self.count(row.bytes());
            self.rows.push(row);
        }
        id
    }

    /// Turns to a node. The root is evaluated twice, and has one entry.
    pub(super) fn enter(&mut self, origin: Origin) {
        self.current = match origin {
            _ if !self.is_on => None,
            Origin::Unknown => None,
            Origin::Root if !self.nodes.is_empty() => Some(0),
            Origin::Root | Origin::Child { .. } => {
                self.nodes.push(Entry { origin, steps: Vec::new(), best: None, end: End::Leaf });
                Some(self.nodes.len() - 1)
            }
        };
        self.count(size_of::<Entry>() * usize::from(self.current.is_some()));
    }

    pub(super) fn add_step(&mut self, step: impl FnOnce() -> Step) {
        if let Some(current) = self.current {
            let step = step();
            let bytes = step.bytes();
            self.nodes[current].steps.push(step);
            self.count(bytes);
        }
    }

    /// Notes a bound that the steps so far give the node.
    pub(super) fn add_bound(&mut self, value: f64, sum: &Sum) {
        if let Some(entry) = self.current.map(|current| &mut self.nodes[current])
            && entry.best.as_ref().is_none_or(|best| value > best.value)
        {
            let old = entry.best.replace(Best { value, sum: sum.clone(), steps: entry.steps.len() });
            self.count(size_of_val(&**sum).saturating_sub(old.map_or(0, |old| size_of_val(&*old.sum))));
        }
    }

    /// Notes that the node has no cover.
    pub(super) fn fail(&mut self) {
        self.current.into_iter().for_each(|current| self.nodes[current].end = End::Failed);
    }

    /// Notes that the node branches, and returns the origins of the children with the site out and in.
    pub(super) fn branch(&mut self, site: usize) -> [Origin; 2] {
        let Some(current) = self.current else { return [Origin::Unknown; 2] };
        self.nodes[current].end = End::Branched(SiteId::new(site as u32));
        [false, true].map(|is_in| Origin::Child { parent: self.id(current), is_in })
    }

    fn id(&self, place: usize) -> Id {
        self.lane << PLACE_BITS | place as u32
    }

    fn count(&mut self, bytes: usize) {
        let has_ids = self.rows.len().max(self.nodes.len()) + 1 < 1 << PLACE_BITS;
        if self.is_on && !(has_ids && self.room.as_mut().is_some_and(|room| room.take(bytes))) {
            (self.is_on, self.current) = (false, None);
        }
    }
}
