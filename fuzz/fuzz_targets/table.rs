//! Unpacking, decoding and detection, and the tables that most inputs turn out to be.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| partcover_fuzz::read_and_check(None, bytes));
