//! Seeded inputs for the benchmarks.

pub mod matching;
