//! The ways to say which sites cover an item: a list, distances, coordinates, or a graph.

pub(crate) mod dominate;
pub(crate) mod geometry;
mod nearby;
pub(crate) mod pairs;
pub(crate) mod places;
pub(crate) mod reach;
mod repeated;

use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::{Role, Side};

/// A radius must not look as if it counted where the file says what covers what.
pub(crate) fn check_radius_is_used(reading: &mut Reading) -> Result<()> {
    if reading.is_filled(Side::Pairs, Role::Distance) {
        return Ok(());
    }
    reading.check_found(Role::Distance)?;
    if reading.input.radius.is_some() {
        return Err(invalid!(
            "--radius needs distances, and this file has none; name their column with --distance-col, or \
             leave out the file to use the coordinates of --items and --sites"
        ));
    }
    if reading.is_filled(Side::Items, Role::Radius) {
        reading
            .warn("there are no distances, so the items' radius is ignored; name them with --distance-col");
    }
    Ok(())
}
