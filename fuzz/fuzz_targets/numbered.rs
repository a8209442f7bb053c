//! Fuzzes [`partcover_fuzz::numbered`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::numbered(bytes));
