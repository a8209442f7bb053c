//! The problems that the command solves.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Problem {
    VertexCover,
    EdgeCover,
    SetCover,
    Matching,
}

impl Problem {
    pub(crate) fn command(self) -> &'static str {
        match self {
            Problem::VertexCover => "vertex-cover",
            Problem::EdgeCover => "edge-cover",
            Problem::SetCover => "set-cover",
            Problem::Matching => "matching",
        }
    }
}
