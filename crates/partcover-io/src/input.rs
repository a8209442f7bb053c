//! What to read and how: the options, which are also the command-line flags.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

#[cfg(feature = "clap")]
use clap::builder::{BoolishValueParser, PossibleValuesParser, TypedValueParser};
use partcover_graph::{EdgeGroups, Graph, Quota};
use serde::Serialize;

use crate::error::{Error, Result};

/// The files to read, and how to understand them.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct Input {
    /// The edges: a table, a graph file or an instance file, plain, gzip or xz; `-` is standard input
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

    /// The names of the columns, where they are not the usual ones.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub columns: Columns,

    /// What is otherwise detected.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub syntax: Syntax,

    /// How large the input may be.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub limits: SizeLimits,

    /// What the data is for, which settles the columns to read. `None` reads those of every problem.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub problem: Option<Problem>,
}

impl Input {
    /// The default options for this file of edges.
    pub fn new(edges: impl Into<PathBuf>) -> Self {
        Self { edges: edges.into(), ..Self::default() }
    }
}

#[cfg(feature = "clap")]
fn edge_groups() -> impl TypedValueParser<Value = EdgeGroups> {
    PossibleValuesParser::new(["source", "target", "pair"]).map(|end| match end.as_str() {
        "source" => EdgeGroups::Source,
        "target" => EdgeGroups::Target,
        _ => EdgeGroups::Pair,
    })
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
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Problem::VertexCover => "vertex cover",
            Problem::EdgeCover => "edge cover",
            Problem::Matching => "matching",
        })
    }
}

/// The column or attribute for each purpose: its name, or in a table its position from 1.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct Columns {
    /// The first end of an edge
    #[cfg_attr(feature = "clap", arg(long = "source-col", value_name = "NAME", help_heading = COLUMNS))]
    pub source: Option<String>,
    /// The second end of an edge
    #[cfg_attr(feature = "clap", arg(long = "target-col", value_name = "NAME", help_heading = COLUMNS))]
    pub target: Option<String>,
    /// The id of a vertex
    #[cfg_attr(feature = "clap", arg(long = "id-col", value_name = "NAME", help_heading = COLUMNS))]
    pub id: Option<String>,
    /// The cost of a vertex (vertex cover) or of an edge (edge cover)
    #[cfg_attr(feature = "clap", arg(long = "cost-col", value_name = "NAME", help_heading = COLUMNS))]
    pub cost: Option<String>,
    /// The profit of an edge (vertex cover) or of a vertex (edge cover)
    #[cfg_attr(feature = "clap", arg(long = "profit-col", value_name = "NAME", help_heading = COLUMNS))]
    pub profit: Option<String>,
    /// The group of an edge (vertex cover) or of a vertex (edge cover, --edge-groups-from)
    #[cfg_attr(feature = "clap", arg(long = "group-col", value_name = "NAME", help_heading = COLUMNS))]
    pub group: Option<String>,
    /// The weight of an edge (matching)
    #[cfg_attr(feature = "clap", arg(long = "weight-col", value_name = "NAME", help_heading = COLUMNS))]
    pub weight: Option<String>,
    /// How often an edge may be used (matching)
    #[cfg_attr(feature = "clap", arg(long = "capacity-col", value_name = "NAME", help_heading = COLUMNS))]
    pub capacity: Option<String>,
    /// The largest degree of a vertex (matching)
    #[cfg_attr(
        feature = "clap",
        arg(id = "b_col", long = "b-col", value_name = "NAME", help_heading = COLUMNS)
    )]
    pub b: Option<String>,
    /// The smallest degree of a vertex (matching)
    #[cfg_attr(
        feature = "clap",
        arg(id = "min_degree_col", long = "min-degree-col", value_name = "NAME", help_heading = COLUMNS)
    )]
    pub min_degree: Option<String>,
    /// Where to draw a vertex: x or longitude
    #[cfg_attr(feature = "clap", arg(long = "x-col", value_name = "NAME", help_heading = COLUMNS))]
    pub x: Option<String>,
    /// Where to draw a vertex: y or latitude
    #[cfg_attr(feature = "clap", arg(long = "y-col", value_name = "NAME", help_heading = COLUMNS))]
    pub y: Option<String>,
}

#[cfg(feature = "clap")]
const COLUMNS: &str = "Columns (by name, or by position from 1)";
#[cfg(feature = "clap")]
const SYNTAX: &str = "File syntax (detected unless given)";
#[cfg(feature = "clap")]
const LIMITS: &str = "Input limits";

/// How the files are written. What is `None` is detected, for each file apart.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct Syntax {
    /// The format of the edges
    #[cfg_attr(feature = "clap", arg(long, ignore_case = true, help_heading = SYNTAX))]
    pub format: Option<Format>,
    /// What separates the cells of a table: one character, `tab`, or `space` for any run of blanks
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = SYNTAX)
    )]
    pub delimiter: Option<char>,
    /// Whether the first row of a table names its columns
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new()),
        arg(hide_possible_values = true, help_heading = SYNTAX)
    )]
    pub header: Option<bool>,
    /// The decimal mark; the other one may separate thousands
    #[cfg_attr(feature = "clap", arg(long, value_name = "MARK", help_heading = SYNTAX))]
    pub decimal: Option<DecimalMark>,
    /// The encoding of text without a byte-order mark, such as utf-8, windows-1250 or shift_jis
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME", help_heading = SYNTAX))]
    pub encoding: Option<String>,
    /// Read the lines of a table that start with # or % as rows
    #[cfg_attr(feature = "clap", arg(long, help_heading = SYNTAX))]
    pub no_comments: bool,
    /// Keep both edges where a graph file lists one in both directions
    #[cfg_attr(feature = "clap", arg(long, help_heading = SYNTAX))]
    pub keep_both_directions: bool,
}

#[cfg(feature = "clap")]
fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, `tab` or `space`"),
    }
}

/// A format in which edges are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// CSV, TSV or a whitespace edge list
    #[cfg_attr(feature = "clap", value(aliases = ["csv", "tsv", "edgelist", "edge-list"]))]
    Table,
    /// DIMACS: `p edge`, `p col` or `p sp`
    Dimacs,
    /// PACE: `p td` or `p tw`
    Pace,
    /// METIS adjacency lists
    Metis,
    /// Matrix Market coordinates
    #[cfg_attr(feature = "clap", value(alias = "mtx"))]
    MatrixMarket,
    /// GraphML
    Graphml,
    /// GML
    Gml,
    /// Node-link JSON, or a JSON instance
    #[cfg_attr(feature = "clap", value(alias = "node-link"))]
    Json,
    /// A binary instance
    Binary,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Format::Table => "table",
            Format::Dimacs => "DIMACS",
            Format::Pace => "PACE",
            Format::Metis => "METIS",
            Format::MatrixMarket => "Matrix Market",
            Format::Graphml => "GraphML",
            Format::Gml => "GML",
            Format::Json => "JSON",
            Format::Binary => "binary instance",
        })
    }
}

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// Bounds on the input, so that a wrong or hostile file is refused before it fills the memory.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct SizeLimits {
    /// The most vertices
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_vertices, help_heading = LIMITS)
    )]
    pub max_vertices: u64,
    /// The most edges
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_edges, help_heading = LIMITS)
    )]
    pub max_edges: u64,
    /// The longest line; in GraphML, GML and JSON, the longest single value
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_line_bytes, help_heading = LIMITS)
    )]
    pub max_line_bytes: u64,
    /// The deepest nesting in GraphML, GML and JSON
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_nesting, help_heading = LIMITS)
    )]
    pub max_nesting: u64,
    /// The most that a gzip or xz file may unpack to
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_unpacked_bytes),
        arg(help_heading = LIMITS)
    )]
    pub max_unpacked_bytes: u64,
}

impl Default for SizeLimits {
    fn default() -> Self {
        Self {
            max_vertices: 100_000_000,
            max_edges: 250_000_000,
            max_line_bytes: 16 << 20,
            max_nesting: 100,
            max_unpacked_bytes: 4 << 30,
        }
    }
}

impl SizeLimits {
    #[inline]
    pub(crate) fn check_vertices(&self, count: u64) -> Result<()> {
        check(count, self.max_vertices.min(Graph::MAX_COUNT as u64), "vertices", "--max-vertices")
    }

    #[inline]
    pub(crate) fn check_edges(&self, count: u64) -> Result<()> {
        check(count, self.max_edges.min(Graph::MAX_COUNT as u64), "edges", "--max-edges")
    }

    #[inline]
    pub(crate) fn check_line(&self, bytes: usize) -> Result<()> {
        check(bytes as u64, self.max_line_bytes, "bytes in one line or value", "--max-line-bytes")
    }

    #[inline]
    pub(crate) fn check_nesting(&self, depth: usize) -> Result<()> {
        check(depth as u64, self.max_nesting, "levels of nesting", "--max-nesting")
    }

    pub(crate) fn check_unpacked(&self, bytes: u64) -> Result<()> {
        check(bytes, self.max_unpacked_bytes, "bytes when unpacked", "--max-unpacked-bytes")
    }
}

#[inline]
fn check(count: u64, limit: u64, what: &str, flag: &str) -> Result<()> {
    if count <= limit { Ok(()) } else { Err(Error::past_limit(what, limit, flag)) }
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
