//! The integers that the verifier computes in.

use num_bigint::BigInt;
use num_traits::{CheckedAdd, CheckedMul, NumAssignRef, NumRef, Signed};

pub(crate) trait Exact:
    Clone + Ord + From<u64> + NumRef + NumAssignRef + Signed + CheckedAdd + CheckedMul
{
    /// Whether a price, or a total of nested prices, may be this large.
    fn is_in_range(&self) -> bool;
}

impl Exact for i128 {
    /// A few of these still add up.
    fn is_in_range(&self) -> bool {
        self.unsigned_abs() <= 1 << 124
    }
}

impl Exact for BigInt {
    /// No solver needs more, and a forged price of a million digits would stall the check of every edge.
    fn is_in_range(&self) -> bool {
        self.bits() <= 4096
    }
}
