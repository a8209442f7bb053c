//! Numbers distinct names in the order in which they first appear.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use partcover_graph::Names;

use crate::short::{packed, short_numeral};

/// Numerals below this are looked up by their value, in a table of at most 16 MiB.
const DIRECT: usize = 1 << 22;

pub(crate) const AT_ONCE: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct Interner {
    names: Names,
    /// For each small numeral, its number plus one, or zero.
    numerals: Vec<u32>,
    others: HashTable<Entry>,
    hasher: RandomState,
}

/// Holds enough of a name to recognise a short one without a second cache miss.
#[derive(Clone, Copy)]
struct Entry {
    digest: u64,
    length: u32,
    number: u32,
}

impl Interner {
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
        if let Some(value) = small_numeral(name) {
            return self.numerals.get(value)?.checked_sub(1);
        }
        let digest = self.digest(name);
        let is_same = |entry: &Entry| {
            (entry.digest, entry.length) == (digest, name.len() as u32)
                && (name.len() <= 8 || self.names.get(entry.number as usize) == name)
        };
        self.others.find(self.hasher.hash_one(digest), is_same).map(|entry| entry.number)
    }

    /// The numbers of up to [`AT_ONCE`] names. `None` nearly always means a new name, but only `find` is sure.
    ///
    /// Each step is a short loop of its own, so that the processor waits for many cache misses at a time.
    pub(crate) fn find_many(&self, names: &[&str]) -> [Option<u32>; AT_ONCE] {
        let (mut keys, mut is_numeral) = ([0; AT_ONCE], [false; AT_ONCE]);
        for ((name, key), is_numeral) in names.iter().zip(&mut keys).zip(&mut is_numeral) {
            (*key, *is_numeral) = match small_numeral(name) {
                Some(value) => (value as u64, true),
                None => (self.digest(name), false),
            };
        }
        let mut found = [None; AT_ONCE];
        for (((name, key), is_numeral), found) in names.iter().zip(keys).zip(is_numeral).zip(&mut found) {
            *found = if is_numeral {
                self.numerals.get(key as usize).and_then(|number| number.checked_sub(1))
            } else {
                let is_alike = |entry: &Entry| (entry.digest, entry.length) == (key, name.len() as u32);
                self.others.find(self.hasher.hash_one(key), is_alike).map(|entry| entry.number)
            };
        }
        if names.iter().any(|name| name.len() > 8) {
            let known = found.map(|number| number.map(|number| self.names.get(number as usize)));
            for ((name, known), found) in names.iter().zip(known).zip(&mut found) {
                *found = found.filter(|_| known == Some(name));
            }
        }
        found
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
        if let Some(value) = small_numeral(name) {
            if value >= self.numerals.len() {
                self.numerals.resize((value + 1).next_power_of_two(), 0);
            }
            self.numerals[value] = number + 1;
        } else {
            let entry = Entry { digest: self.digest(name), length: name.len() as u32, number };
            let hash = |entry: &Entry| self.hasher.hash_one(entry.digest);
            self.others.insert_unique(hash(&entry), entry, hash);
        }
        number
    }

    /// With the length, this identifies a name of up to eight bytes. A longer one gets its hash.
    #[inline(always)]
    fn digest(&self, name: &str) -> u64 {
        packed(name).unwrap_or_else(|| self.hasher.hash_one(name.as_bytes()))
    }
}

/// The value of a numeral below [`DIRECT`].
#[inline(always)]
fn small_numeral(name: &str) -> Option<usize> {
    short_numeral(name).map(|value| value as usize).filter(|&value| value < DIRECT)
}
