//! Quotas as people state them: a share or an amount, for every group or for one.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Decimal, Error, Unit};

/// What one group needs. It parses from, prints as, and is stored as `80%` or `120`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Quota {
    value: Decimal,
    is_percent: bool,
}

impl Quota {
    /// The profit asked of a group that has this `total`, exactly.
    pub fn of(&self, total: &Decimal) -> Decimal {
        if self.is_percent {
            &(&self.value * total) * &Decimal::from_units(1, Unit(-2))
        } else {
            self.value.clone()
        }
    }

    /// The share in per cent, unless this is an amount.
    pub fn percent(&self) -> Option<&Decimal> {
        self.is_percent.then_some(&self.value)
    }

    /// The amount, unless this is a share.
    pub fn amount(&self) -> Option<&Decimal> {
        (!self.is_percent).then_some(&self.value)
    }
}

impl FromStr for Quota {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let percent = text.trim().strip_suffix('%');
        let is_percent = percent.is_some();
        match percent.unwrap_or(text).trim().parse::<Decimal>() {
            Ok(value) if !value.is_negative() && (!is_percent || value <= 100.into()) => {
                Ok(Self { value, is_percent })
            }
            _ => Err(Error::BadQuota { text: text.to_owned() }),
        }
    }
}

impl fmt::Display for Quota {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.value, if self.is_percent { "%" } else { "" })
    }
}

impl TryFrom<String> for Quota {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Quota> for String {
    fn from(quota: Quota) -> Self {
        quota.to_string()
    }
}

/// The quotas of all groups.
///
/// With no quota at all, every group needs 100 %. Once any is given, a group without one needs nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Quotas {
    /// For each group that `named` leaves out.
    pub every: Option<Quota>,
    /// By the name of the group. Of two for the same group, the later holds.
    pub named: Vec<(String, Quota)>,
}

impl Quotas {
    /// Whether no quota is given.
    pub fn is_empty(&self) -> bool {
        self.every.is_none() && self.named.is_empty()
    }
}
