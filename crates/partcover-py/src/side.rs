//! What a column from Python has one value for.

use std::fmt;

use pyo3::prelude::*;

use crate::errors::bad_input;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Edge,
    Vertex,
    /// A vertex of a network that has items.
    Site,
    Item,
}

impl Side {
    /// From the word by which the Python side knows it.
    pub(crate) fn named(word: &str) -> PyResult<Self> {
        let found = [Side::Edge, Side::Vertex, Side::Site, Side::Item]
            .into_iter()
            .find(|side| side.to_string() == word);
        found.ok_or_else(|| bad_input(format!("a network has no {word}")))
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Side::Edge => "edge",
            Side::Vertex => "vertex",
            Side::Site => "site",
            Side::Item => "item",
        })
    }
}
