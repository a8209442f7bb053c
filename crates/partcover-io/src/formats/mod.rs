//! The file formats. Those with numbered vertices share `numbered`, those with named attributes `records`.

pub(crate) mod adjacency;
pub(crate) mod dimacs;
pub(crate) mod gexf;
pub(crate) mod gml;
pub(crate) mod graphml;
pub(crate) mod hitting_set;
pub(crate) mod json;
pub(crate) mod json_lines;
pub(crate) mod json_members;
mod json_sets;
pub(crate) mod matrix_market;
pub(crate) mod metis;
pub(crate) mod networkx;
mod numbered;
pub(crate) mod or_library;
pub(crate) mod pajek;
mod records;
pub(crate) mod tntp;
mod xml;

pub(crate) use numbered::push_numerals;
