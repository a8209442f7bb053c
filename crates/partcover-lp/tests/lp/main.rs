//! The tests of partcover-lp, in one binary.

mod conformance;
mod files;
mod simplex;
