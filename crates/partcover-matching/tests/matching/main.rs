//! Tests of the public interface.

mod cancel;
mod case;
mod float;
mod input;
mod pitfalls;
mod random;
mod scaling;
#[cfg(feature = "serde")]
mod stored;
mod verifier;
