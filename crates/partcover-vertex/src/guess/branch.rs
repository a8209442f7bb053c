//! The tree of guesses, held as ranges so that it is never listed.

use std::ops::Range;

/// The guesses that extend `prefix` by a position in `next`, with everything below them.
///
/// A guess is a rising list of positions in the order of the vertices, heaviest first.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub(super) prefix: Vec<usize>,
    pub(super) next: Range<usize>,
}

/// Guesses of up to `depth` out of `positions` vertices.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) positions: usize,
    pub(super) depth: usize,
}

impl Shape {
    /// Everything strictly below a guess.
    pub(super) fn below(self, guess: Vec<usize>) -> Branch {
        let start =
            if guess.len() < self.depth { guess.last().map_or(0, |last| last + 1) } else { self.positions };
        Branch { prefix: guess, next: start..self.positions }
    }

    /// The number of guesses in a branch; `u64::MAX` stands for any number from there up.
    pub(super) fn count(self, branch: &Branch) -> u64 {
        let from = |start: usize| subsets(self.positions - start, self.depth - branch.prefix.len());
        from(branch.next.start).zip(from(branch.next.end)).map_or(u64::MAX, |(all, later)| all - later)
    }

    /// The decimal logarithm of the number of all guesses, which may be beyond an `f64`.
    pub(super) fn log10_count(self) -> f64 {
        let (mut term, mut sum) = (0.0, 0.0_f64);
        for size in 1..=self.depth.min(self.positions) {
            term += ((self.positions + 1 - size) as f64 / size as f64).log10();
            sum = sum.max(term) + (1.0 + 10f64.powf(-(sum - term).abs())).log10();
        }
        sum
    }

    /// Cuts the largest branches in two, keeping their order, until there are `wanted` or none is worth it.
    pub(super) fn split(self, branches: &mut Vec<Branch>, wanted: usize, worthwhile: u64) {
        while branches.len() < wanted {
            let divisible = (0..branches.len()).filter(|&at| branches[at].next.len() > 1);
            let largest = divisible.map(|at| (self.count(&branches[at]), at)).max();
            let Some((_, at)) = largest.filter(|largest| largest.0 > worthwhile) else { return };
            let Branch { prefix, next } = branches[at].clone();
            // Early positions have more below them: this cuts near the middle of the guesses.
            let cut = next.start + next.len().div_ceil(self.depth - prefix.len() + 1);
            branches[at].next.end = cut;
            branches.insert(at + 1, Branch { prefix, next: cut..next.end });
        }
    }
}

/// The number of subsets with at most `most` out of `count` items, if a `u64` holds it.
fn subsets(count: usize, most: usize) -> Option<u64> {
    let (mut term, mut sum) = (1_u64, 1_u64);
    for size in 1..=most.min(count) {
        term = u64::try_from(u128::from(term) * (count + 1 - size) as u128 / size as u128).ok()?;
        sum = sum.checked_add(term)?;
    }
    Some(sum)
}
