//! The steps of the presolve, each with its argument.

use partcover_graph::{GroupId, ItemId, SiteId};
use serde::{Deserialize, Serialize};

/// The steps of a presolve, in order. The default is none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Reductions(pub(crate) Vec<Reduction>);

impl Reductions {
    /// Whether there is no step.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// One step that keeps the optimum. Stored certificates name a kind by its position, so new ones go last.
///
/// A *neighbour* of a site shares with it a required item that has no third site. A site is *plain* if all
/// its items are of that kind, as in vertex cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Reduction {
    /// The site costs nothing, and is taken.
    Free { site: SiteId },
    /// Without the site some quota cannot be met. It is taken.
    Forced { site: SiteId },
    /// Other sites cover all its items, and together cost no more. It is left out.
    Replaced { site: SiteId, by: Box<[SiteId]> },
    /// The site is taken: it is a neighbour of the plain site `over` and of all that site's other neighbours,
    /// and costs no more. A cover without it holds all of those, and can trade `over` for it.
    Dominating { site: SiteId, over: SiteId },
    /// The site is plain, and its neighbours form a clique and cost no less. A minimal cover holds it just when
    /// it lacks one neighbour, so y = Σ (1 − y of a neighbour), and that is put into the objective.
    Simplicial { site: SiteId, neighbours: Box<[SiteId]> },
    /// The site is plain and has two neighbours, neither of which costs more, and both together no less. Some
    /// best cover holds either it or both of them, so `kept` stands for both at the difference in cost.
    Folded { site: SiteId, kept: SiteId, merged: SiteId },
    /// The item has the same sites as `into`, which takes over its profits.
    Merged { item: ItemId, into: ItemId },
    /// The item counts as covered. The presolve knows that it will be; a lower bound holds either way.
    Implied { item: ItemId },
    /// The group's quota counts as met, likewise. Its required items stay required.
    Settled { group: GroupId },
}
