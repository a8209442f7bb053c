//! Numbers distinct names in the order in which they first appear.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use partcover_graph::Names;

/// Numerals below this are looked up by their value, in a table of at most 16 MiB.
const DIRECT: usize = 1 << 22;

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

    #[inline]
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
    #[inline]
    fn digest(&self, name: &str) -> u64 {
        let bytes = name.as_bytes();
        match (bytes.first_chunk(), bytes.last_chunk()) {
            _ if bytes.len() > 8 => self.hasher.hash_one(bytes),
            (Some(&front), Some(&back)) => {
                u64::from(u32::from_le_bytes(front)) << 32 | u64::from(u32::from_le_bytes(back))
            }
            _ => bytes.iter().fold(0, |digest, &byte| digest << 8 | u64::from(byte)),
        }
    }
}

/// The value of a numeral below [`DIRECT`] that has no leading zero: `007` is not `7`.
#[inline]
fn small_numeral(name: &str) -> Option<usize> {
    let bytes = name.as_bytes();
    if !(1..=7).contains(&bytes.len()) || (bytes[0] == b'0' && bytes.len() > 1) {
        return None;
    }
    let append =
        |value: usize, byte: &u8| byte.is_ascii_digit().then(|| value * 10 + usize::from(byte - b'0'));
    bytes.iter().try_fold(0, append).filter(|&value| value < DIRECT)
}
