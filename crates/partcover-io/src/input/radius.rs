//! How far a site reaches: an exact number, with or without a unit of length.

use std::fmt;
use std::str::FromStr;

use partcover_graph::{Amounts, Decimal, Unit};

use crate::error::{Error, Result, invalid};
use crate::wording::quoted;

/// How far a site reaches, written `16km`, `10mi` or `800m`, or as a plain number in the unit of the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Radius {
    count: i128,
    power: Unit,
    pub(crate) length: Option<Length>,
}

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Length {
    Kilometre,
    Mile,
    Metre,
}

impl Length {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match &*name.to_ascii_lowercase() {
            "km" | "kilometres" | "kilometers" => Some(Self::Kilometre),
            "mi" | "mile" | "miles" => Some(Self::Mile),
            "m" | "metres" | "meters" => Some(Self::Metre),
            _ => None,
        }
    }

    pub(crate) fn kilometres(self) -> f64 {
        match self {
            Self::Kilometre => 1.0,
            Self::Mile => 1.609_344,
            Self::Metre => 0.001,
        }
    }
}

impl Radius {
    /// Whether it has a unit of length, and so is measured on the globe.
    pub fn has_unit(self) -> bool {
        self.length.is_some()
    }

    /// The number and the letters after it.
    pub(crate) fn split(text: &str) -> (&str, &str) {
        let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        (number.trim(), unit)
    }

    /// The nearest float to the number.
    pub(crate) fn value(self) -> f64 {
        format!("{}e{}", self.count, self.power.0).parse().expect("this is how a float is written")
    }

    /// Whether a distance of so many units, 0 or more, is at most the number.
    pub(crate) fn reaches(self, (count, power): (i128, Unit)) -> bool {
        // A product that overflows is larger than any count.
        let scaled = |count: i128| match 10i128.checked_pow(power.0.abs_diff(self.power.0).into()) {
            Some(factor) => count.saturating_mul(factor),
            None => count.signum() * i128::MAX,
        };
        if power > self.power { scaled(count) <= self.count } else { count <= scaled(self.count) }
    }
}

impl FromStr for Radius {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (number, unit) = Self::split(text.trim());
        let (mut amounts, length) = (Amounts::new(), Length::named(unit));
        if amounts.push_text(number.as_bytes()).is_err()
            || amounts.first_negative().is_some()
            || (length.is_none() && !unit.is_empty())
        {
            return Err(invalid!(
                "{} is not a radius; write a number of 0 or more, such as 5000, 16km, 10mi or 800m",
                quoted(text)
            ));
        }
        let (count, power) = amounts.parts(0);
        Ok(Self { count, power, length })
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = self.length.map_or("", |length| match length {
            Length::Kilometre => "km",
            Length::Mile => "mi",
            Length::Metre => "m",
        });
        write!(f, "{}{unit}", Decimal::from_units(self.count, self.power))
    }
}
