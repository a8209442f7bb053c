//! Fuzzes [`forgery::certificate`].

#![no_main]

#[path = "../../crates/partcover/tests/library/forgery.rs"]
mod forgery;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    forgery::certificate(bytes);
});
