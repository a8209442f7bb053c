//! Tests of the public interface.

mod barrier;
mod branches;
mod cancel;
mod case;
mod dense;
mod estimate;
mod input;
mod locality;
mod pitfalls;
mod random;
mod scaling;
#[cfg(feature = "serde")]
mod stored;
mod threads;
mod verifier;
mod wide;
