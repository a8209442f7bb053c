//! Fuzzes [`partcover_fuzz::nested`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::nested(bytes));
