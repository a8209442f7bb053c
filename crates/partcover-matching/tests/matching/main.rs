//! Tests of the public interface.

mod case;
mod random;
