//! The graph formats. Those with numbered vertices share `numbered`, those with named attributes `records`.

pub(crate) mod dimacs;
pub(crate) mod gml;
pub(crate) mod graphml;
pub(crate) mod json;
pub(crate) mod matrix_market;
pub(crate) mod metis;
mod numbered;
mod records;
