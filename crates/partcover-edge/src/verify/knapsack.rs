//! The least value of items that reach a quota, in exact arithmetic. All the items together always do.

/// The most partial sums that [`whole`] keeps at once.
const MAX_SUMS: usize = 1 << 22;

/// A value of at most 2^61 and a profit from 1 to 2^53, so that their products fit.
pub(super) struct Item {
    pub(super) value: u128,
    pub(super) profit: u64,
}

/// How many of these profits can be left out, at most.
pub(super) fn most_left_out(mut profits: Vec<u64>, quota: u64) -> u64 {
    profits.sort_unstable();
    let spare = profits.iter().sum::<u64>() - quota;
    profits.iter().scan(spare, |spare, &profit| spare.checked_sub(profit).map(|left| *spare = left)).count()
        as u64
}

/// A lower bound, for which the last item may be split.
pub(super) fn fractional(mut items: Vec<Item>, mut quota: u64) -> u128 {
    items.sort_unstable_by(|a, b| (a.value * u128::from(b.profit)).cmp(&(b.value * u128::from(a.profit))));
    let mut total = 0;
    for Item { value, profit } in items {
        let taken = profit.min(quota);
        total += (value * u128::from(taken)).div_ceil(profit.into());
        quota -= taken;
    }
    total
}

/// The exact least value, by a list of the partial sums that no other beats. `None` if it grows too long.
pub(super) fn whole(items: Vec<Item>, quota: u64) -> Option<u128> {
    let mut unseen: u64 = items.iter().map(|item| item.profit).sum();
    // (profit still needed, value), with the first rising and the second falling.
    let mut sums = vec![(quota, 0u128)];
    let mut next: Vec<(u64, u128)> = Vec::new();
    for Item { value, profit } in items {
        unseen -= profit;
        let mut with = sums.iter().map(|&(need, sum)| (need.saturating_sub(profit), sum + value)).peekable();
        let mut without = sums.iter().copied().peekable();
        while let Some((need, sum)) = match (with.peek(), without.peek()) {
            (Some(a), Some(b)) if a <= b => with.next(),
            (_, Some(_)) => without.next(),
            (_, None) => with.next(),
        } {
            match next.last_mut() {
                _ if need > unseen => break,
                Some(&mut (_, last_sum)) if last_sum <= sum => {}
                Some((last_need, last_sum)) if *last_need == need => *last_sum = sum,
                _ => next.push((need, sum)),
            }
        }
        if next.len() > MAX_SUMS {
            return None;
        }
        std::mem::swap(&mut sums, &mut next);
        next.clear();
    }
    sums.first().map(|&(_, sum)| sum)
}
