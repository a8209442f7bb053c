//! Tests of partcover-edge through its public interface.

mod case;
mod certificates;
mod enumeration;
mod limits;
mod named;
mod reductions;
