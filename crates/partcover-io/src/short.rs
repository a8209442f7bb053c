//! A text of up to eight bytes as one word. A loop over its bytes would mispredict its length.

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// From one to eight bytes, the first of which is not zero, at the high end of a little-endian word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Short(pub(crate) u64);

impl Short {
    #[inline]
    pub(crate) fn new(text: &str) -> Option<Self> {
        let (bytes, length) = (text.as_bytes(), text.len());
        // The loads may overlap, where they agree.
        let word = match (bytes.first_chunk(), bytes.last_chunk()) {
            _ if !(1..=8).contains(&length) => return None,
            (Some(&front), Some(&back)) => {
                u64::from(u32::from_le_bytes(front))
                    | u64::from(u32::from_le_bytes(back)) << (8 * (length - 4))
            }
            _ => [0, length / 2, length - 1]
                .iter()
                .fold(0, |word, &at| word | u64::from(bytes[at]) << (8 * at)),
        };
        (bytes[0] != 0).then_some(Self(word << (64 - 8 * length)))
    }

    /// The first `length` bytes of a text without zeros, in one load. `None` also if the text is too short
    /// for that.
    #[inline(always)]
    pub(crate) fn from_start(text: &[u8], length: usize) -> Option<Self> {
        let word = u64::from_le_bytes(*text.first_chunk()?);
        (1..=8).contains(&length).then(|| Self(word << (64 - 8 * length)))
    }

    /// Whether it starts and ends with a visible ASCII character.
    #[inline(always)]
    pub(crate) fn is_bare(self) -> bool {
        ((self.0 >> self.padding()) as u8).is_ascii_graphic() & ((self.0 >> 56) as u8).is_ascii_graphic()
    }

    /// The value of digits that have no leading zero: `007` is not `7`.
    #[inline(always)]
    pub(crate) fn numeral(self) -> Option<u32> {
        let padding = self.padding();
        let digits = self.0 ^ (ONES * u64::from(b'0')) << padding;
        let has_other_bytes = (digits | digits.wrapping_add(ONES * 6)) & (ONES * 0xf0) != 0;
        // The 1 makes a lone zero pass, without a branch on the length.
        let lead = ((digits | 1 << 56) >> padding) as u8;
        if has_other_bytes || lead == 0 {
            return None;
        }
        // Neighbours merge into numbers of two digits, then four, then eight.
        let twos = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
        let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
        Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32)
    }

    /// The number of bits below the first byte.
    #[inline(always)]
    fn padding(self) -> u32 {
        self.0.trailing_zeros() & 56
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn agrees_with_the_plain_way(text in "[0-9]{0,9}|[0-9/: é]{0,6}") {
            let short = Short::new(&text);
            prop_assert_eq!(short, Short::from_start(format!("{text}12345678").as_bytes(), text.len()));
            let value = text.parse::<u32>().ok().filter(|value| value.to_string() == text && text.len() <= 8);
            prop_assert_eq!(short.and_then(Short::numeral), value);
            let is_bare = short.is_some() && text.trim_matches([' ', 'é']) == text;
            prop_assert_eq!(short.is_some_and(Short::is_bare), is_bare);
        }
    }
}
