//! The engine and its verifier, through the public API.

#[path = "../../src/cases.rs"]
#[allow(dead_code, reason = "the unit tests use the rest")]
mod cases;
mod solve;
mod verify;

use partcover_sets::Instance;
