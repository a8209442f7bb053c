//! Fuzzes [`partcover_fuzz::shapes`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::shapes(bytes));
