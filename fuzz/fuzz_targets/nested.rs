//! The formats with nested attributes.

#![no_main]

use partcover_io::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in [Format::Graphml, Format::Gml, Format::Json] {
        partcover_fuzz::read_and_check(Some(format), bytes);
    }
});
