//! Fuzzes [`partcover_fuzz::side_tables`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::side_tables(bytes));
