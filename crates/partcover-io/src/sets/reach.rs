//! Decides exactly whether a distance in a table is within a radius.

use partcover_graph::{Amounts, Decimal, Unit};

use crate::Radius;
use crate::column::{negative, push_amount};
use crate::error::{Result, invalid};
use crate::numbers::{Numbers, is_absent};
use crate::reading::Reading;
use crate::roles::Role;

pub(crate) struct Reach {
    /// For the items without a radius of their own.
    common: Option<Radius>,
    numbers: Numbers,
    within: u64,
    beyond: u64,
    /// Cells such as `NA` or `inf`, which routing programs write where there is no way.
    absent: u64,
}

impl Reach {
    pub(crate) fn new(common: Option<Radius>, numbers: Numbers) -> Self {
        Self { common, numbers, within: 0, beyond: 0, absent: 0 }
    }

    pub(crate) fn admits(&mut self, cell: &str, own: Option<Radius>) -> Result<bool> {
        let distance = match self.numbers.simple(cell) {
            Some((count, unit)) => Some((count.into(), unit)),
            None if is_absent(cell) => None,
            None => {
                let mut amounts = Amounts::new();
                push_amount(&mut amounts, &self.numbers.plain(cell)?)?;
                Some(amounts.parts(0))
            }
        };
        self.admits_value(distance, own)
    }

    pub(crate) fn admits_value(
        &mut self,
        distance: Option<(i128, Unit)>,
        own: Option<Radius>,
    ) -> Result<bool> {
        let radius = own
            .or(self.common)
            .ok_or_else(|| invalid!("the item has no radius; fill it in, or pass --radius for all such"))?;
        if radius.length.is_some() {
            return Err(invalid!(
                "the radius {radius} has a unit, and the distances have none; write it as a plain number in \
                 their unit"
            ));
        }
        let Some(distance) = distance else {
            self.absent += 1;
            return Ok(false);
        };
        if distance.0 < 0 {
            return Err(negative(Role::Distance, &Decimal::from_units(distance.0, distance.1).to_string()));
        }
        let is_within = radius.reaches(distance);
        *if is_within { &mut self.within } else { &mut self.beyond } += 1;
        Ok(is_within)
    }

    pub(crate) fn report(&self, reading: &mut Reading) {
        let Self { within, beyond, absent, .. } = *self;
        reading.note(format!("{within} of {} distances are within the radius", within + beyond));
        if absent > 0 {
            reading.note(format!("{absent} of the pairs have no finite distance, and are out of reach"));
        }
    }
}
