//! Integers of more than 128 bits that are still `Copy`, as the engine needs.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Neg, Sub};

use num_bigint::{BigInt, Sign};
use num_traits::FromPrimitive;

use super::Int;

/// `N` words in two's complement, the lowest first. Arithmetic wraps.
///
/// Its loops are kept out of line. Inlined all through the engine, they would dominate the time to compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Wide<const N: usize>([u64; N]);

impl<const N: usize> Wide<N> {
    const fn ones_below(top: u64) -> Self {
        let mut words = [u64::MAX; N];
        words[N - 1] = top;
        Self(words)
    }

    fn is_negative(&self) -> bool {
        (self.0[N - 1] as i64) < 0
    }

    fn negated_if(self, negate: bool) -> Self {
        if negate { -self } else { self }
    }
}

impl<const N: usize> Int for Wide<N> {
    const BITS: u32 = 64 * N as u32;
    const ZERO: Self = Self([0; N]);
    const MAX: Self = Self::ones_below(i64::MAX as u64);
    const LIMIT: Self = Self::ones_below(i64::MAX as u64 / 16);

    fn from_i128(value: i128) -> Self {
        let mut words = [(value >> 127) as u64; N];
        (words[0], words[1]) = (value as u64, (value >> 64) as u64);
        Self(words)
    }

    fn from_big(value: &BigInt) -> Self {
        let mut digits = value.iter_u64_digits();
        Self([(); N].map(|()| digits.next().unwrap_or(0))).negated_if(value.sign() == Sign::Minus)
    }

    fn from_f64(value: f64) -> Self {
        let size = BigInt::from_f64(value.abs()).filter(|size| size.bits() < Self::BITS.into());
        size.map_or(Self::MAX, |size| Self::from_big(&size)).negated_if(value < 0.0)
    }

    fn to_i128(self) -> i128 {
        i128::from(self.0[1] as i64) << 64 | i128::from(self.0[0])
    }

    fn to_big(self) -> BigInt {
        BigInt::from_signed_bytes_le(self.0.map(u64::to_le_bytes).as_flattened())
    }

    #[inline(never)]
    fn to_f64(self) -> f64 {
        let Self(words) = self.negated_if(self.is_negative());
        let top = words.iter().rposition(|&word| word != 0).unwrap_or(0).max(1);
        let leading = words[top] as f64 * 2f64.powi(64) + words[top - 1] as f64;
        let size = leading * 2f64.powi(64 * (top as i32 - 1));
        if self.is_negative() { -size } else { size }
    }

    #[inline(never)]
    fn times(self, factor: i128) -> Self {
        let (size, mut product) = (factor.unsigned_abs(), [0; N]);
        for (shift, digit) in [size as u64, (size >> 64) as u64].into_iter().enumerate() {
            if digit != 0 {
                let mut carry = 0;
                for (sum, word) in product[shift..].iter_mut().zip(self.0) {
                    (*sum, carry) = word.carrying_mul_add(digit, *sum, carry);
                }
            }
        }
        Self(product).negated_if(factor < 0)
    }

    fn is_odd(self) -> bool {
        self.0[0] & 1 != 0
    }

    #[inline(never)]
    fn halved_if(mut self, halve: bool) -> Self {
        if halve {
            let mut above = u64::from(self.is_negative());
            for word in self.0.iter_mut().rev() {
                (*word, above) = (*word >> 1 | above << 63, *word);
            }
        }
        self
    }

    fn differing_bits(self, other: Self) -> usize {
        let word = (0..N).rfind(|&word| self.0[word] != other.0[word]);
        word.map_or(0, |word| 64 * word + (self.0[word] ^ other.0[word]).ilog2() as usize + 1)
    }
}

impl<const N: usize> Ord for Wide<N> {
    #[inline(never)]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_sign = other.is_negative().cmp(&self.is_negative());
        by_sign.then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl<const N: usize> PartialOrd for Wide<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const N: usize> AddAssign for Wide<N> {
    #[inline(never)]
    fn add_assign(&mut self, other: Self) {
        let mut carry = false;
        for (word, other) in self.0.iter_mut().zip(other.0) {
            (*word, carry) = word.carrying_add(other, carry);
        }
    }
}

impl<const N: usize> Add for Wide<N> {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl<const N: usize> Sub for Wide<N> {
    type Output = Self;

    #[inline(never)]
    fn sub(mut self, other: Self) -> Self {
        let mut borrow = false;
        for (word, other) in self.0.iter_mut().zip(other.0) {
            (*word, borrow) = word.borrowing_sub(other, borrow);
        }
        self
    }
}

impl<const N: usize> Neg for Wide<N> {
    type Output = Self;

    #[inline(never)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

#[cfg(test)]
mod tests {
    use num_traits::ToPrimitive;

    use super::*;

    #[test]
    fn arithmetic_agrees_with_big_integers_around_every_word_boundary() {
        let near = |bits| [-1, 0, 1].map(|offset| (BigInt::from(1) << bits) + offset);
        let sizes = [0u32, 1, 63, 64, 127, 128, 180].into_iter().flat_map(near);
        let values: Vec<BigInt> = sizes.flat_map(|size| [-&size, size]).collect();
        for a in &values {
            let x = Wide::<5>::from_big(a);
            assert_eq!((x.halved().to_big(), x.is_odd()), (a >> 1, a.bit(0)));
            assert_eq!(x.to_f64(), a.to_f64().unwrap());
            assert_eq!(Wide::<5>::from_f64(x.to_f64()).to_f64(), x.to_f64());
            for b in &values {
                let y = Wide::from_big(b);
                assert_eq!(((x + y).to_big(), (x - y).to_big(), x.cmp(&y)), (a + b, a - b, a.cmp(b)));
                if let Some(small) = b.to_i128() {
                    assert_eq!((Wide::from_i128(small), Int::to_i128(y)), (y, small));
                    assert_eq!(x.times(small).to_big(), a * b);
                }
                if a >= b && b.sign() != Sign::Minus {
                    assert_eq!(x.differing_bits(y) as u64, (a ^ b).bits());
                }
            }
        }
    }
}
