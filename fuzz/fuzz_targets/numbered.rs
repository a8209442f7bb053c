//! The formats with numbered vertices. PACE shares its reader with DIMACS.

#![no_main]

use partcover_io::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in [Format::Dimacs, Format::Metis, Format::MatrixMarket] {
        partcover_fuzz::read_and_check(Some(format), bytes);
    }
});
