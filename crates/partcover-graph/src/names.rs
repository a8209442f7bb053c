//! The texts by which people know vertices and groups.

use foldhash::{HashSet, HashSetExt};
use serde::{Deserialize, Serialize};

use crate::{Amounts, Error, GroupId, ItemId};

/// A list of names in one allocation. Serde writes it as a list of texts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Vec<String>", from = "Vec<String>")]
pub struct Names {
    text: String,
    /// Where in `text` each name ends.
    ends: Vec<usize>,
}

impl Names {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends a name.
    #[inline]
    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// The number of names.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// One name.
    ///
    /// # Panics
    /// If `index` is past the end.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[index]]
    }

    /// Every name, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Checks that no two of these names of a `what` are the same.
    ///
    /// # Errors
    /// [`Error::DuplicateName`] with the first that repeats.
    pub fn check_distinct(&self, what: &'static str) -> Result<(), Error> {
        let mut seen = HashSet::with_capacity(self.len());
        match self.iter().find(|&name| !seen.insert(name)) {
            Some(name) => Err(Error::DuplicateName { what, name: name.to_owned() }),
            None => Ok(()),
        }
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(texts: I) -> Self {
        let mut names = Self::new();
        texts.into_iter().for_each(|text| names.push(text.as_ref()));
        names
    }
}

impl From<Vec<String>> for Names {
    fn from(texts: Vec<String>) -> Self {
        texts.into_iter().collect()
    }
}

impl From<Names> for Vec<String> {
    fn from(names: Names) -> Self {
        names.iter().map(str::to_owned).collect()
    }
}

/// A partition of edges or vertices into named groups.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Labels {
    /// The name of each group.
    pub names: Names,
    /// The group of each item.
    pub groups: Vec<GroupId>,
}

impl Labels {
    pub(crate) fn validate(&self, what: &'static str, item_count: usize) -> Result<(), Error> {
        Error::check_length(what, self.groups.len(), item_count)?;
        let group_count = self.names.len();
        match self.groups.iter().position(|group| group.index() >= group_count) {
            Some(item) => Err(Error::UnknownGroup { item, group: self.groups[item].index(), group_count }),
            None => self.names.check_distinct("group"),
        }
    }
}

/// Groups that may overlap: a list of memberships, each of one item in one group.
///
/// An item may be in any number of groups. If it stands twice in one, the profits add up.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Memberships {
    /// The item of each membership. In vertex cover it is the edge with that number.
    pub items: Vec<ItemId>,
    /// The group of each membership, and the names of the groups.
    pub labels: Labels,
    /// What each membership earns its group; by default, the profit of its item.
    pub profit: Option<Amounts>,
}

impl Memberships {
    /// Memberships in which every item earns its own profit.
    pub fn new(items: Vec<ItemId>, labels: Labels) -> Self {
        Self { items, labels, profit: None }
    }

    pub(crate) fn validate(&self, item_count: usize) -> Result<(), Error> {
        let count = self.items.len();
        Error::check_length("membership profits", self.profit.as_ref().map_or(count, Amounts::len), count)?;
        match self.items.iter().find(|item| item.index() >= item_count) {
            Some(item) => Err(Error::UnknownItem { item: item.index(), item_count }),
            None => self.labels.validate("membership groups", count),
        }
    }
}
