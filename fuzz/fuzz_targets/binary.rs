//! Fuzzes [`partcover_fuzz::binary`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::binary(bytes));
