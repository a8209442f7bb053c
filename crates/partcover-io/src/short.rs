//! Handles a text of up to eight bytes as one word. A loop over its bytes would mispredict its length.

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// The bytes in little-endian order, if there are from one to eight.
#[inline(always)]
pub(crate) fn packed(text: &str) -> Option<u64> {
    let (bytes, length) = (text.as_bytes(), text.len());
    // The loads may overlap, where they agree.
    match (bytes.first_chunk(), bytes.last_chunk()) {
        _ if !(1..=8).contains(&length) => None,
        (Some(&front), Some(&back)) => Some(
            u64::from(u32::from_le_bytes(front)) | u64::from(u32::from_le_bytes(back)) << (8 * (length - 4)),
        ),
        _ => {
            let placed = |at: usize| u64::from(bytes[at]) << (8 * at);
            Some(placed(0) | placed(length / 2) | placed(length - 1))
        }
    }
}

/// The value of up to eight digits that have no leading zero: `007` is not `7`.
#[inline(always)]
pub(crate) fn short_numeral(text: &str) -> Option<u32> {
    let word = packed(text)? ^ (ONES * u64::from(b'0'));
    let digits = word << (64 - 8 * text.len());
    let has_other_bytes = (digits | digits.wrapping_add(ONES * 6)) & (ONES * 0xf0) != 0;
    if has_other_bytes | ((word as u8 == 0) & (text.len() > 1)) {
        return None;
    }
    // Neighbours merge into numbers of two digits, then four, then eight.
    let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours as u32) * 10_000 + (fours >> 32) as u32)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn agrees_with_the_plain_way(text in "[0-9]{0,9}|[0-9/: é]{0,6}") {
            let value = text.parse::<u32>().ok().filter(|value| value.to_string() == text && text.len() <= 8);
            prop_assert_eq!(short_numeral(&text), value);
            let word = text.bytes().rev().fold(0, |word, byte| word << 8 | u64::from(byte));
            prop_assert_eq!(packed(&text), (1..=8).contains(&text.len()).then_some(word));
        }
    }
}
