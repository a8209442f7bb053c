//! Fuzzes [`partcover_fuzz::table`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::table(bytes));
