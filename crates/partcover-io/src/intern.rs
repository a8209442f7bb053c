//! Numbers distinct names in the order in which they first appear.
//!
//! A plain hash map waits for memory at each look-up, which would double the time to match a million edges.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use partcover_graph::Names;

use crate::short::Short;

/// Numerals below this are looked up by their value, in a table of at most 16 MiB.
const DIRECT: usize = 1 << 22;

pub(crate) const AT_ONCE: usize = 64;
pub(crate) const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(crate) struct Interner {
    names: Names,
    /// For each small numeral, its number plus one, or zero.
    numerals: Vec<u32>,
    others: HashTable<Entry>,
    hasher: RandomState,
}

/// The digest of a [`Short`] name is the name itself, and that of any other is its hash.
#[derive(Clone, Copy)]
struct Entry {
    digest: u64,
    is_short: bool,
    number: u32,
}

impl Interner {
    pub(crate) fn of_distinct(names: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut interner = Self::default();
        names.for_each(|name| _ = interner.add(name.as_ref()));
        interner
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn into_names(self) -> Names {
        self.names
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        match Short::new(name) {
            Some(short) => self.find_short(short),
            None => self.find_entry(self.hasher.hash_one(name), |entry| {
                !entry.is_short && self.names.get(entry.number as usize) == name
            }),
        }
    }

    /// Writes the number of each name, or [`UNKNOWN`].
    #[inline(always)]
    pub(crate) fn find_shorts(&self, names: &[Option<Short>], numbers: &mut [u32]) {
        if self.others.is_empty() {
            for (number, name) in numbers.iter_mut().zip(names) {
                *number = name.and_then(Short::numeral).unwrap_or(UNKNOWN);
            }
            // In a loop this short, the processor waits for many cache misses at a time.
            for number in numbers {
                *number = self.numerals.get(*number as usize).map_or(UNKNOWN, |found| found.wrapping_sub(1));
            }
        } else {
            for (number, name) in numbers.iter_mut().zip(names) {
                *number = name.and_then(|name| self.find_short(name)).unwrap_or(UNKNOWN);
            }
        }
    }

    #[inline(always)]
    fn find_short(&self, name: Short) -> Option<u32> {
        match small_numeral(name) {
            Some(value) => self.numerals.get(value)?.checked_sub(1),
            None => self.find_entry(name.0, |entry| entry.is_short),
        }
    }

    /// The numbers of up to [`AT_ONCE`] long names. For a name that gets `None`, only `find` is sure.
    ///
    /// Each step is a loop of its own, so that the processor waits for many cache misses at a time.
    pub(crate) fn find_long(&self, names: &[&str]) -> [Option<u32>; AT_ONCE] {
        let (mut digests, mut found) = ([0; AT_ONCE], [None; AT_ONCE]);
        for (digest, name) in digests.iter_mut().zip(names) {
            *digest = self.hasher.hash_one(name);
        }
        for (found, &digest) in found.iter_mut().zip(&digests[..names.len()]) {
            *found = self.find_entry(digest, |_| true);
        }
        let known = found.map(|number| number.map(|number| self.names.get(number as usize)));
        for ((found, known), name) in found.iter_mut().zip(known).zip(names) {
            *found = found.filter(|_| known == Some(name));
        }
        found
    }

    #[inline(always)]
    fn find_entry(&self, digest: u64, is_same: impl Fn(&Entry) -> bool) -> Option<u32> {
        let entry =
            self.others.find(self.hasher.hash_one(digest), |entry| entry.digest == digest && is_same(entry));
        entry.map(|entry| entry.number)
    }

    /// The number of a name, which is added if it is new.
    #[inline]
    pub(crate) fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    /// Adds a name that is known to be new.
    pub(crate) fn add(&mut self, name: &str) -> u32 {
        let number = self.names.len() as u32;
        self.names.push(name);
        let short = Short::new(name);
        if let Some(value) = short.and_then(small_numeral) {
            if value >= self.numerals.len() {
                self.numerals.resize((value + 1).next_power_of_two(), 0);
            }
            self.numerals[value] = number + 1;
        } else {
            let digest = short.map_or_else(|| self.hasher.hash_one(name), |short| short.0);
            let entry = Entry { digest, is_short: short.is_some(), number };
            let hash = |entry: &Entry| self.hasher.hash_one(entry.digest);
            self.others.insert_unique(hash(&entry), entry, hash);
        }
        number
    }
}

/// The value of a numeral below [`DIRECT`].
#[inline(always)]
fn small_numeral(name: Short) -> Option<usize> {
    name.numeral().map(|value| value as usize).filter(|&value| value < DIRECT)
}
