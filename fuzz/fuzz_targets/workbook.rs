//! Fuzzes [`partcover_fuzz::workbook`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::workbook(bytes));
