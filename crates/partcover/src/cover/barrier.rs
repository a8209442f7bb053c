//! Finds the proof that no disjoint edges meet the quotas.

use partcover_edge as edge;

use super::locked_edges::Unlocked;
use super::{Covering, Scaling};
use crate::certificate::Proof;
use crate::{Error, Task};

impl Covering<'_> {
    /// `None` if enough vertices of every group can be matched at once.
    pub(crate) fn barrier(&self, task: &Task) -> Result<Option<Proof>, Error> {
        let scaling = Scaling::finest(self);
        let integers = scaling.apply(self)?;
        let unlocked = self.locks.map(|locks| Unlocked::new(self, &integers, locks)).transpose()?;
        let (network, integers) =
            unlocked.as_ref().map_or((self.network, &integers), |own| (&own.network, &own.integers));
        let limits = task.clone().limits_mut().cloned().unwrap_or_default();
        let found = edge::Instance::new(&network.graph, &integers.costs, &integers.demands)
            .and_then(|instance| edge::find_barrier(&instance.disjoint(self.disjoint), &limits));
        match found {
            Ok(barrier) => Ok(barrier.map(|barrier| Proof::EdgeBarrier(scaling.into(), barrier))),
            Err(edge::Error::Interrupted(_)) => Err(Error::Stopped),
            Err(other) => Err(Error::EdgeCover(other)),
        }
    }
}
