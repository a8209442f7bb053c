//! The texts by which people know vertices, items and groups.

use foldhash::{HashSet, HashSetExt};
use serde::{Deserialize, Serialize};

use crate::Error;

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
