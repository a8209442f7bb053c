//! Fuzzes [`partcover_fuzz::sets`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::sets(bytes));
