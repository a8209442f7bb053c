//! The tests of partcover-vertex, in one binary.

mod auto;
mod bicriteria;
mod cases;
mod exact;
mod guess;
mod local_ratio;
mod verify;
