//! Steps of hot loops that the standard library does more slowly.

/// [`f64::min`] without its care for NaN, which takes several instructions.
#[inline]
pub(crate) fn lesser<T: PartialOrd>(one: T, other: T) -> T {
    if one < other { one } else { other }
}

/// A moving `average` from 0 to 1, with one more value of that `weight`. It is rounded through 1, so that it fades to
/// 0 and not into the slow subnormal numbers.
#[inline]
pub(crate) fn averaged(average: f32, value: f32, weight: f32) -> f32 {
    (average + weight * (value - average) + 1.0) - 1.0
}
