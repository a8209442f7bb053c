//! The formats, and the options that override what is detected.

use std::fmt;

#[cfg(feature = "clap")]
use clap::builder::BoolishValueParser;
use serde::Serialize;

#[cfg(feature = "clap")]
const SYNTAX: &str = "File syntax (detected unless given)";

/// How the files are written. What is `None` is detected, for each file apart.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct Syntax {
    /// The format of the edges or pairs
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
    /// The two ends of an edge are on different sides, so worker 1 is not task 1
    #[cfg_attr(feature = "clap", arg(long, help_heading = SYNTAX))]
    pub bipartite: bool,
    /// What a zero in a full matrix is
    #[cfg_attr(feature = "clap", arg(long, value_name = "MEANING", help_heading = SYNTAX))]
    pub zeros: Option<Zeros>,
    /// The sheet of an .xlsx workbook, by name or position; for another table, such as vertices=NAME; repeatable
    #[cfg_attr(feature = "clap", arg(long = "sheet", value_name = "[TABLE=]NAME", help_heading = SYNTAX))]
    pub sheets: Vec<String>,
}

#[cfg(feature = "clap")]
fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, `tab` or `space`"),
    }
}

/// A format in which edges or pairs are read.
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
    /// PACE: `p td`, `p tw` or `p ds`
    Pace,
    /// METIS adjacency lists
    Metis,
    /// Matrix Market, sparse or dense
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
    /// PACE hitting set: `p hs`
    HittingSet,
    /// OR-Library set cover, by row (scp)
    #[cfg_attr(feature = "clap", value(alias = "scp"))]
    OrLibrary,
    /// OR-Library set cover, by column
    Rail,
    /// A full matrix, as a table or in JSON, with or without labels
    Matrix,
    /// On each line a vertex and then its neighbours
    #[cfg_attr(feature = "clap", value(alias = "adjlist"))]
    AdjacencyList,
    /// NetworkX's edge list, with a dictionary on each row
    Networkx,
    /// JSON Lines: an edge on each line
    #[cfg_attr(feature = "clap", value(aliases = ["jsonl", "ndjson"]))]
    JsonLines,
    /// GEXF
    Gexf,
    /// Pajek
    Pajek,
    /// TNTP road networks
    Tntp,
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
            Format::HittingSet => "PACE hitting set",
            Format::OrLibrary => "OR-Library by row",
            Format::Rail => "OR-Library by column",
            Format::Matrix => "matrix",
            Format::AdjacencyList => "adjacency list",
            Format::Networkx => "NetworkX edge list",
            Format::JsonLines => "JSON Lines",
            Format::Gexf => "GEXF",
            Format::Pajek => "Pajek",
            Format::Tntp => "TNTP",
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

/// What a zero in a full matrix is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Zeros {
    /// An edge of weight 0, as in a matrix of costs or distances
    Edge,
    /// No edge, as in an adjacency matrix
    NoEdge,
}
