//! The verifier on certificates that only this crate can write.

mod blocks;
mod reductions;
mod samples;
mod searches;
mod veripb;
