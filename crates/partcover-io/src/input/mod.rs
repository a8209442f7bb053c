//! What to read and how: the options, which are also the command-line flags.

mod columns;
mod limits;
mod radius;
mod syntax;

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

#[cfg(feature = "clap")]
use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use partcover_graph::{EdgeGroups, Quota};

pub use self::columns::Columns;
pub use self::limits::SizeLimits;
pub(crate) use self::radius::Length;
pub use self::radius::Radius;
pub use self::syntax::{DecimalMark, Format, Syntax, Zeros};
use crate::error::{Error, Result};

/// The files to read, and how to understand them.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct Input {
    /// The edges, or the pairs of a set cover: a table, a graph file or an instance file, plain or packed;
    /// `-` is standard input. Empty for a set cover from coordinates
    #[cfg_attr(
        feature = "clap",
        arg(default_value = "", hide_default_value = true, required_unless_present_any = ["items", "sites"]),
        arg(value_parser = OsStringValueParser::new().map(PathBuf::from), value_hint = clap::ValueHint::AnyPath),
        arg(help = "The edges, or the pairs of a set cover: a table, a graph file or an instance file, plain or \
                    packed; `-` is standard input")
    )]
    pub edges: PathBuf,

    /// A table of vertex attributes
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE", help_heading = "Input"))]
    pub vertices: Option<PathBuf>,

    /// What every group needs (80%, 120), or one group (GROUP=80%); repeatable. With no quota at all: 100%
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "[GROUP=]QUOTA", allow_negative_numbers = true, help_heading = "Input")
    )]
    pub quota: Vec<QuotaRule>,

    /// A table with the columns group and quota. Once any quota is given, a group without one needs nothing
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE", help_heading = "Input"))]
    pub quotas: Option<PathBuf>,

    /// Give each edge a group from the groups of its ends
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "END", value_parser = edge_groups(), help_heading = "Input")
    )]
    pub edge_groups_from: Option<EdgeGroups>,

    /// A table `item,group[,profit]` for groups that overlap. In vertex cover the items are the edges
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE", help_heading = "Input"))]
    pub memberships: Option<PathBuf>,

    /// A site, vertex or edge (SOURCE,TARGET or its index) that must be chosen, and is paid for; repeatable
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "ID", allow_negative_numbers = true, help_heading = "Input")
    )]
    pub lock_in: Vec<String>,

    /// A site, vertex or edge that may not be chosen; repeatable
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "ID", allow_negative_numbers = true, help_heading = "Input")
    )]
    pub lock_out: Vec<String>,

    /// A table of sites: `id[,cost][,lock][,longitude,latitude]`
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE", help_heading = SET_COVER))]
    pub sites: Option<PathBuf>,

    /// A table of items: `id[,profit][,group][,radius][,longitude,latitude]`
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE", help_heading = SET_COVER))]
    pub items: Option<PathBuf>,

    /// How far a site reaches: 16km, 10mi or 800m on the globe; a plain number for x and y, or for distances
    #[cfg_attr(feature = "clap", arg(long, value_name = "R", allow_negative_numbers = true, help_heading = SET_COVER))]
    pub radius: Option<Radius>,

    /// Read a graph in which each vertex covers itself and its neighbours
    #[cfg_attr(feature = "clap", arg(long, help_heading = SET_COVER))]
    pub dominate: bool,

    /// The names of the columns, where they are not the usual ones.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub columns: Columns,

    /// What is otherwise detected.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub syntax: Syntax,

    /// How large the input may be.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub limits: SizeLimits,

    /// What the data is for, which settles the columns to read. `None` reads those of every problem,
    /// and reads a set cover where the options or the file show one.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub problem: Option<Problem>,
}

impl Input {
    /// The default options for this file of edges.
    pub fn new(edges: impl Into<PathBuf>) -> Self {
        Self { edges: edges.into(), ..Self::default() }
    }

    /// Every file that is read, the edges or pairs first.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let tables = [&self.vertices, &self.items, &self.sites, &self.memberships, &self.quotas];
        self.main_file().into_iter().chain(tables.into_iter().filter_map(Option::as_deref))
    }

    pub(crate) fn main_file(&self) -> Option<&Path> {
        Some(&*self.edges).filter(|path| !path.as_os_str().is_empty())
    }
}

#[cfg(feature = "clap")]
const SET_COVER: &str = "Set cover";

#[cfg(feature = "clap")]
fn edge_groups() -> impl TypedValueParser<Value = EdgeGroups> {
    PossibleValuesParser::new(EdgeGroups::ALL.iter().map(|choice| choice.name())).try_map(|name| name.parse())
}

/// The problem that data is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Problem {
    /// Edges have a profit and a group, vertices a cost
    VertexCover,
    /// Edges have a cost, vertices a group and a profit
    EdgeCover,
    /// Edges have a weight and a capacity, vertices bounds on their degree
    Matching,
    /// Sites have a cost and cover items, which have a profit and groups
    SetCover,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Problem::VertexCover => "vertex cover",
            Problem::EdgeCover => "edge cover",
            Problem::Matching => "matching",
            Problem::SetCover => "set cover",
        })
    }
}

/// A quota for one group or for all, written `GROUP=80%` or `80%`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuotaRule {
    /// The group, or `None` for every group without a quota of its own.
    pub group: Option<String>,
    /// What it needs.
    pub quota: Quota,
}

impl FromStr for QuotaRule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A group's name may hold `=`, and a quota cannot.
        let (group, quota) = text.rsplit_once('=').map_or((None, text), |(name, quota)| (Some(name), quota));
        Ok(Self { group: group.map(str::to_owned), quota: quota.parse()? })
    }
}
