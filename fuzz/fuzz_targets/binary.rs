//! Binary instances, with the header and the checksum made right so that the payload is reached.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(payload) = bytes.get(20..bytes.len().saturating_sub(4)) else { return };
    let length = (payload.len() as u64).to_le_bytes();
    let mut file = [b"\x89PCOVINS", &1u32.to_le_bytes()[..], &length, payload].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    partcover_fuzz::read_and_check(None, &file);
});
