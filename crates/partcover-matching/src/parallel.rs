//! Shares work among the threads of the current rayon pool, where there is enough of it.
//!
//! Rayon only ever sees boxed jobs. With a copy of it for each closure and each width of integer, the crate's code is
//! twice as large.

use rayon::prelude::*;

use crate::tuning;

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// Whether to share a pass over this many items. For few, the pool is not even started.
pub(crate) fn is_worthwhile(size: usize) -> bool {
    size >= tuning::PARALLEL_ITEMS && rayon::current_num_threads() > 1
}

fn run(size: usize, jobs: Vec<Job<'_>>) {
    if is_worthwhile(size) {
        jobs.into_par_iter().for_each(|job| job());
    } else {
        jobs.into_iter().for_each(|job| job());
    }
}

/// The results of two jobs, which each pass over about `size` items.
pub(crate) fn both<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second) = (None, None);
    run(size, vec![Box::new(|| first = Some(a())), Box::new(|| second = Some(b()))]);
    first.zip(second).expect("both jobs have run")
}

/// The result of a job for each of a few inputs, in order. Together they pass over about `size` items.
pub(crate) fn map<I: Send, R: Send>(
    size: usize,
    inputs: impl Iterator<Item = I>,
    job: impl Fn(I) -> R + Sync,
) -> Vec<R> {
    let (mut slots, job): (Vec<_>, _) = (inputs.map(|input| (Some(input), None)).collect(), &job);
    let jobs =
        slots.iter_mut().map(|(input, result)| Box::new(|| *result = input.take().map(job)) as Job<'_>);
    run(size, jobs.collect());
    slots.into_iter().filter_map(|(_, result)| result).collect()
}

/// The vector of `item(0)` to `item(len − 1)`.
pub(crate) fn tabulate<T: Send>(len: usize, item: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut items = Vec::new();
    retabulate(&mut items, len, item);
    items
}

/// The same in the memory of `items`, if that is enough.
///
/// Each thread is the first to write its part. For a plain fill, the page faults of that are nearly all the cost.
pub(crate) fn retabulate<T: Send>(items: &mut Vec<T>, len: usize, item: impl Fn(usize) -> T + Sync) {
    items.clear();
    if items.capacity() < len {
        *items = Vec::with_capacity(len);
    }
    let (size, item) = (len.div_ceil(tuning::PARALLEL_PARTS).max(tuning::PARALLEL_ITEMS / 2), &item);
    let parts = items.spare_capacity_mut()[..len].chunks_mut(size).zip((0..).step_by(size));
    let jobs = parts.map(|(slots, first)| {
        Box::new(move || slots.iter_mut().zip(first..).for_each(|(slot, at)| _ = slot.write(item(at))))
            as Job<'_>
    });
    run(len, jobs.collect());
    // SAFETY: the jobs write each of the first `len` slots, and `run` returns only if all have ended without a panic.
    #[allow(unsafe_code)]
    unsafe {
        items.set_len(len);
    }
}
