//! Mixed-integer rounding, as the rows of a certificate define it.

/// The function F of a [`Knapsack`](crate::Knapsack) row with this right-hand side and this step. It is subadditive
/// and never decreases, so a row stays valid when it is applied to all its numbers.
pub(crate) fn rounding(right_side: i64, step: i64) -> impl Fn(i64) -> i64 {
    let last_step = (right_side - 1).rem_euclid(step) + 1;
    move |number| match (0..step).contains(&number) {
        true => number.min(last_step),
        false => number.div_euclid(step) * last_step + number.rem_euclid(step).min(last_step),
    }
}
