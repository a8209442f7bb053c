//! The tests of partcover-vertex, in one binary.

mod auto;
mod cases;
